"""See, teach and check how a hypergraph cut becomes a graph cut."""

from typing import TYPE_CHECKING, Any

from hgviz.cuts.cut import Cut, cut_value, min_cut
from hgviz.cuts.margin import margins
from hgviz.formats.files import read, write
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph
from hgviz.partitions.partition import Partition, balanced_cut, multiway_cut
from hgviz.reduction.check import check_gadget
from hgviz.reduction.envelope import approximate
from hgviz.reduction.reduced import Reduction, reduce
from hgviz.reduction.rule_check import check_rule

if TYPE_CHECKING:
    from hgviz import figures
    from hgviz.classify.estimator import CutClassifier

__all__ = [
    "Cut",
    "CutClassifier",
    "Hypergraph",
    "InputError",
    "Partition",
    "Reduction",
    "approximate",
    "balanced_cut",
    "check_gadget",
    "check_rule",
    "cut_value",
    "figures",
    "margins",
    "min_cut",
    "multiway_cut",
    "read",
    "reduce",
    "write",
]


def __getattr__(name: str) -> Any:
    """Load scikit-learn and Plotly only for those who use them."""
    from importlib import import_module

    if name == "CutClassifier":
        return import_module("hgviz.classify.estimator").CutClassifier
    if name == "figures":
        return import_module("hgviz.figures")
    raise AttributeError(f"module 'hgviz' has no attribute {name!r}")
