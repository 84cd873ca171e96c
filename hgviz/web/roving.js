// Lets the keyboard reach what is on the canvas. The vertices are one stop for Tab, and the
// hyperedges another. Within each, the arrow keys go through them from left to right.

import { TOOLS } from "./tools.js";

const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const EDGE_MARGIN = 30; // pixels between a focused item and the canvas's edge

const hitOf = (node) => JSON.parse(node.dataset.hit);

export class Roving {
  // For each kind, the key of the item that Tab leads to.
  current = { vertex: null, label: null };

  constructor(board) {
    this.board = board;
    // A click leaves the focus on the canvas as a whole, where the arrow keys move and pan.
    board.svg.onmousedown = (event) => event.preventDefault();
    for (const type of ["focusin", "focusout"])
      board.root.addEventListener(type, () => this.drawing || this.follow());
  }

  // What has the focus, as a tool expects it: {kind, key}, or nothing.
  get focused() {
    const node = document.activeElement;
    return this.board.svg.contains(node) && node.dataset.hit ? hitOf(node) : null;
  }

  item = ({ kind, key }) => (kind === "vertex" ? this.board.vertex(key) : this.board.edge(key));

  // Those of one kind, from left to right.
  nodes(kind) {
    const all = this.board.svg.querySelectorAll(
      kind === "vertex" ? "[data-vertex]" : "[data-edge]",
    );
    const { vertices, edges } = this.board.picture;
    const places = new Map((kind === "vertex" ? vertices : edges).map((item) => [item.key, item]));
    const found = [...all].map((node) => ({ node, item: places.get(hitOf(node).key) }));
    return found
      .filter(({ item }) => item)
      .sort(({ item: a }, { item: b }) => a.x - b.x || a.y - b.y);
  }

  // Brings the focused item into view.
  follow() {
    const { board, focused } = this;
    const item = focused && this.item(focused);
    if (!item) return board.showMessage();
    this.current[focused.kind] = focused.key;
    const [{ k, x, y }, { width, height }] = [board.view, board.size];
    const way = (at, length) =>
      at < 0 ? EDGE_MARGIN - at : at > length ? length - EDGE_MARGIN - at : 0;
    const [dx, dy] = [way(item.x * k + x, width), way(item.y * k + y, height)];
    if (dx || dy) board.pan(dx, dy);
    board.draw();
  }

  // Calls `redraw`, names what it drew, and gives back the focus if that was lost.
  around(redraw) {
    const { board, focused } = this;
    this.drawing = true;
    redraw();
    for (const kind in this.current) {
      const all = this.nodes(kind);
      const stop = all.find(({ item }) => item.key === this.current[kind]) ?? all[0];
      for (const { node, item } of all) {
        const [about] = node.querySelector("title").textContent.split("\n");
        const name = `${kind === "vertex" ? "Vertex" : "Hyperedge"} ${about}`;
        const ariaPressed = kind === "vertex" ? board.marked.has(item.key) : Boolean(item.selected);
        const tabIndex = node === stop.node ? 0 : -1;
        Object.assign(node, { role: "button", ariaLabel: name, ariaPressed, tabIndex });
      }
      if (focused?.kind === kind) (stop?.node ?? board.svg).focus({ preventScroll: true });
    }
    this.drawing = false;
  }

  // Returns whether the key was for the focused item.
  pressed({ key, shiftKey }) {
    const { board, focused } = this;
    if (!focused) return false;
    const all = this.nodes(focused.kind);
    const at = all.findIndex(({ item }) => item.key === focused.key);
    const next = { Home: 0, End: -1 }[key] ?? (at + STEPS[key]) % all.length;
    if (!Number.isNaN(next)) all.at(next).node.focus({ preventScroll: true });
    else if (key === "F2") board.edit(focused);
    else if (key === "Enter" && shiftKey && board.tool === "Hyperedge") board.finishEdge();
    else if (key === "Enter" || key === " ") {
      if (board.tool !== "Vertex") TOOLS[board.tool].click(board, focused, { shift: shiftKey });
    } else return false;
    return true;
  }
}
