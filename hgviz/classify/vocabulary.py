"""Texts as a hypergraph: a vertex for each text, and a hyperedge for each word."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import regex
from sklearn.feature_extraction.text import CountVectorizer

from hgviz.model.errors import InputError

# Scripts that put no spaces between words
_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}ー\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]"
_RUNS = regex.compile(rf"([{_UNSPACED}&&\w]+)|([[\w\p{{N}}]--{_UNSPACED}]{{2,}})", regex.VERSION1)


def tokens(text: str) -> list[str]:
    """Words, with their combining marks. Where no spaces part them, each pair of characters."""
    found = []
    for unspaced, word in _RUNS.findall(text):
        letters = regex.findall(r"\X", unspaced) if unspaced else []
        found += list(map("".join, pairwise(letters))) or [word or unspaced]
    return found


def word_counts(
    texts: Sequence[str], fewest: float, most: float, limit: int, name: str
) -> tuple[Any, list[str]]:
    """Counts of the `limit` most frequent words among those in `fewest` to `most` of the texts.

    English stop words do not count. On equal counts the word later in the alphabet wins.
    """
    counter = CountVectorizer(tokenizer=tokens, token_pattern=None, stop_words="english")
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
