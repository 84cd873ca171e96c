"""The glossary and the summary, and links from a lesson's terms to the glossary."""

import re
import tomllib
from functools import cache
from pathlib import Path

from hgviz.model.errors import InputError, quote

_FOLDER = Path(__file__).with_name("closing")
_TERM = re.compile(r"\[\[([^\]|]+)(?:\|([^\]]+))?\]\]")
CLOSING_PAGES = {"summary": "What you have learnt", "glossary": "Glossary"}  # after the lessons


@cache
def glossary() -> dict[str, str]:
    """Each term, with its meaning in plain text."""
    return tomllib.loads((_FOLDER / "glossary.toml").read_text("utf-8"))


def with_links(text: str) -> str:
    """Markdown in which [[term]] and [[words|term]] are links, which web/terms.js opens."""
    terms = {term.casefold(): term for term in glossary()}

    def link(found: re.Match[str]) -> str:
        wanted = (found[2] or found[1]).casefold()
        if not (term := terms.get(wanted) or terms.get(wanted.removesuffix("s"))):
            raise InputError(f"{quote(wanted)} is not in the glossary. Use {', '.join(terms)}.")
        return f'[{found[1]}](#term "{term}: {glossary()[term]}")'

    return _TERM.sub(link, text)


def closing_text(page: str) -> str:
    """One of the CLOSING_PAGES, in Markdown."""
    if page == "summary":
        return with_links((_FOLDER / "summary.md").read_text("utf-8"))
    entries = sorted(glossary().items(), key=lambda entry: entry[0].casefold())
    return "\n\n".join(f"**{term}**: {meaning}" for term, meaning in entries)
