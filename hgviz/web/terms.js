// A click on a term in a lesson shows its entry in the glossary. lessons/glossary.py makes the links.

export function explainTerms(glossaryAddress) {
  if (window.hgvizTerms) return;
  const card = Object.assign(document.createElement("div"), { className: "hg-term", role: "note" });
  window.hgvizTerms = card;
  card.popover = "auto";
  const [term, meaning, all] = ["b", "span", "a"].map((tag) => document.createElement(tag));
  Object.assign(all, { href: glossaryAddress, textContent: "The whole glossary" });
  all.onclick = () => card.hidePopover();
  card.append(term, meaning, all);
  document.body.append(card);
  const clicked = (event) => {
    const link = event.target.closest?.('a[href="#term"]');
    if (!link) return;
    event.preventDefault();
    event.stopPropagation();
    const colon = link.title.indexOf(":");
    term.textContent = link.title.slice(0, colon);
    meaning.textContent = link.title.slice(colon);
    card.showPopover({ source: link });
    const [{ left, top, bottom }, own] = [link, card].map((x) => x.getBoundingClientRect());
    card.style.left = `${Math.max(Math.min(left, innerWidth - own.width - 8), 8)}px`;
    card.style.top = `${bottom + own.height + 8 < innerHeight ? bottom + 4 : top - own.height - 4}px`;
  };
  addEventListener("click", clicked, true);
  addEventListener("keydown", (event) => event.key.startsWith("Arrow") && card.hidePopover());
}
