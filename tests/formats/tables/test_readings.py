"""The right reading of a table is read, or is the first that is offered."""

import csv
import io
import json
import random
import shlex

import pytest

import hgviz
from hgviz import InputError
from hgviz.cli.options import reading
from hgviz.formats.files import load
from hgviz.formats.options import Reading
from tests.formats.examples import workbook

PEOPLE = [f"{a}{b} {c}son" for a in "BDFGHJ" for b in ("an", "el", "o") for c in ("Ol", "Ander")]
DISHES = ["soup", "pie", "rice", "salad", "stew", "tart"]


def table(header, row, rows=60):
    rng, out = random.Random(0), io.StringIO()
    csv.writer(out).writerows([header] * bool(header) + [row(rng, i) for i in range(rows)])
    return out.getvalue()


def plot(rng):
    return ", ".join(" ".join(rng.choices([*DISHES, "the", "of"], k=9)) for _ in range(3))


def cast(rng, most=4):
    return rng.sample(PEOPLE, rng.randint(2, most))


TABLES = {
    "votes": (
        table([], lambda r, i: [r.choice(["left", "right"]), *r.choices("yyynnn?", k=6)]),
        {"categories": [1, 2, 3, 4, 5, 6]},
    ),
    "animals": (
        table([], lambda r, i: [f"a{i}", *map(r.choice, ["01", "01", "024", "01", "01", "135"])]),
        {"vertex": 0, "categories": [1, 2, 3, 4, 5]},
    ),
    "fungi": (
        table(
            ["class", "cap", "gill", "stem"],
            lambda r, i: [*map(r.choice, ["ep", "bcx", "kw", "ers"])],
        ),
        {"categories": ["cap", "gill", "stem"]},
    ),
    "films": (
        table(["Plot", "Title", "With"], lambda r, i: [plot(r), f"Film {i}", ", ".join(cast(r))]),
        {"edge": "Title", "members": "With"},
    ),
    "survey": (
        table(
            ["Id", "Work", "Pay", "Likes"],
            lambda r, i: [
                i + 1,
                r.choice(["Mixed (home, office)", "Home"]),
                r.choice(["$10,000 to $19,999", "$20,000 to $29,999"]),
                ";".join(r.sample(DISHES, 3)),
            ],
        ),
        {"edge": "Id", "members": "Likes"},
    ),
    "bills": (
        "Saved on,2020-01-02\n\n"
        + table(
            ["Bill", "Led by", "Backer", "Backer", "Backer"],
            lambda r, i: [f"B. {i}", *[*cast(r), "", ""][:4]],
        ),
        {"edge": "Bill", "members": ["Led by", "Backer"]},
    ),
    "check boxes": (
        table(
            ["Id", "Cooks?", *(f"Eats: {dish}" for dish in DISHES)],
            lambda r, i: [900 + i, r.choice(["Yes", "No"]), *(r.choice([d, ""]) for d in DISHES)],
        ),
        {"vertex": "Id", "matrix": [2, 3, 4, 5, 6, 7]},
    ),
    "ticks beside an age": (
        table(
            ["Who", "Age", *DISHES],
            lambda r, i: [f"p{i}", r.randint(18, 70), *(r.choice(["Yes", ""]) for _ in DISHES)],
        ),
        {"vertex": "Who", "matrix": [2, 3, 4, 5, 6, 7]},
    ),
    "cars, with two columns of the same values": (
        table(
            [],
            lambda r, i: [
                *r.choices(["dear", "fair", "cheap", "free"], k=2),
                r.choice(["small", "big"]),
                r.choice(["van", "bus", "cab"]),
            ],
        ),
        {"categories": [0, 1, 2, 3]},
    ),
    "posts": (
        table(
            ["Post", "Likes", "Marked"],
            lambda r, i: [
                f"p{i}",
                r.randrange(900),
                " ".join(f"#{d}" for d in r.sample(DISHES, 3)),
            ],
        ),
        {"edge": "Post", "members": "Marked"},
    ),
    "games": (
        table(
            [],
            lambda r, i: [f"7 Jun 2003 10:{i // 3:02}", 500 + i // 3, i % 2, 80 + i % 17],
        ),
        {"edge": 1, "vertex": 3},
    ),
    "recipes": (
        json.dumps([{"name": f"no. {i}", "needs": DISHES[i : i + 3]} for i in range(4)]),
        {"edge": "name", "members": "needs"},
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_the_right_reading_comes_first(tmp_path, name):
    text, columns = TABLES[name]
    (path := tmp_path / "table").write_text(text, newline="")
    with pytest.raises(InputError) as refusal:
        hgviz.read(path)
    assert hgviz.readings(path)[0] == refusal.value.readings[0].chosen == {"columns": columns}
    for options in hgviz.readings(path):
        assert load(text, "table", Reading(**options)).hypergraph.edges


def test_readings_of_what_needs_no_choice_of_what_has_none_and_of_sheets(tmp_path):
    hgviz.write(hgviz.Hypergraph({"p": ["a"]}), tmp_path / "a.json")
    assert hgviz.readings(tmp_path / "a.json") == [{}]
    (path := tmp_path / "a.csv").write_text("x,y\n0.1,0.7\n0.5,0.2\n0.3,0.9")
    assert hgviz.readings(path) == []
    pins = [["edge", "vertex"], ["p", "a"], ["p", "b"]]
    (path := tmp_path / "a.xlsx").write_bytes(workbook(old=pins, new=pins))
    assert [options["sheet"] for options in hgviz.readings(path)] == ["old", "new"]


def test_a_reading_is_spelt_for_python_and_for_the_command_line():
    how = Reading(columns={"vertex": "who", "matrix": [1, 5, 6, 7, 8]}, weights=False)
    assert Reading(**eval(f"dict({how.python})")) == how
    words = shlex.split(how.shell)
    assert words[-2:] == ["matrix=5..8", "--no-weights"]
    assert reading(None, column=words[1::2], weights=False) == how


@pytest.mark.parametrize("header", ["choir,member", "choir,node,weight"])
def test_a_header_may_name_only_the_vertex(header):
    rows = ["alto,Ida,1", "alto,Jon,1", "bass,Jon,1"]
    text = "\n".join([header, *(row if "weight" in header else row[:-2] for row in rows)])
    assert load(text, "file").hypergraph.edges == ("alto", "bass")


@pytest.mark.parametrize(
    ("cells", "members"),
    [
        (["<c++><io>", "<io>"], [["c++", "io"], ["io"]]),
        (["#oar  @kit", "#oar"], [["#oar", "@kit"], ["#oar"]]),
        (["4 17 2", "17"], [["4", "17", "2"], ["17"]]),
        (["4\xa017", "?"], [["4", "17"], ["?"]]),
        (["Apollo 11", "4 17"], [["Apollo 11"], ["4 17"]]),
        (["#1 fan", "#2"], [["#1 fan"], ["#2"]]),
        (["4 17, 2", "2"], [["4 17", "2"], ["2"]]),
    ],
)
def test_tags_and_numbers_are_parted_but_names_are_not(cells, members):
    text = table(["post", "marked"], lambda _, i: [f"p{i}", cells[i]], rows=2)
    hg = load(text, "file", Reading(columns={"edge": "post", "members": "marked"})).hypergraph
    assert hg == hgviz.Hypergraph({"p0": members[0], "p1": members[1]})


def test_names_parted_only_by_spaces_get_advice():
    with pytest.raises(InputError, match=r'"members" holds no lists.*semicolons'):
        load("edge,members\noar,Ida Jon\nsail,Jon Kit Lu\n", "file.csv")


def test_spaces_beside_a_semicolon_part_members_if_they_do_elsewhere():
    result = load("a b c\nc d; e", "file")
    assert result.hypergraph == hgviz.Hypergraph({"e1": [*"abc"], "e2": [*"cde"]})
    assert 'format="baskets"' in result.warnings[0]
    assert load("a b c\nc d; e", "file", "baskets").hypergraph.vertices == ("a b c", "c d", "e")


@pytest.mark.parametrize("about", ["", "up in liver", "http://example.org"])
def test_gene_sets_under_any_extension(about):
    text = f"wnt path\t{about}\tMYC\tJUN\t\nstress\t{about}\tJUN\tFOS\tATF4\t\n"
    hg = load(text, "sets.txt").hypergraph
    assert hg == hgviz.Hypergraph({"wnt path": ["MYC", "JUN"], "stress": ["JUN", "FOS", "ATF4"]})


def test_sets_that_start_with_their_names_are_asked_about():
    text = "".join(f"set {i}\t" + "\t".join(DISHES[: 2 + i % 3]) + "\n" for i in range(12))
    with pytest.raises(InputError) as refusal:
        load(text, "sets.txt")
    hg = load(text, "sets.txt", refusal.value.readings[0]).hypergraph
    assert (hg.edges[0], hg.vertices) == ("set 0", tuple(DISHES[:4]))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("My export\n\n@book{k1,\n  author = {Li, W and Roy, A},\n}", "BibTeX.*CSV"),
        ("TY  - BOOK\nAU  - Li, W\nER  - ", "RIS.*CSV"),
        ("FN Thomson Reuters\nVR 1.0\nPT J\nAU Li, W", "Web of Science.*Tab delimited"),
        ("% about\n@RELATION pets\n@ATTRIBUTE legs {2,4}\n@DATA\n2", "ARFF.*CSV"),
        ("oar:\n  - Ida\n  - Jon\nsail:\n  - Kit", "YAML.*JSON"),
        ("- name: oar\n  size: 2\n- name: sail\n  size: 3", "YAML.*JSON"),
        ('{"name": "oar", "crew": ["Ida"]}\n{"name": "sail", "crew": []}\n', "JSON Lines.*jq"),
        ("# c17\nINPUT(1)\nINPUT(2)\n3 = NAND(1, 2)", "netlist.*hMETIS"),
    ],
)
def test_other_formats_are_named_with_a_way_out(text, said):
    with pytest.raises(InputError, match=said):
        load(text, "file.txt")


def test_yaml_that_is_also_lines_is_read():
    assert load("oar: [Ida, Jon]\nsail: [Jon]", "a.yaml").hypergraph.edges == ("oar", "sail")
