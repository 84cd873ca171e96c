"""Each exercise is marked as enumeration would mark it."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

import hgviz
from hgviz.lessons import exercises
from hgviz.lessons.facts import filled
from hgviz.lessons.loader import lesson_files, read_lesson
from hgviz.scene.scene import Scene
from hgviz.views.augmenting import flow_steps
from hgviz.views.solved import solve
from tests import oracle

TURNS = {
    name: next(step for step in read_lesson(path).steps if step.exercise)
    for name, path in lesson_files().items()
}
SOLVED = {name: solve(step.scene) for name, step in TURNS.items()}


def test_every_lesson_has_an_exercise_and_all_kinds_are_used():
    assert {step.exercise.kind for step in TURNS.values()} == set(exercises.KINDS)


def test_only_a_cheapest_cut_is_right():
    hg = TURNS["weights"].scene.hypergraph
    edges, sides = {e: hg.gamma(e) for e in hg.edges}, list(oracle.subsets(["Uma", "Vic", "Wes"]))
    costs = [oracle.cost(edges, {}, "star", side | {"Sol"}) for side in sides]
    for side, cost in zip(sides, costs, strict=True):
        verdict = exercises.mark_cut(SOLVED["weights"], np.isin(hg.vertices, [*side, "Sol"]))
        assert verdict.right == (cost == min(costs))
        assert verdict.right or "where a cheaper cut pays less" in verdict.reason
    assert costs[0] > min(costs)  # Doing nothing is not the answer.


@pytest.mark.parametrize(("name", "right"), [("sums", 4), ("flow", 4), ("balance", 0.67)])
def test_predictions(name, right):
    def mark(guess):
        return exercises.mark_number(SOLVED[name], TURNS[name].exercise.fact, guess)

    assert mark(right).right
    assert "too high" in mark(right + 1).reason
    assert "too low" in mark(right / 2).reason


def test_bends_are_right_only_if_they_are_enough_and_the_fewest():
    def covers(bends):
        g = [oracle.BY_HAND["entropy"](x, 15 - x) for x in range(1, 8)]
        line = np.interp(range(1, 8), [0, *bends], [0, *(1.1 * g[b - 1] for b in bends)])
        return (line >= g).all()

    every = [bends for n in range(5) for bends in combinations(range(1, 8), n)]
    fewest = min(len(bends) for bends in every if covers(bends))
    for bends in every:
        verdict = exercises.mark_bends(SOLVED["sparsify"], np.array(bends, dtype=float))
        assert verdict.right == (covers(bends) and len(bends) == fewest)
        assert ("under g" in verdict.reason) != covers(bends)


def test_a_gadget_is_right_or_gets_the_subset_that_breaks_it():
    solved, star = SOLVED["gadgets"], "Ann - hub 1\nBo - hub 2\nCy > hub 4\nhub -> Cy 4"
    verdict = exercises.mark_gadget(solved, star)
    assert verdict.right
    answer = verdict.answer.removeprefix("One that works: ").rstrip(".").replace("; ", "\n")
    assert exercises.mark_gadget(solved, answer).right
    assert "fail on the subset" in exercises.mark_gadget(solved, star.replace("2", "1")).reason
    with pytest.raises(hgviz.InputError, match="Line 2"):
        exercises.mark_gadget(solved, "\nAnn to Bo")


def test_a_counterexample_is_a_subset_on_which_the_gadget_fails():
    gamma = TURNS["concave"].scene.hypergraph.gamma("e")
    for side in oracle.subsets(gamma):
        spokes = [sum(gamma[v] ** 0.5 for v in part) for part in (side, gamma.keys() - side)]
        fails = min(spokes) != pytest.approx(oracle.w("power(p=0.5)", gamma, side))
        subset = np.isin(list(gamma), list(side))
        arcs = TURNS["concave"].exercise.arcs
        assert exercises.mark_counterexample(SOLVED["concave"], arcs, subset).right == fails


@given(oracle.cut_problems(), oracle.functions)
def test_the_paths_add_up_to_the_solvers_flow_and_end_at_its_source_side(problem, g):
    edges, kappa, vertices, sources, sinks = problem
    scene = Scene(hgviz.Hypergraph(edges, kappa, vertices), g, sources=(*sources,), sinks=(*sinks,))
    if (solved := solve(scene)).groups and (steps := flow_steps(solved)):
        values, last = [step.graph.value for step in steps], steps[-1].graph
        assert values == sorted(values)
        assert last.value == pytest.approx(solved.cut.value)
        assert (last.flow <= last.arcs.capacity * (1 + 1e-12)).all()
        assert ((last.side[: len(vertices)] == 0) == (solved.cut.side == 0)).all()


@pytest.mark.parametrize(
    ("cost", "right", "wrong"),
    [(2.0004, 2, 2.03), (2e-5, 2.01e-5, 0), (12_345_678, 12_345_678, 12_345_679), (2, 2, 2.01)],
)
def test_a_number_is_marked_against_its_value_and_its_answer_is_accepted(cost, right, wrong):
    hg = hgviz.Hypergraph([["s", "t"]], [cost])
    solved = solve(Scene(hg, "star", sources=("s",), sinks=("t",)))
    shown = exercises.mark_number(solved, "cut", wrong).answer.removeprefix("It is ").rstrip(".")
    guesses = cost, right, float(shown.replace(",", "").replace("−", "-")), wrong
    marks = [exercises.mark_number(solved, "cut", guess).right for guess in guesses]
    assert marks == [True, True, True, False]


def test_a_cut_that_costs_nothing_has_no_excess():
    hg = hgviz.Hypergraph([["s", "a"], ["t", "b"]])
    assert filled("{{excess}}", solve(Scene(hg, sources=("s",), sinks=("t",), eps=0.1))) == "0 %"


def test_a_prediction_may_be_typed_as_the_lessons_print_it():
    typed = "1,500", "14.3 %", "2,5", "3/4"
    assert list(map(exercises.typed_prediction, typed)) == [1500, 14.3, 2.5, 0.75]
    with pytest.raises(hgviz.InputError, match="Your answer is"):
        exercises.typed_prediction("nan")
