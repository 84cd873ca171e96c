"""Labellings to start from. They are only suggestions, so a solver that fails just gives none."""

import warnings
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import lobpcg

from hgviz.cuts.terminals import incidence_graph
from hgviz.model.arrays import FloatArray, IntArray, sum_by
from hgviz.partitions.problem import UNPLACED, Problem, ratio

_DENSE = 400  # vertices or hyperedges up to which all singular vectors are found
_FEWEST_VECTORS = 4  # Even for two sides, the best sweep is not always along the first.
_ROWS_PER_VECTOR = 5  # LOBPCG needs at least this many.
_CLUSTERINGS, _KMEANS_ROUNDS = 6, 20  # k-means depends on its seed, and need only give a start.
_RESTART = 0.1  # the chance that a step of the walk goes back to the terminals
_WALK_STEPS = 30  # All but 4 % of walks restart within so many.
_NOISE = 1e-12  # what rounding may leave of a zero, beside numbers of about 1
# On sparse data the leading eigenvalues lie close together, and a looser solve mixes their vectors.
_TOLERANCE, _ITERATIONS = 1e-5, 300
_NEARLY_EQUAL = 1.1  # Eigenvalues of the Laplacian within this factor of the least count as equal.
_ANGLES = 8  # in half a turn, so a sweep is at most 11° off the best direction in a plane


def starts(problem: Problem, random: np.random.Generator) -> Iterator[IntArray]:
    """Each keeps the terminals on their sides, and leaves no side empty."""
    k, (distance, nearest) = problem.sides, _far_seeds(problem)
    values, vectors = _eigenvectors(problem, max(k, _FEWEST_VECTORS), random)
    reach = [] if problem.free.all() else [_personalised_pagerank(problem)]
    if k == 2:
        ranks = [*vectors.T, *(r[:, 1] - r[:, 0] for r in reach), distance]
        ranks += _rotations(values, vectors)
        yield from (_sweep_cut(problem, rank) for rank in ranks)
        return
    found = [r.argmax(axis=1) for r in reach] + [nearest]
    for labels in [*found, *_clusterings(vectors, k, random)]:
        yield _repaired(problem, labels)


def whole_parts(problem: Problem) -> IntArray | None:
    """Sides that cut nothing, if there are enough connected parts.

    A part goes with its terminals. The others are shared out among the sides that have no
    terminal, the largest first.
    """
    parts, fixed = problem.parts, ~problem.free
    volume = sum_by(parts, problem.volume, 0)
    side = np.full(len(volume), UNPLACED)
    side[parts[fixed]] = problem.fixed[fixed]
    if (side[parts[fixed]] != problem.fixed[fixed]).any():
        return None  # A part holds terminals of two sides.
    load = np.zeros(problem.sides)
    load[problem.fixed[fixed]] = np.inf
    for part in np.argsort(-volume, kind="stable"):
        if side[part] == UNPLACED:
            side[part] = load.argmin()
            load[side[part]] += volume[part]
    enough = len(np.unique(side)) == problem.sides and problem.meets_the_floor(side[parts])
    return side[parts] if enough else None


def _far_seeds(problem: Problem) -> tuple[FloatArray, IntArray]:
    """The start that needs no solver: a seed for each side, each far from those before.

    Returns each vertex's distance from the first seed, and the number of its nearest seed.
    """
    n, graph = len(problem.fixed), incidence_graph(problem.pins, len(problem.fixed))

    def steps(seed: int) -> FloatArray:
        return np.asarray(np.minimum(dijkstra(graph, False, seed, unweighted=True)[:n], 2 * n))

    first = least = steps(int(steps(0).argmax()))
    nearest = np.zeros(n, dtype=np.int64)
    if problem.sides <= 2:  # Two sides come from a sweep, which needs only the distances.
        return first, nearest
    for side in range(1, problem.sides):
        distance = steps(int(least.argmax()))
        nearest[distance < least], least = side, np.minimum(least, distance)
    return first, nearest


def _eigenvectors(
    problem: Problem, count: int, random: np.random.Generator
) -> tuple[FloatArray, FloatArray]:
    """The least eigenvalues of the normalised Laplacian but for its 0, and their [vertex, vector].

    The vectors are the leading singular vectors of the normalised incidence matrix.
    """
    root = np.sqrt(problem.volume)
    inverse = ratio(np.ones(len(root)), root)[:, None]
    matrix = csr_array(problem.scaled_incidence.multiply(inverse))
    first = root[:, None] / (np.linalg.norm(root) or 1)
    count = min(count, min(matrix.shape) - 1)

    def deflated(block: FloatArray) -> FloatArray:
        return np.asarray(matrix @ (matrix.T @ block) - first @ (first.T @ block))

    try:
        with warnings.catch_warnings(action="ignore"):
            if len(root) <= max(_DENSE, _ROWS_PER_VECTOR * count):
                values, vectors = eigh(deflated(np.eye(len(root))))
            elif matrix.shape[1] <= _DENSE:
                shared = matrix.T @ first
                values, of_edges = eigh((matrix.T @ matrix).toarray() - shared @ shared.T)
                values, vectors = values[-count - 1 :], matrix @ of_edges[:, -count - 1 :]
                vectors = ratio(vectors, np.linalg.norm(vectors, axis=0))
            else:
                guess = random.normal(size=(len(root), count))
                values, vectors = lobpcg(deflated, guess, tol=_TOLERANCE, maxiter=_ITERATIONS)
    except (np.linalg.LinAlgError, ValueError):
        return np.zeros(0), np.zeros((len(root), 0))
    leading = np.argsort(values, kind="stable")[::-1][:count]
    return 1 - values[leading], np.asarray(np.nan_to_num(vectors[:, leading] * inverse))


