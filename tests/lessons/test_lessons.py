"""Each claim of a sample's note, a lesson's text or its "try it" is held here."""

import math
import re
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import hgviz
from hgviz.lessons.facts import filled
from hgviz.lessons.glossary import CLOSING_PAGES, closing_text, glossary
from hgviz.lessons.loader import FOLDER_VARIABLE, lesson_files, read_lesson
from hgviz.panes.registry import PANES
from hgviz.reduction.size import logarithmic_bound
from hgviz.scene import edits
from hgviz.scene.samples import samples
from hgviz.views.augmenting import flow_steps
from hgviz.views.gadget_cuts import Rows, gadget_cuts
from hgviz.views.own_gadget import OwnGadget
from hgviz.views.sentences import submodularity
from hgviz.views.solved import solve
from tests import oracle

LESSONS = {name: read_lesson(path) for name, path in lesson_files().items()}


def scenes(name):
    return [step.scene for step in LESSONS[name].steps if not step.exercise]


def fact(name, scene, **changes):
    return filled("{{" + name + "}}", solve(replace(scene, **changes)))


def cut(scene, **changes):
    s = replace(scene, **changes)
    return hgviz.min_cut(s.hypergraph, s.g, s.sources, s.sinks, s.eps, s.method)


def panel(scene, members, moved=()):
    """The members are given by their places, as the letters a to d."""
    selected = solve(scene).selected
    sides = np.array([letter not in members for letter in "abcd"], dtype=int)
    return gadget_cuts(selected, Rows.of(selected, sides), range(1), moved)[0]


def test_there_are_seven_lessons_and_every_step_can_be_shown():
    assert len(LESSONS) == 7
    for step in (step for lesson in LESSONS.values() for step in lesson.steps):
        assert step.title
        assert step.exercise or (step.task and step.in_handout is not None)
        assert set(step.show) <= set(PANES)
        assert "{{" not in filled(step.text + step.task, solve(step.scene))


def test_weights():
    plain, weighted, function = scenes("weights")
    assert (fact("source_side", plain), fact("cut", plain)) == ("Ada, Bo, Mia, Cy", "1")
    assert hgviz.cut_value(plain.hypergraph, "star", ["Ada", "Bo", "Cy"]) == 2
    assert (fact("source_side", weighted), fact("cut", weighted)) == ("Ada, Bo, Cy", "0.8")
    assert hgviz.cut_value(weighted.hypergraph, "star", ["Ada", "Bo", "Cy", "Mia"]) == 3
    assert [fact(name, function) for name in ("total", "x", "cost")] == ["5.4", "5", "0.4"]
    crossed = ["Mia" in cut(edits.weights_to_the(weighted, a)).source_side for a in (0, 1)]
    assert crossed == [True, False]
    flat = solve(replace(function, g="all_or_nothing")).selected
    assert set(flat.wanted(flat.sums)) == {1}


def test_gadgets():
    lawler, star, clique, symmetric, asymmetric = steps = scenes("gadgets")[:5]
    assert [solve(s).selected.batch.kind.name for s in steps] == [
        "lawler",
        "star",
        "clique",
        "symmetric",
        "asymmetric",
    ]
    assert [fact("cost", s) for s in steps] == ["1", "3", "21", "2", "3"]
    assert {panel(lawler, s).cost for s in oracle.subsets("abcd") if 0 < len(s) < 4} == {1}
    assert panel(lawler, "ab", [(0, 0)]).cost > 1
    assert (panel(star, "ab").side[-1], panel(star, "abc").side[-1]) == (1, 0)
    assert fact("arcs", clique) == "12"
    assert max(oracle.subsets("abcd"), key=lambda s: panel(clique, s).cost) in (
        {"a", "d"},
        {"b", "c"},
    )
    assert (panel(symmetric, "ab").side[-2:], panel(symmetric, "a").side[-2:]) == ([0, 1], [1, 1])
    assert panel(asymmetric, "cd").cost > panel(asymmetric, "ab").cost


