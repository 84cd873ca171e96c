// Takes delivery of the frames that the slider asked for.

import { held } from "./held.js";

export default function ({ data }) {
  if (data.frames) held.ahead = data;
}
