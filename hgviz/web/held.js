// While ε is being moved, the page shows a frame that Python made ahead, in place of what it was
// last sent. All parts change together, so they are always for the same ε.

window.hgvizHeld ??= { frame: null, parts: new Map(), ahead: null };
export const held = window.hgvizHeld;

// Shows a part of the page: what was served, or over it what the held frame has for that name.
export function follow(name, host, served, show) {
  const refresh = () => host.isConnected && show({ ...served, ...held.frame?.[name] });
  held.parts.set(name, refresh);
  show({ ...served, ...held.frame?.[name] });
}

export function hold(frame) {
  if (frame === held.frame) return;
  held.frame = frame;
  document.body.classList.toggle("hg-holding", Boolean(frame));
  for (const refresh of held.parts.values()) refresh();
}
