// The slider for ε. Streamlit's own reports a value only when it is let go.
//
// With frames at hand a move shows one at once, and the server hears of it after a pause. Without,
// each move goes to the server as soon as it has answered the one before.

import { prefetch, showFrame } from "./prefetch.js";

const PARTS = `
  <span title="Gadgets may cost up to 1+ε times what g does. A larger ε needs fewer.">Tolerance ε</span>
  <input type="text" inputmode="decimal" aria-label="Type a tolerance">
  <input type="range" aria-label="ε" min="0">`;

class Tolerance {
  client = Math.random().toString(36).slice(2);
  sent = 0;
  gesture = 0;
  unsent = null;

  constructor(parent) {
    this.root = Object.assign(document.createElement("div"), { className: "hg-tolerance" });
    this.root.innerHTML = PARTS;
    parent.append(this.root);
    [this.box, this.range] = this.root.querySelectorAll("input");
    this.range.oninput = () => this.move(this.range.valueAsNumber);
    this.range.onchange = () => this.gesture++;
    this.range.onpointerenter = this.range.onfocus = () => this.ask();
    this.range.onblur = this.range.onpointerup = () => this.send();
    // A lesson's own arrow keys must not turn the page from here.
    this.root.onkeydown = (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    };
    this.box.onchange = () => {
      this.unsent = { eps: this.box.value, gesture: ++this.gesture };
      this.gesture++;
      this.send();
    };
  }

  get frames() {
    return prefetch.ahead?.basis === this.data.basis ? prefetch.ahead.frames : null;
  }

  get waiting() {
    return this.sent > 0 && this.data.confirmed !== `${this.client} ${this.sent}`;
  }

  show(eps) {
    const { steps } = this.data;
    this.range.max = steps.length - 1;
    this.range.value = Math.max(
      steps.findLastIndex((step) => step <= eps),
      0,
    );
    this.range.ariaValueText = this.box.value = String(eps);
  }

  move(step) {
    const frame = this.frames?.[step] ?? null;
    this.unsent = { eps: this.data.steps[step], gesture: this.gesture };
    this.show(this.unsent.eps);
    this.root.dataset.pending = true;
    clearTimeout(this.pause);
    this.pause = frame && setTimeout(() => this.send(), 350);
    showFrame(frame);
    if (!frame && !this.waiting) this.send();
  }

  ask() {
    if (this.data.basis && !this.frames && this.asked !== this.data.basis) this.send(true);
  }

  send(anyway = false) {
    if (!this.unsent && !anyway) return;
    clearTimeout(this.pause);
    this.asked = this.data.basis;
    const { client, unsent } = this;
    [this.pause, this.unsent] = [null, null];
    this.post("moved", { ...unsent, client, number: ++this.sent, has: prefetch.ahead?.basis });
  }

  receive(data, post) {
    // Another scene has been opened or edited, so a prefetched frame is no longer of it.
    if (this.data && this.data.scene !== data.scene) showFrame(null);
    Object.assign(this, { data, post });
    if (this.waiting || this.pause) return;
    if (this.unsent) return this.send();
    showFrame(null, prefetch.frame === this.frames?.[data.steps.indexOf(data.eps)]);
    this.root.dataset.pending = false;
    if (!data.refused) this.show(data.eps);
    if (this.range.matches(":hover")) this.ask();
  }
}

export default function ({ data, parentElement, setStateValue }) {
  if (!parentElement.slider?.root.isConnected) parentElement.slider = new Tolerance(parentElement);
  parentElement.slider.receive(data, setStateValue);
}
