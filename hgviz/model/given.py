"""What people pass to `Hypergraph`: dicts, lists and pandas objects, as plain dicts."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence, ValuesView
from typing import Any

from hgviz.model.errors import InputError, positive, quote
from hgviz.model.ids import Id, as_id, id_list, id_order

Members = Mapping[Any, float] | Iterable[Id]
_SURELY_FINITE = 1e308  # Any number below this fits in a float, and needs no closer look.


def edge_table(edges: Any) -> Mapping[Any, Any]:
    """From each hyperedge's name to its members."""
    if _is(edges, "DataFrame") and edges.shape[1] == 1:  # as from groupby(…).agg(list)
        edges = edges.iloc[:, 0]
    if isinstance(edges, Mapping):
        return edges
    if _is(edges, "Series"):
        return _as_dict(edges, "The Series of hyperedges")
    if isinstance(edges, set | frozenset):  # A set's own order depends on the hash seed.
        edges = sorted(edges, key=lambda e: sorted(map(id_order, id_list(e, "A hyperedge"))))
    if isinstance(edges, str) or not isinstance(edges, Sequence | Iterator | ValuesView):
        raise InputError(
            f"edges must be a dict or a list of hyperedges, not a {type(edges).__name__}. For "
            "other things there are Hypergraph.from_frame, from_incidence, from_networkx, "
            "from_xgi and from_hypernetx."
        )
    table = dict(enumerate(edges))
    if _looks_like_a_matrix(list(table.values())):
        said = "These rows repeat numbers, and were read as lists of members."
        warnings.warn(f"{said} For a matrix, use Hypergraph.from_incidence.", stacklevel=3)
    return table


def kappa_table(kappa: Any, edges: Mapping[Any, Any]) -> dict[Any, Any]:
    if kappa is None or _is(kappa, "Series"):
        kappa = {} if kappa is None else _as_dict(kappa, "kappa")
    if not isinstance(kappa, Mapping):
        if isinstance(kappa, str) or not hasattr(kappa, "__len__") or len(kappa) != len(edges):
            raise InputError("kappa must be a dict, or a list with an entry for each hyperedge.")
        kappa = dict(zip(edges, kappa, strict=True))
    for edge in kappa:
        if edge not in edges:
            raise InputError(f"kappa names {quote(edge)}, which is not a hyperedge.")
    return dict(kappa)


def member_weights(edge: object, members: Any) -> dict[Id, float]:
    if _is(members, "Series") and _holds_weights(members):
        members = _as_dict(members.dropna().astype(float), f"The Series for {quote(edge)}")
    if not isinstance(members, Mapping):
        return dict.fromkeys(id_list(members, f"The members of {quote(edge)}"), 1.0)
    return {
        as_id(v): float(w)
        if type(w) in (float, int) and 0 <= w < _SURELY_FINITE
        else positive(w, f"The weight of {quote(v)} in {quote(edge)}", or_zero=True)
        for v, w in members.items()
    }


def _holds_weights(series: Any) -> bool:
    """Whether a Series maps members to γ. Otherwise its values are the members."""
    if series.dtype.kind == "O":
        series = series.infer_objects()
    if series.dtype.kind not in "iu":
        return series.dtype.kind in "fb"
    if series.name == "count" or any(isinstance(label, str) for label in series.index):
        return True  # "count" is the name that value_counts gives.
    warnings.warn(
        "A Series of integers under an integer index was read as a list of members. If that is "
        "right, pass series.tolist() to avoid this warning. If the index holds the members and the "
        "values are their weights, pass series.to_dict().",
        stacklevel=4,
    )
    return False


def _as_dict(series: Any, what: str) -> dict[Any, Any]:
    repeated = list(series.index[series.index.duplicated()])
    if repeated:
        raise InputError(f"{what} has {quote(repeated[0])} twice in its index. Keep one.")
    return dict(series.items())


def _looks_like_a_matrix(rows: list[Any]) -> bool:
    if not all(isinstance(row, list | tuple) and len(row) == len(rows[0]) for row in rows):
        return False
    whole = all(type(cell) is int for row in rows for cell in row)
    return whole and any(len(set(row)) < len(row) for row in rows)


def _is(thing: object, name: str) -> bool:
    """Whether it is of that pandas class. Asking pandas itself would load it."""
    return hasattr(thing, "iloc") and any(kind.__name__ == name for kind in type(thing).__mro__)
