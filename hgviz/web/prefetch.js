// While ε is being moved, the page shows a frame that Python made ahead, in place of what it was
// last sent. All parts change together, so they are always for the same ε.

window.hgvizPrefetch ??= { frame: null, parts: new Map(), ahead: null };
export const prefetch = window.hgvizPrefetch;

// Shows a part of the page: what was served, or over it what the prefetched frame has for that name.
export function follow(name, host, served, show) {
  const refresh = () => host.isConnected && show({ ...served, ...prefetch.frame?.[name] });
  prefetch.parts.set(name, refresh);
  show({ ...served, ...prefetch.frame?.[name] });
}

// With `caughtUp`, the server is sending what the last frame showed. Some parts may not have had it
// yet, and must not go back to what they were sent before.
export function showFrame(frame, caughtUp = false) {
  if (frame === prefetch.frame) return;
  prefetch.frame = frame;
  document.body.classList.toggle("hg-prefetched", Boolean(frame));
  if (!caughtUp) for (const refresh of prefetch.parts.values()) refresh();
}
