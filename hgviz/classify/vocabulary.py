"""Texts as a hypergraph: a vertex for each text, and a hyperedge for each word."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer

from hgviz.model.errors import InputError


def word_counts(
    texts: Sequence[str], fewest: float, most: float, limit: int, name: str
) -> tuple[Any, list[str]]:
    """Counts of the `limit` most frequent words among those in `fewest` to `most` of the texts.

    English stop words do not count. On equal counts the word later in the alphabet wins.
    """
    counter = CountVectorizer(stop_words="english")
    try:
        counts, words = counter.fit_transform(texts), counter.get_feature_names_out()
        spread = counts.getnnz(axis=0)
        usable = np.flatnonzero((spread >= fewest) & (spread <= most))
    except ValueError:  # There is no word at all.
        usable = np.arange(0)
    if not len(usable):
        raise InputError(
            f"{name}: no word occurs in at least {max(np.ceil(fewest), 1):.0f} and at most "
            f"{int(most)} of the {len(texts):,} texts, so nothing joins them. Add more texts."
        )
    totals = np.asarray(counts[:, usable].sum(axis=0)).ravel()
    kept = np.sort(usable[np.argsort(totals, kind="stable")[-limit:]])
    return counts[:, kept], words[kept].tolist()
