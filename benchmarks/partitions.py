"""`balanced_cut`: its speed, and its quality beside HyperNetX's spectral clustering."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import connected_components

import hgviz
from benchmarks.timing import Row, seconds
from benchmarks.workloads import paper, planted
from hgviz.classify.newsgroups import PAPER, fetch, newsgroups, read_corpus

OTHER_GROUPS = (
    ("sci.med", "sci.crypt"),
    ("rec.sport.hockey", "talk.politics.mideast"),
    ("comp.graphics", "rec.autos"),
    ("comp.graphics", "rec.sport.baseball", "sci.space", "talk.politics.guns"),
)


def accuracy(sides: list[frozenset[int]], truth: np.ndarray) -> float:
    """Under the best matching of sides to classes. An unplaced vertex counts as wrong."""
    table = np.array([np.bincount(truth[list(s)], minlength=truth.max() + 1) for s in sides])
    return table[linear_sum_assignment(-table)].sum() / len(truth)


def speed(corpus: Path | None) -> Iterator[Row]:
    matrix, *ends = paper(corpus)
    hg = hgviz.Hypergraph.from_incidence(matrix)
    works = partial(hgviz.balanced_cut, hg, "entropy"), partial(hgviz.min_cut, hg, "entropy", *ends)
    yield Row("The paper's hypergraph, balanced, `entropy`", "our `min_cut`", *seconds(*works))
    large, small = (hgviz.Hypergraph.from_incidence(planted(n)[0]) for n in (100_000, 10_000))
    times = seconds(*(partial(hgviz.balanced_cut, hg, "star") for hg in (large, small)), repeat=3)
    yield Row("Planted, 100,000 pins, balanced, `star`", "10,000 pins", *times)


def contacts(path: Path) -> tuple[sparse.csc_array, np.ndarray]:
    """A SocioPatterns file of `time i j class class`. Each group that met is one hyperedge."""
    met, group = defaultdict(nx.Graph), {}
    for time, i, j, *classes in map(str.split, path.read_text().splitlines()):
        if "Teachers" not in classes:
            met[time].add_edge(i, j)
            group.update(zip((i, j), classes, strict=True))
    edges = sorted({tuple(sorted(c)) for graph in met.values() for c in nx.find_cliques(graph)})
    number = {person: v for v, person in enumerate(group)}
    at = np.transpose([(number[v], e) for e, edge in enumerate(edges) for v in edge])
    truth = np.unique(list(group.values()), return_inverse=True)[1]
    return sparse.csc_array((np.ones(at.shape[1]), tuple(at))), truth


def by_hypernetx(matrix: sparse.csc_array, k: int) -> list[frozenset[int]]:
    """It needs a connected hypergraph, so it gets the largest part."""
    import hypernetx
    import pandas

    pins = sparse.coo_array(matrix)
    part = connected_components(matrix @ matrix.T)[1]
    frame = pandas.DataFrame({"edge": pins.col, "node": pins.row, "gamma": pins.data})
    frame = frame[part[pins.row] == np.bincount(part).argmax()]
    hg = hypernetx.Hypergraph(frame, edge_col="edge", node_col="node", cell_weight_col="gamma")
    clusters = hypernetx.algorithms.spec_clus(hg, k, weights=True)
    return [frozenset(map(int, side)) for side in clusters.values()]


def with_and_without_a_floor(cases: dict[str, tuple[sparse.csc_array, np.ndarray, str]]) -> None:
    print("| Data | Sides | Accuracy at balance 0 | At 0.25 | Time at 0.25, against 0 |")
    print("|---" * 5 + "|")
    for name, (matrix, truth, g) in cases.items():
        hg, k = hgviz.Hypergraph.from_incidence(matrix), truth.max() + 1
        works = [partial(hgviz.balanced_cut, hg, g, k, balance=balance) for balance in (0, 0.25)]
        without, with_floor = (accuracy(list(work().sides.values()), truth) for work in works)
        before, after = seconds(*works, repeat=3)
        print(
            f"| {name} | {k} | {without:.3f} | {with_floor:.3f} | {after / before:.2f} |",
            flush=True,
        )


def quality(corpus: Path | None, schools: list[Path], floors: bool) -> None:
    texts = read_corpus(corpus) if corpus else fetch(download=True)
    cases = {}
    for groups in filter(lambda groups: set(groups) <= set(texts), (PAPER, *OTHER_GROUPS)):
        data = newsgroups(texts, groups, 200 if len(groups) == 2 else 600)
        cases[", ".join(groups)] = data.matrix, data.truth, "entropy"
    cases |= {path.stem: (*contacts(path), "entropy") for path in schools}
    matrix = planted(100_000)[0]
    used = np.flatnonzero(matrix.sum(axis=1))
    cases["Planted, 100,000 pins, `star`"] = matrix[used], 2 * used // matrix.shape[0], "star"
    if floors:
        return with_and_without_a_floor(cases)
    print("| Data | Sides | Normalised cut | `spec_clus` | Accuracy | `spec_clus` |")
    print("|---" * 6 + "|")
    for name, (matrix, truth, g) in cases.items():
        hg, k = hgviz.Hypergraph.from_incidence(matrix), truth.max() + 1
        both = [list(hgviz.balanced_cut(hg, g, k).sides.values())]
        both.append(by_hypernetx(matrix, k))
        # With every vertex a terminal, the package only prices the sides.
        cuts = (hgviz.balanced_cut(hg, g, dict(enumerate(s))).normalized_cut for s in both)
        cells = itertools.chain(
            (f"{c:.4f}" for c in cuts), (f"{accuracy(s, truth):.3f}" for s in both)
        )
        print(f"| {name} | {k} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    import argparse

    parser = argparse.ArgumentParser(description="Print the table of docs/partitions.md.")
    parser.add_argument("corpus", nargs="?", type=Path, help="20 Newsgroups; else it is downloaded")
    parser.add_argument("--contacts", nargs="+", type=Path, default=[], help="SocioPatterns files")
    parser.add_argument("--balance", action="store_true", help="compare balance 0.25 with 0")
    options = parser.parse_args()
    quality(options.corpus, options.contacts, options.balance)
