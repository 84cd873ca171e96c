// The pair of buttons that saves a figure. `save` is called with "svg" or "png".
export function downloadButtons(name, save) {
  const pair = document.createElement("div");
  pair.className = "hg-downloads";
  for (const format of ["svg", "png"]) {
    const button = document.createElement("button");
    button.textContent = format.toUpperCase();
    button.title = `Download this figure as ${button.textContent}`;
    button.setAttribute("aria-label", `Download ${name} as ${button.textContent}`);
    button.onclick = () => save(format);
    pair.append(button);
  }
  return pair;
}
