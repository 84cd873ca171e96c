"""The app: three pages under one header."""

from importlib import import_module

import streamlit as st

from hgviz.ui.parts import browser_copy, chart, say, working

_MARK = (
    '<path d="M7 23 15 8l11 12z" fill="#009E73" stroke="#009E73" stroke-width="12" '
    'stroke-linejoin="round" opacity=".3"/><g fill="#1B84C4"><circle cx="7" cy="23" r="4"/>'
    '<circle cx="15" cy="8" r="4"/></g><circle cx="26" cy="20" r="4" fill="#E69F00"/>'
)
_NAME = (
    '<text x="39" y="23" font-family="Helvetica,Arial,sans-serif" font-size="21" '
    'font-weight="700" fill="#0E9070">hgviz</text>'
)
_SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} 32">{}</svg>'


def _page(name: str, default: bool = False) -> st.Page:
    """A page's libraries are loaded when it is first opened."""

    def run() -> None:
        import_module(f"hgviz.ui.{name}.page").page()

    return st.Page(run, title=name.capitalize(), url_path=name, default=default)


def main() -> None:
    st.set_page_config("hgviz", _SVG.format(32, _MARK), layout="wide", initial_sidebar_state=290)
    st.logo(_SVG.format(100, _MARK + _NAME), size="large")
    pages = [_page("explore", default=True), _page("learn"), _page("classify")]
    st.session_state["explore-page"] = pages[0]
    chart.page_setup()
    working.progress_here()
    with say.faults("page"):
        page = st.navigation(pages, position="top")
        browser_copy.receive()
        if page.url_path:  # Explore sends its scene once it has taken in the changes.
            browser_copy.send()
        page.run()
    st.container(key="page-end").html("<hr>")
