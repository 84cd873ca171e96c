"""The app's pictures, as Plotly figures.

Most functions take the arguments of `hgviz.min_cut`. Without terminals no cut is shown. `edge`
names the hyperedge to look at, by default the costliest, and `dark=True` suits a dark page.

>>> import hgviz
>>> hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}, "f": ["c", "d"]})
>>> figure = hgviz.figures.approximation(hg, "entropy", ["a"], ["d"], eps=0.1, edge="e")
>>> type(figure).__name__
'Figure'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hgviz.figures.latex import tikz
from hgviz.figures.notebook import (
    approximation,
    bound,
    check,
    compare,
    gadgets,
    growth,
    hyperedges,
    hypergraph,
    matrix,
    own_gadget,
    reduced_graph,
    stack,
    step,
    trade_off,
)

if TYPE_CHECKING:
    from hgviz.figures.classify.entry import (
        accuracy_by_fraction,
        accuracy_by_parameter,
        classification,
    )

__all__ = [
    "accuracy_by_fraction",
    "accuracy_by_parameter",
    "approximation",
    "bound",
    "check",
    "classification",
    "compare",
    "gadgets",
    "growth",
    "hyperedges",
    "hypergraph",
    "matrix",
    "own_gadget",
    "reduced_graph",
    "stack",
    "step",
    "tikz",
    "trade_off",
]


def __getattr__(name: str) -> Any:
    """The Classify page's figures load scikit-learn, so they wait until they are asked for."""
    if name not in __all__:
        raise AttributeError(f"module 'hgviz.figures' has no attribute {name!r}")
    return getattr(import_module("hgviz.figures.classify.entry"), name)


def __dir__() -> list[str]:
    """So that help() and completion show the names that are loaded late."""
    return sorted({*globals(), *__all__})
