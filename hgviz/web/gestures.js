// Turns pointers, the wheel and keys into calls on the board and its tool.

import { TOOLS } from "./tools.js";

const tenth = (number) => Math.round(10 * number) / 10;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function encloses(loop, [x, y]) {
  let inside = false;
  loop.forEach(([x1, y1], i) => {
    const [x2, y2] = loop.at(i - 1);
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
  });
  return inside;
}

function moveBy(vertices, dx, dy) {
  return {
    vertices: vertices.map((v) => v.key),
    to: vertices.map((v) => [tenth(v.x + dx), tenth(v.y + dy)]),
  };
}

export function listenToPointers(board) {
  const { svg } = board;
  const down = new Map();
  let gesture = null;
  let lastClick = {};
  const spot = (event) => {
    const box = svg.getBoundingClientRect();
    const zoom = board.scale * (svg.currentCSSZoom ?? 1); // Present zooms the page.
    return [(event.clientX - box.left) / zoom, (event.clientY - box.top) / zoom];
  };

  svg.oncontextmenu = (event) => event.preventDefault();
  svg.onpointerdown = (event) => {
    svg.focus({ preventScroll: true, focusVisible: false });
    svg.setPointerCapture(event.pointerId);
    down.set(event.pointerId, spot(event));
    const hit = JSON.parse(event.target.closest("[data-hit]")?.dataset.hit ?? "null");
    const pans = down.size > 1 || event.button > 0 || board.spaceHeld;
    gesture = { hit, path: [spot(event)], kind: pans ? "pan" : "click" };
    board.live = board.lasso = null;
  };

  svg.onpointermove = (event) => {
    if (!gesture || !down.has(event.pointerId)) return;
    const [now, before, [start]] = [spot(event), down.get(event.pointerId), gesture.path];
    const [dx, dy] = [now[0] - start[0], now[1] - start[1]];
    const tool = TOOLS[board.tool];
    down.set(event.pointerId, now);
    if (gesture.kind === "click") {
      if (Math.hypot(dx, dy) < (event.pointerType === "touch" ? 10 : 5)) return;
      gesture.carried = tool.drags ? board.carriedBy(gesture.hit) : [];
      gesture.kind = gesture.carried.length ? "move" : tool.lasso ? "lasso" : "pan";
    }
    if (gesture.kind === "move") {
      board.live = { do: "move", ...moveBy(gesture.carried, dx / board.view.k, dy / board.view.k) };
    } else if (gesture.kind === "lasso") {
      board.lasso = gesture.path = [...gesture.path, now];
    } else {
      // With two fingers, the one that is not moving stays on its spot.
      const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
      const span = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1;
      if (other)
        board.zoom(
          span(now) / span(before),
          now.map((c, i) => (c + other[i]) / 2),
        );
      board.pan(...now.map((c, i) => (c - before[i]) / down.size));
    }
    board.draw();
  };

  svg.onpointerup = svg.onpointercancel = (event) => {
    down.delete(event.pointerId);
    if (!gesture || down.size) return;
    const [{ kind, hit, path }, { live, view }, tool] = [gesture, board, TOOLS[board.tool]];
    gesture = board.live = board.lasso = null;
    if (event.type === "pointercancel") return board.draw();
    if (kind === "move") board.send("move", live);
    if (kind === "lasso") {
      const inside = (v) => encloses(path, [v.x * view.k + view.x, v.y * view.k + view.y]);
      tool.lasso(
        board,
        board.picture.vertices.filter(inside).map((v) => v.key),
        { shift: event.shiftKey },
      );
    }
    if (kind === "click" && ["gamma", "kappa"].includes(hit?.kind)) {
      // A click on a weight edits it, whichever tool is in hand.
      if (!board.edge(hit.key).selected) board.send("select", { edge: hit.key });
      board.clicked = path[0];
      board.edit(hit);
    } else if (kind === "click") {
      const twice =
        Boolean(hit) && lastClick.key === hit.key && event.timeStamp - lastClick.time < 450;
      lastClick = board.tool === "Select" ? { key: hit?.key, time: event.timeStamp } : {};
      const [x, y] = [(path[0][0] - view.x) / view.k, (path[0][1] - view.y) / view.k].map(tenth);
      board.clicked = path[0];
      tool.click(board, hit, { x, y, shift: event.shiftKey, twice: twice && !event.shiftKey });
    }
    board.draw();
  };

  // A tap is followed by a mouse click, which would take the focus from a box just opened.
  svg.addEventListener("touchend", (event) => event.preventDefault());
  // The wheel scrolls the page until the canvas has been clicked.
  svg.addEventListener(
    "wheel",
    (event) => {
      if (document.activeElement !== svg && !event.ctrlKey) return;
      event.preventDefault();
      board.zoom(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 300), spot(event));
      board.draw();
    },
    { passive: false },
  );
}

// Returns false for a key that is not the canvas's to take.
function pressed(board, event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const marked = board.picture.vertices.filter((vertex) => board.marked.has(vertex.key));
  const selected = board.picture.edges.find((edge) => edge.selected);
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return false;
    return board.actions[key === "y" || event.shiftKey ? "Redo" : "Undo"].run();
  }
  if (event.altKey) return false;
  if (board.roving.pressed(event)) return true;
  const tool = Object.keys(TOOLS)[Number(key) - 1];
  const action = Object.values(board.actions).find((a) => a.keys?.includes(key));
  if (tool) return board.choose(tool);
  if (action) return action.run();
  if (key === "Escape") board.ask();
  if (key === "Escape") return marked.length || board.openEdge ? board.unmark() : false;
  if (key === "Enter" && board.tool === "Hyperedge" && marked.length) return board.finishEdge();
  if (!board.svg.contains(event.target)) return false;
  if (key === "Enter" && board.tool === "Vertex") return board.addVertex();
  if (key === " ") {
    board.spaceHeld = true;
    return true;
  }
  if (ARROWS[key] && marked.length)
    return board.send("move", moveBy(marked, ...ARROWS[key].map((c) => 10 * c)));
  if (ARROWS[key]) return board.pan(...ARROWS[key].map((c) => -40 * c));
  const one =
    marked.length === 1
      ? { kind: "vertex", key: marked[0].key }
      : selected && { kind: "label", key: selected.key };
  if ((key === "F2" || key === "Enter") && one) return board.edit(one);
  if ((key !== "Delete" && key !== "Backspace") || !(marked.length || selected)) return false;
  board.send("erase", {
    vertices: marked.map((v) => v.key),
    edges: marked.length ? [] : [selected.key],
  });
  return board.unmark();
}

export function listenToKeys(board) {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  window.addEventListener(
    "keyup",
    () => {
      board.spaceHeld = false;
    },
    options,
  );
  window.addEventListener(
    "keydown",
    (event) => {
      if (!board.root.isConnected) return stop.abort();
      const enlarged = document.querySelector(".hg-enlarged");
      if (enlarged && enlarged !== board.root) return;
      const typing =
        ".hg-shape, .hg-clicks, input:not([type=range], [type=file]), select, textarea, canvas, [contenteditable], [role=dialog]";
      if (event.target.closest?.(typing) || pressed(board, event) === false) return;
      event.preventDefault();
      event.stopPropagation();
      board.draw();
    },
    options,
  );
}
