"""What a file says of a vertex or a hyperedge besides its id. `record` is its entry in Extras."""

from collections.abc import Mapping
from typing import Any

_CHOSEN = "\0title"  # No file has such a key.


def attributes(record: Mapping[str, Any]) -> Mapping[str, Any]:
    found = record.get("attrs")
    return found if isinstance(found, Mapping) else {}


def title_key(record: Mapping[str, Any]) -> str | None:
    """The attribute that is shown in place of the id, if there is one."""
    if (chosen := record.get(_CHOSEN)) is not None:
        return str(chosen) if is_plain(attributes(record).get(chosen)) else None
    texts = [k for k, x in attributes(record).items() if isinstance(x, str) and x.strip()]
    return next((k for wanted in ("name", "label") for k in texts if k.lower() == wanted), None)


def title(record: Mapping[str, Any]) -> str | None:
    key = title_key(record)
    return None if key is None else str(attributes(record)[key]).strip()


def is_plain(value: object) -> bool:
    """Whether it can stand as a name: a number, or text that is not blank."""
    return bool(value.strip()) if isinstance(value, str) else isinstance(value, int | float)


def with_title(records: Mapping[Any, Any], key: str | None) -> Mapping[Any, Any]:
    """For showing, with that attribute as the title. None leaves the choice to `title_key`."""
    if key is None:
        return records
    return {name: {**record, _CHOSEN: key} for name, record in records.items()}
