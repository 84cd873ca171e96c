// A still picture in the app.

import { stillPicture } from "./still.js";

export default function ({ data, parentElement, setTriggerValue }) {
  if (!parentElement.querySelector(".hg-still")) parentElement.show = stillPicture(parentElement);
  parentElement.show({ ...data, picked: (key) => setTriggerValue("click", { key }) });
}
