"""The sides as groups: their sizes, what is typical of them, and who is on each."""

from functools import partial

from hgviz.panes.blocks import Blocks, Box, Choice, Controls, DataTable, Markup, table, tag, words
from hgviz.views import groups
from hgviz.views.solved import SolvedScene

_ALL = "all sides"


def summary(solved: SolvedScene) -> list[Markup]:
    rows = solved.memo("sides", solved.scene.key, partial(groups.summary_rows, solved))
    return [Markup(f"<div class='hg-sides'>{table(rows).html}</div>")]


def agreement(solved: SolvedScene) -> Blocks:
    found = groups.agreement(solved)
    return [words(found.words), table(found.rows)] if found else []


def sides(solved: SolvedScene) -> Blocks:
    above = summary(solved)
    terms = [tag("p", groups.explained(solved), "hg-about")]
    present = {side.words: side for side in (solved.sides.sizes if solved.sides else ())}

    def of(name: str) -> Blocks:
        def found(search: str) -> Blocks:
            rows = partial(groups.member_rows, solved, present.get(name), search)
            return [DataTable(rows, name.replace(" ", "-"))]

        box = {"label": "Search", "placeholder": "Search the members", "one_line": True}
        return [Choice("Search", "text", (), "", found, place="members", more=box)]

    which = Choice(
        "Members of",
        "menu",
        [_ALL, *present],
        _ALL,
        of,
        scope=tuple(present),
        place="members",
        most_ahead=1,
        more={"unlabelled": True},
    )
    return [*above, *terms, *agreement(solved), Box("row", [Controls("members")]), which]
