"""A data set to classify, and the one that needs no download."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.datasets import load_digits

from hgviz.classify.labels import UNKNOWN
from hgviz.model.arrays import IntArray
from hgviz.model.errors import InputError, counted

NEIGHBOURS = 15  # the images that join each image in its hyperedge


@dataclass(frozen=True, eq=False)
class Dataset:
    title: str
    matrix: Any  # sparse, vertices by hyperedges: γ at α = 1
    truth: IntArray  # 0, 1, or UNKNOWN for a vertex that can be predicted but not scored
    classes: tuple[str, ...]
    vertices: Sequence[str]
    edges: Sequence[str]
    about: str = ""
    fraction: float = 0.3  # a share of labels, and an α, at which this data is worth a first look
    alpha: float = 1.0

    @property
    def summary(self) -> str:
        sizes = [f"{name}: {(self.truth == i).sum():,}" for i, name in enumerate(self.classes)]
        if blank := (self.truth == UNKNOWN).sum():
            sizes.append(f"no label: {blank:,}")
        return (
            f"{counted(len(self.vertices), 'vertex')} ({', '.join(sizes)}), "
            f"{counted(len(self.edges), 'hyperedge')}, {counted(self.matrix.nnz, 'pin')} "
            f"(memberships). {self.about}"
        )


def digits(first: int = 3, second: int = 8) -> Dataset:
    """scikit-learn's handwritten digits. Each image's hyperedge holds it and its neighbours."""
    if first == second or not {first, second} <= set(range(10)):
        raise InputError(f"Choose two different digits from 0 to 9, not {first} and {second}.")
    pixels, digit = load_digits(return_X_y=True)
    chosen = np.flatnonzero(np.isin(digit, (first, second)))
    n, distance = len(chosen), cdist(pixels[chosen], pixels[chosen])
    # A stable sort, since many distances are equal. The nearest image is the image itself.
    members = np.argsort(distance, axis=1, kind="stable")[:, : NEIGHBOURS + 1]
    near = np.take_along_axis(distance, members, axis=1)
    gamma = np.exp(-((near / near[:, 1:].mean(axis=1, keepdims=True)) ** 2))
    edge = np.repeat(np.arange(n), NEIGHBOURS + 1)
    return Dataset(
        f"Digits: {first} against {second}",
        sparse.csr_array((gamma.ravel(), (members.ravel(), edge)), shape=(n, n)),
        (digit[chosen] == second).astype(np.int64),
        (f"digit {first}", f"digit {second}"),
        [f"image {i}" for i in chosen],
        [f"near {i}" for i in chosen],
        f"Each image is a vertex. A hyperedge holds one image and the {NEIGHBOURS} most like it, "
        "and more similar ones weigh more.",
        fraction=0.05,
        alpha=8.0,
    )