def test_sums():
    dots, pile, growth, kinds, own = scenes("sums")
    assert solve(own).selected.envelope.bends == pytest.approx([0.2 * 15, 0.4 * 15])
    assert (fact("gadgets", dots), fact("gadgets", dots, g="star")) == ("3", "1")
    selected = solve(pile).selected
    assert selected.cost_of(selected.on_source) == pytest.approx(oracle.BY_HAND["entropy"](5, 7))
    first, second = (float(fact(f"{which}_slope", pile)) for which in ("first", "second"))
    assert first - second == pytest.approx(selected.batch.a[0], abs=1e-3)
    different, equal, sparse = (t.y for t in hgviz.figures.growth(growth.g, growth.eps).data)
    assert list(different) == [2 ** (n - 1) - 1 for n in range(2, 15)]
    assert list(equal) == [n // 2 for n in range(2, 15)]
    assert max(sparse) <= 5
    assert max(sparse) < max(hgviz.figures.growth(growth.g, 0.01).data[2].y) <= 10
    facts = [
        fact(name, kinds) for name in ("gadgets", "arcs", "asymmetric_gadgets", "asymmetric_arcs")
    ]
    assert facts == ["3", "21", "6", "36"]
    for symmetric, before in ((True, 3), (False, 6)):
        exact, fewer = (
            solve(kinds).selected.by(method, 0, symmetric) for method in ("exact", "discrete")
        )
        assert fewer.count < before
        for built in (exact, fewer):
            assert built.profile.cost == pytest.approx(built.profile.wanted)


def test_sparsify():
    band, _, gap, count = scenes("sparsify")
    assert [fact(name, band) for name in ("total", "lines", "gadgets")] == ["16", "4", "3"]
    assert int(fact("gadgets", band, eps=0.5)) < 3 < int(fact("exact_gadgets", band))
    missed = [fact(name, gap) for name in ("gap_start", "gap_end", "gap_ratio")]
    assert missed == ["5.289", "5.588", "1.1126"]
    assert {1, 2, 2.5} < set(solve(gap).selected.gamma)
    assert fact("lines", gap, eps=0.12) == "3"
    gamma = np.array(list(count.hypergraph.gamma("e").values()))
    assert (
        fact("bound", count)
        == fact("bound", count, g="power")
        == str(int(1 + math.log(gamma.sum() / 2, 1.1)))
    )
    assert (
        int(fact("gadgets", count)) < int(fact("bound", count)) < int(fact("exact_gadgets", count))
    )
    counts = [hgviz.figures.bound(count.hypergraph, g).data[2].y for g in ("entropy", "power")]
    assert counts[0] != counts[1]
    for g in oracle.BY_HAND:
        for eps in (0.01, 0.1, 1):
            needed = len(hgviz.reduce(count.hypergraph, g, eps, "discrete").gadgets("e"))
            assert needed <= logarithmic_bound(gamma, eps, g not in oracle.ASYMMETRIC)


def test_flow():
    one, sparse, tie, _ = scenes("flow")
    assert fact("flow", one) == fact("cut", one) == "0.8"
    assert fact("flow", one, g="clique") == fact("cut", one, g="clique")
    assert len(hgviz.reduce(one.hypergraph, "clique").to_networkx()) == len(one.hypergraph.vertices)
    flow, value, optimum = (float(fact(name, sparse)) for name in ("flow", "cut", "optimum"))
    assert flow / 1.2 <= optimum < value <= flow
    graph = hgviz.reduce(sparse.hypergraph, sparse.g, sparse.eps).to_networkx()
    assert (
        oracle.graph_cost(graph, sparse.hypergraph.vertices)(cut(sparse, eps=0).source_side) > flow
    )
    assert fact("excess", sparse, eps=0.1) == "0 %"
    assert (fact("tied", tie), fact("cut", tie)) == ("Max", "0.3")
    assert hgviz.margins(tie.hypergraph, tie.g, tie.sources, tie.sinks)["Max"] == 0


def test_concave():
    fine, dent, hidden = scenes("concave")
    assert (solve(fine).selected.arcs()[0].capacity > 0).all()
    assert int(fact("gadgets", fine)) > 1 == int(fact("gadgets", fine, g="power(p=1)"))
    assert "which is more" in submodularity(solve(dent))[-1]
    assert solve(replace(dent, g="power(p=1)")).problem is None
    assert submodularity(solve(hidden))[0].startswith("No two subsets")
    for member in hidden.hypergraph.vertices:
        assert "which is more" in submodularity(solve(edits.gamma(hidden, "e", member, "2")))[-1]


def test_balance():
    small, two, guess, _ = scenes("balance")
    assert fact("source_side", small) == "Ada"
    assert solve(two).partition.optimal
    assert float(fact("improved", guess)) < float(fact("guess", guess)) < 1
    labs = hgviz.balanced_cut(two.hypergraph, two.g, samples()["three-groups"].balanced).sides
    assert set(labs.values()) == {frozenset(two.hypergraph.vertices[i : i + 4]) for i in (0, 4, 8)}


def test_the_opening_sample():
    clubs = samples()["clubs"]
    cuts = [cut(clubs, g=g, eps=0) for g in ("all_or_nothing", "star", "clique")]
    assert len({c.source_side for c in cuts}) == 3
    assert not any(c.tied for c in cuts)
    assert cut(clubs, eps=0.2).value > 1.1 * cut(clubs).value == 1.1 * cut(clubs, eps=0).value
    counts = [int(fact("all_gadgets", clubs, eps=eps)) for eps in (0, clubs.eps, 0.2, 1)]
    assert all(more > fewer for more, fewer in pairwise(counts))


def test_the_other_made_up_samples():
    lopsided, weighted, plain = (
        samples()[n] for n in ("asymmetric", "authors", "authors-unweighted")
    )
    assert cut(lopsided, sources=lopsided.sinks, sinks=lopsided.sources).value != pytest.approx(
        cut(lopsided).value
    )
    assert plain.hypergraph == hgviz.Hypergraph(
        {e: list(weighted.hypergraph.gamma(e)) for e in weighted.hypergraph.edges}
    )
    assert all(scene.note and scene.title for scene in samples().values())


def test_the_real_samples_are_networkxs_data():
    club, karate = nx.karate_club_graph(), samples()["karate"]
    ties = {v: {u: club[v][u]["weight"] for u in club[v]} for v in club}
    assert karate.hypergraph == hgviz.Hypergraph(
        {v: own | {v: max(own.values())} for v, own in ties.items()}
    )
    assert cut(karate).source_side ^ {
        v for v, side in club.nodes(data="club") if side == "Mr. Hi"
    } == {8}
    davis, women = nx.davis_southern_women_graph(), samples()["southern-women"]
    events = {e: [name.split()[0] for name in davis[e]] for e in davis.graph["bottom"]}
    assert women.hypergraph == hgviz.Hypergraph(events)
    split = {
        e
        for e, guests in events.items()
        if 0 < len(cut(women).source_side & set(guests)) < len(guests)
    }
    assert min(len(events[e]) for e in split) >= max(len(events[e]) for e in events.keys() - split)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("title = ", "not valid TOML"),
        ("version = 4", "format version 4"),
        (
            "version = 3\n[[step]]\nsample = 'tie'\ntext = '[[widget]]'",
            '"widget" is not in the glo',
        ),
        ("[[step]]\nsample = 'tie'\ncontrols = ['epsilon']", "step 1: controls is"),
        ("title = 'x'", "no steps"),
        ("[[step]]\nsample = 'nothing'", "step 1: Give the step its edges"),
        ("[[step]]\nsample = 'tie'\nepsilon = 1", '"epsilon" is not a key'),
        ("[[step]]\nsample = 'tie'\ntext = '{{cots}}'", '"cots" is not a number'),
        ("[[step]]\nedges = {e = ['a']}\nsinks = ['b']", 'no vertex "b"'),
    ],
)
def test_a_teachers_file_is_found_and_its_faults_are_named(tmp_path, monkeypatch, text, cause):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    (tmp_path / "7-mine.toml").write_text(text)
    assert list(lesson_files())[-1] == "mine"
    with pytest.raises(hgviz.InputError, match=f"7-mine.toml.*{cause}"):
        read_lesson(lesson_files()["mine"])


