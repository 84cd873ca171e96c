import shutil
import subprocess

import pytest

import hgviz
from hgviz import figures
from hgviz.figures.base import literal
from hgviz.figures.latex_text import latex_text
from hgviz.scene.samples import samples

NAMES = [r"\input{x}", "50% & $5_#", "<b>^~|", 'é"Ł`', "中文 γΩ", "[a--b]}", "two\n\nlines"]


def test_a_name_is_never_markup():
    assert latex_text(literal(r"\x{<b>}$#")) == (
        r"\textbackslash{}x\{\textless{}b\textgreater{}\}\$\#"
    )
    assert latex_text("<b>e′</b> é γ") == r"\textbf{e$'$} \'{e} $\gamma$"


def test_a_figure_without_a_tikz_form_is_refused():
    with pytest.raises(hgviz.InputError, match="no TikZ form"):
        figures.tikz(figures.growth("entropy"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with TikZ and standalone")
def test_pdflatex_compiles_every_picture(tmp_path):
    hg = hgviz.Hypergraph({NAMES[0]: dict(zip(NAMES, range(1, 8), strict=True)), "f": NAMES[:2]})
    karate = samples()["karate"]
    drawn = [
        getattr(figures, name)(*arguments)
        for name in ("hypergraph", "approximation", "stack", "gadgets", "reduced_graph")
        for arguments in (
            (hg, "entropy", NAMES[:1], NAMES[-1:], 0.1),
            (karate.hypergraph, "all_or_nothing", karate.sources, karate.sinks),
        )
    ]
    (tmp_path / "all.tex").write_text(figures.tikz(*drawn), encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert b"(10 pages" in run.stdout, run.stdout[-600:]
