// Loads plotly.js, and saves figures with it.

import { savePictures } from "./download.js";

// A request that fails is made again, and the figures wait for it.
export function plotly(address) {
  window.hgvizPlotly ??= new Promise((loaded) => {
    const request = () => {
      const script = Object.assign(document.createElement("script"), { src: address });
      script.onload = () => {
        document.body.classList.remove("hg-no-plotly");
        loaded(window.Plotly);
      };
      script.onerror = () => {
        document.body.classList.add("hg-no-plotly");
        script.remove();
        setTimeout(request, 2000);
      };
      document.head.append(script);
    };
    request();
  });
  return window.hgvizPlotly;
}

// One file, with the figures under one another. Each layout gives its width and height.
export async function saveFigures(Plotly, figures, format, name) {
  const pictures = [];
  for (const figure of figures) {
    const { width, height } = figure.layout;
    const options = { format: "svg", imageDataOnly: true, width, height };
    const text = await Plotly.toImage(figure, options);
    pictures.push(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
  }
  await savePictures(pictures, figures[0].layout.meta?.caption, format, name);
}
