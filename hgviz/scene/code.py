"""The Python that reproduces a scene's cut."""

from pprint import pformat

from hgviz.scene.scene import Scene

_VALUE_WIDTH = 96  # for a name and its value. With " = ", a line stays under 100 characters.
_MAX_WRITTEN_OUT = 400  # pins and vertices. More would bury the few lines that matter.


def code(scene: Scene, saved_as: str) -> str:
    """A hypergraph that was edited is written out, or if it is large, read from the saved file."""
    hg, lines = scene.hypergraph, ["import hgviz", ""]

    def assigned(name: str, value: object) -> str:
        text = pformat(value, width=_VALUE_WIDTH - len(name), compact=True, sort_dicts=False)
        return f"{name} = " + text.replace("\n", "\n" + " " * (len(name) + 3))

    if scene.origin:
        lines.append(f"hg = {scene.origin}")
    elif len(hg.pins.gamma) + len(hg.vertices) > _MAX_WRITTEN_OUT:
        lines.append(f"hg = hgviz.read({saved_as!r})  # the scene's file")
    else:
        edges = {e: hg.gamma(e) for e in hg.edges}
        kappa = {e: hg.kappa(e) for e in hg.edges if hg.kappa(e) != 1}
        # The order of the vertices steers the search for a partition, so it is kept.
        as_met = tuple(dict.fromkeys(v for gamma in edges.values() for v in gamma))
        more = {"kappa": kappa, "vertices": [] if as_met == hg.vertices else list(hg.vertices)}
        lines += [
            assigned(name, value)
            for name, value in ({"edges": edges} | more).items()
            if value or name == "edges"
        ]
        lines.append(
            f"hg = hgviz.Hypergraph(edges{''.join(f', {k}={k}' for k in more if more[k])})"
        )
    lines.append(f"g = {scene.g!r}")
    if scene.own_g:
        lines += [
            assigned("own", dict(scene.own_g)),
            "g = {edge: own.get(edge, g) for edge in hg.edges}",
        ]
    options = f"eps={scene.eps!r}, method={scene.method!r}"
    named = {i + 1: list(side) for i, side in enumerate(scene.terminals) if side}
    if scene.balanced or (scene.further and len(named) > 1):
        every = {i + 1: named.get(i + 1, []) for i in range(scene.balanced)} or named
        lines.append(assigned("sides", every if named else scene.balanced))
        kind = "balanced" if scene.balanced else "multiway"
        floor = f", balance={scene.balance!r}" if scene.balanced and scene.balance else ""
        lines.append(f"part = hgviz.{kind}_cut(hg, g, sides{floor})")
        return "\n".join([*lines, "print(part.value, part.normalized_cut, part.sides)"])
    if not (scene.sources and scene.sinks):
        return "\n".join([*lines, f"print(hgviz.reduce(hg, g, {options}))"])
    lines += [assigned("sources", list(scene.sources)), assigned("sinks", list(scene.sinks))]
    lines.append(f"cut = hgviz.min_cut(hg, g, sources, sinks, {options})")
    return "\n".join([*lines, "print(cut.value, cut.source_side, cut.tied)"])
