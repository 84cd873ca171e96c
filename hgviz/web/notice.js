// One message over the page, until it is closed or replaced. Without words, it is taken away.
export function notify(words) {
  document.querySelector(".hg-refusal")?.remove();
  if (!words) return;
  const note = Object.assign(document.createElement("div"), {
    className: "hg-refusal",
    role: "alert",
    textContent: words,
  });
  note.append(
    Object.assign(document.createElement("button"), {
      textContent: "Close",
      onclick: () => note.remove(),
    }),
  );
  document.body.append(note);
}
