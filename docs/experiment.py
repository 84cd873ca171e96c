"""Run the experiment, and rewrite the tables and figures of classification.md.

From the project's root: python -m docs.experiment [FOLDER_OR_ARCHIVE]
Without a path, 20 Newsgroups comes through scikit-learn. The pictures need Chromium.
"""

import re
import sys
from pathlib import Path

import plotly.graph_objects as go

from hgviz.classify import newsgroups
from hgviz.classify.dataset import digits
from hgviz.classify.experiment import Plan
from hgviz.figures.classify.parts import PARTS
from hgviz.views.palette import LIGHT
from tests.browser.harness import chromium

DOCS = Path(__file__).parent


def main(path: str | None = None) -> None:
    corpus = newsgroups.read_corpus(Path(path)) if path else newsgroups.fetch(download=True)
    paper = newsgroups.newsgroups(corpus, newsgroups.PAPER)
    runs = {name: (study, paper) for name, study in PARTS.items()}
    runs["digits"] = PARTS["table"], digits()
    tables, figures = {}, {}
    for name, (study, data) in runs.items():
        print(f"Running {name}…", flush=True)
        results = study.run(data, Plan(), None)
        tables[name] = study.table(results).markdown
        figures |= {key: draw(results, LIGHT) for key, draw in study.figures.items()}
    manual = DOCS / "classification.md"
    text = re.sub(
        r"(?s)(<!-- measured: (\w+) -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}{tables[found[2]]}\n{found[3]}",
        manual.read_text(encoding="utf-8"),
    )
    manual.write_text(text, encoding="utf-8")
    save_pictures(figures)


def save_pictures(figures: dict[str, go.Figure]) -> None:
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1000, "height": 800}, device_scale_factor=1.5)
        for name, figure in figures.items():
            page.set_content(figure.to_html(config={"staticPlot": True}, div_id="figure"))
            picture = page.locator("#figure .main-svg").first
            picture.screenshot(path=DOCS / "images" / f"experiment-{name}.png")


if __name__ == "__main__":
    main(*sys.argv[1:2])
