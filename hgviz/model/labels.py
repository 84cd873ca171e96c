"""The names by which vertices and hyperedges are shown."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from hgviz.model.attributes import title
from hgviz.model.ids import Id


def labels(ids: Iterable[Id], records: Mapping[Id, Any] | None = None) -> dict[Id, str]:
    """A distinct label for each id. Where both 2 and "2" exist, the string gets its quotes.

    With the `records` of a hypergraph's Extras, a name or label there stands in for the id.
    """
    shown = {name: str(name) for name in ids}
    taken = set(shown.values())
    for name in [str(number) for number in shown if isinstance(number, int)]:
        if name in shown:
            while shown[name] in taken:
                shown[name] = f'"{shown[name]}"'
    if records:
        titles = {name: title(records.get(name, {})) or shown[name] for name in shown}
        uses = Counter(titles.values())
        return {
            k: t if uses[t] == 1 or t == shown[k] else f"{t} ({shown[k]})"
            for k, t in titles.items()
        }
    return shown
