// How a Plotly figure fills an enlarged view. It is laid out at about its size on the page and
// then magnified, so that its text, lines and marks grow too.

import { wrapped } from "./download.js";

const MOST_STRETCH = 1.4; // of either side of the layout, to suit the window's shape
const SCROLLED_SCALE = 1.5; // at most, for a figure that is taller than the window
const NOTE_LINE = 16; // pixels

const span = ([from, to]) => Math.abs(to - from);

// A drawing has hidden axes that count in pixels, and so a width of its own.
function ownWidth({ xaxis, yaxis, height }) {
  const inPixels = xaxis?.visible === false && yaxis?.range && span(yaxis.range) > height - 1;
  return inPixels ? span(xaxis.range) : Number.POSITIVE_INFINITY;
}

function magnification(usual, room) {
  const across = room.width / usual.width;
  const down = usual.height > room.height ? SCROLLED_SCALE : room.height / usual.height;
  return Math.max(1, Math.min(across, down));
}

// `usual` is the figure's size on the page, and `room` that of the window.
export function wholeView(layout, usual, room) {
  const least = { ...usual, width: Math.min(usual.width, ownWidth(layout)) };
  const scale = magnification(least, room);
  const side = (name) =>
    Math.floor(Math.max(least[name], Math.min(room[name] / scale, MOST_STRETCH * least[name])));
  return { scale, layout: { ...layout, width: side("width"), height: side("height") } };
}

// One range of a drawing's x axis, such as one gadget, in its own shape. Margins keep its
// neighbours out of sight. Its footnote was written for the whole width, so it is wrapped again.
export function partView(layout, range, room) {
  const own = { width: span(range), height: layout.height };
  const font = `12px ${layout.font.family}`;
  const width = Math.max(own.width, Math.floor(room.width / magnification(own, room)));
  let below = 0;
  const annotations = (layout.annotations ?? []).map((note) => {
    if (note.xref !== "paper" || note.y !== 0) return note;
    const before = note.text.split("<br>");
    const lines = before.flatMap((line) => wrapped(line, width - 10, font));
    below = NOTE_LINE * (lines.length - before.length);
    return { ...note, text: lines.join("<br>"), yshift: -below };
  });
  const [height, beside] = [own.height + below, (width - own.width) / 2];
  const axes = {
    xaxis: { ...layout.xaxis, range },
    yaxis: { ...layout.yaxis, scaleanchor: false },
    margin: { l: beside, r: beside, t: 0, b: below },
  };
  const scale = magnification(
    { width, height: own.height > room.height ? own.height : height },
    room,
  );
  return { scale, layout: { ...layout, ...axes, annotations, width, height } };
}
