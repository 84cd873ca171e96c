"""What a file says of a vertex or a hyperedge besides its id. `record` is its entry in Extras."""

from collections.abc import Mapping
from typing import Any


def attributes(record: Mapping[str, Any]) -> Mapping[str, Any]:
    found = record.get("attrs")
    return found if isinstance(found, Mapping) else {}


def title_key(record: Mapping[str, Any]) -> str | None:
    """The attribute that is shown in place of the id, if there is one."""
    texts = [k for k, x in attributes(record).items() if isinstance(x, str) and x.strip()]
    return next((k for wanted in ("name", "label") for k in texts if k.lower() == wanted), None)
