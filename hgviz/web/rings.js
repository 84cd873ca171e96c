// Pointing at a column of a comparison rings, in each picture of the hypergraph, who would move.

window.hgvizRings ??= new Set();
export const ringed = window.hgvizRings;
const RINGS_CHANGED = "hgviz-rings";

export function ring(keys = []) {
  if (!keys.length && !ringed.size) return;
  ringed.clear();
  for (const key of keys) ringed.add(key);
  dispatchEvent(new Event(RINGS_CHANGED));
}

// On the map of a large hypergraph. Plotly keeps each dot's `customdata`, the vertex's number.
export function ringDots(plot) {
  for (const dot of plot.querySelectorAll(".point"))
    dot.classList.toggle("hg-ringed", ringed.has(dot.__data__?.data));
}

// For as long as the picture's element is on the page.
export function onRings(host, redraw) {
  const listener = () =>
    host.isConnected ? redraw() : removeEventListener(RINGS_CHANGED, listener);
  addEventListener(RINGS_CHANGED, listener);
}
