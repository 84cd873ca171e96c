// The canvas: its state, its toolbar, and its messages to the server.
//
// Every message lists all the edits that the server has not confirmed, each with its number, so
// losing or repeating a message does no harm. Opening another scene starts a new epoch, in which
// older edits are void.

import { cornerButtons } from "./corner.js";
import { canvasScale, drawing, fitted, SPIRAL } from "./draw.js";
import { isEnlarged } from "./enlarge.js";
import { listenToKeys, listenToPointers } from "./gestures.js";
import { follow } from "./prefetch.js";
import { previewed } from "./preview.js";
import { onRings } from "./rings.js";
import { Roving } from "./roving.js";
import { measured, saveSvg, sync } from "./svg.js";
import { TOOLS } from "./tools.js";

const FRAME = `
  <div class="hg-toolbar" role="toolbar" aria-label="Drawing tools"></div>
  <div class="hg-hint"><span role="status"></span><button hidden>Done</button>
    <select hidden aria-label="Side"></select>
  </div>
  <div class="hg-sheet">
    <svg role="application" aria-label="Hypergraph canvas" tabindex="0"></svg>
    <p class="hg-empty"></p>
    <div class="hg-zoom"></div>
  </div>`;

const VERTEX_GAP = 70; // pixels around a vertex that the keyboard adds
const KEYS_HINT = "Arrow keys go to the next one, and Enter clicks it. Keys 1 to 7 choose a tool.";

class Board {
  tool = "Select";
  view = { x: 0, y: 0, k: 1 };
  scale = 1; // of marks and text, which an enlarged canvas magnifies
  marked = new Set();
  pending = [];
  revision = 0;
  client = Math.random().toString(36).slice(2);
  buttons = {};
  actions = {
    Undo: {
      help: "Undo (Ctrl+Z)",
      run: () =>
        this.marked.size && this.tool === "Hyperedge" ? this.unmark() : this.send("undo"),
    },
    Redo: { help: "Redo (Ctrl+Shift+Z)", run: () => this.send("redo") },
    Fit: { help: "Fit everything in view (F)", keys: ["f"], run: () => this.fit() },
    Tidy: { help: "Lay the vertices out afresh (T)", keys: ["t"], run: () => this.send("tidy") },
    "Zoom in": {
      text: "+",
      help: "Zoom in (+, or the wheel)",
      keys: ["+", "="],
      run: () => this.zoom(1.25),
    },
    "Zoom out": {
      text: "−",
      help: "Zoom out (−). Hold Space and drag to pan.",
      keys: ["-"],
      run: () => this.zoom(0.8),
    },
  };

  constructor(parent) {
    this.root = Object.assign(document.createElement("div"), {
      className: "hg-board",
      innerHTML: FRAME,
    });
    parent.append(this.root);
    const part = (selector) => this.root.querySelector(selector);
    const redrawing = (run) => () => {
      run();
      this.draw();
    };
    this.svg = part("svg");
    this.sideMenu = part("select");
    const tools = Object.entries(TOOLS).map(([name, tool], i) => [
      name,
      { help: `${tool.hint} (${i + 1})`, run: () => this.choose(name) },
    ]);
    for (const [name, { text, help, run }] of [...tools, ...Object.entries(this.actions)]) {
      const button = Object.assign(document.createElement("button"), {
        textContent: text ?? name,
        title: help,
        name,
      });
      if (text) button.ariaLabel = name;
      button.onclick = redrawing(run);
      part(text ? ".hg-zoom" : ".hg-toolbar").append(button);
      this.buttons[name] = button;
    }
    part(".hg-hint button").onclick = redrawing(() => this.finishEdge());
    const save = (format) => saveSvg(this.svg, this.picture.caption, format);
    const changed = redrawing(() => this.fit());
    part(".hg-sheet").append(cornerButtons(this.root, "hypergraph", { save, changed }));
    this.roving = new Roving(this);
    listenToPointers(this);
    listenToKeys(this);
    new ResizeObserver(() => {
      if (this.fitted) this.fit();
      this.draw();
    }).observe(this.svg);
    onRings(this.root, () => this.draw());
    document.fonts.ready.then(() => this.draw());
  }

  receive(data, post) {
    const before = this.data;
    const confirmed = data.client === this.client ? data.confirmed : 0;
    this.post = post;
    if (before?.epoch === data.epoch && data.serial < before.serial) return;
    if (before?.epoch !== data.epoch) {
      this.pending = [];
      this.unmark();
      this.tool = data.vertices.length ? "Select" : "Vertex";
    }
    this.pending = this.pending.filter((edit) => edit.revision > confirmed);
    this.data = data;
    const closed = before?.asked && !data.asked && !this.pending.length;
    if (closed && this.tool === "Select" && this.marked.size === 1)
      this.marked.delete(before.asked);
    if (!this.sideMenu.length)
      this.sideMenu.append(...data.roles.map((_, i) => new Option(i + 1, i, false, i === 2)));
    this.picture = previewed(data, this.pending);
    if (before?.frame !== data.frame) this.fit();
    this.draw();
  }

