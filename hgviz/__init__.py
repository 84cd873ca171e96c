"""See, teach and check how a hypergraph cut becomes a graph cut.

A hyperedge joins any number of vertices. A cut puts each vertex on one of two sides, and pays for
each hyperedge that it splits. The splitting function g says how much, from the weight on each side.
A gadget is a small graph whose cuts cost the same, so a maximum flow can find the cheapest cut.

========================  ==================================================
To                        Use
========================  ==================================================
make a hypergraph         `Hypergraph`, `read`, `readings`, `write`
cut it in two             `min_cut`, `cut_value`, `margins`
find groups in it         `balanced_cut`, `multiway_cut`, `CutClassifier`
see its gadgets           `reduce`, `approximate`, `figures`
check a gadget of yours   `check_gadget`, `check_rule`
========================  ==================================================

Any input that is refused raises `InputError`. Streamlit, Plotly and scikit-learn are loaded only
when they are used.

References
----------
"The paper" in these docstrings is: Yu Zhu and Santiago Segarra, "Hypergraph cuts with
edge-dependent vertex weights", Applied Network Science 7, 45 (2022).

Examples
--------
>>> import hgviz
>>> hg = hgviz.Hypergraph({"lunch": {"Ana": 3, "Ben": 1, "Cy": 2}, "choir": ["Cy", "Di"]})
>>> sorted(hgviz.min_cut(hg, "star", sources=["Ana"], sinks=["Di"]).source_side)
['Ana', 'Ben', 'Cy']
"""

from typing import TYPE_CHECKING, Any

from hgviz.cuts.cut import Cut, cut_value, min_cut
from hgviz.cuts.margin import margins
from hgviz.formats.files import read, write
from hgviz.formats.offers import readings
from hgviz.model.errors import InputError
from hgviz.model.hypergraph import Hypergraph
from hgviz.partitions.partition import Partition, balanced_cut, multiway_cut
from hgviz.reduction.check import Report, check_gadget
from hgviz.reduction.envelope import Envelope, approximate
from hgviz.reduction.reduced import Gadget, Reduction, reduce
from hgviz.reduction.rule_check import RuleReport, check_rule

if TYPE_CHECKING:
    from hgviz import figures
    from hgviz.classify.estimator import CutClassifier

__all__ = [
    "Cut",
    "CutClassifier",
    "Envelope",
    "Gadget",
    "Hypergraph",
    "InputError",
    "Partition",
    "Reduction",
    "Report",
    "RuleReport",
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
    "readings",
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


def __dir__() -> list[str]:
    """So that help() and completion show the names that are loaded late."""
    return sorted({*globals(), *__all__})