def _rotations(values: FloatArray, vectors: FloatArray) -> Iterator[FloatArray]:
    """Mixtures of the leading vectors, where their eigenvalues are equal.

    Any mixture is then an eigenvector too, and the solver's choice is arbitrary. On a square grid
    it may run from corner to corner, where the best cut runs from side to side.
    """
    equal = np.flatnonzero(values <= _NEARLY_EQUAL * values[:1].max(initial=0) + _NOISE)
    angles = [np.pi * i / _ANGLES for i in range(1, _ANGLES) if 2 * i != _ANGLES]
    for one, other in combinations(equal, 2):
        for angle in angles:
            yield np.cos(angle) * vectors[:, one] + np.sin(angle) * vectors[:, other]


def _personalised_pagerank(problem: Problem) -> FloatArray:
    """[vertex, side]: how much of a walk that keeps restarting at the side's terminals is there."""
    volume = problem.volume[:, None]
    seeds = (problem.fixed[:, None] == np.arange(problem.sides)).astype(np.float64)
    reach = seeds = ratio(seeds, (seeds * volume).sum(axis=0))
    for _ in range(_WALK_STEPS):
        stepped = ratio(problem.scaled_incidence @ (problem.scaled_incidence.T @ reach), volume)
        reach = _RESTART * seeds + (1 - _RESTART) * stepped
    return reach


def _sweep_cut(problem: Problem, rank: FloatArray) -> IntArray:
    """The best of all two-sided splits at a threshold of `rank`, under the true g."""
    pins, fixed, n = problem.pins, problem.fixed, len(rank)
    middle = np.median(rank)
    if (rank - middle)[fixed == 0].sum() > (rank - middle)[fixed == 1].sum():
        rank = -rank
    end = np.select([fixed == 0, fixed == 1], [-1, 1])  # The terminals go to the two ends.
    order = np.lexsort((rank, end))
    place = np.argsort(order)
    by_place = np.argsort(pins.edge * n + place[pins.vertex])
    # Shares of T, so that a light hyperedge keeps its digits after heavy ones.
    share = np.cumsum((pins.gamma / pins.totals[pins.edge])[by_place])
    x = np.clip(share - np.r_[0, share][pins.starts[pins.edge]], 0, 1) * pins.totals[pins.edge]
    costs = problem.cost(pins.edge, x, pins.totals[pins.edge] - x)
    costs[pins.starts[1:][pins.sizes > 0] - 1] = 0
    cut = np.cumsum(sum_by(place[pins.vertex[by_place]], np.diff(costs, prepend=0), n))[:-1]
    below, above = (
        np.cumsum(problem.volume[order])[:-1],
        np.cumsum(problem.volume[order[::-1]])[-2::-1],
    )
    # Rounding must not make a side of almost no volume look free.
    cut = np.maximum(cut, 0) + _NOISE * costs.max(initial=0)
    least, most = max((fixed == 0).sum(), 1), n - max((fixed == 1).sum(), 1)
    score = ratio(cut, below) + ratio(cut, above) + problem.penalty(below) + problem.penalty(above)
    size = least + np.argmin(score[least - 1 : most])
    return np.asarray(place >= size, dtype=np.int64)


def _clusterings(vectors: FloatArray, k: int, random: np.random.Generator) -> Iterator[IntArray]:
    """k-means on the vertices' directions, from several seeds."""
    from scipy.cluster.vq import kmeans2  # Few need it, and it is slow to load.

    if not vectors.size:
        return
    for trial in range(_CLUSTERINGS):
        points = vectors[:, : k - 1 + trial % 2]
        points = np.c_[points, np.full(len(points), np.sqrt(np.mean(points**2)))]
        points = ratio(points, np.linalg.norm(points, axis=1, keepdims=True))
        try:
            with warnings.catch_warnings(action="ignore"):
                labels = kmeans2(points, k, _KMEANS_ROUNDS, minit="++", seed=random)[1]
        except (ValueError, IndexError):  # fewer distinct points than sides
            continue
        yield labels.astype(np.int64)


def _repaired(problem: Problem, labels: IntArray) -> IntArray:
    """With the sides renumbered to suit the terminals, those put in place, and none left empty."""
    from scipy.optimize import linear_sum_assignment

    k, terminal = problem.sides, ~problem.free
    votes = np.bincount(labels[terminal] * k + problem.fixed[terminal], minlength=k * k).reshape(
        k, k
    )
    labels = np.where(terminal, problem.fixed, linear_sum_assignment(-votes)[1][labels])
    for side in np.setdiff1d(np.arange(k), labels):
        sizes = np.bincount(labels, minlength=k)
        labels[np.argmax(sizes[labels] * problem.free)] = side
    return labels
