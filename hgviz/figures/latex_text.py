"""A figure's text as LaTeX that pdflatex reads with no package. A user's name is never markup."""

import html
import re
import unicodedata

_TAGS = {"b": "textbf", "i": "textit", "sub": "textsubscript", "sup": "textsuperscript"}
_PLAIN = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}",
    "`": r"\`{}", "-": "-{}", "'": "'{}", "–": "--", "—": "---", "…": r"\dots{}", "’": "'{}",
    "“": "``", "”": "''", "ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ø": r"\o{}", "Ø": r"\O{}",
    "ł": r"\l{}", "Ł": r"\L{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ı": r"\i{}",
}  # fmt: skip
_MATH = {
    "·": r"\cdot", "−": "-", "×": r"\times", "′": "'", "″": "''", "ₑ": "_e", "∞": r"\infty",
    "→": r"\to", "ε": r"\varepsilon", "λ": r"\lambda", "Λ": r"\Lambda", "√": r"\surd",
}  # fmt: skip
_GREEK = re.compile(
    r"GREEK (?:SMALL LETTER (?!OMICRON)(\w+)"
    r"|CAPITAL LETTER (GAMMA|DELTA|THETA|XI|PI|SIGMA|PHI|PSI|OMEGA))"
)
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def latex_text(markup: str) -> str:
    """From one line of Plotly's markup, in which `base.literal` has escaped what users wrote.

    The braces pair up, whether or not the tags do.
    """
    pieces: list[str] = []
    depth = 0
    for part in re.split(f"(</?(?:{'|'.join(_TAGS)})>)", markup):
        if part[:1] + part[-1:] != "<>" or (tag := part.strip("</>")) not in _TAGS:
            pieces += map(_character, unicodedata.normalize("NFC", html.unescape(part)))
        elif not part.startswith("</"):
            pieces.append(f"\\{_TAGS[tag]}{{")
            depth += 1
        elif depth:
            pieces.append("}")
            depth -= 1
    return "".join(pieces) + "}" * depth


def _character(c: str) -> str:
    if c in _PLAIN:
        return _PLAIN[c]
    if c in _MATH:
        return f"${_MATH[c]}$"
    if c.isspace():
        return r"\ " if c == "\u2002" else " "
    if c.isascii() and c.isprintable():
        return c
    if greek := _GREEK.fullmatch(unicodedata.name(c, "")):
        return f"$\\{greek[1].lower() if greek[1] else greek[2].capitalize()}$"
    letter, *marks = list(unicodedata.normalize("NFD", c))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    code = f"[U+{ord(c):04X}]"  # pdflatex has no glyph. XeLaTeX and LuaLaTeX may.
    return rf"\ifdefined\Umathcode {c}\else{code}\fi{{}}" if c.isprintable() else code
