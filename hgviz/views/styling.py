"""How hyperedges and terminals look. The canvas and the Plotly figure both take it from here.

A hyperedge's style is an entry of a table, `edge_styles(…)[emphasis][state]`, so that the canvas
can show a new selection before the server has answered.
"""

from collections.abc import Collection
from typing import Any

from hgviz.views.sides import BY_NAME

# The widest spoke stands for at least this many times the least γ, so that equal γ look thin.
_LEAST_GAMMA_RATIO = 2.5
_DENSE_EDGES = 100  # Past this many, faint spokes overlap so much that they must be fainter.
_NAMED_SIDES = 4  # Past this many, the sides' names do not fit in one row of the legend.

# The opacity of a faint hyperedge's spokes, by its state. A tinted one has its side's colour.
_FAINT_OPACITY = {"cut": 0.36, "tinted": 0.3, "uncut": 0.13}
_DENSE_OPACITY = {"cut": 0.55, "tinted": 0.12, "uncut": 0.05}


def widest_gamma(gammas: Collection[float]) -> float:
    """The γ of a spoke of full width. One scale serves the whole picture."""
    return max(max(gammas, default=1), _LEAST_GAMMA_RATIO * min(gammas, default=1))


def emphasis(selected: bool, crowded: bool) -> str:
    if selected:
        return "selected"
    return "faint" if crowded else "normal"


def edge_styles(edge_count: int) -> dict[str, dict[str, dict[str, float]]]:
    """A style for each emphasis and state. Widths are in pixels, with vertices at full size.

    A spoke is `spokeWidth + spokeGain * share` wide, where `share` is its γ over `widest_gamma`.
    """
    faint = _DENSE_OPACITY if edge_count > _DENSE_EDGES else _FAINT_OPACITY
    outlined = {"spokeWidth": 0.8, "spokeGain": 6.5}
    table: dict[str, dict[str, dict[str, float]]] = {"selected": {}, "normal": {}, "faint": {}}
    for state, opacity in faint.items():
        outline = {"outlineWidth": 2.8 if state == "cut" else 1}
        table["selected"][state] = outline | outlined | {"spokeOpacity": 0.9, "fillOpacity": 0.2}
        table["normal"][state] = outline | outlined | {"spokeOpacity": 0.4, "fillOpacity": 0.06}
        thin = {"spokeWidth": 0.5, "spokeGain": 1.6, "spokeOpacity": opacity, "fillOpacity": 0.06}
        table["faint"][state] = outline | thin
    return table


def terminal_shapes(partition: bool) -> dict[str, str]:
    """By role. A terminal whose role is not here is a disc with a ring round it."""
    return {} if partition else {"source": "triangle", "sink": "square"}


def legend(sides: list[str], partition: bool, has_terminals: bool) -> list[dict[str, Any]]:
    """The legend's sample vertices, each with its words."""
    entries: list[tuple[str, str | None, str | None]] = []
    if not partition and not has_terminals:
        return []
    if not partition:
        entries += [(role, role, role) for role in ("source", "sink")]
    elif has_terminals:
        entries.append(("terminal", None, "any"))
    if len(sides) > _NAMED_SIDES:  # Their vertices carry their numbers.
        entries.append(("a side, by number", sides[0], None))
        sides = [side for side in sides if not BY_NAME[side].mark]
    entries += [(BY_NAME[side].words, side, None) for side in sides]
    return [{"words": words, "side": side, "role": role} for words, side, role in entries]
