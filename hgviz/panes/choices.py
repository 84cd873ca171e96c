"""The usual kinds of `Choice`, and following a reader's choices through a pane."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from hgviz.panes.blocks import Block, Blocks, Box, ByScreen, Choice, Screen, or_why_not
from hgviz.views.formatting import page_range, which
from hgviz.views.selected import SelectedEdge


def tolerance(steps: Iterable[float], default: float, show: Callable[[float], Blocks]) -> Choice:
    def label(eps: float) -> str:
        return f"{eps:.15g}"

    by_label = {label(eps): eps for eps in (*steps, default)}
    return Choice("ε", "slider", sorted(by_label.values()), default, show, label)


def toggle(name: str, default: bool, show: Callable[[bool], Blocks], **options: Any) -> Choice:
    """A handout shows the default alone, unless `most_ahead` says otherwise."""

    def label(on: bool) -> str:
        return "on" if on else "off"

    options = {"most_ahead": 1, "scope": default} | options
    return Choice(name, "toggle", (False, True), default, show, label, **options)


def pager(
    name: str, count: int, size: int, show: Callable[[range], Blocks], **options: Any
) -> Choice:
    """`show` is given the numbers of the things on a page.

    A handout has no pager. It shows the first `most_ahead` pages, one below another.
    """

    def label(page: int) -> str:
        return which(page_range(page, size, count), count).split(" of ")[0]

    def branch(page: int) -> Blocks:
        return show(page_range(page, size, count))

    pages = range(1, max(1, -(-count // size)) + 1)
    options.setdefault("most_ahead", 1)
    return Choice(name, "pager", pages, 1, branch, label, **options)


def gadgets_scope(selected: SelectedEdge) -> Hashable:
    """The scope of a control that starts again for another hyperedge, or for other gadgets."""
    return selected.edge, *selected.members, selected.count


@dataclass
class Follower:
    """Takes one branch of every choice. web/handout.js does the same in a handout."""

    value_of: Callable[[Choice], Any]
    screen: Screen

    def follow(self, blocks: Blocks) -> Blocks:
        """The blocks on show. A `Choice` is left standing before its branch, as its control."""
        return [shown for block in blocks for shown in self._follow(block)]

    def _follow(self, block: Block) -> Blocks:
        match block:
            case Choice():
                return [block, *self.follow(block.shows(self.value_of(block)))]
            case ByScreen(branch):
                return self.follow(or_why_not(lambda: branch(self.screen)))
            case Box():
                return [replace(block, blocks=self.follow(block.blocks))]
        return [block]


def unboxed(blocks: Blocks) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Box):
            yield from unboxed(block.blocks)
        else:
            yield block