  send(kind, details = {}) {
    this.pending.push({ ...details, do: kind, revision: ++this.revision });
    this.picture = previewed(this.data, this.pending);
    // Once something is drawn here, a change of the window's size must not move it.
    if (kind === "add_vertex" || kind === "move") this.fitted = false;
    this.post("edits", { epoch: this.data.epoch, client: this.client, edits: [...this.pending] });
  }

  get size() {
    return measured(this.svg, this.scale);
  }

  vertex = (key) => this.picture.vertices.find((vertex) => vertex.key === key);
  edge = (key) => this.picture.edges.find((edge) => edge.key === key);

  freshKey(letter) {
    const used = this.pending.map((edit) => (edit.name ? `s${edit.name}` : (edit.key ?? "")));
    const numbers = used.map((key) => Number(key.match(`^s${letter}(\\d{1,9})$`)?.[1] ?? 0));
    return `s${letter}${Math.max(this.data.numbered[letter], ...numbers) + 1}`;
  }

  // For the keyboard, which names no spot: the first free one on a spiral from the middle.
  addVertex() {
    const [{ k, x, y }, { width, height }] = [this.view, this.size];
    const spots = SPIRAL.map(([dx, dy]) => ({
      x: Math.round((width / 2 + 1.5 * dx - x) / k),
      y: Math.round((height / 2 + dy - y) / k),
    }));
    const isFree = (spot) =>
      this.picture.vertices.every((v) => k * Math.hypot(v.x - spot.x, v.y - spot.y) > VERTEX_GAP);
    this.send("add_vertex", { key: this.freshKey("v"), ...(spots.find(isFree) ?? spots.at(-1)) });
  }

  // The vertices that move when this is dragged.
  carriedBy(hit) {
    if (hit?.kind === "label")
      return this.edge(hit.key).spokes.map((spoke) => this.vertex(spoke.vertex));
    if (hit?.kind !== "vertex") return [];
    return (this.marked.has(hit.key) ? [...this.marked] : [hit.key])
      .map(this.vertex)
      .filter(Boolean);
  }

  // Has the page explain why this vertex is on its side. Without one, it stops doing so.
  ask(vertex) {
    if ((vertex ?? null) === this.picture.asked || (vertex && !this.data.asks)) return;
    this.send("ask", vertex ? { vertex } : {});
  }

  choose(tool) {
    this.ask();
    if (this.tool === "Hyperedge") this.finishEdge();
    // Several selected vertices are the start of a hyperedge; one is more likely left over.
    else if (tool !== "Hyperedge" || this.marked.size < 2) this.unmark();
    this.tool = tool;
  }

  unmark() {
    this.marked.clear();
    this.openEdge = null;
  }

  // Makes the marked vertices a hyperedge, or the members of the open one, whose key it returns.
  finishEdge() {
    const [vertices, edge] = [[...this.marked].filter(this.vertex), this.edge(this.openEdge)];
    if (edge) {
      const members = edge.spokes.map((spoke) => spoke.vertex);
      const add = vertices.filter((key) => !members.includes(key));
      const remove = members.filter((key) => !vertices.includes(key));
      if (add.length + remove.length) this.send("members", { edge: edge.key, add, remove });
    } else if (vertices.length) this.send("add_edge", { key: this.freshKey("e"), vertices });
    this.unmark();
    return edge?.key;
  }

  // Opens a box over a name or a weight.
  edit({ kind, key, vertex }) {
    const item = ["vertex", "name"].includes(kind) ? this.vertex(key) : this.edge(key);
    const spoke = vertex && item.spokes.find((s) => s.vertex === vertex);
    const [what, old, commit] = spoke
      ? ["γ", spoke.gamma, (value) => this.send("gamma", { edge: key, vertex, value })]
      : kind === "kappa"
        ? ["κ", item.kappa, (value) => this.send("kappa", { edge: key, value })]
        : [
            "Name",
            item.label,
            (name) => this.send(item.spokes ? "rename_edge" : "rename_vertex", { key, name }),
          ];
    const { k, x, y } = this.view;
    const [left, top] = what === "Name" ? [item.x * k + x, item.y * k + y] : this.clicked;
    const box = Object.assign(document.createElement("input"), {
      value: old,
      ariaLabel: what,
      className: what === "Name" ? "" : "hg-number",
    });
    box.style.cssText = `left:clamp(4.5em,${left * this.scale}px,100% - 4.5em);top:${top * this.scale}px`;
    box.onblur = () => {
      box.onblur = null;
      box.remove();
      if (box.value.trim() && box.value !== String(old)) commit(box.value.trim());
      this.draw();
    };
    box.onkeydown = (event) => {
      if (event.key === "Escape") {
        box.value = old;
        event.stopPropagation(); // An enlarged canvas stays open.
      }
      if (event.key === "Escape" || (event.key === "Enter" && !event.isComposing)) this.svg.focus();
      if (event.key !== "Tab" || what === "Name") return;
      event.preventDefault();
      this.svg.focus();
      this.editNextWeight(key, vertex, event.shiftKey ? -1 : 1);
    };
    this.svg.after(box);
    box.focus();
    box.select();
  }

