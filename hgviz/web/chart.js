// A Plotly figure that is updated in place. Streamlit's own chart is rebuilt, twice, at every
// change, which takes four times as long and flickers.

import { listenToColumns } from "./columns.js";
import { Shaper } from "./shape.js";
import { cornerButton, cornerButtons } from "./corner.js";
import { isEnlarged } from "./enlarge.js";
import { partView, wholeView } from "./magnify.js";
import { plotly, saveFigures } from "./plotting.js";
import { follow, prefetch } from "./prefetch.js";
import { onRings, ringDots } from "./rings.js";

const OPTIONS = { displayModeBar: false, showTips: false };
// In a narrower figure the legend starts at its very edge, and then takes two rows.
const [ROOMY_LEGEND, ONE_ROW_LEGEND] = [520, 405];

// The figure with these three colours in place of the codes in frames.py.
const themed = (text, colours) =>
  JSON.parse(text.replace(/#00000([123])\b/g, (_, number) => colours[number - 1]));

function pageColours(host) {
  const style = getComputedStyle(host);
  const quiet = style.color.replace(")", ", 0.68)").replace("rgb(", "rgba(");
  return [style.color, quiet, style.getPropertyValue("--st-background-color")];
}

function roomIn(host) {
  const style = getComputedStyle(host);
  const padding = (...sides) =>
    sides.reduce((sum, side) => sum + Number.parseFloat(style[`padding${side}`]), 0);
  return {
    width: host.clientWidth - padding("Left", "Right"),
    height: host.clientHeight - padding("Top", "Bottom"),
  };
}

// The layout at the size that it is drawn, and the scale at which it is then shown.
function viewOf(host, layout) {
  const { least, height, zoom = 1 } = host.data;
  const [room, place] = [roomIn(host), host.parentElement];
  const range = layout.meta?.parts?.[host.shownPart - 1];
  const size = { width: Math.max(room.width / zoom, least), height: room.height / zoom };
  let view = { scale: zoom, layout: { ...layout, ...size } };
  if (isEnlarged(host)) {
    const usual = {
      width: Math.max(Math.min(place.clientWidth, room.width), least),
      height: (Number.parseFloat(height) || place.clientHeight) / zoom,
    };
    view = range ? partView(layout, range, room) : wholeView(layout, usual, room);
  }
  const { margin, width } = view.layout;
  if (width < ROOMY_LEGEND && margin.t && margin.autoexpand === false) {
    layout.legend.x = (4 - margin.l) / (width - margin.l - margin.r);
    if (width < ONE_ROW_LEGEND) margin.t += 20;
  }
  return view;
}

// Plotly finds the point under the pointer through a transform, but not through a zoom. So the
// zoom of Present is undone, and made part of the transform.
function position(host, plot, { scale, layout: { width, height } }) {
  const [room, zoom] = [roomIn(host), Math.max(host.currentCSSZoom ?? 1, 1)];
  const spare = [room.width - scale * width, room.height - scale * height];
  const [x, y] = spare.map((length) => (zoom * Math.max(length, 0)) / 2);
  const transform = `translate(${x}px, ${y}px) scale(${scale * zoom})`;
  Object.assign(plot.style, { zoom: 1 / zoom, transform, width: `${width}px` });
  host.classList.toggle("hg-scrolls", width > room.width + 20);
}

// The buttons that show all parts of a figure, as part 0, or one of them.
function listParts(host, { parts = [], first = 1 } = {}) {
  const menu = host.querySelector(".hg-parts");
  const numbers = parts.length > 1 ? parts.map((_, i) => String(first + i)) : [];
  const names = numbers.length ? ["All", ...numbers] : [];
  if (menu.names !== names.join()) {
    const button = (name, i) =>
      cornerButton("", name, i ? `Show only number ${name}` : "Show all", () => showPart(host, i));
    menu.replaceChildren(...names.map(button));
    menu.names = names.join();
  }
  if (host.shownPart >= names.length) host.shownPart = 0;
  for (const [i, button] of [...menu.children].entries()) button.ariaPressed = i === host.shownPart;
}

function showPart(host, part) {
  host.shownPart = part;
  host.draw();
}

function cornerOf(host, name) {
  const menu = Object.assign(document.createElement("div"), { className: "hg-parts" });
  const corner = cornerButtons(host, name.replaceAll("-", " "), {
    async save(format) {
      const { data, layout } = themed(host.data.figure, host.data.print);
      const figure = { data, layout: viewOf(host, layout).layout };
      await saveFigures(await plotly(host.data.library), [figure], format, `hgviz-${name}`);
    },
    changed: () => showPart(host, 0),
    turn(step) {
      const count = menu.children.length;
      if (count) showPart(host, (host.shownPart + step + count) % count);
    },
  });
  corner.prepend(menu);
  return Object.assign(corner, { name });
}

async function redraw(host, plot) {
  const [Plotly, { figure, name }] = [await plotly(host.data.library), host.data];
  const size = [host.clientWidth, host.clientHeight, host.currentCSSZoom, host.shaper?.dragging];
  if (!host.data.shape) host.shaper?.root.remove();
  host.shaper = host.data.shape ? (host.shaper ?? new Shaper(host, plot)) : null;
  const state = [figure, size, host.shownPart, getComputedStyle(host).color].join();
  if (state !== host.drawn && host.clientWidth) {
    const { data, layout } = themed(figure, pageColours(host));
    host.drawn = state;
    const corner = host.querySelector(".hg-corner");
    if (corner?.name !== name) {
      corner?.remove();
      host.append(cornerOf(host, name));
    }
    listParts(host, layout.meta);
    const view = viewOf(host, layout);
    host.shaper?.prepare(view.layout);
    position(host, plot, view);
    await Plotly.react(plot, data, view.layout, OPTIONS);
    plot.removeAllListeners("plotly_click");
    plot.on("plotly_click", ({ points: [{ customdata: number }] }) => {
      if (host.data.clicks && Number.isInteger(number)) host.trigger("click", { number });
    });
    listenToColumns(host, plot, Plotly);
    host.shaper?.receive();
    if (!document.hidden && !prefetch.frame)
      await new Promise((next) => requestAnimationFrame(() => setTimeout(next)));
  } else if (host.drawn) host.shaper?.receive();
  host.dataset.pending = figure !== host.data.figure;
}

function mount(parent) {
  const host = Object.assign(document.createElement("div"), {
    className: "hg-chart",
    role: "figure",
  });
  const plot = host.appendChild(document.createElement("div"));
  parent.append(host);
  host.shownPart = 0;
  host.draw = () => {
    host.dataset.pending = true;
    // One figure at a time, so that the first is on the screen while the second is drawn. Those of
    // a prefetched frame come all at once.
    window.hgvizTurn = Promise.allSettled([window.hgvizTurn]).then(() => redraw(host, plot));
  };
  onRings(host, () => host.data.name === "overview" && ringDots(plot));
  new ResizeObserver(host.draw).observe(host);
  host.ontransitionend = host.draw; // parts.css makes a change of theme a transition
  return host;
}

export default function chart({
  data,
  parentElement,
  setTriggerValue: trigger,
  setStateValue: post,
}) {
  const host = parentElement.querySelector(".hg-chart") ?? mount(parentElement);
  follow(data.name, host, data, (shown) => {
    Object.assign(host, { data: shown, trigger, post, ariaLabel: data.name.replaceAll("-", " ") });
    host.style.height = shown.height;
    host.classList.toggle("hg-clicks", data.clicks);
    host.tabIndex = data.least ? 0 : -1; // so that the keyboard can scroll it
    host.draw();
  });
}
