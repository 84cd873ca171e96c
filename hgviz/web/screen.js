// The Present button, and word to the server of a screen that has no room for the sidebar.

const root = document.documentElement;
const phone = matchMedia("(max-width: 640px)");
const presenting = () => root.classList.contains("hg-present");
const TURNS = { PageDown: "Next", PageUp: "Back" };

const WIDTH = 1000; // Present lays the page out for so many pixels.
const LEAST_SCALE = 0.8; // Smaller type could not be read from the back, so the page scrolls instead.
const WORTH_GROWING = 1.1; // For less, the page would jitter as a line of text comes and goes.
let scale = 1;

// Enlarges the page as far as all of it stays in view.
function fill(afresh) {
  const page = document.querySelector("[data-testid=stMainBlockContainer]");
  if (!page || !presenting()) return;
  const height = page.getBoundingClientRect().height / (page.currentCSSZoom ?? scale);
  const fitting = Math.max(Math.min(innerWidth / WIDTH, (innerHeight - 2) / height), LEAST_SCALE);
  if (afresh || fitting < scale || fitting > WORTH_GROWING * scale) scale = fitting;
  root.style.setProperty("--hg-scale", scale);
}

// A new scale changes where lines wrap, and so the height. It waits until the page is at rest.
let resting;
const watcher = new ResizeObserver(() => {
  clearTimeout(resting);
  root.dataset.pending = presenting();
  resting = setTimeout(() => {
    fill(false);
    root.dataset.pending = false;
  }, 120);
});

function report() {
  const kind = presenting() ? "present" : phone.matches ? "phone" : "desk";
  if (kind !== window.hgvizScreen.kind) window.hgvizScreen.post("kind", kind);
}

function present(on) {
  root.classList.toggle("hg-present", on);
  // Where full screen is refused, the window is filled instead.
  if (on) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
  report();
  fill(true);
}

function pressed(event) {
  if (!presenting() || document.querySelector(".hg-enlarged, .hg-term:popover-open")) return;
  if (event.key === "Escape") return present(false);
  const turn = document.querySelector(`.st-key-turn-${TURNS[event.key]} button`);
  if (!turn) return;
  event.preventDefault();
  event.stopPropagation();
  turn.click();
}

export default function ({ data, parentElement, setStateValue }) {
  if (!window.hgvizScreen) {
    addEventListener("resize", report);
    addEventListener("resize", () => fill(true));
    watcher.observe(document.querySelector("[data-testid=stMainBlockContainer]"));
    addEventListener("keydown", pressed, true);
    document.onfullscreenchange = () => document.fullscreenElement || present(false);
  }
  window.hgvizScreen = { kind: data.kind, post: setStateValue };
  const button =
    parentElement.querySelector("button") ??
    parentElement.appendChild(document.createElement("button"));
  Object.assign(button, {
    className: "hg-present-button",
    textContent: data.kind === "present" ? "Leave" : "Present",
    title: "Full screen, in large type. Escape leaves.",
    onclick: () => present(!presenting()),
  });
  report();
}
