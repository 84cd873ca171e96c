"""Lessons: TOML files of steps, each a scene with a few sentences."""

import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hgviz.formats.files import read_bytes
from hgviz.formats.text import decode
from hgviz.lessons.exercises import KINDS, Exercise
from hgviz.lessons.facts import FACT, FACTS
from hgviz.lessons.glossary import with_links
from hgviz.model.errors import InputError, quote
from hgviz.model.hypergraph import Hypergraph
from hgviz.scene.layout import placed
from hgviz.scene.old_arcs import from_lesson
from hgviz.scene.samples import samples
from hgviz.scene.saved import with_stored
from hgviz.scene.scene import Scene

# Before version 3, double brackets were text, and an exercise's arcs were no rule.
VERSION = 3
FOLDER_VARIABLE = "HGVIZ_LESSONS"
CONTROLS = "g", "formula", "eps", "method", "cut", "tools", "stack", "rule"
_OWN_KEYS = {"title", "text", "try", "show", "sample", "edges", "kappa", "beside", "exercise"}
_OWN_KEYS |= {"handout", "controls"}
_VARIED = "g", "method", "balanced", "eps"
_SCENE_KEYS = {"g", "eps", "method", "sources", "sinks", "selected", "positions", "own_g"}
_SCENE_KEYS |= {"balanced", "balance", "further", "rule"}


@dataclass(frozen=True)
class LessonStep:
    title: str
    text: str  # Markdown, with {{fact}} for each number
    task: str
    show: tuple[str, ...]
    scene: Scene
    beside: int = 1  # how many of the panes stand beside the text
    exercise: Exercise | None = None
    in_handout: bool | None = None  # whether the task can be done there, if the file says
    variants: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)  # of settings, for that
    controls: frozenset[str] | None = None  # those that the step uses, if the file says

    def has(self, control: str) -> bool:
        return self.controls is None or control in self.controls


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[LessonStep, ...]


def lesson_files() -> dict[str, Path]:
    """By the name in their links: the built-in lessons, then those in a teacher's own folder."""
    own = os.environ.get(FOLDER_VARIABLE)
    folders = [Path(__file__).parent, *([Path(own)] if own else [])]
    paths = [path for folder in folders for path in sorted(folder.glob("*.toml"))]
    return {re.sub(r"^\d+-", "", path.stem): path for path in paths}


def folder_faults() -> list[str]:
    own = os.environ.get(FOLDER_VARIABLE)
    if not own or any(Path(own).glob("*.toml")):
        return []
    return [f"{FOLDER_VARIABLE} names {quote(own)}, which is not a folder with .toml files."]


def read_lesson(path: Path) -> Lesson:
    try:
        found = tomllib.loads(
            decode(read_bytes(path), path.name)[0].replace("\r\n", "\n").replace("\r", "\n")
        )
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path.name} is not valid TOML: {error}.") from None
    if (version := found.pop("version", 1)) not in range(1, VERSION + 1):
        raise InputError(
            f"{path.name} has format version {quote(version)}. This hgviz reads 1 to {VERSION}."
        )
    listed_steps = found.get("step")
    if not isinstance(listed_steps, list) or {type(step) for step in listed_steps} != {dict}:
        raise InputError(f"{path.name} has no steps. Start each one with [[step]].")
    shared = {key: value for key, value in found.items() if key not in ("title", "step")}
    steps = []
    for number, entry in enumerate(listed_steps, 1):
        try:
            steps.append(_step(shared | entry, version))
        except InputError as error:
            raise InputError(f"{path.name}, step {number}: {error}") from None
    return Lesson(str(found.get("title", path.stem)), tuple(steps))


def _step(entry: dict[str, Any], version: int) -> LessonStep:
    if unknown := entry.keys() - _OWN_KEYS - _SCENE_KEYS:
        raise InputError(
            f"{quote(min(unknown))} is not a key of a step. Use "
            f"{', '.join(sorted(_OWN_KEYS | _SCENE_KEYS))}."
        )
    if "edges" in entry:
        base = Scene(Hypergraph(entry["edges"], entry.get("kappa")))
    elif not (base := samples().get(str(entry.get("sample")))):  # type: ignore[assignment]
        raise InputError(f"Give the step its edges, or a sample: one of {', '.join(samples())}.")
    scene = with_stored(base, {key: entry[key] for key in _SCENE_KEYS & entry.keys()})
    title, text, task = (str(entry.get(key, "")).strip() for key in ("title", "text", "try"))
    if missing := [name for name in FACT.findall(text + task) if name not in FACTS]:
        raise InputError(
            f"{quote(missing[0])} is not a number that hgviz computes. Use {', '.join(FACTS)}."
        )
    if version >= 3:
        text, task = with_links(text), with_links(task)
    show = entry.get("show", ["canvas", "gadgets"])
    shown = tuple(dict.fromkeys(map(str, show if isinstance(show, list) else [show])))
    if (beside := entry.get("beside", 1)) not in (1, 2, 3) or type(beside) is not int:
        raise InputError(f"beside is {quote(beside)}. It must be 1, 2 or 3.")
    scene = placed(replace(scene, title=title, note=""))
    exercise, handout = _exercise(entry.get("exercise")), entry.get("handout")
    if exercise and version < 3:
        exercise = replace(exercise, arcs=from_lesson(exercise.arcs))
    possible = None if handout is None else handout is not False
    variants = _variants(handout, scene)
    controls = _controls(entry.get("controls"))
    return LessonStep(
        title, text, task, shown, scene, beside, exercise, possible, variants, controls
    )


def _controls(entry: Any) -> frozenset[str] | None:
    if entry is None:
        return None
    if not isinstance(entry, list) or any(name not in CONTROLS for name in entry):
        raise InputError(
            f"controls is {quote(entry)}. Give a list of any of {', '.join(CONTROLS)}."
        )
    return frozenset(entry)


def _variants(entry: Any, scene: Scene) -> dict[str, tuple[Any, ...]]:
    if entry is None or isinstance(entry, bool):
        return {}
    if not isinstance(entry, dict) or not all(
        key in _VARIED and isinstance(values, list) for key, values in entry.items()
    ):
        raise InputError(
            f"handout is true, false, or lists of values for {', '.join(_VARIED)}, such as "
            '{ g = ["star", "clique"] }.'
        )
    return {
        key: tuple(getattr(with_stored(scene, {key: value}), key) for value in values)
        for key, values in entry.items()
    }


def unknown_pane(name: str, panes: Iterable[str]) -> str:
    return f"This step shows {quote(name)}, which is not a pane. Use {', '.join(panes)}."


def _exercise(entry: Any) -> Exercise | None:
    if entry is None:
        return None
    given = {"kind": entry} if isinstance(entry, str) else entry
    if not isinstance(given, dict) or given.get("kind") not in KINDS:
        raise InputError(f"An exercise's kind is one of {', '.join(KINDS)}.")
    if not isinstance(offered := given.get("offered", []), list):
        raise InputError("What an exercise has offered must be a list of texts.")
    kind, fact, arcs = (str(given.get(key, "")) for key in ("kind", "fact", "arcs"))
    exercise = Exercise(kind, fact, arcs, tuple(map(str, offered)))
    if exercise.kind == "number" and exercise.fact not in FACTS:
        raise InputError(f"The fact of an exercise is one of {', '.join(FACTS)}.")
    return exercise
