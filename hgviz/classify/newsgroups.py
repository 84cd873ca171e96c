"""Two groups of 20 Newsgroups as the paper's hypergraph."""

import io
import lzma
import re
import socket
import tarfile
import threading
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from http.client import HTTPException
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.datasets import fetch_20newsgroups
from sklearn.feature_extraction.text import TfidfTransformer

from hgviz.classify.dataset import Dataset
from hgviz.classify.vocabulary import word_counts
from hgviz.formats.files import read_bytes
from hgviz.formats.text import check_bytes
from hgviz.model.errors import InputError, quote

PAPER = ("rec.motorcycles", "sci.space")
SILENCE, DEADLINE = 15, 600  # seconds that a download may wait for a byte, and take in all
# The paper's recipe drops short documents, and words that are in too few or too many of the rest.
_MIN_WORDS = 20
_MIN_SHARE, _MAX_SHARE = 0.002, 0.03
_GROUPS_LISTED = 20  # in a message: enough for all of 20 Newsgroups

Corpus = dict[str, list[tuple[str, str]]]  # each group's documents, as (file name, text)
_Files = Iterable[tuple[str, bytes]]  # (path, content)
_DAMAGED = (
    *(tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError),
    *(OSError, EOFError, RuntimeError),  # The last is a zip file's password or unknown method.
)


def newsgroups(corpus: Corpus, groups: Sequence[str] | None = None, words: int = 200) -> Dataset:
    """The paper's recipe. Its own two groups give 1,852 documents, 200 words and 8,723 pins."""
    groups = tuple(groups or default_groups(corpus))
    if missing := [group for group in groups if group not in corpus]:
        raise InputError(f"There is no group {quote(missing[0])}. Choose from {_listed(corpus)}.")
    if len(set(groups)) == 1:
        raise InputError(f"Both groups are {quote(groups[0])}. Choose two different ones.")
    documents = [
        (side, f"{group}/{name}", plain)
        for side, group in enumerate(groups)
        for name, text in corpus[group]
        if len((plain := _plain(text)).split()) >= _MIN_WORDS
    ]
    n, title = len(documents), " against ".join(groups)
    texts = [plain for _, _, plain in documents]
    counts, edges = word_counts(texts, _MIN_SHARE * n, _MAX_SHARE * n, words, title)
    kept = np.flatnonzero(counts.getnnz(axis=1))
    truth = np.array([documents[i][0] for i in kept])
    if empty := [group for side, group in enumerate(groups) if side not in truth]:
        raise InputError(
            f"{quote(empty[0])} has no document of {_MIN_WORDS} words or more that uses one of "
            f"the {len(edges)} chosen words. Choose another group."
        )
    about = (
        "Each document is a vertex. Each word is a hyperedge that holds the documents using it, "
        "weighted by tf-idf."
    )
    matrix = sparse.csr_array(TfidfTransformer().fit_transform(counts[kept]))
    return Dataset(title, matrix, truth, groups, [documents[i][1] for i in kept], edges, about)


def default_groups(corpus: Corpus) -> Sequence[str]:
    """The paper's groups if the corpus has them, and else its first two."""
    return PAPER if corpus.keys() >= set(PAPER) else list(corpus)[:2]


def _plain(text: str) -> str:
    spelled = re.sub(r"[0-9]+", " num ", text).replace("$", " dollar ")
    return re.sub("[^a-z]", " ", spelled.lower())


def fetch(download: bool) -> Corpus:
    """All twenty groups through scikit-learn, which keeps a copy after the first download."""
    try:
        found = (
            _download() if download else fetch_20newsgroups(subset="all", download_if_missing=False)
        )
    except (HTTPException, *_DAMAGED) as error:
        if not download:
            raise InputError("20 Newsgroups has not been downloaded yet.") from None
        raise InputError(
            f"20 Newsgroups could not be downloaded ({getattr(error, 'reason', error)}). Without "
            "a network, use a copy of its archive, the digits, or your own texts."
        ) from None
    paths = ("/".join(Path(name).parts[-2:]) for name in found.filenames)
    texts = (text.encode("latin-1", "replace") for text in found.data)
    return _corpus(zip(paths, texts, strict=True), "20 Newsgroups")


def _download() -> Any:
    """scikit-learn takes no timeout. So sockets get one by default, and a thread is waited for."""
    result: Future[Any] = Future()

    def run() -> None:
        try:
            result.set_result(fetch_20newsgroups(subset="all", n_retries=1))
        except Exception as error:
            result.set_exception(error)

    before = socket.getdefaulttimeout()
    socket.setdefaulttimeout(SILENCE)
    try:
        threading.Thread(target=run, daemon=True).start()
        return result.result(DEADLINE)
    except TimeoutError:
        raise OSError("the server did not answer in time") from None
    finally:
        socket.setdefaulttimeout(None if before == SILENCE else before)  # Downloads may overlap.


def read_corpus(path: Path) -> Corpus:
    """A folder or an archive with one file for each document, in a folder named after its group."""
    if not path.is_dir():
        return unpack(read_bytes(path), path.name)
    files = (file for file in sorted(path.rglob("*")) if file.is_file())
    named = ((file.relative_to(path).as_posix(), file) for file in files)
    return _corpus(((at, read_bytes(file)) for at, file in named if _is_document(at)), str(path))


def unpack(data: bytes, name: str) -> Corpus:
    """The corpus in a tar or zip archive, read in memory."""
    try:
        return _corpus(_members(data, f"{name}, unpacked,"), name)
    except _DAMAGED:
        raise InputError(
            f"{name} is not a tar or zip archive, or is damaged or has a password. "
            "Use an archive such as 20news-bydate.tar.gz."
        ) from None


def _members(data: bytes, name: str) -> Iterator[tuple[str, bytes]]:
    """Sizes are checked before anything is unpacked."""
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            check_bytes(sum(entry.file_size for entry in zipped.infolist()), name)
            for entry in zipped.infolist():
                if not entry.is_dir():
                    with zipped.open(entry) as stream:
                        yield entry.filename.replace("\\", "/"), stream.read(entry.file_size)
        return
    with tarfile.open(fileobj=io.BytesIO(data), errors="replace") as tar:
        size = 0
        for member in tar:
            size += member.size + tarfile.BLOCKSIZE
            check_bytes(size, name)
            if member.isfile() and (content := tar.extractfile(member)):
                yield member.name, content.read()


def _is_document(path: str) -> bool:
    parts = PurePosixPath(path).parts
    return len(parts) > 1 and not any(re.match(r"\.[^.]|__MACOSX", part) for part in parts)


def _corpus(files: _Files, name: str) -> Corpus:
    """In an order that is the same for the loader, a folder and an archive, as the draws are."""
    found, size = [], 0
    for path, content in files:
        check_bytes(size := size + len(content), name)
        if _is_document(path):
            found.append((*PurePosixPath(path).parts[-2:], content.decode("latin-1")))
    corpus: Corpus = {}
    seen: Counter[tuple[str, str]] = Counter()
    for group, file, text in sorted(found):
        seen[group, file] += 1
        copy = seen[group, file]
        corpus.setdefault(group, []).append((file if copy == 1 else f"{file} ({copy})", text))
    if len(corpus) < 2:
        raise InputError(
            f"{name} holds {f'only the group {_listed(corpus)}' if corpus else 'no group'}. It "
            "needs a folder for each of two groups or more, with one file for each document."
        )
    return corpus


def _listed(corpus: Corpus) -> str:
    names = ", ".join(map(quote, list(corpus)[:_GROUPS_LISTED]))
    return f"{names}, …" if len(corpus) > _GROUPS_LISTED else names
