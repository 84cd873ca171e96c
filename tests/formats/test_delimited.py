"""Tables of pins, matrices and lines, and telling them apart."""

import csv
import gzip
import re

import pytest

from hgviz import Hypergraph, InputError
from hgviz.formats.files import load

MEETINGS = Hypergraph(
    {"tea": {"Noël": 1.5, "NA": 2, "007": 0.25}, "go club": {"Noël": 3, "Wu Li": 1}}
)
ROWS = "tea,Noël,1.5\ntea,NA,2\ntea,007,0.25\ngo club,Noël,3\ngo club,Wu Li,1\n"
TABLE = "edge,vertex,gamma\n" + ROWS
MATRIX = ",tea,go club\nNoël,1.5,3\nNA,2,\n007,0.25,0\nWu Li,,1\n"
LINES = '# meetings\ntea: Noël=1.5 NA=2 007=0.25  # daily\n\n"go club": Noël=3, "Wu Li"\n'


def german(text):
    return text.replace(",", ";").replace(".", ",")


def markdown(text):
    header, *rows = (f"| {line.replace(',', ' | ')} |" for line in text.splitlines())
    return "\n".join([header, "|---|:---|---:|", *rows])


SHEET_FORMS = {
    "plain": str,
    "semicolons": german,
    "declared": lambda text: "sep=;\n" + german(text),
    "tabs": lambda text: text.replace(",", "\t"),
    "title": lambda text: "Who meets where,,\n\n" + text,
    "comments": lambda text: "# edge, vertex and weight\n" + text + "# the end, at last\n",
    "padded": lambda text: text.replace(",", " , "),
    "quoted": lambda text: re.sub(r"[^,\n]+", r' "\g<0>" ', text),
    "blank rows": lambda text: text.replace("\n", "\n,,\n\n"),
    "blank columns": lambda text: text.replace("\n", ",,\n"),
    "markdown": markdown,
    "fenced": lambda text: f"```csv\n{text}```\n",
}


@pytest.mark.parametrize("form", SHEET_FORMS)
@pytest.mark.parametrize("text", [TABLE, MATRIX], ids=["table", "matrix"])
def test_ordinary_sheets_need_no_warning(text, form):
    result = load(SHEET_FORMS[form](text), "pasted text")
    assert (result.hypergraph, result.warnings) == (MEETINGS, ())


