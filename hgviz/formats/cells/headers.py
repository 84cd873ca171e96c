"""What a column's name says about its content."""

import re
import unicodedata
from collections import Counter
from functools import lru_cache

from hgviz.formats.cells.spreadsheet import Row, Sheet
from hgviz.formats.weights import is_number

MATRIX_CORNER = "vertex \\ hyperedge"
SEARCHED_ROWS = 100  # A header with known names is found even below a long preamble.
MAX_SEARCHED = 1000  # cells of a row that are searched for names. A matrix may have millions.
_LONGEST_NAME = 100  # characters. No known name is near it, and a cell may be a whole file.
_RANK_STEP = 3  # Within a rank come the bare word, then the word with "id", then with "name".
_CELLS_PER_TYPO = 50  # A matrix with a typo should be refused as a matrix, with the cell named.

# Each role's names, in ranks: a column of an earlier rank wins over one of a later rank.
_NAMES = {
    "edge": (
        "edge hyperedge hedge edges hyperedges",
        "net hyperlink e he group set team club",
    ),
    "vertex": (
        "vertex node hypernode vertices nodes",
        "member v pin element item person",
    ),
    "gamma": (
        "gamma γ gammas gammaev γev gammae γe edvw pinweight incidenceweight cellweight",
        "vertexweight nodeweight memberweight",
        "weight weights",
        "w wt value",
    ),
    "kappa": (
        "kappa κ kappas kappae κe edgeweight hyperedgeweight edgeweights",
        "netweight groupweight edgecost",
    ),
}
_ROLES = {
    word + suffix: (role, _RANK_STEP * rank + later)
    for role, ranks in _NAMES.items()
    for rank, words in enumerate(ranks)
    for word in words.split()
    for suffix, later in {"": 0, "id": 1, "ids": 1, "index": 1, "name": 2, "label": 2}.items()
    if not suffix or (role in ("edge", "vertex") and len(word) > 2)
} | {"eid": ("edge", _RANK_STEP + 1), "vid": ("vertex", _RANK_STEP + 1)}


@lru_cache(1024)
def key(cell: str) -> str:
    """A name without case, punctuation and a unit in brackets."""
    plain = unicodedata.normalize("NFKC", cell[:_LONGEST_NAME]).casefold()
    return re.sub(r"(?<=.)[(\[].*[)\]]$|[\W_]", "", plain)


def role(cell: str) -> str | None:
    """`edge`, `vertex`, `gamma` or `kappa`."""
    return _ROLES.get(key(cell), (None,))[0]


def rank(cell: str) -> int:
    """Lower for a name that says more plainly what the column is."""
    return _ROLES[key(cell)][1]


def is_standard_name(cell: str) -> bool:
    """Whether a name is far more likely a column's than a vertex's or a hyperedge's."""
    return key(cell) == "weight" or (role(cell) is not None and rank(cell) < _RANK_STEP)


def is_corner(cell: str) -> bool:
    """Whether a header's first cell says that the names of vertices stand below it."""
    names = ("id", "name", "index", "unnamed0", "vertexedge", "nodeedge", key(MATRIX_CORNER))
    return not cell or key(cell) in names or (role(cell) == "vertex" and len(key(cell)) > 1)


def rows_below(sheet: Sheet, header: Row) -> list[list[str]]:
    """The first rows under a header, without what may be comments."""
    below = (row.cells for row in sheet.head if row.line > header.line)
    return [cells for cells in below if not cells[0].startswith("#")]


def holds_numbers(rows: list[list[str]], allow_typos: bool = False) -> bool:
    """Whether rows have nothing but numbers and blanks after their first cell, or a typo or two."""
    cells = Counter(cell for row in rows for cell in row[1:] if cell)
    others = sum(n for cell, n in cells.items() if not is_number(cell))
    allowed = (
        max(1, cells.total() // _CELLS_PER_TYPO)
        if allow_typos and cells.total() > 3 and len(rows) > 1
        else 0
    )
    return bool(cells) and others <= allowed


def starts_with_name(cell: str) -> bool:
    """Whether a first cell starts like `name: a b`, which no header does."""
    return re.search(r":(\s|$)", cell) is not None
