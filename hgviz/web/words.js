// Text that changes with ε. Python has escaped it.

import { follow } from "./prefetch.js";

export default function ({ data, parentElement }) {
  const host =
    parentElement.querySelector(".hg-live") ??
    parentElement.appendChild(
      Object.assign(document.createElement("div"), { className: "hg-live" }),
    );
  follow(data.name, host, data, ({ html }) => {
    if (html !== host.shown) host.innerHTML = host.shown = html;
  });
}
