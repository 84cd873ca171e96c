"""The greedy rule, one line at a time."""

from functools import partial

from hgviz.figures.greedy_step import step_figure
from hgviz.panes.blocks import Blocks, Box, Choice, Controls, Figure, Message, words
from hgviz.panes.browser import THEME
from hgviz.panes.choices import gadgets_scope
from hgviz.views.replay import Replay
from hgviz.views.solved import SolvedScene

_LINES_AHEAD = 30


def steps(solved: SolvedScene, start: int = 1, narrow: bool = False) -> Blocks:
    one = solved.selected

    def after_line(rule: str, replay: Replay, line: int) -> Blocks:
        figure = Figure("steps", partial(step_figure, replay, line, THEME, 340 if narrow else 380))
        said: Blocks = [words(*replay.words(line))]
        if rule != one.method:
            other = f"The gadgets in the other pictures were chosen by the method {one.method}."
            said.append(Message("caption", other))
        if narrow:
            return [Box("controls-row", [Controls("steps")]), Box("column", [figure, *said])]
        return [
            Box("columns", [Box("column", [Controls("steps"), *said]), Box("column", [figure])])
        ]

    def by_line(rule: str) -> Blocks:
        whose = solved.scene.key, one.edge, rule
        replay = solved.memo("replay", whose, lambda: Replay.of(one, rule, solved.scene.eps))
        line = Choice(
            "line",
            "stepper",
            range(1, replay.steps + 1),
            min(start, replay.steps),
            partial(after_line, rule, replay),
            scope=(gadgets_scope(one), rule, replay.steps),
            place="steps",
            most_ahead=_LINES_AHEAD,
            beyond=f"The app has the rest of the {replay.steps:,} lines.",
        )
        return [line]

    rule = Choice(
        "Rule",
        "menu",
        ("discrete", "continuous"),
        one.rule,
        by_line,
        help="The discrete rule stays in the band at the dots, where a cut can fall. "
        "The continuous rule stays in it everywhere between them too.",
        scope=one.rule,
        place="steps",
        most_ahead=1,
        optional="rule",
    )
    return [rule]
