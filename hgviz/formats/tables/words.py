"""The words by which a header names a role. All else about a column is told by its values."""

import re
import unicodedata
from functools import lru_cache

MATRIX_CORNER = "vertex \\ hyperedge"
_LONGEST_NAME = 100  # characters. No known name is near it, and a cell may be a whole file.
_RANK_STEP = 3  # Within a rank come the bare word, then the word with "id", then with "name".

# Each role's names, in ranks: a column of an earlier rank wins over one of a later rank.
_NAMES = {
    "edge": (
        "edge hyperedge hedge edges hyperedges",
        "net hyperlink e he group set team",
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

MEMBERS = ("members", "vertices", "nodes")
CLASSES = ("class", "classname", "label", "target")
TITLES = ("title", "name", "ti")
TOTALS = ("total", "totals", "grandtotal", "sum", "all")
REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments", "description", "label")
# The two ends of a graph's edge, and the heading of a list of baskets.
ENDS = re.compile(r"(?i)from|to|source|target|src|dst|[a-z]{4,}([ _]?[12]|[ _][ab])")
BASKETS = re.compile(
    r"(transaction|basket|order|invoice|item|product|member|date|time)s?(id|no|list)?|t?id"
)
# Values cannot tell a hypergraph from its dual. These only decide which of the two comes first.
MEMBER_LIKE = re.compile(
    "user|student|author(?!.*word)|actor|cast|player|customer|member|^gene|^word$|^au$"
)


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
    """Whether a header's cell says that the names of vertices stand below it."""
    names = ("id", "name", "index", "unnamed0", "vertexedge", "nodeedge", key(MATRIX_CORNER))
    return not cell or key(cell) in names or (role(cell) == "vertex" and len(key(cell)) > 1)


def names_a_graph(header: list[str]) -> bool:
    return {"source", "target"} <= set(map(key, header))


def starts_with_name(cell: str) -> bool:
    """Whether a first cell starts like `name: a b`, which no header does."""
    return re.search(r":(\s|$)", cell) is not None


def stem(cell: str) -> str:
    """A header without its number, which is the same for "Star 1" and "Star 2"."""
    return re.sub(r"\d+", "", key(cell))
