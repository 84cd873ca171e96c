"""The app: three pages under one header."""

import streamlit as st

from hgviz.ui import libraries  # noqa: F401
from hgviz.ui.classify import page as classify
from hgviz.ui.explore import page as explore
from hgviz.ui.learn import page as learn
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


def main() -> None:
    st.set_page_config("hgviz", _SVG.format(32, _MARK), layout="wide", initial_sidebar_state=290)
    st.logo(_SVG.format(100, _MARK + _NAME), size="large")
    pages = [
        st.Page(explore.page, title="Explore", url_path="explore", default=True),
        st.Page(learn.page, title="Learn", url_path="learn"),
        st.Page(classify.page, title="Classify", url_path="classify"),
    ]
    st.session_state["explore-page"], st.session_state["learn-page"] = pages[:2]
    chart.page_setup()
    working.progress_here()
    with say.faults("page"):
        page = st.navigation(pages, position="top")
        browser_copy.receive()
        if page.url_path:  # Explore sends its scene once it has taken in the changes.
            browser_copy.send()
        page.run()
    st.container(key="page-end").html("<hr>")
