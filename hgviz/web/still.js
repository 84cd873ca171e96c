// A hypergraph that cannot be edited, drawn as the canvas draws it.

import { cornerButtons } from "./corner.js";
import { canvasScale, drawing, fitted } from "./draw.js";
import { isEnlarged } from "./enlarge.js";
import { onRings } from "./rings.js";
import { measured, saveSvg, sync } from "./svg.js";

// Returns the function that shows a picture in `parent`. With `picks`, "v" or "e", a click on a
// vertex or a hyperedge calls `picked` with its key.
export function stillPicture(parent) {
  const host = Object.assign(document.createElement("div"), { className: "hg-board hg-still" });
  host.innerHTML = `<div class="hg-sheet"><svg role="img" aria-label="Hypergraph"></svg></div>`;
  parent.append(host);
  const svg = host.querySelector("svg");
  let shown;
  const save = (format) => saveSvg(svg, shown.picture.caption, format);
  svg.after(cornerButtons(host, "hypergraph", { save, changed: () => host.draw() }));
  host.draw = () => {
    const picture = {
      ...shown.picture,
      fixed: true,
      note: shown.picture.message ?? shown.picture.note,
    };
    const { width, height } = measured(svg, isEnlarged(host) ? canvasScale(picture, svg) : 1);
    const view = fitted(picture, width, height);
    if (width) sync(svg, drawing(picture, view, { width, height, marked: new Set() }));
  };
  svg.onclick = ({ target }) => {
    const { kind, key } = JSON.parse(target.closest("[data-hit]")?.dataset.hit ?? "{}");
    if (key && shown.picks === (["vertex", "name"].includes(kind) ? "v" : "e")) shown.picked(key);
  };
  new ResizeObserver(() => shown && host.draw()).observe(svg);
  onRings(host, host.draw);
  document.fonts.ready.then(() => shown && host.draw());
  return (wanted) => {
    shown = wanted;
    host.dataset.picks = shown.picks;
    host.style.height = shown.height ? `${shown.height}px` : "";
    host.draw();
  };
}
