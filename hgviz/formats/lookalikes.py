"""Almost any text splits into a hyperedge a line. These checks ask for evidence."""

import re

from hgviz.formats import hmetis
from hgviz.formats.cells.spreadsheet import Sheet
from hgviz.formats.options import Ambiguity, AmbiguousFileError, Reading
from hgviz.formats.reading import Source
from hgviz.formats.tables.rows import Table
from hgviz.formats.tables.values import is_time
from hgviz.formats.text import count_lines
from hgviz.formats.weights import is_number
from hgviz.model.errors import InputError

# Formats that hold a table or a hypergraph, each with how it starts and the way to a table.
_CONVERTIBLE = {
    "BibTeX": (
        r'([^"\n]*\n){0,4}@[A-Za-z]+ ?\{',
        "Export the references as CSV, which Zotero, JabRef and Scopus can do",
    ),
    "RIS, a list of references": (
        r'([^"\n]*\n){0,6}TY  - ',
        "Export the references as CSV, which Zotero and Scopus can do",
    ),
    "Web of Science's plain text": (
        r"FN (Clarivate|Thomson|ISI)|(.*\n){0,2}PT [A-Z]\n(AU|BA|BE|CA) ",
        'Export the records as "Tab delimited file" or "Excel" instead',
    ),
    "PubMed's list of references": (r"PMID- ", "Save the results in the format CSV instead"),
    "ARFF": (r"(?i)@relation\b", "Save it as CSV, which Weka's ArffViewer can do"),
    "a circuit's netlist": (
        r"((IN|OUT)PUT\(.*\)\n){2}|(\S+ ?= ?[A-Z]{2,}\(.*\)\n){2}|\.(model|subckt) |UCLA nets"
        r"|(//.*\n)*+module \w+ ?\(",
        "Convert it to hMETIS, or to a table with a net and a cell in each row",
    ),
}
_YAML = re.compile(
    r"\A(#.*\n|\s*\n)*+(%YAML|---\s*\n\s*(- |[^\n:]+:\s)|- [\w ]+: .*\n +\w)"
    r"|^( *+)[^\s#,:][^\n,:]*+: *\r?\n\4( *- | +[\w-]+:\s)",
    re.MULTILINE,
)
_YAML_REACH, _START = 5000, 100_000  # characters. ARFF may start with long comments.
_FOREIGN = {
    r"<[?!a-zA-Z]": "XML or HTML",
    r"\{\\rtf": "rich text",
    r"(strict )?(di)?graph\b.*\{": "a Graphviz graph",
    r"version https://git-lfs": "a Git LFS pointer, not the file behind it",
    r"(c( .*)?\n)*+p\s+w?cnf\s+\d": "a DIMACS formula for a SAT solver",
    r"(c( .*)?\n)*+p\s+(max|min|sp|edge|col|tw|td|ds|asn)\s+\d+\s+\d": "a DIMACS graph",
    r"(?i)dl\s+n[rcm]?\s*=": "a UCINET network",
    r">\S.*\n[A-Za-z*-]{10}": "FASTA sequences",
    r"#!/|(#.*\n)*+(import [\w.]+( as \w+)?\n|from \S+ import |library\(|#include)": "program code",
    r"\\(documentclass|begin)\b": "LaTeX",
    r"([#;].*\n)*+\[[\w. -]+\]\n\w[\w.-]* *=": "a file of settings",
}
_CODE_OR_NOTES = re.compile(r"(?i)\.(py|r|m|jl|sh|js|cpp|sql|log|toml|ini|md)(\.gz)?$")
_STOP_WORDS = re.compile(
    r"(?i)\b(the|of|and|to|is|in|are|for|this|that|with|it|be|was|from|each"
    r"|or|an|any|as|by|on|not)\b"
)
# Prose has a sentence's worth of words, full stops, and more stop words than names would have.
_PROSE_WORDS, _LONGEST_SENTENCE, _STOP_WORD_SHARE = 6, 150, 0.15


def check_convertible(source: Source) -> None:
    """Refuse a format that hgviz does not read, and say how to get one that it does."""
    lines = (line.strip() for line in source.text[:_START].splitlines())
    start = "".join(f"{line}\n" for line in lines if line and line[0] not in "%#")
    for kind, (pattern, way_out) in _CONVERTIBLE.items():
        if re.match(pattern, start):
            raise InputError(
                f"{source.name} seems to be {kind}, which hgviz does not read. {way_out}."
            )


def check_foreign(source: Source, may_be_yaml: bool) -> None:
    """Refuse text that is in some other format."""
    check_convertible(source)
    # Lines such as `choir: [Ana, Bo]` are YAML too, and mean the same as lines.
    is_flat = all(line[0] == "#" or line[-1] in "]}" for line in source.head)
    by_extension = source.has_extension((".yaml", ".yml")) and not is_flat
    if may_be_yaml and (by_extension or _YAML.search(source.text[:_YAML_REACH])):
        raise InputError(
            f"{source.name} seems to be YAML, which hgviz does not read. Convert it to a JSON list "
            "of records, as `yq -o json` does, or to CSV."
        )
    for pattern, kind in _FOREIGN.items():
        if re.match(pattern, "\n".join([*source.head, ""])):
            raise InputError(
                f"{source.name} seems to be {kind}. hgviz reads no hypergraph from it."
            )


