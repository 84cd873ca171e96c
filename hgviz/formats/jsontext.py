"""JSON, without what Python's parser lets through."""

import json
import re
from collections import Counter
from typing import Any

from hgviz.formats.text import encode
from hgviz.model.errors import InputError, quote

MAX_DEPTH = 100  # far below the depth at which copying or writing a document would fail


def parse_json(text: str, name: str) -> Any:
    """A document. Repeated keys, half characters and numbers that round to 0 are refused."""

    def record(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        made = dict(pairs)
        if len(made) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(f"{name}: one record has the key {quote(key)} twice. Keep one.")
        return made

    def number(digits: str) -> float:
        value = float(digits)
        if value == 0 and re.match(r"[^eE]*[1-9]", digits):
            raise InputError(f"{name}: the number {digits[:30]} is too small to hold. Scale it up.")
        return value

    try:
        document = json.loads(text, object_pairs_hook=record, parse_float=number)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            encode(json.dumps(document, ensure_ascii=False), name)
    except json.JSONDecodeError as error:
        if not text.strip():
            raise InputError(f"{name} is empty, so it is not valid JSON.") from None
        if error.msg == "Extra data" and text[error.pos] == "{" and error.colno == 1:
            raise InputError(
                f"{name} seems to be JSON Lines, with a record on each line, which hgviz does not "
                "read. Convert it to a JSON list of records, as `jq -s .` does, or to CSV."
            ) from None
        ended = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it ends too early. The file was cut short" if ended else error.msg.lower()
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON: {cause}.") from None
    except RecursionError:
        raise _too_deep(name) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{name} holds a number with thousands of digits. Shorten it.") from None
    return document


def check_depth(document: object, name: str) -> None:
    level: list[Any] = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_DEPTH):
        level = [
            child
            for parent in level
            for child in (parent.values() if isinstance(parent, dict) else parent)
            if type(child) in (dict, list)
        ]
        if not level:
            return
    raise _too_deep(name)


def _too_deep(name: str) -> InputError:
    return InputError(f"{name} is nested more than {MAX_DEPTH} levels deep. Flatten it.")
