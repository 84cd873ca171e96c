"""A text is read right, or the reader asks."""

import pickle

import pandas as pd
import pytest

import hgviz
from hgviz import Hypergraph, InputError
from hgviz.formats.files import load
from hgviz.formats.options import AmbiguousFileError, Reading

SHOPPING = [
    ["whole milk", "rye: dark", "tea"],
    ["whole milk"],
    ["tea", "eggs (6)"],
    ["eggs (6)", "rye: dark"],
]
PLAYS = {"Lear": {"Kent": 2, "Fool": 1.5}, "Tempest": {"Kent": 1, "Ariel": 3}, "Dream": {"Fool": 1}}
PINS = [(e, v, w) for e, gamma in PLAYS.items() for v, w in gamma.items()]
FRAME = pd.DataFrame(PLAYS).fillna(0)


def members(hg):
    return [list(hg.gamma(e)) for e in hg.edges]


@pytest.mark.parametrize(
    "text",
    [
        *("\n".join(map(gap.join, SHOPPING)) for gap in (",", ", ", ";", "\t")),
        pd.DataFrame(SHOPPING).to_csv(),
        pd.DataFrame(SHOPPING).to_csv(index=False),
        pd.DataFrame(SHOPPING).to_csv(index=False, header=False),
        pd.DataFrame(SHOPPING).to_csv(header=False),
        pd.DataFrame(SHOPPING, columns=["V1", "V2", "V3"]).to_csv(index=False, na_rep="NA"),
        "Order ID,Products\n"
        + "\n".join(",".join([f"{70 + i}", *b]) for i, b in enumerate(SHOPPING)),
        "Item(s),Item 1,Item 2,Item 3\n" + "\n".join(",".join([str(len(b)), *b]) for b in SHOPPING),
        "\n".join(",".join([f"2024-01-0{i + 1}", *b]) for i, b in enumerate(SHOPPING)),
    ],
)
def test_baskets(text):
    assert members(load(text, "shop.csv").hypergraph) == SHOPPING


@pytest.mark.parametrize(
    "text",
    [
        FRAME.to_csv(),
        FRAME.to_csv(sep=" ", index_label=False, quoting=2),  # as R's write.table
        FRAME.to_csv(sep="\t", index_label=False),
        FRAME.reset_index(names="role").to_csv(),
        FRAME.assign(role=FRAME.index).to_csv(index=False),
        FRAME.reset_index(names="role").to_csv(index_label="id"),
    ],
)
def test_matrices_and_a_slip_in_one(text):
    assert load(text, "plays.csv").hypergraph == Hypergraph(PLAYS)
    with pytest.raises(InputError, match=r'"Ariel" in "Tempest" is "3\.O"'):
        load(text.replace("3.0", "3.O"), "plays.csv")


def rows(line):
    return "".join(line.format(e=e, v=v, w=w) + "\n" for e, v, w in PINS)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("actor,play,hours\n" + rows("{v},{e},{w}"), ("play", "actor", "hours")),
        (
            "Casting\n\n# note\nplay;actor;hours;\n" + rows("{e};{v};{w};"),
            ("play", "actor", "hours"),
        ),
        ("% a comment\n" + rows("{v} {e} {w} 1700000000"), (1, 0, 2)),
        (rows("{v}::{e}::{w}::1700000000"), (1, 0, 2)),
    ],
)
def test_a_refusal_offers_the_columns_that_read_the_file(text, columns):
    with pytest.raises(AmbiguousFileError) as refusal:
        load(text, "file")
    how = Reading(columns=dict(zip(("edge", "vertex", "gamma"), columns, strict=True)))
    assert pickle.loads(pickle.dumps(refusal.value)).readings[0] == how
    assert how.python in str(refusal.value)
    result = load(text, "file", how)
    assert (result.hypergraph, result.warnings) == (Hypergraph(PLAYS), ())


def test_columns_by_position_skip_a_header_and_repeated_rows_are_one_pin():
    text = "firm,director\n" + "A,x\nA,y\nB,x\nA,x\n"
    hg = load(text, "file", Reading(columns={"edge": 0, "vertex": 1})).hypergraph
    assert hg == Hypergraph({"A": ["x", "y"], "B": ["x"]})


