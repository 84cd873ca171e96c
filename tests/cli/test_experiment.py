import csv
import sys

import distributed
import pytest
import typer
from typer.testing import CliRunner

from hgviz import InputError
from hgviz.cli.experiment import experiment
from tests.classify.samples import FILES, TABLE, as_tar


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text(TABLE, encoding="utf-8")
    (tmp_path / "c.tgz").write_bytes(as_tar(FILES))
    app = typer.Typer()
    app.command()(experiment)
    return lambda words: CliRunner().invoke(app, words.split(), catch_exceptions=False).stdout


def test_the_printed_table_is_the_mean_of_the_saved_scores(run, tmp_path):
    printed = run("--newsgroups c.tgz --groups space bikes --part table --draws 2 --jobs 1 --out o")
    with (tmp_path / "o/table.csv").open() as file:
        bayes = [float(r["accuracy"]) for r in csv.DictReader(file) if r["method"] == "naive Bayes"]
    line = f"{sum(bayes) / 2:.3f} ±"
    assert printed.startswith("# space against bikes")
    assert f"| naive Bayes |  | {line}" in printed
    assert line in (tmp_path / "o/report.html").read_text(encoding="utf-8")


def test_blank_labels_are_predicted(run, tmp_path):
    run("--texts t.csv --predict p.csv")
    with (tmp_path / "p.csv").open(encoding="utf-8-sig") as file:
        assert [row["label"] for row in csv.DictReader(file)][3:6] == ["riding", "space", "riding"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--digits 3 3", "two different digits"),
        ("--digits 3 8 --download", "only one of"),
        ("--groups a b", "needs the newsgroups"),
        ("--newsgroups nowhere", "nowhere"),
        ("--predict p.csv", "needs --texts"),
        ("--part all", "table, parameters, fractions"),
        ("--draws 1", "draws is 1"),
        ("--seed -1", "seed is -1"),
        ("--jobs 0", "jobs is 0"),
        ("--out t.csv", "Cannot make the folder"),
        ("--dask tcp://127.0.0.1:1", "Install the package distributed"),
    ],
)
def test_refusals(run, monkeypatch, words, message):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=message):
        run(words)


def test_a_dask_cluster_of_one_thread_does_the_work_and_is_checked_first(run):
    words = "--newsgroups c.tgz --groups space bikes --part table --draws 2"
    options = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        cluster.get_client() as client,
    ):
        on_cluster = f"{words} --dask {cluster.scheduler_address}"
        assert run(on_cluster) == run(f"{words} --jobs 1")
        assert all(client.run(lambda dask_worker: dask_worker.state.executed_count).values())
        hide = "import sys; sys.modules.update({m: None for m in sys.modules if 'hgviz' in m})"
        client.run(exec, hide, {})
        with pytest.raises(InputError, match=r"worker tcp://127\.0\.0\.1:\d+ cannot import hgviz"):
            run(on_cluster)
