import pytest


@pytest.fixture(autouse=True)
def in_a_scratch_folder(monkeypatch, tmp_path):
    """The manual's examples write files."""
    monkeypatch.chdir(tmp_path)