  // A hyperedge's weights come in this order: each member's γ, and then κ.
  editNextWeight(key, vertex, step) {
    const edge = this.edge(key);
    const order = [...edge.spokes.map((spoke) => spoke.vertex), undefined];
    const at = order.indexOf(vertex) + step;
    if (at < 0 || at >= order.length) return;
    const [member, { k, x, y }] = [this.vertex(order[at]) ?? edge, this.view];
    this.clicked = [
      (0.3 * edge.x + 0.7 * member.x) * k + x,
      (0.3 * edge.y + 0.7 * member.y) * k + y,
    ];
    this.edit({ kind: order[at] ? "gamma" : "kappa", key, vertex: order[at] });
  }

  pan(dx, dy) {
    this.view = { ...this.view, x: this.view.x + dx, y: this.view.y + dy };
    this.fitted = false;
  }

  zoom(factor, [cx, cy] = [this.size.width / 2, this.size.height / 2]) {
    const { k, x, y } = this.view;
    const by = Math.max(Math.min(k * factor, 8), Math.min(k, 0.1)) / k;
    this.view = { k: k * by, x: cx + (x - cx) * by, y: cy + (y - cy) * by };
    this.fitted = false;
  }

  fit() {
    this.fitted = true;
    this.scale = isEnlarged(this.root) ? canvasScale(this.picture, this.svg) : 1;
    this.view = fitted(this.picture, this.size.width, this.size.height);
  }

  draw() {
    if (!this.data) return;
    const { data, root, marked, lasso, pending } = this;
    const picture = this.live ? previewed(data, [...pending, this.live]) : this.picture;
    const shapes = drawing(picture, this.view, { ...this.size, marked, lasso });
    this.roving.around(() => sync(this.svg, shapes));
    for (const name in TOOLS) this.buttons[name].ariaPressed = name === this.tool;
    this.buttons.Undo.disabled = !data.canUndo && !pending.length && !this.drafting;
    this.buttons.Redo.disabled = !data.canRedo && !pending.length;
    root.querySelector(".hg-hint button").hidden = !this.drafting;
    this.sideMenu.hidden = this.tool !== "Side" || !picture.vertices.length;
    this.showMessage();
    Object.assign(root.dataset, { pending: pending.length > 0, tool: this.tool });
  }

  get drafting() {
    return this.tool === "Hyperedge" && Boolean(this.marked.size || this.openEdge);
  }

  get hint() {
    const byKeyboard = this.roving.focused;
    const { hint, askingHint } = TOOLS[this.tool];
    if (!this.drafting && byKeyboard && this.tool !== "Side") return KEYS_HINT;
    if (!this.drafting) return this.data.message || (this.data.asks && askingHint) || hint;
    const how = byKeyboard
      ? "Enter adds or drops a vertex. To finish, press Shift+Enter or"
      : "Click vertices to add or drop them, then press Enter or";
    return `${this.marked.size} chosen. ${how}`;
  }

  // One at a time: why an edit was refused, how to start on an empty canvas, or the tool's hint.
  showMessage() {
    const refused = !this.pending.length && !this.drafting && this.data.refused;
    const isEmpty = !this.picture.vertices.length;
    const status = this.root.querySelector("[role=status]");
    const words = refused || (isEmpty ? "" : this.hint);
    if (status.textContent !== words) status.textContent = status.title = words;
    status.className = refused ? "hg-refused" : "";
    const start =
      this.tool === "Vertex"
        ? "Click anywhere to add the first vertex."
        : "Choose Vertex, then click here to add one.";
    this.root.querySelector(".hg-empty").textContent = isEmpty && !refused ? start : "";
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!parentElement.board?.root.isConnected) parentElement.board = new Board(parentElement);
  const { board } = parentElement;
  follow("canvas", board.root, data, (shown) => board.receive(shown, setStateValue));
}
