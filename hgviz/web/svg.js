// Keeps an SVG in step with a list of wanted elements, and saves it as a file.

import { savePictures } from "./download.js";

const SVG = "http://www.w3.org/2000/svg";

export const element = (key, tag, attributes, content = []) => ({ key, tag, attributes, content });

// Elements are matched by key and changed in place, so they outlive each redraw.
export function sync(parent, wanted) {
  const old = new Map([...parent.children].map((child) => [child.wanted.key, child]));
  const keys = new Set(wanted.map((item) => item.key));
  for (const [key, child] of old) if (!keys.has(key)) child.remove();
  let place = parent.firstElementChild;
  for (const item of wanted) {
    let node = old.get(item.key);
    if (node?.tagName !== item.tag) {
      if (node && node === place) place = place.nextElementSibling;
      node?.remove();
      node = document.createElementNS(SVG, item.tag);
    }
    const before = node.wanted?.attributes ?? {};
    for (const name in { ...before, ...item.attributes }) {
      const value = item.attributes[name];
      if (value === undefined || value === null) node.removeAttribute(name);
      else if (value !== before[name]) node.setAttribute(name, value);
    }
    if (typeof item.content !== "string") sync(node, item.content);
    else if (node.textContent !== item.content) node.textContent = item.content;
    node.wanted = item;
    if (node && node === place) place = place.nextElementSibling;
    else parent.insertBefore(node, place);
  }
}

const STYLES = ["fill", "fill-opacity", "fill-rule", "stroke", "stroke-width", "stroke-opacity"]
  .concat(["opacity", "stroke-linecap", "stroke-linejoin", "stroke-dasharray", "paint-order"])
  .concat(["font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline"]);

// Browsers report a mixed colour as color(srgb …), which drawing programs do not read.
const plainColour = (value) =>
  value.replace(
    /color\(srgb (\S+) (\S+) (\S+)\)/,
    (_, ...parts) => `rgb(${parts.slice(0, 3).map((part) => Math.round(255 * part))})`,
  );

// A copy that needs no style sheet, in the colours that board.css gives .hg-print.
function printed(svg) {
  const copy = svg.cloneNode(true);
  const copies = copy.querySelectorAll("*");
  svg.closest(".hg-board").classList.add("hg-print");
  svg.querySelectorAll("*").forEach((node, i) => {
    const style = getComputedStyle(node);
    // The file may be shown in another font, which must take the same room.
    if (node.tagName === "text") {
      copies[i].setAttribute("textLength", node.getComputedTextLength());
      copies[i].setAttribute("lengthAdjust", "spacingAndGlyphs");
    }
    for (const key of STYLES)
      copies[i].style.setProperty(key, plainColour(style.getPropertyValue(key)));
  });
  svg.closest(".hg-board").classList.remove("hg-print");
  return copy;
}

export function saveSvg(svg, caption, format) {
  const copy = printed(svg);
  const { width, height } = svg.viewBox.baseVal;
  copy.setAttribute("width", width);
  copy.setAttribute("height", height);
  return savePictures([copy], caption, format, "hgviz-hypergraph");
}

// Gives the SVG units of `scale` pixels, and returns its size in them.
export function measured(svg, scale) {
  const [width, height] = [svg.clientWidth / scale, svg.clientHeight / scale];
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return { width, height };
}
