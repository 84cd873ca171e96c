"""Each limit is refused before the memory is taken: these run with 1 GB to spare, and no more."""

import subprocess
import sys

import pytest

PROGRAM = """
import base64, os, resource, sys, zlib, pathlib, numpy as np, hgviz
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
for expression in sys.stdin:
    if child := os.fork():  # Each has the gigabyte to itself, and all share the imports.
        if os.waitpid(child, 0)[1]: print("crashed", flush=True)
        continue
    try:
        print(eval(expression), flush=True)
    except BaseException as error:
        print("refused:" if isinstance(error, hgviz.InputError) else "fault:", error, flush=True)
    os._exit(0)
"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    folder = tmp_path_factory.mktemp("limits")
    with subprocess.Popen([sys.executable, "-c", PROGRAM], cwd=folder, **pipes) as program:

        def answer(expression):
            print(expression, file=program.stdin, flush=True)
            return program.stdout.readline()

        yield answer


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
def test_a_limit_is_refused_by_name(capped, expression, limit):
    printed = capped(expression)
    assert printed.startswith("refused:")
    assert limit in printed


def test_clique_on_20_000_members_builds_no_pairs(capped):
    cut = "hgviz.min_cut(one(range(1, 20_001)), 'clique', [4, 9], [100])"
    printed = capped(
        f"(c := {cut}).value, sorted(c.source_side), c.lower_bound / c.value > 1 - 1e-9"
    )
    assert printed.strip() == str((15.0 * (20_000 * 20_001 // 2 - 15), [4, 9], True))
