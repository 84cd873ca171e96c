"""The user's own table of texts and labels."""

import unicodedata
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from sklearn.feature_extraction.text import TfidfTransformer

from hgviz.classify.dataset import Dataset
from hgviz.classify.labels import UNKNOWN
from hgviz.classify.vocabulary import word_counts
from hgviz.formats.cells.spreadsheet import Row, read_rows, to_csv
from hgviz.formats.tables.words import key
from hgviz.formats.text import as_text
from hgviz.model.arrays import BoolArray, IntArray
from hgviz.model.errors import InputError, LimitError, counted, quote

MAX_TEXTS = 20_000
MAX_WORDS = 2_000
_COLUMNS = {
    "text": ("text", "texts", "document", "message", "review", "sentence", "body", "content"),
    "label": ("label", "labels", "class", "category", "group", "target", "sentiment", "topic"),
}
_HEADER_ROWS = 20  # are searched for the header, since titles may stand above it
_NEVER_TOO_COMMON = 20  # texts. A small table cannot spare the words that half of it shares.
_NAME_LENGTH = 40  # characters
_LABELS_LISTED = 4  # in a message: enough to show a misspelt one beside the two that were meant


@dataclass(frozen=True, eq=False)
class Texts:
    data: Dataset
    rows: list[list[str]]  # the header first
    text_column: int
    label_column: int
    warnings: tuple[str, ...]

    def origins(self, tied: BoolArray, method: str) -> list[str]:
        """Where each row's label comes from, and any reason to doubt it."""
        wordless = np.diff(self.data.matrix.indptr) == 0
        reasons = [self.data.truth != UNKNOWN, wordless, tied]
        words = ["given", "a guess: no shared word", f"{method} (tied)"]
        return list(map(str, np.select(reasons, words, method)))

    def filled(self, labels: IntArray, tied: BoolArray, method: str) -> bytes:
        """The table as CSV, with its blank labels filled in and a column that says by what."""
        (header, *rows), at = self.rows, self.label_column
        body = (
            [*row[:at], self.data.classes[label], *row[at + 1 :], origin]
            for row, label, origin in zip(rows, labels, self.origins(tied, method), strict=True)
        )
        return to_csv([[*header, "label from"], *body])


def read_texts(content: bytes | str, name: str) -> Texts:
    """A table with the columns `text` and `label`. Every row is kept, whatever its words."""
    decoded, warnings = as_text(content, name)
    header, body, (text, label) = _layout(
        read_rows(unicodedata.normalize("NFC", decoded), name), name
    )
    if len(body) > MAX_TEXTS:
        raise LimitError(
            f"{name} has {len(body):,} texts, and the limit is {MAX_TEXTS:,}. Use a part of it, or "
            "hgviz.CutClassifier in Python."
        )
    width = len(header.cells)
    # Even a blank cell too many counts: `rain, sun,` would otherwise get the label "sun".
    if too_wide := [row for row in body if len(row.cells) > width]:
        row = too_wide[0]
        raise InputError(
            f"{name}, line {row.line}: the row has {len(row.cells)} cells, but the header has "
            f"{width}. Put quotes around a text that contains the column separator."
        )
    rows = [(row.cells + [""] * width)[:width] for row in body]
    labels = [row[label] for row in rows]
    classes = _classes(labels, [row.line for row in body], name)
    texts = [row[text] for row in rows]
    # A word must join two texts, and says little if it is in most of them.
    most = max(len(rows) / 2, _NEVER_TOO_COMMON)
    counts, words = word_counts(texts, 2, most, MAX_WORDS, name)
    data = Dataset(
        name,
        sparse.csr_array(TfidfTransformer().fit_transform(counts)),
        np.array([classes.index(given) if given else UNKNOWN for given in labels]),
        classes,
        [f"{i}: {_opening(text)}" for i, text in enumerate(texts, 1)],
        words,
        "Each text is a vertex. Each word is a hyperedge that holds the texts using it, weighted "
        "by tf-idf.",
    )
    if alone := int((counts.getnnz(axis=1)[data.truth == UNKNOWN] == 0).sum()):
        warnings += (
            f"{name}: no word joins {counted(alone, 'unlabelled text')} to any other, so "
            f"{'its label is a guess' if alone == 1 else 'their labels are guesses'}.",
        )
    return Texts(data, [header.cells, *rows], text, label, warnings)


def _opening(text: str) -> str:
    """The first words on one line, to name a vertex. Only the start of a long text is split."""
    return " ".join(text[: 5 * _NAME_LENGTH].split())[:_NAME_LENGTH]


def _layout(rows: list[Row], name: str) -> tuple[Row, list[Row], list[int]]:
    """The header, which a title may precede, the rows below it, and the two columns."""
    for i, row in enumerate(rows[:_HEADER_ROWS]):
        keys = [key(cell) for cell in row.cells]
        found = [[keys.index(n) for n in names if n in keys] for names in _COLUMNS.values()]
        if all(found):
            return row, rows[i + 1 :], [columns[0] for columns in found]
    start = f"Line {rows[0].line} has {', '.join(map(quote, rows[0].cells[:6]))}." if rows else ""
    raise InputError(
        f'{name} needs a header row with the columns "text" and "label". {start or "It is empty."}'
    )


def _classes(labels: list[str], lines: list[int], name: str) -> tuple[str, str]:
    counts = Counter(filter(None, labels))
    ranked = [label for label, _ in counts.most_common()]
    if len(ranked) > 2:
        listed = ", ".join(
            f"{quote(r)} from line {lines[labels.index(r)]}" for r in ranked[:_LABELS_LISTED]
        )
        if len(ranked) > _LABELS_LISTED:
            listed += ", …"
        raise InputError(
            f"{name} has {len(ranked):,} labels ({listed}), and a cut "
            "separates two classes. Use two labels, spelled alike throughout, and leave the cell "
            "blank where one is to be predicted."
        )
    if len(ranked) < 2:
        found = f"only the label {quote(ranked[0])}" if ranked else "no label"
        raise InputError(f"{name} has {found}. Label at least one text of each of two classes.")
    return min(ranked), max(ranked)
