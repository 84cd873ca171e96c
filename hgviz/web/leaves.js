// What a handout shows. Each kind makes its element, and a function that puts a block in it.
// `pick` is given the block's picks, and what was clicked. `kept` and `keep` are the step's answers.

import chart from "./chart.js";
import { stillPicture } from "./still.js";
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
    const parent = make("div");
    const show = stillPicture(parent);
    const put = ({ picture, height, picks, of }) =>
      show({ picture, height, picks: picks ? of : "", picked: (key) => pick(picks, key) });
    return [parent, put];
  },

  // Python has marked each answer. For a number, it gives the range that is right.
  marked({ kept, keep }) {
    const guess = make("input", { inputMode: "decimal", size: 8 });
    const label = make("label", {}, "Your answer ", guess);
    const check = make("button", { className: "hg-primary" }, "Check my answer");
    const reveal = make("button", { type: "button", hidden: true }, "Show the answer");
    const said = make("p", { role: "status" });
    const form = make("form", { className: "hg-marked-answer" }, label, check, reveal, said);
    const say = (textContent, className = "") => Object.assign(said, { textContent, className });
    guess.value = kept().typed ?? "";
    guess.oninput = () => {
      say("");
      keep({ typed: guess.value });
    };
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
        if (right) keep({ solved: true });
      };
    };
    return [form, show];
  },
};
