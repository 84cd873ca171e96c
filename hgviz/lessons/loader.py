"""Lessons: TOML files of steps, each a scene with a few sentences. Their numbers are computed."""

import os
import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Any

from hgviz.cuts.flow import FREE, SOURCE
from hgviz.figures.base import labels, percent, short
from hgviz.formats.files import read_bytes
from hgviz.formats.text import decode
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph
from hgviz.reduction.size import logarithmic_bound
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene, with_stored
from hgviz.views.replay import Replay
from hgviz.views.sentences import listed
from hgviz.views.solved import large_count
from hgviz.views.stage import Stage, placed

FOLDER_VARIABLE = "HGVIZ_LESSONS"
_OWN_KEYS = {"title", "text", "try", "show", "sample", "edges", "kappa"}
_SCENE_KEYS = {"g", "eps", "method", "sources", "sinks", "selected", "positions", "own_g"}


@dataclass(frozen=True)
class LessonStep:
    title: str
    text: str  # Markdown, with {{fact}} for each number
    task: str
    show: tuple[str, ...]
    scene: Scene


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[LessonStep, ...]


def lesson_files() -> dict[str, Path]:
    """By the name in their links: the built-in lessons, then those in a teacher's own folder."""
    folders = [
        Path(__file__).parents[1] / "lessons",
        *map(Path, filter(None, [os.environ.get(FOLDER_VARIABLE)])),
    ]
    paths = [path for folder in folders for path in sorted(folder.glob("*.toml"))]
    return {re.sub(r"^\d+-", "", path.stem): path for path in paths}


def read_lesson(path: Path) -> Lesson:
    try:
        found = tomllib.loads(
            decode(read_bytes(path), path.name)[0].replace("\r\n", "\n").replace("\r", "\n")
        )
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path.name} is not valid TOML: {error}.") from None
    listed_steps = found.get("step")
    if (
        not isinstance(listed_steps, list)
        or not listed_steps
        or not all(isinstance(s, dict) for s in listed_steps)
    ):
        raise InputError(f"{path.name} has no steps. Start each one with [[step]].")
    shared = {key: value for key, value in found.items() if key not in ("title", "step")}
    steps = []
    for number, entry in enumerate(listed_steps, 1):
        try:
            steps.append(_step(shared | entry))
        except InputError as error:
            raise InputError(f"{path.name}, step {number}: {error}") from None
    return Lesson(str(found.get("title", path.stem)), tuple(steps))


def _step(entry: dict[str, Any]) -> LessonStep:
    for key in sorted(entry.keys() - _OWN_KEYS - _SCENE_KEYS)[:1]:
        raise InputError(
            f"{quote(key)} is not a key of a step. Use "
            f"{', '.join(sorted(_OWN_KEYS | _SCENE_KEYS))}."
        )
    if "edges" in entry:
        base = Scene(Hypergraph(entry["edges"], entry.get("kappa")))
    elif not (base := samples().get(str(entry.get("sample")))):  # type: ignore[assignment]
        raise InputError(f"Give the step its edges, or a sample: one of {', '.join(samples())}.")
    scene = with_stored(base, {key: entry[key] for key in _SCENE_KEYS & entry.keys()})
    title, text, task = (str(entry.get(key, "")).strip() for key in ("title", "text", "try"))
    for fact in [name for name in _FACT.findall(text + task) if name not in FACTS][:1]:
        raise InputError(
            f"{quote(fact)} is not a number that hgviz computes. Use {', '.join(FACTS)}."
        )
    show = entry.get("show", ["canvas", "gadgets"])
    shown = tuple(dict.fromkeys(map(str, show if isinstance(show, list) else [show])))
    return LessonStep(title, text, task, shown, placed(replace(scene, title=title, note="")))


def _side(stage: Stage, side: int) -> str:
    names = labels(stage.scene.hypergraph.vertices).values()
    return listed(compress(names, _known(stage.study.solution).side == side)) or "nobody"


def _known(value: Any) -> Any:
    if value is None:
        raise InputError("A number in this step's text needs a valid g, a source and a sink.")
    return value


def _last_gap(stage: Stage) -> tuple[Replay, tuple[float, float]]:
    """What the continuous rule would leave uncovered with one line fewer."""
    replay = Replay.of(stage.focus, "continuous", stage.scene.eps)
    return replay, _known(replay.uncovered(replay.steps - 2) if replay.steps > 2 else None)


def _gap_ratio(stage: Stage) -> str:
    replay = _last_gap(stage)[0]
    return short(replay.worst_ratio(replay.steps - 2), 5)


FACTS: dict[str, Callable[[Stage], object]] = {
    "eps": lambda s: f"{s.scene.eps:g}",
    "cut": lambda s: short(_known(s.study.solution).value),
    "optimum": lambda s: short(_known(s.study.optimum)),
    "excess": lambda s: percent(
        _known(s.study.solution).value / (_known(s.study.optimum) or 1) - 1
    ),
    "flow": lambda s: short(s.study.graph().value),
    "source_side": lambda s: _side(s, SOURCE),
    "tied": lambda s: _side(s, FREE),
    "all_gadgets": lambda s: f"{_known(s.study.reduction).gadget_count:,}",
    "all_arcs": lambda s: f"{len(s.study.graph().arcs.tail):,}",
    "members": lambda s: len(s.focus.members),
    "subsets": lambda s: large_count(2 ** len(s.focus.members)),
    "total": lambda s: short(s.focus.total),
    "x": lambda s: short(s.focus.gamma[_known(s.focus.on_source)].sum()),
    "y": lambda s: short(s.focus.gamma[~_known(s.focus.on_source)].sum()),
    "cost": lambda s: short(s.focus.wanted_for(_known(s.focus.on_source))),
    "gadgets": lambda s: s.focus.count,
    "lines": lambda s: s.focus.count + 1,
    "arcs": lambda s: len(s.focus.arcs()[0].tail),
    "exact_gadgets": lambda s: s.focus.by("exact", 0).count,
    "asymmetric_gadgets": lambda s: s.focus.by(s.focus.listing, s.focus.eps, symmetric=False).count,
    "asymmetric_arcs": lambda s: len(
        s.focus.by(s.focus.listing, s.focus.eps, symmetric=False).arcs()[0].tail
    ),
    "bound": lambda s: logarithmic_bound(
        s.focus.gamma, _known(s.scene.eps or None), s.focus.group.symmetric
    ),
    "gap_start": lambda s: short(_last_gap(s)[1][0]),
    "gap_end": lambda s: short(_last_gap(s)[1][1]),
    "gap_ratio": _gap_ratio,
}
_FACT = re.compile(r"\{\{(\w+)\}\}")


def filled(text: str, stage: Stage, show: Callable[[str], str] = str) -> str:
    """The text with each {{fact}} worked out."""
    return _FACT.sub(lambda found: show(str(FACTS[found[1]](stage))), text)
