"""What the panes hold. They are plain data, so this needs no browser."""

import base64
import gzip
import re
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import hgviz
from hgviz.handout import course, packing
from hgviz.handout.ahead import values_ahead
from hgviz.panes.blocks import (
    DESK,
    PHONE,
    Choice,
    ChooseButton,
    DataTable,
    Drawing,
    Figure,
    Markup,
    Message,
    OwnSplit,
    Refusal,
    words,
)
from hgviz.panes.choices import Follower, unboxed
from hgviz.panes.registry import PANES, Pane
from hgviz.scene.samples import HOME, samples
from hgviz.scene.scene import Scene
from hgviz.ui.explore import page as explore
from hgviz.views.solved import solve

CLUBS = samples()["clubs"]
MEMBERS = "Members on the source side"


def shown(name, scene, chosen=None, screen=DESK):
    follower = Follower(lambda choice: (chosen or {}).get(choice.name, choice.default), screen)
    return list(unboxed(follower.follow(PANES[name].blocks(solve(scene)))))


def only(kind, blocks):
    return [block for block in blocks if isinstance(block, kind)]


def text(blocks):
    return " ".join(block.html for block in only(Markup, blocks))


@pytest.mark.slow
@pytest.mark.parametrize("sample", samples())
def test_every_tab_of_a_sample_has_a_picture_and_no_error(sample):
    for name in (name for name, pane in PANES.items() if pane.tab):
        blocks = shown(name, replace(samples()[sample], selected=None))
        assert not only(Refusal, blocks), name
        assert "error" not in [message.tone for message in only(Message, blocks)], name
        figures = only(Figure, blocks)
        assert figures or only(DataTable, blocks), name
        assert all(figure.drawn.data for figure in figures), name


def test_only_the_chosen_branch_is_made():
    made = []
    choice = Choice("n", "menu", range(5), 0, lambda n: made.append(n) or [words(str(n))])
    assert "<p>3</p>" in text(Follower(lambda _: 3, DESK).follow([choice]))
    assert made == [3]


def test_a_subsets_cost_is_g_and_a_move_costs_more():
    hg = hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}})
    scene = Scene(hg, "star", sources=("a",), sinks=("c",), eps=0)
    blocks = shown("subset", scene, {MEMBERS: [0, 1], "Move to the other side": [0]})
    assert "x = 3 and y = 4. The cut arcs cost 3" in text(blocks)
    assert "they cost 4, which is 1 more" in text(blocks)
    assert only(OwnSplit, blocks)[0].by_hand
    assert not only(OwnSplit, shown("subset", scene))[0].by_hand


def test_the_worst_subset_is_one_click_away():
    blocks = shown("check", CLUBS)
    [button] = only(ChooseButton, blocks)
    assert button.choice in [choice.key for choice in only(Choice, blocks)]
    assert "5 % above it" in text(shown("check", CLUBS, {MEMBERS: button.value}))


def test_a_phone_has_one_gadget_in_a_row():
    count = solve(CLUBS).selected.count
    assert count > 1
    assert len(only(Figure, shown("gadgets", CLUBS))) == 1
    assert len(only(Figure, shown("gadgets", CLUBS, screen=PHONE))) == count


@pytest.mark.parametrize(("members", "states"), [(6, 64), (7, 1)])
def test_a_handout_holds_every_subset_of_up_to_six_members(members, states):
    scene = Scene(hgviz.Hypergraph([range(members)]), "star", sources=(0,), sinks=(1,))
    choice = next(c for c in only(Choice, shown("subset", scene)) if c.name == MEMBERS)
    assert len({tuple(subset) for subset in values_ahead(choice).values()}) == states


@pytest.mark.slow
def test_one_line_makes_a_pane_a_tab_a_lessons_pane_and_a_handouts(tmp_path, monkeypatch):
    def size(solved):
        counts = {"vertices": len(solved.scene.hypergraph.vertices), "pins": 0}
        return [
            Choice("Count", "menu", list(counts), "vertices", lambda of: [words(f"So many {of}")])
        ]

    monkeypatch.setitem(PANES, "size", Pane(size, tab="Size"))
    monkeypatch.setattr(explore, "TABS", explore._tabs())
    (lesson := tmp_path / "own.toml").write_text('[[step]]\nsample = "tie"\nshow = "size"')
    for module in (course.__name__, "hgviz.ui.learn.page"):
        monkeypatch.setattr(f"{module}.lesson_files", lambda: {"own": lesson})

    tab = AppTest.from_file(HOME / "app.py", default_timeout=120)
    tab.session_state["tab"] = "Size"
    script = "from hgviz.ui.learn.page import page\nfrom hgviz.ui.parts import working\n"
    learn = AppTest.from_string(f"{script}working.progress_here()\npage()", default_timeout=120)
    for app in (tab, learn):
        assert any("So many vertices" in html.proto.body for html in app.run().get("html"))

    monkeypatch.setattr(packing, "_plotly", str)
    packed = re.search("id='states'>(.*?)<", course.course())[1]
    assert b"So many pins" in gzip.decompress(base64.b64decode(packed))


def test_a_cut_by_hand_is_priced_and_shows_every_weight():
    authors = samples()["authors"]
    at_first = shown("own-cut", authors)
    assert "This cut costs 0.8.</b> It splits paper 1, paper 2. No cut is cheaper" in text(at_first)
    [drawn] = only(Drawing, at_first)
    assert drawn.drawing["everyWeight"]
    with_mia = drawn.clicks[authors.hypergraph.vertices.index("Mia")]
    moved = shown("own-cut", authors, {"On the source side": with_mia})
    assert "costs 3.</b> It splits paper 3. The cheapest cut costs 0.8" in text(moved)


def test_a_refused_g_shows_where_a_cut_can_fall():
    scene = Scene(hgviz.Hypergraph([["a", "b", "c"]]), "power(p=2)")
    [figure] = only(Figure, shown("approximation", scene))
    [dots] = [trace for trace in figure.drawn.data if trace.name == "possible cuts"]
    assert (list(dots.x), list(dots.y)) == ([1, 2], [1, 1])


@pytest.mark.parametrize("name", [name for name, pane in PANES.items() if pane.tab])
def test_a_figure_carries_its_g_and_hyperedge_for_export(name):
    for figure in only(Figure, shown(name, replace(CLUBS, selected="chess"))):
        caption = figure.drawn.layout["meta"]["caption"]
        assert "g = entropy" in caption
        if name in ("gadgets", "check", "wide-steps"):
            assert caption == 'Hyperedge "chess", g = entropy, ε = 0.05'
