// Saves figures that need not be on the page, as soon as they have come.

import { plotly, saveFigures } from "./plotting.js";

export default function ({ data: { figures, format, name, library, token }, parentElement }) {
  if (parentElement.delivered === token) return;
  parentElement.delivered = token;
  const parsed = figures.map((text) => JSON.parse(text));
  plotly(library).then((Plotly) => saveFigures(Plotly, parsed, format, name));
}
