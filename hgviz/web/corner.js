// The buttons in a picture's corner, which save it and enlarge it.

import { enlarge, isEnlarged } from "./enlarge.js";

export function cornerButton(className, textContent, ariaLabel, onclick) {
  const button = document.createElement("button");
  return Object.assign(button, { className, textContent, ariaLabel, title: ariaLabel, onclick });
}

// `save` is called with "svg" or "png". `changed` and `turn` are as for `enlarge`.
export function cornerButtons(host, name, { save, changed, turn }) {
  const downloads = ["SVG", "PNG"].map((format) =>
    cornerButton("hg-download", format, `Download ${name} as ${format}`, () =>
      save(format.toLowerCase()),
    ),
  );
  const opener = cornerButton("hg-enlarge", "Enlarge", `Enlarge ${name}`, () => {
    closer.onclick = enlarge(host, { changed: toggled, turn });
  });
  const closer = cornerButton("hg-close", "✕ Close", `Close ${name}`);
  function toggled() {
    changed();
    (isEnlarged(host) ? closer : opener).focus({ preventScroll: true });
  }
  const corner = Object.assign(document.createElement("div"), { className: "hg-corner" });
  corner.append(...downloads, opener, closer);
  return corner;
}
