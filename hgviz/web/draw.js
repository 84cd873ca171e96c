// The picture as SVG elements. Places follow the zoom; marks and text keep their size.

import { ringed } from "./rings.js";
import { element } from "./svg.js";

const textContext = document.createElement("canvas").getContext("2d");
const DIRECTIONS = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0.8, 0.8],
  [-0.8, 0.8],
  [0.8, -0.8],
  [-0.8, -0.8],
];
// Places ever further from a point, evenly spread as in a sunflower.
const GOLDEN_ANGLE = 2.4;
export const SPIRAL = Array.from({ length: 700 }, (_, i) =>
  [Math.cos, Math.sin].map((f) => 5 * Math.sqrt(i) * f(GOLDEN_ANGLE * i)),
);
const FULL_RADIUS = 10; // of a vertex. The widths in views/styling.py are for this size.
const LEAST_RADIUS = 6.5; // A smaller vertex could not hold its letter.
const MOST_FITTED_ZOOM = 1.35; // A small hypergraph is not spread over the whole canvas.
const LEAST_CANVAS = [560, 330]; // An enlarged canvas is magnified until it has this little room.
const NOTE_HEIGHT = 20;
const DETAIL_ZOOM = 0.8; // Below this, optional labels for γ would cover the picture.
const DENSE_EDGES = 100; // Past this many, the bars of uncut hyperedges fade.

const brief = (number) => String(Number(number.toPrecision(3)));
const tooltip = (...lines) => element("title", "title", {}, lines.join("\n"));
const hit = (kind, key, vertex) => ({ "data-hit": JSON.stringify({ kind, key, vertex }) });

function textWidth(text, size, weight = 400) {
  textContext.font = `${weight} ${size}px "Source Sans", sans-serif`;
  return textContext.measureText(text).width;
}

// Hands out room for labels, so that none covers another.
function labelPlacer(width, height) {
  const boxes = [];
  const isFree = ([x, y], w, h) =>
    Math.min(x - w / 2, width - x - w / 2, y - h / 2, height - y - h / 2) >= 0 &&
    !boxes.some((b) => Math.abs(b.x - x) < (b.w + w) / 2 && Math.abs(b.y - y) < (b.h + h) / 2);
  return (spots, w, h, force = false) => {
    const spot = spots.find((s) => isFree(s, w, h)) ?? (force ? spots[0] : null);
    if (spot) boxes.push({ x: spot[0], y: spot[1], w, h });
    return spot;
  };
}

// A tied vertex is half filled, and a terminal with no shape of its own has a ring. A letter or a
// number says what the colour does.
function glyph({ role, side, shade = 1 }, r, { sides, terminalShapes }) {
  const disc = `M0,${-r}A${r},${r} 0 1 0 0,${r}`;
  const shapes = {
    triangle: `M${-r},${-1.3 * r}L${1.35 * r},0L${-r},${1.3 * r}Z`,
    square: `M${-r},${-r}H${r}V${r}H${-r}Z`,
  };
  const shape = shapes[terminalShapes[role]];
  const { colour, mark, ink } = sides[side] ?? {};
  const filled = colour && side !== "tied";
  const size = r * (mark?.length > 1 ? 1.1 : 1.35);
  const fill =
    shade < 1
      ? `color-mix(in srgb, ${colour} ${8 + 92 * shade}%, var(--paper));stroke:${colour}`
      : colour;
  const letter = {
    style: `fill:${shade < 0.6 ? "var(--ink)" : ink}`,
    "font-size": size,
    "font-weight": 700,
    y: -0.04 * r,
  };
  return [
    role && !shape && element("ring", "circle", { r: r + 2.5, class: "hg-vertex hg-terminal" }),
    element("shape", "path", {
      d: shape ?? `${disc}A${r},${r} 0 1 0 0,${-r}Z`,
      style: filled ? `fill:${fill}` : null,
      class: `hg-vertex ${shape ? "hg-terminal" : filled ? "" : "hg-plain"}`,
    }),
    side === "tied" && element("half", "path", { d: `${disc}Z`, fill: colour }),
    mark && !shape && element("mark", "text", letter, mark),
  ].filter(Boolean);
}

function chip(key, [x, y], text, width, height, attributes, hint) {
  const box = { x: -width / 2, y: -height / 2, width, height, rx: height / 2 };
  return element(key, "g", { transform: `translate(${x},${y})`, ...attributes }, [
    element("box", "rect", box),
    element("text", "text", {}, text),
    tooltip(hint),
  ]);
}

// On a phone it takes two rows.
const legendHeight = (width) => (width < 470 ? 40 : 22);

