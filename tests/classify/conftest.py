import numpy as np
import pytest
from scipy import sparse

from hgviz.classify.dataset import Dataset


@pytest.fixture(scope="session")
def small():
    """60 vertices. Each of 16 hyperedges favours one class, in membership and in weight."""
    random, truth = np.random.default_rng(0), np.repeat([0, 1], [36, 24])
    own = truth[:, None] == np.arange(16) % 2
    member = random.random(own.shape) < np.where(own, 0.35, 0.1)
    matrix = member * random.uniform(0.2, 1, own.shape) * np.where(own, 1, 0.5)
    names = [f"v{i}" for i in range(60)], [f"e{i}" for i in range(16)]
    return Dataset("small", sparse.csr_array(matrix), truth, ("a", "b"), *names)
