"""A lesson's Markdown as HTML, with MathML for its formulas. It holds no markup of the author's."""

from collections.abc import Sequence
from html import escape, unescape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from hgviz.lessons.facts import filled
from hgviz.views.solved import SolvedScene


def typeset(text: str, solved: SolvedScene) -> str:
    """With its facts filled in. An image would be a request, so it becomes a link."""

    def formula(latex: str, options: dict[str, bool]) -> str:
        return _mathml(filled(latex, solved), options["display_mode"])

    markdown = MarkdownIt("js-default")
    markdown.add_render_rule("image", _link)
    markdown.use(dollarmath_plugin, renderer=formula, allow_labels=False)
    return filled(markdown.render(text), solved, escape)


def _link(renderer: object, tokens: Sequence[Token], at: int, *_: object) -> str:
    address = str(tokens[at].attrs["src"])
    return f'<a href="{escape(address)}">{escape(tokens[at].content or address)}</a>'


def _mathml(latex: str, displayed: bool) -> str:
    try:
        math = convert_to_element(latex, display="block" if displayed else "inline")
    except Exception:  # The library has no base class for its refusals.
        return f"<code>{escape(latex)}</code>"
    # Its own writer would let markup through, since it keeps characters as entities.
    for node in math.iter():
        node.text = node.text and unescape(node.text)
        node.attrib = {k: x for k, x in node.attrib.items() if k not in ("href", "style", "class")}
    return tostring(math, "unicode", short_empty_elements=False)
