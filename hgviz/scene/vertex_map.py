"""A point for each vertex of a hypergraph that is too large to lay out by its hyperedges."""

from typing import Any

import numpy as np

from hgviz.model.arrays import FloatArray

_EMBEDDED = 2_500  # t-SNE places this many vertices, and each other one goes beside the most alike.
_DIMENSIONS = 30  # t-SNE is quicker, and less noisy, on a few dense columns.
_PERPLEXITY = 30  # scikit-learn's default
_ITERATIONS, _ANGLE = 350, 0.8  # coarser than its defaults, since a page waits for the map
_JITTER = 0.05  # on rows of length 1
_SCATTER = 0.01  # of the map's width, around the most alike vertex


def vertex_map(matrix: Any) -> FloatArray:
    """By t-SNE on the rows of a sparse incidence matrix. It knows no sides and no labels."""
    from sklearn.decomposition import TruncatedSVD
    from sklearn.manifold import TSNE
    from sklearn.metrics import pairwise_distances_argmin
    from sklearn.preprocessing import normalize
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    (n, m), random = matrix.shape, np.random.default_rng(0)
    rows, chosen = normalize(matrix), np.sort(random.permutation(n)[:_EMBEDDED])
    dense = (
        TruncatedSVD(_DIMENSIONS, random_state=0).fit_transform(rows)
        if m > _DIMENSIONS
        else rows.toarray()
    )
    # Equal rows would hide each other, and t-SNE needs two columns that vary.
    dense = np.pad(normalize(dense), ((0, 0), (0, 1)))
    dense += random.normal(scale=_JITTER, size=dense.shape)
    perplexity = min(_PERPLEXITY, (len(chosen) - 1) / 3)  # t-SNE looks at three times as many.
    tsne = TSNE(perplexity=perplexity, max_iter=_ITERATIONS, angle=_ANGLE, random_state=0)
    with threadpool_limits(1, "openmp"):  # On a busy machine its threads wait for each other.
        points = np.asarray(tsne.fit_transform(dense[chosen]), dtype=np.float64)
    if n <= _EMBEDDED:
        return points
    beside = random.normal(scale=_SCATTER * np.ptp(points), size=(n, 2))
    return np.asarray(points[pairwise_distances_argmin(dense, dense[chosen])] + beside)