def check_words(source: Source) -> None:
    text = " ".join(line for line in source.head if line[0] not in "#%")
    words, stops = len(text.split()), len(re.findall(r"[A-Za-z)]{3}[.!?](\s|$)", text))
    has_sentences = words >= _PROSE_WORDS and stops > words / _LONGEST_SENTENCE
    if has_sentences and len(_STOP_WORDS.findall(text)) > _STOP_WORD_SHARE * words:
        raise InputError(f"{source.name} seems to be prose, such as a README, and no hypergraph.")
    if _CODE_OR_NOTES.search(source.name):
        raise InputError(f"{source.name} seems to be code, settings or notes, and no hypergraph.")


def check_rows(source: Source, table: Table, has_lead: bool, doubts: list[str]) -> list[str]:
    """Refuse rows that are more likely no members, and add to the doubts if they may be none."""
    name = source.name
    rows = [row.cells for row in table.head if row.cells[0][:1] not in ("#", "%")]
    if not rows or any(map(has_line_syntax, rows)):
        return doubts
    if len(rows) > 1 and not any(any(row[1:]) for row in rows):
        raise InputError(
            f"{name} has one item on each line, like a list of labels. A hyperedge needs members."
        )
    is_timed = len(rows) > 2 and all(any(map(is_time, row)) for row in rows)
    if is_timed and not has_lead and not all(map(is_time, rows[0])):
        raise AmbiguousFileError(
            f"{name} has a time on every line, like a log. A time is no member."
        )
    rows = [[cell for cell in row if cell] for row in rows]
    return _check_first_line(source, table, rows) + doubts or _check_cells(
        name, rows, table.delimiter != " "
    )


def has_line_syntax(row: list[str]) -> bool:
    """Whether a row starts with a weight or a name. A colon may also be in a time of day."""
    return bool(re.search(r"=|(?<!\d\d):|:(?!\d\d)", " ".join(row[:2])))


def _check_first_line(source: Source, table: Table, rows: list[list[str]]) -> list[str]:
    """It may count what follows, or be a title."""
    first, name = rows[0], source.name
    below = {cell for row in rows[1:] for cell in row if cell}
    if len(rows) < 2 or not all(map(str.isdecimal, below)):
        return []
    if not any(map(is_number, first)) and len(rows) > 3:
        raise InputError(
            f"{name} has words on its first line, and only numbers below. Put a # before a title."
        )
    if not isinstance(table, Sheet):
        return []
    lines = str(count_lines(source.text.strip()) - sum(line[0] in "#%" for line in source.head))
    bounded = any(
        cell.isdecimal() and _size(cell) >= max(map(_size, below), default=(0, ""))
        for cell in first
    )
    if len(first) <= 4 and lines in first and bounded and len(rows) > 10:
        raise InputError(
            f"{name}: the first line seems to count the {lines} that follow, in a format that "
            "hgviz does not read, such as a METIS graph. If the others are hyperedges, add a #."
        )
    if hmetis.resembles(source):
        cause = f"{name}: the first line was read as a hyperedge, but it may hold counts."
        as_lines = Reading("lines" if table.delimiter == " " else "baskets")
        return [Ambiguity(cause, [as_lines, Reading("hmetis")])]
    return []


def _size(digits: str) -> tuple[int, str]:
    return len(digits), digits


def _check_cells(name: str, rows: list[list[str]], is_delimited: bool) -> list[str]:
    cells = [cell for row in rows for cell in row]
    fractions = sum(bool(re.fullmatch(r"-?\d*\.\d+([eE].*)?|-\d+", cell)) for cell in cells)
    if len(rows) > 2 and fractions > len(cells) / 2:
        raise InputError(
            f"{name} holds mostly fractions or negative numbers, not lists of members."
        )
    if any(re.fullmatch(r"\d*\.\d+", cell) for cell in cells):
        return [f"{name}: numbers with a point were read as vertices. Write a weight as a=1.5."]
    if len(rows) > 1 and all(re.match(r"(?i)(e|h|edge|hyperedge)_?\d+$", row[0]) for row in rows):
        return [f"{name}: each first word was read as a vertex. Put : after a hyperedge's name."]
    first, *others = rows
    if len(first) == 1 and len(others) > 2 and is_delimited and cells.count(first[0]) == 1:
        return [f"{name}: the first line was read as a hyperedge. If it is a title, add a #."]
    if len(rows) > 5 and len(set(cells)) == len(cells):
        return [
            f"{name}: each line was read as a hyperedge, but no two of the first share a member."
        ]
    return []
