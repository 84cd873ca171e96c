// A Plotly figure that is updated in place. Streamlit's own chart is rebuilt, twice, at every
// change, which takes four times as long and flickers.

import { downloadButtons } from "./download.js";
import { follow, prefetch } from "./prefetch.js";

const OPTIONS = { displayModeBar: false, showTips: false };

// A request that fails is made again, and the figures wait for it.
function plotly(address) {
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

// The figure with these three colours in place of the codes in frames.py.
const themed = (text, colours) =>
  JSON.parse(text.replace(/#00000([123])\b/g, (_, number) => colours[number - 1]));

function pageColours(host) {
  const style = getComputedStyle(host);
  const quiet = style.color.replace(")", ", 0.68)").replace("rgb(", "rgba(");
  return [style.color, quiet, style.getPropertyValue("--st-background-color")];
}

function mount(parent) {
  const host = Object.assign(document.createElement("div"), {
    className: "hg-chart",
    role: "figure",
  });
  const plot = host.appendChild(document.createElement("div"));
  parent.append(host);
  host.draw = () => {
    host.dataset.pending = true;
    // One figure at a time, so that the first is on the screen while the second is drawn. Those of
    // a prefetched frame come all at once.
    window.hgvizTurn = Promise.allSettled([window.hgvizTurn]).then(async () => {
      const [Plotly, { figure, name }] = [await plotly(host.data.library), host.data];
      const state = [
        figure,
        host.clientWidth,
        host.clientHeight,
        getComputedStyle(host).color,
      ].join();
      if (state !== host.drawn && host.clientWidth) {
        const { data, layout } = themed(figure, pageColours(host));
        host.drawn = state;
        // On a phone, a legend takes two rows.
        if (
          host.clientWidth < (host.data.narrow ?? 400) &&
          layout.margin.t &&
          layout.margin.autoexpand === false
        )
          layout.margin.t += 20;
        const size = {
          width: Math.max(host.clientWidth, host.data.least),
          height: host.clientHeight,
        };
        host.classList.toggle("hg-scrolls", size.width > host.clientWidth + 20);
        await Plotly.react(plot, data, { ...layout, ...size }, OPTIONS);
        plot.removeAllListeners("plotly_click");
        plot.on("plotly_click", ({ points: [{ customdata: number }] }) => {
          if (host.data.clicks && Number.isInteger(number)) host.trigger("click", { number });
        });
        host.querySelector(".hg-downloads")?.remove();
        const save = (format) =>
          Plotly.downloadImage(themed(figure, host.data.print), {
            format,
            filename: `hgviz-${name}`,
            scale: format === "png" ? 3 : 1,
            ...size,
          });
        host.append(downloadButtons(name.replaceAll("-", " "), save));
        if (!document.hidden && !prefetch.frame)
          await new Promise((next) => requestAnimationFrame(() => setTimeout(next)));
      }
      host.dataset.pending = figure !== host.data.figure;
    });
  };
  new ResizeObserver(host.draw).observe(host);
  host.ontransitionend = host.draw; // parts.css makes a change of theme a transition
  return host;
}

export default function chart({ data, parentElement, setTriggerValue: trigger }) {
  const host = parentElement.querySelector(".hg-chart") ?? mount(parentElement);
  follow(data.name, host, data, (shown) => {
    Object.assign(host, { data: shown, trigger, ariaLabel: data.name.replaceAll("-", " ") });
    host.style.height = shown.height;
    host.classList.toggle("hg-clicks", data.clicks);
    host.tabIndex = data.least ? 0 : -1; // so that the keyboard can scroll it
    host.draw();
  });
}
