"""A point for each vertex of a hypergraph that is too large to lay out by its hyperedges."""

from typing import Any

import numpy as np

from hgviz.model.arrays import FloatArray

_EMBEDDED = 2_500  # t-SNE places this many vertices, and each other one goes beside the most alike.


def vertex_map(matrix: Any) -> FloatArray:
    """By t-SNE on the rows of a sparse incidence matrix. It knows no sides and no labels."""
    from sklearn.decomposition import TruncatedSVD
    from sklearn.manifold import TSNE
    from sklearn.metrics import pairwise_distances_argmin
    from sklearn.preprocessing import normalize
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    (n, m), random = matrix.shape, np.random.default_rng(0)
    rows, chosen = normalize(matrix), np.sort(random.permutation(n)[:_EMBEDDED])
    dense = TruncatedSVD(30, random_state=0).fit_transform(rows) if m > 30 else rows.toarray()
    # Equal rows would hide each other, and t-SNE needs two columns that vary.
    dense = np.pad(normalize(dense), ((0, 0), (0, 1)))
    dense += random.normal(scale=0.05, size=dense.shape)
    tsne = TSNE(perplexity=min(30, (len(chosen) - 1) / 3), max_iter=350, angle=0.8, random_state=0)
    with threadpool_limits(1, "openmp"):  # On a busy machine its threads wait for each other.
        points = np.asarray(tsne.fit_transform(dense[chosen]), dtype=np.float64)
    if n <= _EMBEDDED:
        return points
    beside = random.normal(scale=0.01 * np.ptp(points), size=(n, 2))
    return np.asarray(points[pairwise_distances_argmin(dense, dense[chosen])] + beside)