def test_the_step_on_paths_has_one_that_takes_flow_back():
    scene = read_lesson(lesson_files()["flow"]).steps[3].scene
    _, first, second, last = (step.words for step in flow_steps(solve(scene)))
    assert all(name in first for name in ("choir", "Bo", "tennis"))
    assert "tennis → Bo → e″ of choir → Cy" in second
    assert "takes flow back" in second
    assert "the flow of 2 is a maximum" in last


def test_each_term_is_explained_and_linked_where_it_first_appears():
    steps = [step for lesson in LESSONS.values() for step in lesson.steps]
    link = r'\[([^\]]+)\]\(#term "([^:]+): [^"]*"\)'
    prose = re.sub("{{.*?}}", "", "\n".join(f"{step.text}\n{step.task}" for step in steps))
    # The link that explains a term is in italics. It is marked here, and other links become words.
    marked = re.sub(link, r"\1", re.sub(rf"\*{link}\*", r"<\2>", prose))
    for term in glossary():
        before, found, _ = marked.partition(f"<{term}>")
        assert found, term
        assert not re.search(rf"\b{term}s?\b", re.sub("<.*?>", "", before), re.IGNORECASE), term
        assert '"' not in glossary()[term]
    assert all("[[" not in closing_text(page) for page in CLOSING_PAGES)


