// The Present button, and word to the server of a screen that has no room for the sidebar.

const root = document.documentElement;
const phone = matchMedia("(max-width: 640px)");
const presenting = () => root.classList.contains("hg-present");
const TURNS = { PageDown: "Next", PageUp: "Back" };

function report() {
  // The page is laid out for 1000 by 570 pixels, and then enlarged to fill the screen.
  root.style.setProperty("--hg-fill", Math.min(innerWidth / 1000, innerHeight / 570));
  const kind = presenting() ? "present" : phone.matches ? "phone" : "desk";
  if (kind !== window.hgvizScreen.kind) window.hgvizScreen.post("kind", kind);
}

function present(on) {
  root.classList.toggle("hg-present", on);
  // Where full screen is refused, the window is filled instead.
  if (on) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
  report();
}

function pressed(event) {
  if (!presenting()) return;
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
