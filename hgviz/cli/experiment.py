"""`hgviz experiment`: the paper's classification experiment."""

import sys
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from hgviz.classify.dataset import Dataset
    from hgviz.classify.texts import Texts


def experiment(
    digits: Annotated[
        tuple[int, int] | None,
        typer.Option(
            metavar="A B", help="Classify images of these two handwritten digits; by default 3 8."
        ),
    ] = None,
    newsgroups: Annotated[
        Path | None,
        typer.Option(help="Classify 20 Newsgroups, read from this folder, or tar or zip archive."),
    ] = None,
    download: Annotated[
        bool,
        typer.Option(
            "--download",
            help="Classify 20 Newsgroups, downloaded by scikit-learn, which keeps a copy.",
        ),
    ] = False,
    groups: Annotated[
        tuple[str, str] | None,
        typer.Option(
            metavar="A B", help="Two newsgroups, in place of rec.motorcycles and sci.space."
        ),
    ] = None,
    texts: Annotated[
        Path | None,
        typer.Option(help='Classify your own table, with the columns "text" and "label".'),
    ] = None,
    predict: Annotated[
        Path | None,
        typer.Option(help="Only fill in the blank labels of --texts, and write this CSV file."),
    ] = None,
    part: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Run only one part: table (compares the methods; takes seconds), parameters "
            "(varies α and β; under a minute) or fractions (varies the share of labelled vertices; "
            "minutes). Repeat it for more.",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            help="Write report.html, with the figures, and all scores as CSV to this folder."
        ),
    ] = None,
    draws: Annotated[
        int, typer.Option(help="How many random choices of the labelled vertices to average over.")
    ] = 10,
    seed: Annotated[int, typer.Option(help="The same seed gives the same results.")] = 0,
    jobs: Annotated[int, typer.Option(help="How many processes to run; -1 uses all cores.")] = -1,
    dask: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
) -> None:
    """Measure how well a cut classifies vertices.

    Some vertices of two classes are labelled, and the minimum cut between them predicts the class
    of all the others. This repeats Zhu and Segarra's experiment.
    """
    from hgviz.classify.cluster import cluster
    from hgviz.classify.experiment import Plan
    from hgviz.classify.findings import READING, TERMS, scores_csv
    from hgviz.classify.texts import read_texts
    from hgviz.figures.classify.entry import web_page
    from hgviz.figures.classify.parts import PARTS
    from hgviz.formats.files import read_bytes, save_bytes
    from hgviz.model.errors import InputError, quote
    from hgviz.views.palette import LIGHT

    plan = Plan(draws, seed, jobs)
    if unknown := [name for name in part or [] if name not in PARTS]:
        raise InputError(f"There is no part {quote(unknown[0])}. Use one of {', '.join(PARTS)}.")
    if sum(map(bool, (digits, newsgroups, download, texts))) > 1:
        raise InputError("Give only one of --digits, --newsgroups, --download and --texts.")
    if groups and not (newsgroups or download):
        raise InputError("--groups needs the newsgroups: add --newsgroups PATH or --download.")
    if predict and (not texts or part or out):
        raise InputError("--predict needs --texts, and cannot be combined with --part or --out.")
    table = read_texts(read_bytes(texts), texts.name) if texts else None
    for warning in table.warnings if table else ():
        typer.echo(f"warning: {warning}", err=True)
    data = table.data if table else _built_in(digits, newsgroups, download, groups)
    typer.echo(f"# {data.title}\n\n{data.summary}\n")
    if table and predict:
        return _predict(table, predict)
    if out:
        try:
            out.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot make the folder {out}: {error.strerror}.") from None
    typer.echo(f"{TERMS}\n\n{READING}\n")
    parts = []
    with cluster(dask) if dask else nullcontext():
        for name, study in PARTS.items():
            if part and name not in part:
                continue
            results = study.run(data, plan, partial(_progress, name))
            section = study.table(results)
            typer.echo(f"## {section.title}\n\n{section.markdown}")
            if out:
                parts.append((section, [draw(results, LIGHT) for draw in study.figures.values()]))
                save_bytes(out / f"{name}.csv", scores_csv(results))
                save_bytes(out / "report.html", web_page(data, parts).encode(errors="replace"))
    note = f"Wrote {out / 'report.html'}." if out else "Add --out FOLDER for the figures."
    typer.echo(note, err=True)


def _built_in(
    digits: tuple[int, int] | None,
    path: Path | None,
    download: bool,
    groups: tuple[str, str] | None,
) -> "Dataset":
    from hgviz.classify import dataset, newsgroups

    if not (path or download):
        return dataset.digits(*digits or ())
    corpus = newsgroups.read_corpus(path) if path else newsgroups.fetch(download=True)
    return newsgroups.newsgroups(corpus, groups)


def _predict(table: "Texts", path: Path) -> None:
    from hgviz.classify.rivals import BAYES, GUIDED
    from hgviz.classify.trial import Trial
    from hgviz.formats.files import save_bytes

    trial = Trial(table.data, table.data.truth)
    outcomes = {method: trial.outcome(method) for method in (GUIDED, BAYES)}
    save_bytes(path, table.filled(outcomes[GUIDED].labels, outcomes[GUIDED].tied, GUIDED))
    for method, outcome in outcomes.items():
        if outcome.accuracy is not None:
            typer.echo(f"Cross-validated accuracy, {method}: {outcome.accuracy:.3f}")
    typer.echo(f"Wrote {path}, filled in by the {GUIDED}.", err=True)


def _progress(name: str, done: int, total: int) -> None:
    if sys.stderr.isatty():
        line = f"{name}: {done} of {total}"
        typer.echo(f"\r{line if done < total else ' ' * len(line)}\r", nl=False, err=True)
