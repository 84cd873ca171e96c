// Takes delivery of the frames that the slider asked for.

import { prefetch } from "./prefetch.js";

export default function ({ data }) {
  if (data.frames) prefetch.ahead = data;
}
