// Handles on the plot, by which g is shaped. ui/parts/shaping.py is the other half.
//
// The points here lead while they are being moved. One message at a time goes to the server, and
// its own points count again once it has confirmed the last.

import { allowed, gaps, isMirrored, polyline, removable } from "./concave.js";

const SHAPE_BAR = 40; // pixels under the plot
const HEADROOM = 1.2; // of the cost axis, so that the top point can be raised
const HOW = "Drag a square to shape g, or a plus to add one.";
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const OVERLAY = `<svg><polyline /></svg><div></div>
  <div class="hg-shape-bar"><span role="status"></span><button>Remove point</button>
    <label><input type="checkbox"> Mirrored</label></div>`;

export class Shaper {
  client = Math.random().toString(36).slice(2);
  sent = 0;
  gesture = 0;
  chosen = null; // the point that Remove takes
  why = "";

  constructor(host, plot) {
    Object.assign(this, { host, plot });
    this.root = Object.assign(document.createElement("div"), { className: "hg-shape" });
    this.root.innerHTML = OVERLAY;
    [this.line, this.handles, this.status, this.remover, this.mirror] = [
      ...["polyline", "div", "[role=status]", "button", "input"],
    ].map((selector) => this.root.querySelector(selector));
    this.remover.onclick = () => this.remove(this.chosen);
    this.mirror.onchange = () => {
      [this.chosen, this.why] = [null, ""];
      this.gesture++;
      this.send(this.mirror.checked);
    };
  }

  get waiting() {
    return this.sent > 0 && this.host.data.confirmed !== `${this.client} ${this.sent}`;
  }

  // Called before the plot is drawn. Its cost axis must hold still under a dragged point.
  prepare(layout) {
    if (!this.dragging) this.top = HEADROOM * layout.yaxis.range[1];
    layout.yaxis = { ...layout.yaxis, range: [0, this.top], fixedrange: true };
    layout.xaxis = { ...layout.xaxis, fixedrange: true };
    layout.margin = { ...layout.margin, b: layout.margin.b + SHAPE_BAR };
  }

  // Called whenever the server has spoken, and the plot is drawn.
  receive() {
    if (!this.root.isConnected) this.plot.append(this.root);
    if (!this.waiting && this.unsent) this.send();
    else if (!this.waiting && !this.dragging) this.points = this.host.data.shape.points;
    this.draw();
  }

  send(mirrored = isMirrored(this.points)) {
    this.unsent = this.waiting && mirrored === isMirrored(this.points);
    this.root.dataset.pending = true;
    if (this.unsent) return;
    const [id, gesture] = [++this.sent, this.gesture].map((n) => `${this.client} ${n}`);
    this.host.post("shape", { points: this.points, mirrored, gesture, id });
  }

  toPixels([share, cost]) {
    const [{ xaxis, yaxis }, { total, scale }] = [this.plot._fullLayout, this.host.data.shape];
    return [xaxis._offset + xaxis.l2p(share * total), yaxis._offset + yaxis.l2p(cost * scale)];
  }

  fromPointer({ clientX, clientY }) {
    const [{ xaxis, yaxis, width }, { total, scale }] = [
      this.plot._fullLayout,
      this.host.data.shape,
    ];
    const box = this.root.getBoundingClientRect();
    const [x, y] = [clientX - box.left, clientY - box.top].map((c) => (c * width) / box.width);
    return [
      xaxis.p2l(x - xaxis._offset) / total,
      Math.min(yaxis.p2l(y - yaxis._offset), this.top) / scale,
    ];
  }

  move(i, wanted) {
    const step = 10 ** (Math.floor(Math.log10(this.top / this.host.data.shape.scale)) - 3);
    const { point, why } = allowed(this.points, i, wanted, step);
    this.why = why;
    if (String(point) !== String(this.points[i])) {
      this.points = this.points.with(i, point);
      this.send();
    }
    this.draw();
  }