@pytest.mark.parametrize("text", [TABLE, MATRIX, LINES], ids=["table", "matrix", "lines"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32-le", "cp1252"])
def test_any_encoding_and_line_ending(text, ending, codec):
    result = load(text.replace("\n", ending).encode(codec), "file.txt")
    assert result.hypergraph == MEETINGS
    assert bool(result.warnings) == (codec == "cp1252")


@pytest.mark.parametrize(
    "header", ["Hyperedge,Node,Weight", " EDGE , Vertex , γ ", "edge_id,node id,Weight (kg)"]
)
def test_synonyms(header):
    assert load(f"{header}\n{ROWS}", "file").hypergraph == MEETINGS


def test_columns_in_any_order_among_others():
    result = load(",node,note,Weight,edge,edge_weight\n0,a,hi,1.5,p,2\n1,b,,1,p,\n", "file")
    assert result.hypergraph == Hypergraph({"p": {"a": 1.5, "b": 1}}, {"p": 2})
    assert "weights from the column Weight, kappa from the column edge_weight" in result.summary


def test_gzip_and_joined_files():
    assert load(gzip.compress(TABLE.encode("utf-8-sig") * 2), "x.csv.gz").hypergraph == MEETINGS


@pytest.mark.parametrize(
    ("text", "edges", "warning"),
    [
        ("a b c", {"e1": "abc"}, ""),
        ("1,2,3\n3,4,5", {"e1": "123", "e2": "345"}, ""),
        ("a e v\nv b c", {"e1": "aev", "e2": "vbc"}, ""),
        ("e1:1,2\ne2:2,3", {"e1": "12", "e2": "23"}, ""),
        ("a b\ne1: {b, c}", {"e2": "ab", "e1": "bc"}, ""),
        ("# edge vertex vertex\np a b", {"e1": "pab"}, ""),
        ("p: edge vertex\nq: a b", {"p": ["edge", "vertex"], "q": "ab"}, ""),
        ("go club: O'Hara 'Wu Li' C#", {"go club": ["O'Hara", "Wu Li", "C#"]}, ""),
        ("# edge vertex\n1 2\n1 3", {"1": "23"}, ""),
        (",edge,vertex\n0,1,2\n1,1,3", {"1": "23"}, ""),
        ("edge,vertex\n", {}, ""),
        (",edge,node\na,1,0\nb,1,1", {"edge": "ab", "node": "b"}, "read as a matrix"),
        (",0,1\n0,1,0\n1,1,1", {"0": "01", "1": "1"}, ""),
        ("vertex,1,2\n1,1,0\n2,1,1", {"1": "12", "2": "2"}, ""),
        ("pupil,p,q\na,1,0\nb,1,1", {"p": "ab", "q": "b"}, '"pupil"'),
        ("  p q\na 1 0\nb 1 1", {"p": "ab", "q": "b"}, "one cell short"),
        (",p,Notes\na,1,new\nb,1,", {"p": "ab"}, "remarks"),
        (",p\na,1\nTotal,1", {"p": ["a", "Total"]}, "sums"),
        (",p,q\na,1\nb,1,1", {"p": "ab", "q": "b"}, "short"),
        ("edge,vertex,score\np,a,2", {"p": "a"}, '"score" were not used'),
        ("edge,vertex,weight,gamma\np,a,2,1", {"p": "a"}, '"gamma" was used'),
        ("edge,vertex,gamma\np,a,\np,b,1", {"p": "ab"}, "line 2: the weight is blank"),
        ("edge,vertex,gamma\np,a,1\np,a,1.0", {"p": "a"}, "counts once"),
        ("edge,vertex\n#p,a", {"#p": "a"}, "read as data"),
        ("edge,vertex\np,a\nMade by me", {"p": "a", "Made by me": ""}, "vertex is blank"),
        ("edge,vertex\np,a b\nq,c", {"p": ["a b"], "q": "c"}, "one name"),
        ("edge,vertex\np,\xe9\np,E\u0301", {"p": ["\xe9", "E\u0301"]}, "look alike"),
        ("x,1\nedge,vertex\np,a", {"p": "a"}, "skipped"),
        ("a b\na c", {"e1": "ab", "e2": "ac"}, "looks like a table"),
        ("p,a,1.5", {"e1": ["p", "a", "1.5"]}, "a=1.5"),
        ("h1,a,b\nh2,b", {"e1": ["h1", "a", "b"], "e2": ["h2", "b"]}, "first word"),
        ("Wu Li, a", {"e1": ["Wu Li", "a"]}, ""),
        (
            "p: Wu Li, a\nq: a; b c\nr: Wu Li",
            {"p": ["Wu Li", "a"], "q": ["a", "b c"], "r": ["Wu Li"]},
            "",
        ),
        ("a b c\np: a, b", {"e1": "abc", "p": "ab"}, ""),
        ("p: a\np: b", {"p": "ab"}, "joined"),
        ("Clubs\np: a\nq: b", {"e1": ["Clubs"], "p": "a", "q": "b"}, "title"),
        ("", {}, "empty"),
    ],
)
def test_readings_and_their_warnings(text, edges, warning):
    result = load(text, "pasted text")
    assert result.hypergraph == Hypergraph({e: list(members) for e, members in edges.items()})
    assert warning in result.warnings[0] if warning else not result.warnings


@pytest.mark.parametrize(
    "text", ["edge,vertex,gamma\np,a,1\np,b,0", ",p\na,1\nb,0.00", "p: a b=0", "p: a\nb=0"]
)
def test_a_gamma_of_zero_is_no_member(text):
    assert load(text, "file").hypergraph == Hypergraph({"p": ["a"]}, vertices=["b"])


@pytest.mark.parametrize(
    ("delimiter", "cells", "values", "is_guess"),
    [
        (";", ["1.234,5", "2.000"], [1234.5, 2000], False),
        (";", ["1.5", "1.234"], [1.5, 1.234], False),
        (";", ["1,234", "2"], [1.234, 2], True),
        (";", ["1.234", "2"], [1.234, 2], True),
        ("\t", ["1 234,5", "1,5E+3"], [1234.5, 1500], False),
        ("\t", ["0,125", "1,234"], [0.125, 1.234], False),
        (",", ['"1,234"', "0.5"], [1234, 0.5], False),
        (",", ["1.234", "+.5"], [1.234, 0.5], False),
    ],
)
def test_decimal_marks_and_thousands(delimiter, cells, values, is_guess):
    rows = [("edge", "vertex", "gamma"), ("p", "a", cells[0]), ("p", "b", cells[1])]
    result = load("\n".join(map(delimiter.join, rows)), "file")
    assert list(result.hypergraph.gamma("p").values()) == values
    assert bool(result.warnings) == is_guess


@pytest.mark.parametrize("cell", ["-2", "heavy", "nan", "inf", "1e999", "1e-999", "1_0", "5%"])
@pytest.mark.parametrize("text", ["edge,vertex,gamma\np,a,{}", ",p\na,{}", "\np: a={}"])
def test_a_bad_weight_is_placed(text, cell):
    with pytest.raises(InputError, match=f'file, line 2: the weight of "a" in "p" is "?{cell}'):
        load(text.format(cell), "file")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("edge,vertex,gamma\np,a,1\np,b,2\np,a,3", "line 4.*twice.*line 2"),
        ("edge,vertex,gamma\np,a,0\np,a,3", "twice"),
        ("edge,vertex,kappa\np,a,1\np,b,2", "line 3.*one kappa"),
        ("edge,vertex,kappa\np,a,0", "kappa.*positive"),
        ("edge,vertex,gamma\np,a,1,5", "line 2.*4 cells"),
        ("edge,vertex,gamma\np,a,1\n,b,2", "line 3.*no hyperedge"),
        ('edge,vertex\np,"a\nq,b', "line 2.*quote"),
        ("edge\tvertex\tgamma\np\ta\t1,234", "1234 or 1.234"),
        ("edge;vertex;gamma\np;a;1,5\np;b;2.5", "line 3.*decimal"),
        ("edge,vertex,weight,Weight\np,a,1,2", "both hold the gamma"),
        ("edge,vertex,gamma\np,a,1e308\np,b,1e308", "add up"),
        ("edge,gamma\np,1", "no column is named for the vertex"),
        ("source,target\na,b", "no column is named"),
        ("p,a,1.5\np,b,2", "header"),
        ("1,1,0.5\n1,2,2\n2,1,1", "header"),
        ("firm,director\nA,x\nA,y", "header"),
        ("1,0,1\n0,1,1", '"matrix"'),
        ("p,q\n1,0\n0,1", "names or weights"),
        (",p\na,1\na,2", "line 3.*has a row already"),
        (",p,p\na,1,1", "two columns"),
        (",p,\na,1,1", "no name"),
        ("p: a=1,5 b", "1,5"),
        ("a:1 b:2", "a=1.5"),
        ('p: "a b', "quote"),
        ("p=0: a", "kappa.*positive"),
        ("p=1: a\np=2: b", "another kappa"),
        ("<html><body>", "HTML"),
        ("%%MatrixMarket matrix\n1 1 1\n1 1 1", "Matrix Market"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, "file")


@pytest.mark.parametrize(
    ("text", "format", "edges"),
    [
        ("p,a,1.5\np,b,2", "table", {"p": {"a": 1.5, "b": 2}}),
        ("p,a,1\np,b,2", "lines", {"e1": ["p", "a", "1"], "e2": ["p", "b", "2"]}),
        ("1,0\n2,1", "matrix", {"e1": {"v1": 1, "v2": 2}, "e2": ["v2"]}),
        ("a,1,0\nb,2,1", "matrix", {"e1": {"a": 1, "b": 2}, "e2": ["b"]}),
        ("p,q\n1,0\n2,1", "matrix", {"p": {"v1": 1, "v2": 2}, "q": ["v2"]}),
        ("1 3\n2 3", "lines", {"e1": ["1", "3"], "e2": ["2", "3"]}),
    ],
)
def test_naming_the_format_settles_an_ambiguous_file(text, format, edges):
    assert load(text, "file", format).hypergraph == Hypergraph(edges)


def test_sets_written_as_equations():
    hg = load("e1 = {a, b=2}\ne2={b, c}", "pasted text").hypergraph
    assert [hg.gamma(e) for e in ("e1", "e2")] == [{"a": 1, "b": 2}, {"b": 1, "c": 1}]


def test_a_long_cell_is_read_and_the_csv_modules_limit_is_left_alone():
    name = "a" * 200_000
    assert load(f'edge,vertex\ne,"{name}"\ne,b', "long.csv").hypergraph.vertices == (name, "b")
    assert csv.field_size_limit() < len(name)
