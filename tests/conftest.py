import gc
import os
from pathlib import Path
from unittest.mock import Mock
from urllib.error import URLError

import pytest
from hypothesis import HealthCheck, settings

# There is a worker for each core, and they start after this line has run.
os.environ.setdefault("OMP_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("HGVIZ_EXAMPLES", 60)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data beside the checkout, which is not part of the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs the reference data in ../shared, which is not distributed")
    return folder


@pytest.fixture
def offline(monkeypatch, tmp_path):
    """scikit-learn's own loader, with an empty cache and a mock in place of the network."""
    monkeypatch.setenv("SCIKIT_LEARN_DATA", str(tmp_path))
    monkeypatch.setattr(
        "sklearn.datasets._base.urlretrieve", mock := Mock(side_effect=URLError("no route"))
    )
    return mock


def pytest_collection_modifyitems(items):
    gc.freeze()  # Or else every full collection walks through all the imported libraries.
    for item in items:
        if item.path.parent.name == "browser" or item.path.name == "test_experiment.py":
            item.add_marker("slow")
