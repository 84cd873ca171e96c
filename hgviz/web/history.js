// Keeps the browser's Back button useful.

// Streamlit may set a page's parameters before its path, so the parameters count first.
function pageOf(address) {
  const url = new URL(address, location.href);
  if (url.searchParams.has("lesson") || url.searchParams.has("page")) return "learn";
  return url.searchParams.has("scene") ? "" : url.pathname.split("/").at(-1);
}

export default function () {
  if (Object.hasOwn(history, "pushState")) return;
  // Streamlit adds a history entry whenever the address changes, which here is at every edit.
  // Back should leave the page, so only a change of page gets one.
  history.pushState = (state, title, url) => {
    const method = pageOf(url) === pageOf(location.href) ? "replaceState" : "pushState";
    History.prototype[method].call(history, state, title, url);
  };
}
