import json
import re
import shlex
import socket
import subprocess
import sys
import warnings

import networkx as nx
import pytest

import hgviz
from hgviz import cli
from hgviz.reduction import gadgets
from hgviz.scene.samples import HOME

CLUBS, FIGURE_2 = (str(HOME / "sample_data" / name) for name in ("1-clubs.json", "2-figure-2.json"))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.hgr").write_text("3 4 1\n5 1 2\n1 2 3\n5 3 4\n")

    def running(*words):
        monkeypatch.setattr(sys, "argv", ["hgviz", *words])
        with warnings.catch_warnings(action="always"), pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code, *capsys.readouterr()

    return running


def test_cut_gives_margins_on_request(run):
    tie = str(HOME / "sample_data" / "4-tie.json")
    margins = json.loads(run("cut", tie, "--margins", "--json")[1])["margins"]
    assert (margins["Max"], margins["Ali"], margins["Sam"]) == (0, pytest.approx(1), None)
    assert 'margins      "Max" 0, ' in run("cut", tie, "--margins")[1]


def test_a_rule_is_checked_from_its_file(run, tmp_path):
    (tmp_path / "rule.txt").write_text("v - hub γ\r\n", encoding="utf-16")
    assert run("check", "--rule", "rule.txt", "-g", "star")[0] == 0
    status, out, _ = run("check", "--rule", "rule.txt", "-g", "capped(b=50)")
    assert (status, "v1 = 51, v2 = 51" in out) == (1, True)
    (tmp_path / "rule.txt").write_text("\nv - hub")
    status, _, error = run("check", "--rule", "rule.txt", "-g", "star")
    assert (status, "rule.txt: Line 2" in error) == (2, True)
    assert run("check", "--rule", "rule.txt")[0] == run("check")[0] == 2


def test_partition_needs_no_g_describes_its_sides_and_names_the_option_against_a_sliver(
    run, tmp_path
):
    ring = [f"r{i}: v{i} v{(i + 1) % 14}" for i in range(14)]
    (tmp_path / "ring.txt").write_text(
        "\n".join([*ring, "thread: v0=0.001 x", "tuft: x=0.2 y=0.2"])
    )
    status, out, error = run("partition", "ring.txt")
    assert (status, "--balance 0.25" in error) == (0, True)
    assert 'Side 1 has 2 vertices. Most typical of it: "tuft"' in out
    _, out, error = run("partition", "ring.txt", "--balance", "0.25", "--json")
    assert (min(map(len, json.loads(out)["sides"].values())) > 2, error) == (True, "")


def test_cut_with_typed_numbers_and_a_file_of_terminals(run, tmp_path):
    (tmp_path / "sinks.txt").write_text("# the far end\n4\n\n", encoding="utf-16")
    status, out, _ = run(
        "cut", "path.hgr", "-g", "star", "--source", "1", "--sinks", "sinks.txt", "--json"
    )
    assert (status, json.loads(out)) == (
        0,
        {
            "value": 1,
            "lower_bound": 1,
            "source_side": [1, 2],
            "tied": [],
            "sink_side": [3, 4],
            "costs": {"2": 1},
        },
    )
    assert (
        "value        5\n"
        in run("cut", "path.hgr", "-g", "star", "--source", "1", "--source", "3", "--sink", "4")[1]
    )


def test_a_saved_scene_fills_in_what_is_left_out_and_g_resets_the_method(run):
    def value(*words):
        return json.loads(run("cut", *words, "--json")[1])["value"]

    hg = hgviz.read(CLUBS)
    assert value(CLUBS) == hgviz.min_cut(hg, "entropy", ["Ana"], ["Jo"], 0.05).value
    assert (
        value(CLUBS, "--sink", "Ben", "--eps", "0")
        == hgviz.min_cut(hg, "entropy", ["Ana"], ["Ben"]).value
    )
    assert "needs eps > 0" in run("cut", FIGURE_2, "--eps", "0")[2]
    assert value(FIGURE_2, "-g", "star", "--eps", "0") == 5.5


