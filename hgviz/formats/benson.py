"""Austin Benson's pair: NAME-nverts.txt has the sizes, and NAME-simplices.txt the members."""

import re

import numpy as np

from hgviz.formats.reading import Fit, Loaded, Source, check_counts, gather, loaded
from hgviz.formats.text import count_lines, decode, numbered_lines
from hgviz.model.arrays import IntArray
from hgviz.model.errors import InputError, quote

EXTENSIONS = ("nverts.txt", "simplices.txt")
_PART = re.compile(r"(nverts|simplices)(?=\.txt(\.gz)?$)", re.IGNORECASE)
_SIZE_CAP = 10**9  # far past the limit on pins, yet low enough that the sum cannot overflow


def fit(source: Source) -> Fit:
    one_each = all(len(line.replace(",", " ").split()) == 1 for line in source.head)
    return Fit.CERTAIN if source.has_extension(EXTENSIONS) and one_each else Fit.NO


def parse(source: Source) -> Loaded:
    sizes_name, members_name = (_PART.sub(part, source.name) for part in ("nverts", "simplices"))
    if sizes_name == members_name:
        raise InputError(f"{source.name} is not named NAME-nverts.txt or NAME-simplices.txt.")
    sizes = _integers(source, sizes_name)
    check_counts(sizes_name, pin=int(np.minimum(sizes, _SIZE_CAP).sum()))
    members = _integers(source, members_name)
    if sizes.sum() != len(members):
        raise InputError(
            f"The sizes in {sizes_name} add up to {sizes.sum():,}, but {members_name} has "
            f"{len(members):,} members. The two files must be of the same data set, and whole."
        )
    vertices, vertex = np.unique(members, return_inverse=True)
    pins = np.repeat(np.arange(len(sizes)), sizes), vertex, np.ones(len(vertex))
    ids = vertices.tolist(), range(1, len(sizes) + 1)
    hg, notes = gather(members_name, ids, pins, np.ones(len(sizes)), lambda i: f"line {i + 1}")
    return loaded(hg, "Benson's pair of files", notes)


def _integers(source: Source, name: str) -> IntArray:
    if (data := source.raw if name == source.name else source.beside(name)) is None:
        raise InputError(f"{source.name} is one of a pair. It needs {name} together with it.")
    text = source.text if name == source.name else decode(data, name)[0]
    check_counts(name, pin=count_lines(text))
    if re.search(r"[^0-9\s]|[0-9]{19}", text):
        number, line = next(
            x for x in numbered_lines(text) if re.search(r"[^0-9\s]|[0-9]{19}", x[1])
        )
        raise InputError(f"{name}, line {number}: {quote(line)} is not a whole number.")
    return np.array(text.split(), dtype=np.int64)
