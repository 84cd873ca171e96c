"""The part of their docstrings that the figure functions have in common."""

from inspect import cleandoc

_HEADING = "Parameters\n----------\n"
_PARAMETERS = """\
hg : Hypergraph
    The hypergraph.
g : str, callable or dict
    The splitting function: a name such as "star" or "entropy", a formula in x, y and T, a
    function ``g(x, T)``, or a dict with one for every hyperedge. `hgviz.min_cut` lists the names.
sources, sinks : iterable of vertices, optional
    The vertices that must be on the source side, and on the sink side. Without them no cut is
    shown.
eps : float, default=0.0
    The tolerance ε: the gadgets may cost up to 1 + eps times g.
method : {"auto", "classic", "exact", "discrete", "continuous"}, default="auto"
    How the gadgets are chosen; `hgviz.reduce` explains each.
edge : str or int, optional
    The hyperedge to look at. By default it is the one that pays most in the cut.
dark : bool, default=False
    Whether to use colours for a dark page.
"""
_RETURNS = """\
Returns
-------
plotly.graph_objects.Figure
    A notebook shows it. Elsewhere, call its ``show()`` or ``write_html(path)``.

"""


def with_shared_sections(docstring: str | None) -> str:
    """Put the shared parameters before a function's own, and what it returns after them."""
    text, heading, examples = cleandoc(docstring or "").partition("Examples\n")
    about, _, own = text.partition(_HEADING)
    parameters = f"{_HEADING}{_PARAMETERS}{own}".rstrip()
    return f"{about}{parameters}\n\n{_RETURNS}{heading}{examples}\n"
