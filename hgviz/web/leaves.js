// What a handout shows. Each kind makes its element, and a function that puts a block in it.
// `pick` is given the block's picks, and what was clicked.

import chart from "./chart.js";
import { cornerButtons } from "./corner.js";
import { canvasScale, drawing, fitted } from "./draw.js";
import { isEnlarged } from "./enlarge.js";
import { measured, saveSvg, sync } from "./svg.js";
import { make } from "./widgets.js";

export const LEAVES = {
  // Python has escaped it.
  html() {
    const host = make("div");
    return [host, ({ html }) => Object.assign(host, { innerHTML: html })];
  },

  figure({ pick, print }) {
    const parentElement = make("div");
    const show = ({ figure, picks, ...rest }) =>
      chart({
        parentElement,
        data: {
          ...rest,
          print,
          figure: JSON.stringify(figure),
          clicks: Boolean(picks),
        },
        setTriggerValue: (_, { number }) => pick(picks, String(number)),
      });
    return [parentElement, show];
  },

  canvas({ pick }) {
    const host = make("div", { className: "hg-board" });
    host.innerHTML = `<div class="hg-sheet"><svg role="img" aria-label="Hypergraph"></svg></div>`;
    const svg = host.querySelector("svg");
    const save = (format) => saveSvg(svg, host.block.picture.caption, format);
    svg.after(cornerButtons(host, "hypergraph", { save, changed: () => host.draw() }));
    host.draw = () => {
      const { picture } = host.block;
      const { width, height } = measured(svg, isEnlarged(host) ? canvasScale(picture, svg) : 1);
      const view = fitted(picture, width, height);
      if (width) sync(svg, drawing(picture, view, { width, height, marked: new Set() }));
    };
    svg.onclick = ({ target }) => {
      const { kind, key } = JSON.parse(target.closest("[data-hit]")?.dataset.hit ?? "{}");
      const what = ["vertex", "name"].includes(kind) ? "v" : "e";
      if (key && what === host.dataset.picks) pick(host.block.picks, key);
    };
    new ResizeObserver(() => host.block && host.draw()).observe(svg);
    const show = (block) => {
      host.block = block;
      host.dataset.picks = block.picks ? block.of : "";
      host.draw();
    };
    return [make("div", {}, host), show];
  },

  // Python has marked each answer. For a number, it gives the range that is right.
  marked() {
    const guess = make("input", { inputMode: "decimal", size: 8 });
    const label = make("label", {}, "Your prediction ", guess);
    const check = make("button", { className: "hg-primary" }, "Check my answer");
    const reveal = make("button", { type: "button", hidden: true }, "Show the answer");
    const said = make("p", { role: "status" });
    const form = make("form", { className: "hg-marked-answer" }, label, check, reveal, said);
    const say = (textContent, className = "") => Object.assign(said, { textContent, className });
    guess.oninput = () => say("");
    const show = ({ verdicts, accepted }) => {
      say("");
      label.hidden = !accepted;
      reveal.onclick = () => say(verdicts[0].answer, "hg-message");
      form.onsubmit = (event) => {
        event.preventDefault();
        // As in formats/typed.py, commas between groups of three part thousands. Any other comma
        // is a decimal mark.
        const typed = guess.value
          .replace(/(?<![\d.,])[1-9]\d{0,2}(,\d{3})+(?![\d,])/g, (x) => x.replaceAll(",", ""))
          .replace("%", "")
          .replace(",", ".");
        const [above, below = 1] = typed.split("/");
        const x = above.trim() ? Number(above) / Number(below) : Number.NaN;
        if (accepted && Number.isNaN(x)) return say("Type a number.", "hg-message");
        const { right, words } = verdicts[accepted ? (x >= accepted[0]) + (x > accepted[1]) : 0];
        say(words, `hg-message ${right ? "hg-right" : "hg-wrong"}`);
        reveal.hidden = false;
      };
    };
    return [form, show];
  },
};