def test_a_step_has_the_control_that_its_task_asks_for():
    asks = {
        "g": "Change g|Set p",
        "eps": "(Raise|Lower) ε",
        "method": "the method",
        "cut": "Set Cut",
    }
    asks |= {"tools": " tool", "stack": "Stack"}
    for step in (step for lesson in LESSONS.values() for step in lesson.steps):
        assert all(step.has(name) for name, words in asks.items() if re.search(words, step.task))
    first_two = LESSONS["weights"].steps + LESSONS["gadgets"].steps
    assert not any(step.has("eps") or step.has("method") for step in first_two)
    assert all(step.in_handout or step.exercise for step in first_two)


@pytest.mark.parametrize("version", ["", "version = 1", "version = 2"])
def test_an_older_file_keeps_its_brackets_and_all_its_controls(tmp_path, version):
    (path := tmp_path / "old.toml").write_text(
        f"{version}\n[[step]]\nsample = 'tie'\ntext = 'The matrix [[1, 2]] and a [[gadget]]'"
    )
    [step] = read_lesson(path).steps
    assert step.text == "The matrix [[1, 2]] and a [[gadget]]"
    assert all(map(step.has, ("g", "eps", "method", "tools")))


def test_the_plausible_rule_passes_on_its_example_and_fails_on_four_members():
    step = LESSONS["gadgets"].steps[-1]
    assert OwnGadget.typed(solve(step.scene).selected, step.scene.rule).profile(0).report(["a"] * 3)
    report = hgviz.check_rule(step.scene.rule, step.scene.g)
    assert (len(report.gamma), len(report.subset), report.cost) == (4, 2, 2)


def test_an_older_files_arcs_keep_their_names(tmp_path):
    (path := tmp_path / "old.toml").write_text(
        "version = 2\n[[step]]\nedges = {e = ['u', 'v']}\n"
        'exercise = {kind = "counterexample", arcs = "u - my hub 1,5\\nv > my hub 2"}'
    )
    [step] = read_lesson(path).steps
    arcs, names = OwnGadget.typed(solve(step.scene).selected, step.exercise.arcs).gadget
    assert (names, arcs.capacity.tolist()) == (["u", "v", "my hub"], [1.5, 1.5, 2])
