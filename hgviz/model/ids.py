"""The names of vertices and hyperedges."""

import re
from collections.abc import Container, Iterable
from numbers import Integral

import numpy as np

from hgviz.model.errors import InputError, quote

Id = str | int


def as_id(name: object) -> Id:
    if isinstance(name, str):
        return str(name)
    if type(name) is int or (isinstance(name, Integral) and not isinstance(name, bool)):
        return int(name)
    raise InputError(f"{quote(name)} cannot be an id. Ids are strings or integers.")


def typed_id(text: str, ids: Container[Id]) -> Id:
    """The id that typed text means: 7 is the integer 7 where only that exists."""
    number = text not in ids and re.fullmatch(r"0|-?[1-9][0-9]{0,99}", text)
    return int(text) if number and int(text) in ids else text


def id_order(name: Id) -> tuple[bool, Id]:
    """A sort key that copes with strings and integers together."""
    return isinstance(name, str), name


def id_list(names: object, what: str) -> list[Id]:
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(f"{what} must be a list of ids, not {quote(names)}.")
    ids = names.tolist() if isinstance(names, np.ndarray) else list(names)
    if not {str, int}.issuperset(map(type, ids)):
        ids = [as_id(name) for name in ids]
    # A set's own order depends on the hash seed.
    return sorted(ids, key=id_order) if isinstance(names, set | frozenset) else ids
