"""What a handout holds. tests/browser/test_handout.py uses one."""

import base64
import gzip
import json
import re
from dataclasses import replace

import pytest

import hgviz
from hgviz.handout import course, packing
from hgviz.handout import report as reports
from hgviz.handout.typesetting import typeset
from hgviz.lessons.loader import read_lesson
from hgviz.panes.registry import PANES
from hgviz.scene.code import code
from hgviz.scene.samples import samples
from hgviz.scene.scene import Scene
from hgviz.views.solved import solve

TIE = samples()["tie"]


@pytest.fixture(autouse=True)
def quickly(monkeypatch):
    monkeypatch.setattr(reports, "_STEPS", {1e9: (0.0, 0.5)})
    monkeypatch.setattr(packing, "_plotly", str)


def states(page):
    packed = re.search("id='states'>(.*?)<", page)[1]
    return gzip.decompress(base64.b64decode(packed)).decode("unicode_escape")


def lessons(tmp_path, monkeypatch, text, **options):
    (path := tmp_path / "own.toml").write_text(text, "utf-8")
    monkeypatch.setattr(course, "lesson_files", lambda: {"own": path})
    return course.course(**options)


@pytest.mark.parametrize(
    ("edges", "advice"),
    [({}, "Add vertices"), ({"e": ["a"]}, "Add a hyper"), ([["a", "b"]], "Mark a")],
)
def test_the_report_of_a_half_finished_drawing_says_what_to_do_next(edges, advice):
    assert advice in reports.report(Scene(hgviz.Hypergraph(edges)), "")


def test_a_partitions_report_has_the_packages_value_and_tells_of_progress():
    part, heard = hgviz.balanced_cut(TIE.hypergraph, TIE.g, 3), []
    scene = replace(TIE, balanced=3, sources=(), sinks=())
    assert f"partition, {part.value:.4g}." in reports.report(scene, "", on_progress=heard.append)
    assert "Drawing g = star, ε 2 of 2" in heard


@pytest.mark.parametrize(
    "changes",
    [{"balanced": 3}, {"further": ((), ("Gus",))}, {"balanced": 2, "sources": (), "sinks": ()}],
)
def test_a_partitions_report_agrees_with_its_code(changes):
    scene, names = replace(samples()["clubs"], **changes), {}
    exec(code(scene, ""), names)
    assert f"partition, {names['part'].value:.4g}." in reports.report(scene, "")


def test_the_text_for_readers_without_scripts_keeps_names_as_text_and_loads_nothing():
    name = "</script><img src=x>'\"\\"
    scene = Scene(
        hgviz.Hypergraph({name: [name, "b"]}), sources=(name,), sinks=("b",), title=name, note=name
    )
    page = reports.report(scene, "")
    assert "<img" not in page
    assert not re.search(r"<(script|link)[^>]*(src|href)=.?http", page)


def test_a_state_that_is_an_error_holds_its_message():
    page = reports.report(replace(TIE, g="entropy", method="continuous", eps=0.5), "", ["(x*y)^2"])
    for message in "method needs eps &gt; 0", "is not concave":
        assert message in states(page)
    assert "hg-message'" not in page


def test_every_view_can_be_handed_out_whatever_the_scene(tmp_path, monkeypatch):
    scenes = 'sources = ["a"]\nsinks = ["b"]', "", 'g = "(x*y)^2"', "balanced = 2"
    text = f"edges = {{ e = {{ a = 1, b = 2 }} }}\nshow = {json.dumps(list(PANES))}\n"
    text += "".join(f'[[step]]\ntry = "Look."\n{scene}\n' for scene in scenes)
    found = states(lessons(tmp_path, monkeypatch, text, app="https://example.org/hg/"))
    assert "https://example.org/hg/learn?lesson=own&amp;step=4" in found
    assert "For a control that this page lacks" in found


def test_a_mistyped_folder_of_lessons_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("HGVIZ_LESSONS", str(tmp_path / "nowhere"))
    with pytest.raises(hgviz.InputError, match="HGVIZ_LESSONS names"):
        course.course()


def test_an_exercise_with_too_many_answers_is_left_to_the_app(tmp_path, monkeypatch):
    text = '[[step]]\nsample = "karate"\neps = 0\nexercise = "cut"'
    assert "This exercise needs the app" in lessons(tmp_path, monkeypatch, text)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('show = "map"', "not a pane"),
        ('handout = "yes"', "handout is true"),
        ("handout = { sinks = [] }", "handout is true"),
        ('handout = { g = ["min("] }', 'In "g"'),
    ],
)
def test_a_faulty_lesson_is_named(tmp_path, monkeypatch, line, cause):
    with pytest.raises(hgviz.InputError, match=f"own.toml, step 1: .*{cause}"):
        lessons(tmp_path, monkeypatch, f'[[step]]\nsample = "tie"\n{line}')


def test_a_lessons_text_is_typeset_and_brings_no_markup(tmp_path):
    (path := tmp_path / "own.toml").write_text(
        '[[step]]\nedges = [["<b>*a*", "z"]]\nsources = ["<b>*a*"]\nsinks = ["z"]\ng = "star"'
    )
    solved = solve(read_lesson(path).steps[0].scene)
    html = typeset(
        r"*So* $x^{{{cut}}} < \text{<img src=x>} \href{javascript:x}{y}$, {{source_side}} "
        r"<script> ![a](http://example.org/a.png) [b](javascript:x) $\frac{$ $\left($",
        solved,
    )
    assert all(part in html for part in ("<em>So</em>", "<msup>", "<mn>1</mn>", "&lt;b&gt;*a*"))
    assert not re.search('<img|<script|<b>|="javascript', html)