  add({ i, point }) {
    [this.points, this.chosen, this.why] = [this.points.toSpliced(i, 0, point), i, ""];
    this.gesture++;
    this.send();
    this.draw();
  }

  remove(i) {
    if (!removable(this.points, i)) {
      this.why = `This point must stay${this.points.length > 1 ? ", unless g is mirrored" : ""}.`;
      return this.draw();
    }
    [this.points, this.chosen, this.why] = [this.points.toSpliced(i, 1), null, ""];
    this.gesture++;
    this.send();
    this.draw();
    this.handles.children[Math.max(i - 1, 0)].focus({ preventScroll: true });
  }

  // `gap` is given for a plus, which becomes a point as soon as it is taken hold of.
  grab(event, i, gap) {
    event.preventDefault();
    if (gap) this.add(gap);
    else this.gesture++;
    [this.dragging, this.chosen, this.why] = [true, i, ""];
    this.handles.children[i].focus({ preventScroll: true });
    const [from, start] = [this.fromPointer(event), this.points[i]];
    this.handles.setPointerCapture(event.pointerId);
    this.handles.onpointermove = (now) =>
      this.move(
        i,
        this.fromPointer(now).map((c, k) => start[k] + c - from[k]),
      );
    this.handles.onlostpointercapture = () => {
      this.dragging = false;
      this.handles.onpointermove = null;
      this.host.draw();
    };
    this.draw();
  }

  pressed(event, i, gap) {
    const way = MOVES[event.key];
    if (gap && ["Enter", " "].includes(event.key)) {
      this.add(gap);
      this.handles.children[i].focus({ preventScroll: true });
    } else if (!gap && ["Delete", "Backspace"].includes(event.key)) this.remove(i);
    else if (!gap && way) {
      const [x, y] = this.points[i];
      const rise = this.top / this.host.data.shape.scale / 50;
      this.move(i, [x + 0.01 * way[0], y + rise * way[1]]);
    } else return;
    event.preventDefault();
    event.stopPropagation(); // A lesson would turn its page.
  }

  // Buttons are reused in order, so the one that has the focus keeps it.
  draw() {
    const { points, handles } = this;
    const wanted = [...points.map((point, i) => ({ i, point })), ...gaps(points)];
    while (handles.children.length > wanted.length) handles.lastChild.remove();
    for (const [place, { i, point }] of wanted.entries()) {
      const gap = place >= points.length ? { i, point } : null;
      const button =
        handles.children[place] ?? handles.appendChild(document.createElement("button"));
      const [[left, top], x] = [this.toPixels(point), point[0].toFixed(3)];
      Object.assign(button, {
        className: gap ? "hg-plus" : i === this.chosen ? "hg-handle hg-chosen-handle" : "hg-handle",
        ariaLabel: gap
          ? `Add a point at x/T = ${x}`
          : `Point ${i + 1}: x/T = ${x}, cost ${point[1]}`,
        title: gap ? "Add a point" : "Drag it, or use the arrow keys. Delete removes it.",
        onpointerdown: (event) => this.grab(event, i, gap),
        onkeydown: (event) => this.pressed(event, i, gap),
        onfocus: () => {
          if (gap || this.chosen === i) return;
          this.chosen = i;
          this.gesture++;
          this.draw();
        },
      });
      Object.assign(button.style, { left: `${left}px`, top: `${top}px` });
    }
    const busy = Boolean(this.dragging || this.waiting || this.unsent);
    const corners = busy ? polyline(points).map((point) => this.toPixels(point)) : [];
    this.line.setAttribute("points", corners.join(" "));
    this.status.textContent = this.why || HOW;
    this.status.className = this.why ? "hg-stopped" : "";
    this.remover.hidden = !(this.chosen in points);
    this.mirror.checked = isMirrored(points);
    this.root.dataset.pending = Boolean(this.waiting || this.unsent);
  }
}
