// A handout: follows the reader's choices through the states that Python made, and shows the one
// that they lead to. handout/packing.py describes the data.

import { answersTo, keepAnswers } from "./answers.js";
import { explainTerms } from "./terms.js";
import { prefetch } from "./prefetch.js";
import { LEAVES } from "./leaves.js";
import { notify } from "./notice.js";
import { make, WIDGETS } from "./widgets.js";

async function unpacked(id) {
  const text = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).text();
}

window.hgvizPlotly = unpacked("plotly").then((textContent) => {
  document.head.append(make("script", { textContent }));
  return window.Plotly;
});
prefetch.frame = {}; // so that all figures change together

const [root, pool] = JSON.parse(await unpacked("states"));
const [main, nav, bar] = ["main", "nav", ".hg-controls"].map((x) => document.querySelector(x));
const phone = matchMedia("screen and (max-width: 640px)");
const page = document.documentElement;
const chosen = new Map(); // for each choice's name, the option that the reader took
let [step, later, pause] = [null, [], null];

main.replaceChildren(); // It held the text for readers without scripts.

explainTerms("#page=glossary");

const kept = () => answersTo(location.hash.slice(1));
function keep(changes) {
  keepAnswers(location.hash.slice(1), changes);
  showControls(nav, [bar.controls.get("step")]); // A lesson may have earned its tick.
}

const outer = (value) => (value?.$ === undefined ? value : pool[value.$]);
function whole(shared) {
  const value = outer(shared);
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(whole);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, whole(part)]));
}

function taken({ name, widget, options, items, default: usual }) {
  if (widget === "screen") return Number(phone.matches && !page.matches(".hg-printing"));
  const wanted = widget === "pages" ? location.hash.slice(1) : chosen.get(name + (items ?? ""));
  if (options.includes(wanted)) return options.indexOf(wanted);
  return widget === "stepper" && wanted ? options.length - 1 : usual;
}

// The blocks on show. The choices on the way are noted in `controls`.
const followed = (blocks, controls) =>
  outer(blocks).flatMap((shared) => {
    const block = outer(shared);
    if (block.kind === "group") return { ...block, blocks: followed(block.blocks, controls) };
    if (block.kind !== "choice") return { kind: block.kind, shared };
    const { branches, ...rest } = block;
    const choice = whole(rest);
    const at = taken(choice);
    if (choice.widget in WIDGETS) controls.set(choice.name, { choice, at });
    return followed(outer(outer(branches)[at]).blocks, controls);
  });

function choose({ name, widget, items }, option) {
  if (widget === "pages") location.hash = option;
  else chosen.set(name + (items ?? ""), option);
  if (widget !== "pages" && main.querySelector(".hg-marked-answer")) keep({ chosen: [...chosen] });
  render();
}

function pick({ choice: name, to, otherwise }, thing) {
  const [option, control] = [new Map(to).get(thing), bar.controls.get(name)];
  if (option === undefined || !control) return notify(otherwise);
  choose(control.choice, option);
  if (document.querySelector(".hg-chosen")?.getBoundingClientRect().top < -200) scrollTo(0, 0);
}

// Elements stay from one state to the next, so that a figure is updated in place.
function show(parent, blocks) {
  for (const [i, block] of blocks.entries()) {
    let node = parent.children[i];
    if (node?.kind !== block.kind) {
      const [made, put] = LEAVES[block.kind]?.({ pick, kept, keep, print: root.print }) ?? [
        make("div"),
      ];
      if (node) discard(node, made);
      else parent.append(made);
      node = Object.assign(made, { kind: block.kind, put });
    }
    if (block.kind === "group") {
      node.className = whole(block.style);
      show(node, block.blocks);
      continue;
    }
    const state = JSON.stringify(block.shared);
    if (node.shown === state) continue;
    const put = () => Object.assign(node, { shown: state }).put(whole(block.shared));
    const { top, bottom, width } = node.getBoundingClientRect();
    const unseen = block.kind === "figure" && node.shown && (top > innerHeight || bottom < 0);
    if (unseen && width) later.push(put);
    else put();
  }
  while (parent.children.length > blocks.length) discard(parent.lastElementChild);
}

function discard(node, ...replacement) {
  for (const plot of node.querySelectorAll(".js-plotly-plot")) window.Plotly.purge(plot);
  node.replaceWith(...replacement);
}

function showControls(parent, controls) {
  const key = ({ choice }) => JSON.stringify([choice.name, choice.items]);
  const keys = controls.map(key);
  for (const node of [...parent.children]) if (!keys.includes(node.key)) node.remove();
  controls.forEach(({ choice, at }, i) => {
    let node = [...parent.children].find((child) => child.key === keys[i]);
    if (!node) {
      const use = (k) => choose(node.choice, node.choice.options[k]);
      const [made, put] = WIDGETS[choice.widget](choice, use);
      node = parent.insertBefore(Object.assign(made, { key: keys[i], put }), parent.children[i]);
    }
    node.choice = choice;
    node.put(choice, at);
  });
}

// Figures that are out of view wait until the slider rests.
function catchUp() {
  clearTimeout(pause);
  for (const put of later.splice(0)) put();
  main.dataset.pending = false;
}

function render() {
  notify("");
  if (step !== location.hash) {
    step = location.hash;
    chosen.clear();
    for (const [name, option] of kept().chosen ?? []) chosen.set(name, option);
    show(main, []);
    scrollTo(0, 0);
  }
  [bar.controls, later] = [new Map(), []];
  const blocks = followed(root.blocks, bar.controls);
  const { step: pages, ...others } = Object.fromEntries(bar.controls);
  showControls(nav, pages ? [pages] : []);
  showControls(bar, Object.values(others));
  if (pages && step && !pages.choice.options.includes(step.slice(1)))
    notify("The address names a step that this file does not have, so the first is shown.");
  show(main, blocks);
  clearTimeout(pause);
  pause = setTimeout(catchUp, 200);
  main.dataset.pending = true;
}

function printing(on) {
  page.classList.toggle("hg-printing", on);
  render();
  catchUp();
  for (const picture of main.querySelectorAll(".hg-chart, .hg-board")) picture.draw();
}

addEventListener("hashchange", () => step === location.hash || render());
addEventListener("beforeprint", () => printing(true));
addEventListener("afterprint", () => printing(false));
phone.addEventListener("change", render);
render();
