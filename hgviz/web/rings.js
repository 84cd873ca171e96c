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

// For as long as the picture's element is on the page.
export function onRings(host, redraw) {
  const listener = () =>
    host.isConnected ? redraw() : removeEventListener(RINGS_CHANGED, listener);
  addEventListener(RINGS_CHANGED, listener);
}