def test_reduce_report_and_convert(run, tmp_path):
    assert run("reduce", "path.hgr", "-g", "clique", "-o", "out.graphml")[0] == 0
    assert nx.read_graphml(tmp_path / "out.graphml")["1"]["2"]["capacity"] == 5
    assert run("report", "path.hgr", "-o", "out.html")[0] == 0
    assert "Balanced cut" in (tmp_path / "out.html").read_text(encoding="utf-8")
    assert run("convert", "path.hgr", "out.json")[0] == 0
    assert hgviz.read(tmp_path / "out.json") == hgviz.read(tmp_path / "path.hgr")
    status, _, err = run("convert", CLUBS, "out.hgr")
    assert (status, err.startswith("warning:"), "γ" in err) == (0, True, True)


def test_check_ends_with_status_1_when_a_gadget_fails(run, monkeypatch):
    assert run("check", CLUBS)[:2] == (
        0,
        "The gadgets stay within 5 % of κ·g on all 80 subsets. The worst is 5 % above.\n",
    )
    honest = gadgets.Batch.arcs
    monkeypatch.setattr(gadgets.Batch, "arcs", lambda *arguments: honest(*arguments)[:2])
    status, out, _ = run("check", CLUBS)
    assert (status, "fail on the subset" in out) == (1, True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("cut -g star", "Missing argument"),
        ("reduce path.hgr -g star", "Missing option"),
        ("cut missing.csv -g star", "missing.csv"),
        ("cut path.hgr --source 1 --sink 4", "which g"),
        ("cut path.hgr -g star --source 1", "--sink"),
        ("cut path.hgr -g star --source 1 --sink 9", 'no vertex "9"'),
        ("cut path.hgr -g star --source 1 --sinks path.hgr", "line 1"),
        ("cut path.hgr -g (x*y)^2 --source 1 --sink 4", "not concave"),
        ("cut path.hgr -g star --eps much", "--eps"),
        ("reduce path.hgr -g star -o kept.dimacs", "needs a source"),
        ("reduce path.hgr -g star -o out.png", ".graphml"),
        ("reduce path.hgr -g star -o nowhere/out.csv", "Cannot write"),
        ("report path.hgr --source 9 --sink 1 -o kept.dimacs", "no vertex"),
        ("report path.hgr -o ./path.hgr", "is the input"),
        ("report -o kept.dimacs", "either a FILE"),
        ("report path.hgr --lessons -o kept.dimacs", "either a FILE"),
        ("report --lessons -g star -o kept.dimacs", "need a FILE"),
        ("report --lessons --also star -o kept.dimacs", "--also is for"),
        ("report --lessons --app javascript:x -o kept.dimacs", "address"),
        ("report path.hgr --also min( -o kept.dimacs", "min("),
        ("app missing.csv", "missing.csv"),
        ("draw", "No such command"),
    ],
)
def test_errors_go_to_standard_error_and_change_no_file(run, tmp_path, words, cause):
    (tmp_path / "kept.dimacs").write_text("as it was")
    status, out, err = run(*words.split())
    assert (status, out, cause in err, "Traceback" in err) == (2, "", True, False)
    assert (tmp_path / "kept.dimacs").read_text() == "as it was"


def test_a_port_in_use_is_reported(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = run("app", "--port", str(taken.getsockname()[1]))
    assert (status, "already in use" in err) == (2, True)


def test_the_app_prints_its_own_address_and_streamlit_advertises_nothing(run, monkeypatch):
    started = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda words, **_: started.extend(words))
    monkeypatch.setenv("HGVIZ_READING", "{}")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setenv("STREAMLIT_SERVER_PORT", str(first := taken.getsockname()[1]))
        port = int(re.search(r"hgviz is at http://127\.0\.0\.1:(\d+)", run("app")[1])[1])
    assert port > first
    assert f"--server.port={port}" in started
    ask = "from streamlit.web.skills import nudge_suppression_reason as why; print(why())"
    ask = f"from streamlit import config; config.set_option('server.headless', False); {ask}"
    answer = subprocess.run([sys.executable, "-c", ask], cwd=HOME, capture_output=True, text=True)
    assert answer.stdout == "welcome_hidden\n"


