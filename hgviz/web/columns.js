// A figure whose columns stand for variants of the scene: by pointer, and by the arrow keys.

import { ring } from "./rings.js";

// Call it after each drawing. The last trace has a point for each column.
export function listenToColumns(host, plot, Plotly) {
  const { rings = [] } = host.data;
  for (const type of ["plotly_hover", "plotly_unhover"]) plot.removeAllListeners(type);
  host.onkeydown = host.onblur = host.onpointerleave = null;
  if (!rings.length) return;
  ring();
  plot.on("plotly_hover", ({ points }) => ring(rings[points[0].customdata]));
  plot.on("plotly_unhover", () => ring());
  host.onpointerleave = () => ring();
  let at = -1;
  host.onblur = () => {
    Plotly.Fx.unhover(plot);
    ring();
  };
  host.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.target !== host || !(step || (event.key === "Enter" && at >= 0))) return;
    event.preventDefault();
    event.stopPropagation(); // A lesson would turn its page.
    if (!step) return host.trigger("click", { number: at });
    at = Math.min(Math.max(at + step, 0), rings.length - 1);
    Plotly.Fx.hover(plot, [{ curveNumber: plot.data.length - 1, pointNumber: at }]);
    ring(rings[at]);
  };
}
