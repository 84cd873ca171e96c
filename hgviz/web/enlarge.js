// Lets a picture fill the page. It becomes a popover, so it stays in its place in the document,
// and goes on getting new data, while the browser draws it above everything else.

const STEPS_BY_KEY = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };
const TAB_STOPS = "button:enabled, select, [tabindex='0']";

export const isEnlarged = (host) => host.classList.contains("hg-enlarged");

// Tab goes round inside the picture, since the rest of the page cannot be seen.
function keepFocus(host, { target }) {
  if (host.contains(target)) return;
  const stops = [...host.querySelectorAll(TAB_STOPS)].filter((x) => x.getClientRects().length);
  const wentBack = host.compareDocumentPosition(target) & Node.DOCUMENT_POSITION_PRECEDING;
  stops.at(wentBack ? -1 : 0).focus({ preventScroll: true });
}

// Returns the function that closes it. `changed` is called after both. `turn` is given −1 or 1
// for the left and right arrow keys, and for a presenter's remote control.
export function enlarge(host, { changed, turn }) {
  const [place, stop] = [host.parentElement, new AbortController()];
  // The page is inert while the server is away, and then Close could not be pressed.
  const disconnection = new MutationObserver(() => host.inert && close());

  function close() {
    stop.abort();
    disconnection.disconnect();
    host.popover = null;
    host.classList.remove("hg-enlarged");
    place.style.minHeight = "";
    changed();
  }

  function pressed(event) {
    const step = STEPS_BY_KEY[event.key];
    if (event.key === "Escape") close();
    else if (step) turn?.(step);
    else return;
    event.stopPropagation(); // A lesson would turn its page.
  }

  function listen(type, listener) {
    const whileShown = (event) => (host.isConnected ? listener(event) : close());
    document.documentElement.addEventListener(type, whileShown, { signal: stop.signal });
  }

  place.style.minHeight = `${place.offsetHeight}px`; // so that the page behind does not move
  host.classList.add("hg-enlarged");
  host.popover = "manual";
  host.showPopover();
  listen("keydown", pressed);
  listen("focusin", (event) => keepFocus(host, event));
  disconnection.observe(host, { attributeFilter: ["inert"] });
  changed();
  return close;
}