function legend(picture, width, height) {
  const { crowded, edges } = picture;
  const samples = picture.vertices.length ? picture.legend : [];
  const items = samples.map((sample) => [sample.words, sample]);
  if (edges.some((edge) => edge.cost)) items.push([crowded ? "cut hyperedge" : "cut", null]);
  let [x, y] = [14, height - legendHeight(width) + 10];
  const bold = [
    element("bold", "rect", {
      x: -7,
      y: -5,
      width: 13,
      height: 10,
      rx: 5,
      class: crowded ? "hg-solid" : "hg-bold",
    }),
  ];
  const entries = items.map(([words, look]) => {
    if (x + textWidth(words, 12) > width - 70 && y < height - 20) [x, y] = [14, y + 18];
    const transform = `translate(${x},${y})`;
    x += textWidth(words, 12) + 27;
    const text = element("words", "text", { x: 11, class: "hg-key" }, words);
    return element(words, "g", { transform }, [
      ...(look ? glyph(look, look.role ? 5 : 6.5, picture) : bold),
      text,
    ]);
  });
  const ground = element("ground", "rect", {
    y: height - legendHeight(width) - 2,
    width,
    height: legendHeight(width) + 2,
    class: "hg-paper",
  });
  return element("legend", "g", { class: "hg-legend" }, [ground, ...entries]);
}

// The viewport that holds the whole picture.
export function fitted({ vertices, edges, note, crowded }, width, fullHeight) {
  const items = [...vertices, ...edges];
  if (!items.length || !width) return { x: 0, y: 0, k: 1 };
  const [xs, ys] = ["x", "y"]
    .map((axis) => items.map((item) => item[axis]))
    .map((c) => [Math.min(...c), Math.max(...c)]);
  const widest = Math.max(...vertices.map((vertex) => textWidth(vertex.short, 13)));
  const [top, side] = [note ? NOTE_HEIGHT : 0, Math.min(Math.max(widest + 26, 40), 58)];
  const height = fullHeight - legendHeight(width) - top;
  const k = Math.max(
    Math.min(
      (width - 2 * side) / (xs[1] - xs[0]),
      (height - Math.min(crowded ? 44 : 82, 0.24 * height)) / (ys[1] - ys[0]),
      MOST_FITTED_ZOOM,
    ),
    1e-4,
  );
  return {
    k,
    x: width / 2 - (k * (xs[0] + xs[1])) / 2,
    y: top + height / 2 - (k * (ys[0] + ys[1])) / 2,
  };
}

// How much an enlarged canvas magnifies its marks and text. A large hypergraph needs the room
// itself, and is not magnified.
export function canvasScale(picture, { clientWidth: width, clientHeight: height }) {
  let scale = Math.min(width / LEAST_CANVAS[0], height / LEAST_CANVAS[1]);
  const least = picture.crowded ? MOST_FITTED_ZOOM : 1;
  while (scale > 1 && fitted(picture, width / scale, height / scale).k < least) scale -= 0.1;
  return Math.max(scale, 1);
}

