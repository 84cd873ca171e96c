"""What a comparison varies: g, its parameter, the weights or ε."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from hgviz.model.errors import InputError
from hgviz.model.families import FAMILIES
from hgviz.model.splitting import OneG, splitting
from hgviz.scene import edits
from hgviz.scene.scene import Scene
from hgviz.views.solved import SolvedScene
from hgviz.views.trade_off import trade_off_points

ALPHAS = 0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3


@dataclass(frozen=True)
class Variant:
    label: str
    edit: Callable[[Scene], Scene] | None  # None for the scene as it is


def _of_g(solved: SolvedScene, also: Iterable[OneG]) -> list[Variant]:
    scene, own = solved.scene, None if solved.scene.own_g else splitting(solved.scene.g)
    # The scene's own parameters stand in for their family's usual ones.
    usual: list[OneG] = [
        own.spec if own and own.family is family else family.spec()
        for family in FAMILIES
        if family.symmetric(**{k: p.default for k, p in family.parameters.items()})
        or not scene.is_partition
    ]
    named = {splitting(g).spec: g for g in [*usual, *([scene.g] if own else []), *also]}
    variants = [
        Variant(spec, None if own and spec == own.spec else partial(edits.one_g, g=g))
        for spec, g in named.items()
    ]
    return variants if own else [Variant("as it is", None), *variants]


def parameter_of(scene: Scene) -> str | None:
    """The parameter of the scene's g that can be varied, if it has one."""
    family = splitting(scene.g).family
    names = [name for name, p in family.parameters.items() if p.tries] if family else []
    return names[0] if names and not scene.own_g else None


def _of_parameter(solved: SolvedScene, also: Iterable[OneG]) -> list[Variant]:
    g, pins = splitting(solved.scene.g), solved.scene.hypergraph.pins
    if not (name := parameter_of(solved.scene)) or not g.family:
        raise InputError(f"{solved.g_words} has no one parameter to vary. Try power or capped.")
    family, tries = g.family, g.family.parameters[name].tries
    assert tries
    values = {float(f"{x:.3g}") for x in tries(g.values, pins.gamma.min(), pins.totals.max())}

    def variant(value: float) -> Variant:
        edit = partial(edits.one_g, g=family.spec(**{**g.values, name: value}))
        return Variant(f"{name} = {value:g}", None if value == g.values[name] else edit)

    return [variant(value) for value in sorted(values | {g.values[name]})]


def _of_weights(solved: SolvedScene, also: Iterable[OneG]) -> list[Variant]:
    if (solved.scene.hypergraph.pins.gamma == 1).all():
        raise InputError(
            "Every weight is 1, and so is every power of it. Change a weight, or go back to the "
            "weights that you had."
        )
    return [
        Variant(
            f"α = {alpha:g}", None if alpha == 1 else partial(edits.weights_to_the, alpha=alpha)
        )
        for alpha in ALPHAS
    ]


def _of_eps(solved: SolvedScene, also: Iterable[OneG]) -> list[Variant]:
    own, tried = solved.scene.eps, {point.eps for point in trade_off_points(solved)}
    return [
        Variant(f"ε = {eps:g}", None if eps == own else partial(edits.tolerance, eps=eps))
        for eps in sorted(tried | {own})
    ]


# `also` are further splitting functions, which only the first takes.
VARIED: dict[str, Callable[[SolvedScene, Iterable[OneG]], list[Variant]]] = {
    "g": _of_g,
    "parameter": _of_parameter,
    "weights": _of_weights,
    "eps": _of_eps,
}
