"""Each limit is refused before the memory is taken: these run with 1 GB to spare, and no more."""

import subprocess
import sys

import pytest

PROGRAM = """
import base64, resource, zlib, pathlib, numpy as np, hgviz
from scipy import sparse
from hgviz.scene.link import from_link
used = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 10**9, used + 10**9))
random = np.random.default_rng(0)
def one(weights): return hgviz.Hypergraph({"big": dict(enumerate(weights))})
def many(count, size):
    at = (np.arange(count * size) % 9973, np.arange(count * size) // size)
    return hgviz.Hypergraph.from_incidence(sparse.coo_array((random.random(count * size), at)))
def file(name, text, size=None):
    with open(name, "w") as out: out.write(text); out.truncate(size)
    return name
def bomb():
    packer = zlib.compressobj(1)
    parts = [packer.compress(bytes(10**7)) for _ in range(20)]
    return "1." + base64.urlsafe_b64encode(b"".join(parts)).decode()
try:
    print(eval(input()))
except hgviz.InputError as error:
    print("refused:", error)
"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")


def capped(expression, folder):
    command = [sys.executable, "-c", PROGRAM]
    return subprocess.check_output(command, input=expression, text=True, cwd=folder)


@pytest.mark.parametrize(
    ("expression", "limit"),
    [
        ("hgviz.read(file('huge.csv', 'edge,vertex', 3 * 10**9))", "200 MB"),
        (r"hgviz.read(file('a.hgr', '1 4000000000\n1 2\n'))", "10,000,000"),
        ("hgviz.Hypergraph.from_incidence(sparse.coo_array((4, 10**10)))", "10,000,000"),
        ("hgviz.reduce(one([1, 2]), 'x*y' + '+0' * 249)", "500"),
        ("from_link(bomb())", "1 MB"),
        ("hgviz.reduce(one(random.random(59)), 'entropy', method='exact')", "1,048,576"),
        ("hgviz.reduce(one(random.random(21)), 'entropy', 0.1, 'discrete')", "1,048,576"),
        ("hgviz.reduce(one(range(1, 3000)), 'entropy')", "1,048,576"),
        ("hgviz.reduce(one([1] * 20_000), 'clique')", "50,000,000"),
        ("hgviz.min_cut(one([1] * 20_000), 'clique', [0], [1], method='classic')", "50,000,000"),
        ("hgviz.reduce(many(100_000, 10), 'entropy', method='exact')", "50,000,000"),
        ("hgviz.reduce(many(100_000, 10), 'entropy', 1e-5, 'continuous')", "50,000,000"),
    ],
)
def test_a_limit_is_refused_by_name(tmp_path, expression, limit):
    printed = capped(expression, tmp_path)
    assert printed.startswith("refused:")
    assert limit in printed


def test_clique_on_20_000_members_builds_no_pairs(tmp_path):
    cut = "hgviz.min_cut(one(range(1, 20_001)), 'clique', [4, 9], [100])"
    printed = capped(
        f"(c := {cut}).value, sorted(c.source_side), c.lower_bound / c.value > 1 - 1e-9", tmp_path
    )
    assert printed.strip() == str((15.0 * (20_000 * 20_001 // 2 - 15), [4, 9], True))