export function drawing(picture, viewport, { width, height, marked, lasso }) {
  const at = (x, y) => [x * viewport.k + viewport.x, y * viewport.k + viewport.y];
  const r = Math.max(LEAST_RADIUS, Math.min(FULL_RADIUS, 11.5 * viewport.k));
  const place = new Map(picture.vertices.map((v) => [v.key, at(v.x, v.y)]));
  const label = new Map(picture.vertices.map((v) => [v.key, v.label]));
  const pull = new Map(picture.vertices.map((v) => [v.key, [0, -0.01]]));
  const room = labelPlacer(width, height - legendHeight(width));
  if (picture.note) room([[width / 2, NOTE_HEIGHT / 2]], width, NOTE_HEIGHT, true);
  for (const spot of place.values()) room([spot], 2 * r + 2, 2 * r + 2, true);

  const layers = { outlines: [], spokes: [], hubs: [], chips: [], names: [] };
  const deferred = { chips: [], bars: [] };
  // From back to front: large hyperedges, small ones, cut ones in a crowd, and the selected one.
  const rank = (edge) =>
    (edge.selected ? 1e6 : 0) + (picture.crowded && edge.cost ? 1e3 : 0) - edge.spokes.length;

  for (const edge of picture.edges.toSorted((a, b) => rank(a) - rank(b))) {
    const hub = at(edge.x, edge.y);
    const faint = edge.emphasis === "faint";
    const style = picture.edgeStyles[edge.emphasis][edge.state];
    const classes = `${edge.cost ? "hg-cut" : ""} hg-${edge.emphasis}`;
    const look = (kind) => ({
      class: `${kind} ${classes}`,
      color: faint ? edge.tint : edge.colour,
    });
    if (edge.outline.length) {
      const d = edge.outline.map((ring) => `M${ring.join("L")}Z`).join("");
      const named = { "data-outline": edge.key.slice(1), ...hit("outline", edge.key) };
      const line = {
        d,
        "stroke-width": style.outlineWidth / viewport.k,
        "fill-opacity": style.fillOpacity,
      };
      layers.outlines.push(element(edge.key, "path", { ...line, ...look("hg-outline"), ...named }));
    }
    const spokes = edge.spokes.map((spoke) => {
      const end = place.get(spoke.vertex);
      const bow = spoke.bow ? at(...spoke.bow) : end.map((c, i) => (c + hub[i]) / 2);
      const along = (t) =>
        end.map((c, i) => (1 - t) ** 2 * hub[i] + 2 * t * (1 - t) * bow[i] + t * t * c);
      const length = Math.hypot(bow[0] - end[0], bow[1] - end[1]) || 1;
      pull.set(
        spoke.vertex,
        pull.get(spoke.vertex).map((c, i) => c + (bow[i] - end[i]) / length),
      );
      const hint = `γ of ${label.get(spoke.vertex)} in ${edge.label}: ${spoke.gamma}`;
      if (
        (edge.selected || picture.everyWeight) &&
        (!picture.crowded || viewport.k > DETAIL_ZOOM) &&
        edge.spokes.length <= (edge.spokes.every((s) => s.gamma === 1) ? 7 : 20) * viewport.k
      )
        deferred.chips.push({ edge, spoke, along, hint });
      const d = `M${hub}Q${bow} ${end}`;
      // Thick spokes shrink with the vertices, so that they stay narrower than those.
      const gain = faint ? style.spokeGain : (style.spokeGain * r) / FULL_RADIUS;
      const thickness = style.spokeWidth + gain * spoke.share;
      const reach = element("reach", "path", { d, class: "hg-reach" }, [tooltip(hint)]);
      const line = element("line", "path", { d, "stroke-width": thickness });
      return element(spoke.vertex, "g", hit("spoke", edge.key, spoke.vertex), [line, reach]);
    });
    const stroke = { ...look("hg-spokes"), "stroke-opacity": style.spokeOpacity };
    layers.spokes.push(element(edge.key, "g", stroke, spokes));

    const alike = edge.copies > 1 ? ` and ${edge.copies - 1} with the same members` : "";
    const paid = edge.cost ? `cost ${edge.fullCost}` : "no cost";
    const hint = [`${edge.label}${alike}: κ = ${edge.kappa}, ${paid}`, ...edge.about].join("\n");
    const attributes = {
      ...look("hg-label"),
      "data-edge": edge.key.slice(1),
      "data-cut": Boolean(edge.cost),
      ...hit("label", edge.key),
    };
    if (faint) {
      deferred.bars.push({ edge, hub, attributes, hint });
      continue;
    }
    const words = edge.prefix + edge.short + edge.suffix;
    const w = textWidth(words, 13, 700) + 14;
    // A label that would cover a vertex steps aside, and points back at its spokes.
    const spot = room(
      SPIRAL.map(([dx, dy]) => [hub[0] + dx, hub[1] + dy]),
      w,
      20,
      true,
    );
    const leader = { d: `M${hub}L${spot}`, class: "hg-leader", color: edge.colour };
    layers.spokes.push(element(`leader ${edge.key}`, "path", leader));
    layers.hubs.push(chip(edge.key, spot, words, w, 20, attributes, hint));
    if (edge.kappa !== 1) deferred.chips.unshift({ edge, hub: spot });
  }

  const beside = (spot, w, gap, [dx, dy] = [0, -1]) =>
    DIRECTIONS.toSorted((a, b) => a[0] * dx + a[1] * dy - b[0] * dx - b[1] * dy).map(([x, y]) => [
      spot[0] + x * (w / 2 + gap + 2),
      spot[1] + y * (gap + 9),
    ]);
  const write = (key, spot, text, attributes) =>
    spot &&
    layers.names.push(element(key, "text", { x: spot[0], y: spot[1], ...attributes }, text));

  const chosen = new Set(picture.edges.find((edge) => edge.selected)?.spokes.map((s) => s.vertex));
  const isSought = (v) => v.found || (marked.size === 1 && marked.has(v.key));
  const priority = (v) => (isSought(v) ? 4 : 0) + (v.role ? 2 : 0) + (chosen.has(v.key) ? 1 : 0);
  const size = picture.vertices.length > 24 ? 12 : 13.5;
  for (const vertex of picture.vertices.toSorted((a, b) => priority(b) - priority(a))) {
    const w = textWidth(vertex.short, size, 600) + 2;
    // Outside the vertex's outlines if possible, and else close by.
    const rings = picture.edges.filter(
      (e) => e.outline.length && e.spokes.some((s) => s.vertex === vertex.key),
    ).length;
    const gaps = [
      rings && !picture.crowded ? (13 + 4.5 * Math.min(rings, 3)) * viewport.k : 0,
      0,
    ].map((gap) => Math.max(gap, r + (vertex.role ? 4 : 2)));
    const spots = gaps.flatMap((gap) =>
      beside(place.get(vertex.key), w, gap, pull.get(vertex.key)),
    );
    // A name right beside another vertex would be taken for that one's.
    const others = [...place].filter(([key]) => key !== vertex.key).map(([, at]) => at);
    const misleads = ([x, y]) =>
      others.some(([a, b]) => Math.abs(a - x) < w / 2 + r + 16 && Math.abs(b - y) < r + 14);
    const best = [...spots.filter((spot) => !misleads(spot)), ...spots];
    const attributes = { class: "hg-name", "font-size": size, ...hit("name", vertex.key) };
    write(`v${vertex.key}`, room(best, w, 14, isSought(vertex)), vertex.short, attributes);
  }
  const numbered = picture.vertices.some((vertex) => /^[\d.]+$/.test(vertex.label));
  for (const { edge, spoke, along, hub, hint } of deferred.chips) {
    const words = spoke
      ? `${picture.crowded || numbered ? "γ " : ""}${brief(spoke.gamma)}`
      : `κ ${brief(edge.kappa)}`;
    const w = Math.max(textWidth(words, 11.5) + 8, 16);
    const onSpoke = () =>
      (picture.crowded ? [0] : [0, -13, 13, -22, 22]).flatMap((dy) =>
        [0.62, 0.7, 0.5, 0.78, 0.4].map(along).map(([x, y]) => [x, y + dy]),
      );
    const spot = room(spoke ? onSpoke() : beside(hub, w, 11), w, 15);
    const attributes = {
      class: "hg-chip",
      color: edge.colour,
      ...hit(spoke ? "gamma" : "kappa", edge.key, spoke?.vertex),
    };
    const advice = picture.fixed ? "" : ". Click to change it.";
    const title = `${hint ?? `κ of ${edge.label}: ${edge.kappa}`}${advice}`;
    if (spot)
      layers.chips.push(
        chip(`${edge.key}/${spoke?.vertex}`, spot, words, w, 15, attributes, title),
      );
  }
  // In a crowd the other hyperedges are small bars. The costliest hold their cost, if there is room.
  deferred.bars
    .toSorted((a, b) => b.edge.fullCost - a.edge.fullCost)
    .forEach(({ edge, hub, attributes, hint }, i) => {
      const words = `cost ${edge.cost}`;
      const w = textWidth(words, 10.5, 700) + 10;
      const bar = ["", r * (edge.cost ? 1.5 : 1.2), r * (edge.cost ? 0.65 : 0.5)];
      const look =
        edge.cost && i < 12 * (viewport.k - 0.4) && room([hub], w, 13) ? [words, w, 13] : bar;
      layers.hubs.unshift(chip(edge.key, hub, ...look, attributes, hint));
    });

  const vertices = picture.vertices.map((vertex) => {
    const side = vertex.side === "tied" ? picture.tied : picture.sides[vertex.side]?.words;
    const role = vertex.role && (picture.partition ? "a terminal" : `a ${vertex.role}`);
    const attributes = {
      transform: `translate(${place.get(vertex.key)})`,
      ...hit("vertex", vertex.key),
    };
    const named = { "data-vertex": vertex.key.slice(1), "data-side": vertex.side };
    const rings = [
      vertex.loose && ["hg-paper", r + 6],
      (vertex.moved || ringed.has(vertex.key)) && ["hg-moved", r + 8],
      (marked.has(vertex.key) || vertex.found) && ["hg-marked", r + 4],
    ];
    return element(vertex.key, "g", { ...attributes, ...named }, [
      ...rings
        .filter(Boolean)
        .map(([kind, radius]) => element(kind, "circle", { r: radius, class: kind })),
      ...glyph(vertex, r, picture),
      tooltip([vertex.label, side, role].filter(Boolean).join(", "), ...vertex.about),
    ]);
  });
  const dense = picture.edges.length > DENSE_EDGES ? "hg-dense" : null;
  return [
    element("paper", "rect", { width, height, class: "hg-paper" }),
    element(
      "outlines",
      "g",
      { transform: `translate(${viewport.x},${viewport.y}) scale(${viewport.k})` },
      layers.outlines,
    ),
    ...["spokes", "hubs", "chips"].map((name) =>
      element(name, "g", { class: dense }, layers[name]),
    ),
    element("vertices", "g", {}, vertices),
    element("names", "g", {}, layers.names),
    element("lasso", "path", { d: lasso ? `M${lasso.join("L")}Z` : "", class: "hg-lasso" }),
    legend(picture, width, height),
    element("note", "text", { x: 10, y: 9, class: "hg-note" }, picture.note),
  ];
}