def test_the_server_asks_no_outside_service_for_its_address(run, monkeypatch):
    from streamlit import net_util
    from streamlit.web.server.server_util import is_url_from_allowed_origins

    asked = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda *_, **__: None)
    monkeypatch.setenv("HGVIZ_READING", "{}")
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: None)
    monkeypatch.setattr(net_util, "get_external_ip", lambda: asked.append("Streamlit's lookup"))
    monkeypatch.setattr("requests.get", lambda address, **_: asked.append(address))
    is_url_from_allowed_origins("http://stranger.invalid")
    assert asked.pop() == "Streamlit's lookup"
    run("app")
    assert not is_url_from_allowed_origins("http://stranger.invalid")
    assert not asked


def test_help_and_version(run):
    assert run("--version")[1].startswith("hgviz 0.")
    assert all(
        name in run("--help")[1]
        for name in ("app", "cut", "reduce", "check", "report", "convert", "experiment")
    )
    assert "capped(beta=0.15)" in run("cut", "--help")[1]


def test_cut_loads_none_of_the_apps_libraries():
    command = [sys.executable, "-X", "importtime", "-m", "hgviz", "cut", CLUBS]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "ortools" in loaded
    assert not loaded & {
        "streamlit",
        "plotly",
        "sklearn",
        "pandas",
        "networkx",
        "shapely",
        "pyarrow",
    }


def test_partition_by_number_by_a_file_of_sides_and_from_a_scene(run, tmp_path):
    status, out, _ = run("partition", "path.hgr", "-g", "star", "--json", "-o", "sides.csv")
    assert (status, json.loads(out)["sides"]) == (0, {"0": [1, 2], "1": [3, 4]})
    assert json.loads(out)["normalized_cut"] == pytest.approx(2 / 11)
    again = run("partition", "path.hgr", "-g", "star", "--json", "--terminals", "sides.csv")
    assert json.loads(again[1]) == json.loads(out)
    (tmp_path / "named.tsv").write_text("1\tleft\n2\tmiddle\n4\tright\n")
    words = "partition", "path.hgr", "-g", "star", "--terminals", "named.tsv"
    assert json.loads(run(*words, "--multiway", "--json")[1])["sides"]["right"] == [3, 4]
    assert len(json.loads(run(*words, "--sides", "4", "--json")[1])["sides"]) == 4
    assert "name 3 sides" in run(*words, "--sides", "2")[2]
    labs = str(HOME / "sample_data" / "9-three-groups.json")
    assert '"Ivo", "Jo", "Kit", "Lea"' in run("partition", labs)[1].splitlines()[6]
    assert "hgviz partition" in run("cut", labs)[2]
    (tmp_path / "named.tsv").write_text("vertex,side\n1,a\n9,b\n")
    assert 'line 3: there is no vertex "9"' in run(*words)[2]


def test_a_report_under_an_asymmetric_g_falls_back_on_two_terminals(run, tmp_path):
    assert run("report", "path.hgr", "-g", "asymmetric", "-o", "out.html")[0] == 0
    assert "two far-apart vertices" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_a_refusal_prints_the_options_that_every_command_takes(run, tmp_path):
    (tmp_path / "a.csv").write_text("who,my play\nKent,Lear\nFool,Lear\nKent,Dream\n")
    status, _, error = run("convert", "a.csv", "a.txt")
    options = shlex.split(error.splitlines()[1])
    assert (status, options) == (2, ["--column", "edge=my play", "--column", "vertex=who"])
    assert run("convert", "a.csv", "a.txt", *options)[0] == 0
    assert hgviz.read(tmp_path / "a.txt").gamma("Lear") == {"Kent": 1, "Fool": 1}
    assert '"Lear"' in run("partition", "a.csv", "-g", "star", "--swap", *options)[1]
    assert run("report", "a.csv", "-o", "a.html", *options)[0] == 0
    assert "columns={&quot;edge&quot;" in (tmp_path / "a.html").read_text(encoding="utf-8")
