"""What the formats that are no tables can say, and a reader could pass over in silence."""

import multiprocessing
import struct

import numpy as np
import pytest
import scipy.io
from scipy import sparse

from hgviz import InputError
from hgviz.formats.files import load
from hgviz.formats.options import AmbiguousFileError, Reading
from tests.formats.examples import saved


def read(data, **options):
    result = load(data, "file", Reading(swap=False, **options))
    hg = result.hypergraph
    return {e: dict(hg.gamma(e)) for e in hg.edges}, " ".join(result.warnings)


def gml(one, other):
    nodes = "".join(
        f'node [ id {i} label "{x}" bipartite {i // 2} ]\n' for i, x in enumerate("abe")
    )
    links = f"edge [ source 0 target 2 {one} ] edge [ source 1 target 2 {other} ]"
    return f"graph [\n{nodes}{links} ]"


def graphml(key):
    nodes = "".join(f'<node id="{x}"><data key="s">{int(x == "e")}</data></node>' for x in "abe")
    return f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="w" {key}><default>5</default></key>
        <key id="s" for="node" attr.name="bipartite" attr.type="int"/>
        <graph edgedefault="directed">{nodes}<edge source="a" target="e"/>
        <edge source="b" target="e"><data key="w">2</data></edge></graph></graphml>"""


GEXF = """<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph>
    <attributes class="node"><attribute id="0" title="type" type="integer"><default>0</default>
    </attribute></attributes>
    <attributes class="edge"><attribute id="1" title="weight" type="double"><default>5</default>
    </attribute></attributes>
    <nodes><node id="a"/><node id="b"/>
    <node id="e"><attvalues><attvalue for="0" value="1"/></attvalues></node></nodes>
    <edges><edge id="0" source="a" target="e"/><edge id="1" source="b" target="e" weight="2"/>
    </edges></graph></gexf>"""


@pytest.mark.parametrize(
    "text",
    [
        gml("value 5.0", "value 2"),
        gml('Weight "5"', "Weight 2"),
        gml("weight 5 value 7", "weight 2 value 7"),
        graphml('for="edge" attr.name="weight" attr.type="double"'),
        graphml('for="all" attr.name="weight" attr.type="int"'),
        graphml('attr.name="Weight" attr.type="string"'),
        GEXF,
    ],
    ids=range(7),
)
def test_a_link_has_its_weight_or_the_default(text):
    assert read(text) == ({"e": {"a": 5, "b": 2}}, "")
    assert read(text, weights=False) == ({"e": {"a": 1, "b": 1}}, "")


def test_a_word_is_no_weight_and_an_unused_number_is_named():
    assert read(gml('value "lead"', 'value "extra"')) == ({"e": {"a": 1, "b": 1}}, "")
    assert '"rating" was ignored' in read(gml("rating 4", "rating 2"))[1]
    with pytest.raises(InputError, match=r'value from "a" to "e" is -1'):
        read(gml("value -1", "value 2"))


LUNCH = '*Network at noon\n*Vertices 3 2\n1 "Ana"\n2 "Ben"\n3 "lunch"\n*Edges\n1 3\n2 3 2\n'
CHOIR = '*Network choir\n*Vertices 2 1\n1 "Cy"\n2 "choir"\n*Matrix\n4\n'
PARTS = "*Partition mode\n*Vertices 3\n1\n1\n2\n*Vector size\n*Vertices 3\n3\n0.5\n1\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("text", [LUNCH + PARTS, PARTS + LUNCH], ids=["after", "before"])
def test_a_projects_other_parts_leave_its_network_alone(text, ending):
    assert read(text.replace("\n", ending)) == ({"lunch": {"Ana": 1, "Ben": 2}}, "")
    line = text.splitlines().index("2 3 2") + 1
    with pytest.raises(InputError, match=f"line {line}: there is no vertex 9"):
        read(text.replace("2 3 2", "2 9").replace("\n", ending))


def test_one_of_a_projects_networks_is_chosen():
    with pytest.raises(AmbiguousFileError, match='sheet="at noon"; or sheet="choir"'):
        read(LUNCH + PARTS + CHOIR)
    for sheet in ("choir", 1):
        assert read(LUNCH + PARTS + CHOIR, sheet=sheet) == ({"choir": {"Cy": 4}}, "")
    edges, warning = read("*Network friends\n*Vertices 2\n*Edges\n1 2\n" + CHOIR)
    assert edges == {"choir": {"Cy": 4}}
    assert '"friends"' in warning


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices 4 2\n*Edges\n1 3\n% 1 2\n1 4\n*Arcs\n2 3\n2 4\n",
        "*Vertices 4 2\n*Edgeslist\n1 3 4 \n% a b c\n2 3 4\n",
        "*Vertices 5 2\n*Matrix\n1 0.5 0.0\n2 1 0\n",
        "*Hyperedges\n# id members\n1 1 2 1\n2 1 2 1\n",
    ],
)
def test_links_are_counted_exactly_before_they_are_read(text, monkeypatch):
    monkeypatch.setattr("hgviz.formats.pajek.check_counts", lambda _, pin: counts.append(pin))
    counts = []
    assert sum(map(len, read(text)[0].values())) == max(counts) == 4


def market(kind, body):
    return f"%%MatrixMarket matrix {kind}\n% a comment\n{body}"


@pytest.mark.parametrize("field", ["real", "integer"])
@pytest.mark.parametrize(
    ("spelt", "value"),
    [("1.5D+02", 150), ("25d-1", 2.5), ("2,5", 2.5), ("2.5", 2.5), ("+2", 2), ("0.1+101", 1e100)],
)
def test_a_number_in_matrix_market_is_read_to_its_end(field, spelt, value):
    expected = {1: {1: value, 2: 1}}, ""
    assert read(market(f"coordinate {field} general", f"2 1 2\n1 1 {spelt}\n2 1 1\n")) == expected
    assert read(market(f"array {field} general", f"2 1\n{spelt}\n1\n")) == expected


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ("1 1 1\n2 1 2x", 'line 5: an entry is "2x"'),
        ("1 1 1\n2 1 nan", 'line 5: an entry is "nan"'),
        ("1 1 1\n2 1 1,234", "line 5: .* can mean"),
        ("1 1 1\n\n2 1 2 5", "line 6: .* should be a row, a column and a value"),
        ("1 1\n2 1", "line 4: .* should be"),
        ("1 1 1\n0 1 1", "line 5: there is no row 0"),
        ("1 1 1\n1.5 1 1", "line 5: there is no row 1.5"),
        ("1 1 1", "cut short"),
        ("", "cut short"),
        ("1 1 1\n2 1 -2,5", "row 2, column 1: the entry is -2.5.*weights=False"),
    ],
)
def test_a_fault_in_matrix_market_has_its_place(entries, cause):
    with pytest.raises(InputError, match=cause):
        read(market("coordinate real general", f"2 1 2\n{entries}\n"))


def test_a_repeated_entry_is_one_pin_in_a_pattern_and_a_sum_elsewhere():
    edges, warning = read(market("coordinate pattern general", "2 1 3\n1 1\n2 1\n1 1\n"))
    assert edges == {1: {1: 1, 2: 1}}
    assert "line 6" in warning
    edges, warning = read(market("coordinate real general", "1 1 2\n1 1 2\n1 1 3\n"))
    assert edges == {1: {1: 5}}
    assert "added up" in warning
    both_triangles = market("coordinate real symmetric", "2 2 2\n1 2 3\n2 1 3\n")
    assert read(both_triangles)[0] == {1: {2: 3}, 2: {1: 3}}


def columns_of(matrix, first):
    return {
        e: {v: x for v, x in enumerate(column, first) if x}
        for e, column in enumerate(matrix.T.tolist(), first)
    }


@pytest.mark.parametrize("form", [np.array, sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_what_scipy_writes_as_matrix_market(form, symmetry):
    lower = np.tril(np.arange(16.0).reshape(4, 4) % 5)
    matrix = {"general": lower[:3], "symmetric": lower + lower.T}.get(symmetry, lower - lower.T)
    data = saved(lambda out: scipy.io.mmwrite(out, form(matrix), symmetry=symmetry))
    assert read(data, weights=False)[0] == columns_of(matrix != 0, 1)
    if symmetry != "skew-symmetric":
        assert read(data)[0] == columns_of(matrix, 1)


SIGNED = np.array([[-1.0, 0], [2, -3], [0, 0]])


@pytest.mark.parametrize(
    "write",
    [
        lambda out: np.save(out, SIGNED.astype(">f2")),
        lambda out: sparse.save_npz(out, sparse.csr_array(SIGNED)),
    ],
)
def test_a_signed_matrix_is_read_without_weights(write):
    with pytest.raises(AmbiguousFileError, match="row 0, column 0") as refusal:
        read(saved(write))
    assert refusal.value.readings == (Reading(weights=False),)
    assert read(saved(write), weights=False) == (columns_of(SIGNED != 0, 0), "")


@pytest.mark.slow
def test_matlab_version_4_in_either_byte_order():
    variables = {"note": "text", "H": sparse.csc_array(SIGNED)}
    little = saved(lambda out: scipy.io.savemat(out, variables, format="4"))
    assert read(little, weights=False)[0] == columns_of(SIGNED != 0, 1)
    big = struct.pack(">5i2s2d", 1000, 2, 1, 0, 2, b"H", 1.5, 2)
    assert read(big)[0] == {1: {1: 1.5, 2: 2}}


@pytest.mark.slow
def test_matlab_in_a_pools_daemonic_worker():
    data = saved(lambda out: scipy.io.savemat(out, {"A": np.eye(2), "B": np.eye(3)}))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        job = pool.apply_async(load, (data, "a.mat", Reading(sheet="B")))
        assert len(job.get(120).hypergraph.edges) == 3


@pytest.mark.parametrize("text", ["2 1\n1=-2 2=0\n", "*Vertices 3 2\n*Edges\n1 3 -2\n2 3 0\n"])
def test_signed_links_are_read_without_weights(text):
    (members,) = read(text, weights=False)[0].values()
    assert list(members.values()) == [1]


def test_the_last_hyperedge_of_an_hgf_may_be_empty():
    assert read("2 2\n1=1 2=2\n\n") == ({1: {1: 1, 2: 2}, 2: {}}, "")
    edges, warning = read("2 2\r\n1=1 2=2\r\n")
    assert edges == {1: {1: 1, 2: 2}, 2: {}}
    assert "cut short" in warning
    with pytest.raises(InputError, match="cut short"):
        read("2 2\n1=1 2=2")
