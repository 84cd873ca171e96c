// A handout's controls. Each makes its element, and a function that shows a choice and its value.

import { answersTo } from "./answers.js";

export function make(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const labelled = (name, ...children) => make("label", {}, make("span", {}, name), ...children);

// `use` is told which option the reader wants, by its number.
function buttons(texts, use) {
  const pair = texts.map((text) => make("button", {}, text));
  const show = (at, count) =>
    pair.forEach((button, forward) => {
      const to = at + (forward ? 1 : -1);
      // Unlike `disabled`, this keeps the keyboard's focus at either end.
      button.ariaDisabled = to < 0 || to >= count;
      button.onclick = () => to >= 0 && to < count && use(to);
    });
  return [pair, show];
}

function list(select, texts, at) {
  if (select.texts !== JSON.stringify(texts))
    select.replaceChildren(...texts.map((text) => new Option(text)));
  Object.assign(select, { texts: JSON.stringify(texts), selectedIndex: at });
}

function menu({ name }, use) {
  const select = make("select", { ariaLabel: name, onchange: () => use(select.selectedIndex) });
  return [labelled(name, select), ({ options }, at) => list(select, options, at)];
}

export const WIDGETS = {
  slider({ name }, use) {
    const range = make("input", { type: "range", min: 0, ariaLabel: name });
    const value = make("output");
    range.oninput = () => use(range.valueAsNumber);
    const show = ({ options }, at) => {
      Object.assign(range, { max: options.length - 1, value: at, ariaValueText: options[at] });
      value.textContent = options[at];
    };
    return [make("div", { className: "hg-tolerance" }, "Tolerance ε", value, range), show];
  },

  menu,
  text: menu, // Nothing typed can be marked here, so there are texts to choose among.

  toggle({ name }, use) {
    const box = make("input", { type: "checkbox", onchange: () => use(Number(box.checked)) });
    return [labelled(name, box), (_, at) => Object.assign(box, { checked: at === 1 })];
  },

  stepper({ name }, use) {
    const [pair, show] = buttons([`Previous ${name}`, `Next ${name}`], use);
    const place = make("output");
    const update = ({ options }, at) => {
      show(at, options.length);
      place.textContent = `${options[at]} of ${options.at(-1)}`;
    };
    return [make("div", {}, ...pair, place), update];
  },

  // The option's number has a bit for each item.
  pills({ name, items }, use) {
    const pills = items.map((item) => make("button", {}, item));
    const show = (_, at) =>
      pills.forEach((pill, i) => {
        pill.ariaPressed = Boolean(at & (1 << i));
        pill.onclick = () => use(at ^ (1 << i));
      });
    const group = { role: "group", ariaLabel: name };
    return [make("div", group, make("span", {}, name), ...pills), show];
  },

  // `lessons` has each one's title and first option, and `exercises` the lesson of each exercise.
  pages({ lessons, exercises }, use) {
    const [pair, show] = buttons(["Back", "Next"], use);
    const select = make("select", { ariaLabel: "Lesson" });
    select.onchange = () => use(lessons[select.selectedIndex][1]);
    pair[1].className = "hg-primary";
    addEventListener("keydown", (event) => {
      const typing = event.target.matches("input, select, .hg-chart");
      const keys = { PageUp: 0, PageDown: 1, ...(typing ? {} : { ArrowLeft: 0, ArrowRight: 1 }) };
      if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      pair[keys[event.key]].click();
    });
    const update = ({ options }, at) => {
      show(at, options.length);
      const titles = lessons.map(([title], i) => {
        const own = Object.keys(exercises).filter((place) => exercises[place] === i);
        return own.length && own.every((place) => answersTo(place).solved) ? `${title} ✓` : title;
      });
      list(
        select,
        titles,
        lessons.findLastIndex(([, first]) => first <= at),
      );
    };
    return [make("div", {}, select, ...pair), update];
  },
};
