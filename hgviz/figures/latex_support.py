"""Which of a figure's properties the TikZ has, so that none is lost without a word."""

from collections.abc import Iterator

from hgviz.figures.base import Spec

# For each kind of object, the properties that are translated or that mean nothing on paper.
_KNOWN = {
    "layout": "annotations autosize clickmode dragmode font height hoverdistance hoverlabel "
    "hovermode legend margin meta modebar paper_bgcolor plot_bgcolor shapes showlegend template "
    "title uirevision width xaxis yaxis yaxis2",
    "axis": "anchor automargin domain exponentformat fixedrange gridcolor range scaleanchor "
    "showgrid tickfont ticktext tickvals title type visible zeroline",
    "data": "cliponaxis customdata fill fillcolor hoverinfo hoverlabel hovertemplate hovertext "
    "legendgroup legendrank line marker meta mode name opacity showlegend stackgroup text "
    "textfont textposition type uid visible x xaxis y yaxis",
    "shapes": "fillcolor label layer line name opacity type visible x0 x1 xref y0 y1 yref",
    "annotations": "align arrowcolor arrowhead arrowwidth ax axref ay ayref bgcolor borderpad font "
    "hovertext name showarrow text textangle visible x xanchor xref xshift y yanchor yref yshift",
}
_CONTENT = "images", "sliders", "updatemenus"


def missing_content(layout: Spec) -> list[str]:
    """Things in the layout that a picture would be wrong without."""
    return [f"layout.{key}" for key in _CONTENT if layout.get(key)]


def left_out(figure: Spec) -> list[str]:
    """Settings that the TikZ does not follow, by their names in Plotly."""
    found = []
    for kind, path, properties in _objects(figure):
        found += [f"{path}.{key}" for key in sorted(properties.keys() - _KNOWN[kind].split())]
    return list(dict.fromkeys(found))


def _objects(figure: Spec) -> Iterator[tuple[str, str, Spec]]:
    layout = figure["layout"]
    yield "layout", "layout", layout
    for name in ("xaxis", "yaxis", "yaxis2"):
        yield "axis", f"layout.{name}", layout.get(name, {})
    for trace in figure["data"]:
        yield "data", "data", trace
    for kind in ("shapes", "annotations"):
        for item in layout.get(kind, []):
            yield kind, f"layout.{kind}", item