@pytest.mark.parametrize(
    "text",
    [
        'AU,TI\n"Li, W; Ode, K",Notes\n"Ode, K","Notes"\n"Ode, K; Roy, A;",More\n',
        'AU\tTI\tPY\nLi, W; Ode, K\t"No" x\t1\t\nOde, K\t"Notes\t2\t\nOde, K; Roy, A\tb\t3\t\n',
        'AU,TI\n"Li, W|Ode, K",a\n"Ode, K",b\n"Ode, K|Roy, A",c\n',
        pd.DataFrame(
            {"AU": [["Li, W", "Ode, K"], ["Ode, K"], ["Ode, K", "Roy, A"]], "TI": 1}
        ).to_csv(),
    ],
)
def test_a_column_of_members(text):
    with pytest.raises(AmbiguousFileError, match='"members": "AU"') as refusal:
        load(text, "papers.txt")
    assert "quote" not in str(refusal.value)
    hg = load(text, "papers.txt", Reading(columns={"edge": "TI", "members": "AU"})).hypergraph
    assert members(hg) == [["Li, W", "Ode, K"], ["Ode, K"], ["Ode, K", "Roy, A"]]


@pytest.mark.parametrize(
    "text", ["a b\nb c\nc a", "x,y\na,b\nb,c\nc,a", "1 2 3\n2 3 4\n4 5 6", "1,7\n1,8\n2,7\n2,9"]
)
def test_lines_that_could_be_pins_stay_lines_and_name_columns(text):
    result = load(text, "file")
    assert len(result.hypergraph.edges) == len(text.splitlines())
    assert "columns=" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "seems"),
    [
        ("c a formula\np cnf 3 2\n1 -3 0\n2 3 -1 0", "SAT"),
        ("3\n1\n1\n2", "labels"),
        ("node,community\nAna,1\nBo,2\nCy,1", "a label for each"),
        ("model,mean,seconds,data\nsvm,0.9,3,iris\ntree,0.8,1,wine", "results"),
        ("This is the README of the data.\nEach line of it is one paper.", "prose"),
        (
            "2024-01-05 10:01 up\n2024-01-05 10:00:02 too busy\n2024-01-06 11:00:00 down",
            "log",
        ),
        ("import numpy as np\nprint(np)", "code"),
        ("@relation weather\n@attribute a", "ARFF"),
        ("0.1 -0.2 0.3\n0.4 0.5\n0.6 0.1 0.2", "fractions"),
        ("12 11\n2\n" + "".join(f"{v} {v + 2}\n" for v in range(1, 11)) + "11", "count"),
    ],
)
def test_what_holds_no_hypergraph_is_refused_as_what_it_seems(text, seems):
    with pytest.raises(InputError, match=seems) as refusal:
        load(text, "file.txt")
    assert not getattr(refusal.value, "readings", ())


@pytest.mark.parametrize(
    ("how", "cause"),
    [
        (Reading(columns={"edge": "p"}), "needs edge and vertex"),
        (Reading(columns={"node": 0}), 'the key "node"'),
        (Reading(columns={"edge": -1, "vertex": 0}), "position from 0"),
        (Reading(columns={"edge": "play", "vertex": "who"}), 'no column "who".*"actor"'),
        (Reading(columns={"edge": 0, "vertex": 5}), "none at position 5"),
        (Reading(columns={"edge": 0, "vertex": "play"}), "two roles"),
        (Reading("hif", {"edge": 0, "vertex": 1}), "in a table"),
        (Reading(encoding="klingon"), "no encoding"),
        (Reading(encoding="ascii"), "line 2: the text is not"),
    ],
)
def test_bad_options(how, cause):
    with pytest.raises(InputError, match=cause):
        load("play,actor\nLear,Zoë".encode(), "file", how)


@pytest.mark.parametrize("text", ["a, b, c\nc; d; e", "a, b, c\nc d e"])
def test_lines_with_different_separators_are_each_parted(tmp_path, text):
    (path := tmp_path / "mixed.txt").write_text(text)
    hg = hgviz.read(path)
    assert [list(hg.gamma(edge)) for edge in hg.edges] == [list("abc"), list("cde")]
