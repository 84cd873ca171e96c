import re
import shutil
import subprocess

import numpy as np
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


def test_the_caption_is_plain_text_in_lines_that_fit():
    def edit(figure):
        figure.update_layout(meta={"caption": r"<b>\x &amp; 5% " + "long " * 60})

    last = figures.tikz(edited("approximation", edit)).splitlines()[-3]
    assert r"{\textless{}b\textgreater{}\textbackslash{}x \&amp; 5\% long" in last
    assert last.count("long") == 60
    assert max(line.count("long") for line in last.split(r"\\")) < 20


@pytest.mark.parametrize("name", ["approximation", "gadgets"])
def test_a_figure_names_its_g_and_its_tolerance(name):
    hg = hgviz.Hypergraph({"choir": {"a": 1, "b": 2, "c": 4}})
    last = figures.tikz(getattr(figures, name)(hg, "entropy", eps=0.25)).splitlines()[-3]
    assert re.search(r"choir.*entropy.*varepsilon\$ = 0\.25", last)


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
    drawn += [edited("approximation", edit) for edit in TRANSLATED.values()]
    (tmp_path / "all.tex").write_text(figures.tikz(*drawn), encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
    assert f"({len(drawn)} pages".encode() in run.stdout, run.stdout[-600:]


def edited(name, edit):
    figure = getattr(figures, name)(hgviz.Hypergraph({"e": {"a": 1, "b": 2, "c": 4}}), "entropy")
    edit(figure)
    return figure


RED = "red,255;green,0;blue,0"
TRANSLATED = {
    "red,0;green,0;blue,0": lambda f: f.update_layout(font_color="black", title="So"),
    "My title": lambda f: f.update_layout(title="My title", width=900, showlegend=False),
    "look here": lambda f: f.add_annotation(x=2, y=1, text="look here"),
    "new text": lambda f: f.add_annotation(),
    r"\textbf{open}": lambda f: f.add_annotation(text="</i><b>open", showarrow=False, xref="paper"),
    "limit": lambda f: f.add_hline(y=2, line_dash="dash", annotation_text="limit"),
    RED: lambda f: f.add_vline(x=2, line_color="hsl(0, 100%, 50%)"),
    "fill opacity=0.37": lambda f: f.add_vrect(x0=1, x1=2, fillcolor="#f00", opacity=0.37),
    "ellipse": lambda f: f.add_shape(type="circle", x0=1, x1=2, y0=1, y1=2),
    "mine": lambda f: f.add_scatter(x=np.arange(2.0), y=np.ones(2), mode="text", text="mine"),
    "circle[radius=3]": lambda f: f.add_scatter(y=[1, 2, None, 3]),
    "red,255;green,255;blue,240": lambda f: f.update_layout(paper_bgcolor="ivory"),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["hypergraph", "approximation", "stack", "gadgets"])
@pytest.mark.parametrize("sign", TRANSLATED)
def test_what_a_user_adds_is_translated(name, sign):
    assert sign not in figures.tikz(edited(name, id))
    assert sign in figures.tikz(edited(name, TRANSLATED[sign]))


def test_an_added_line_stands_at_its_value():
    def edit(figure):
        figure.add_hline(y=2, line_color="red")
        figure.add_scatter(x=[0, 7], y=[2, 2], mode="lines", line_color="red", showlegend=False)

    paths = re.findall(rf"{RED}.*?;\n", figures.tikz(edited("approximation", edit)), re.DOTALL)
    heights = [y for path in paths for y in re.findall(r",([\d.]+)\)", path)]
    assert (len(heights), len(set(heights))) == (4, 1)


@pytest.mark.parametrize(
    ("edit", "named"),
    [
        (lambda f: f.add_bar(y=[1]), 'type "bar"'),
        (lambda f: f.add_shape(type="path", path="M0,0L1,1"), r"a path.*shapes\[\d\]"),
        (lambda f: f.add_scatter(x=["a"], y=[1]), "not a number"),
        (lambda f: f.add_scatter(y=[1], yaxis="y3"), "the axis y3"),
        (lambda f: f.add_scatter(y=[1], marker_color=[0.5]), "the colour 0.5"),
        (lambda f: f.add_layout_image(source="a.png"), "layout.images"),
        (lambda f: f.add_shape(type="line"), r"shapes\[\d\]"),
    ],
)
def test_what_cannot_be_translated_is_named(edit, named):
    with pytest.raises(hgviz.InputError, match=named):
        figures.tikz(edited("approximation", edit))


def test_a_setting_that_is_not_followed_gets_a_warning():
    with pytest.warns(UserWarning, match="layout.xaxis.tickangle"):
        figures.tikz(edited("approximation", lambda f: f.update_xaxes(tickangle=45)))
