from unittest.mock import Mock

import pytest
from streamlit.testing.v1 import AppTest

from hgviz.ui.classify import page
from tests.classify.samples import FILES, TABLE, as_tar


def visitor(data):
    app = AppTest.from_string("from hgviz.ui.classify.page import page\npage()", default_timeout=90)
    app.session_state["classify-data"] = data
    return checked(app.run())


def checked(app):
    assert not app.exception
    return app


def upload(app, name, content):
    return checked(app.file_uploader[0].set_value((name, content, "text/plain")).run())


@pytest.mark.filterwarnings("ignore:Retry downloading")
def test_the_newsgroups_are_fetched_only_on_request_and_an_archive_stands_in(offline):
    app = visitor("20 Newsgroups")
    assert not offline.called
    checked(app.button[0].click().run())
    assert "could not be downloaded" in app.error[0].value
    upload(app, "copy.tgz", as_tar(FILES))
    assert [app.selectbox[i].value for i in (-3, -2)] == ["bikes", "space"]
    assert "given the labels of 36 vertices" in app.markdown[0].value


def test_an_upload_is_classified_and_stays_with_its_visitor():
    app = upload(visitor("Your own texts"), "mine.csv", TABLE.encode())
    assert app.dataframe[0].value["label"].tolist()[:2] == ["space", "riding"]
    assert not visitor("Your own texts").dataframe
    upload(app, "bad.csv", b"a,b\n1,2")
    assert "bad.csv needs a header row" in app.error[0].value
    assert not app.dataframe


def test_one_label_in_each_class_predicts_without_claiming_an_accuracy():
    app = upload(visitor("Your own texts"), "t.csv", b"text,label\nmoon,a\nbike,b\nbike,")
    assert app.dataframe[0].value["label"].tolist() == ["b"]
    assert [metric.value for metric in app.metric] == ["–"] * 5 + ["0"]


def test_a_slow_study_waits_for_its_button_and_runs_once(monkeypatch):
    part, show = Mock(), Mock()
    monkeypatch.setitem(page.PARTS, "fractions", part)
    monkeypatch.setattr(page, "_study", show)
    app = upload(visitor("Your own texts"), "mine.csv", TABLE.encode())

    def rerun():
        app.session_state["classify-tab"] = "Labelled fraction"
        checked(app.run())

    rerun()
    assert not part.run.called
    app.button("classify-run-fractions").click()
    rerun()
    rerun()
    assert (part.run.call_count, show.call_count) == (1, 2)
    assert "Run" not in [button.label for button in app.button]


@pytest.mark.slow
def test_an_alpha_that_was_picked_with_hindsight_is_called_so():
    app = visitor("Handwritten digits")
    assert any("α = 8 was picked with hindsight" in c.value for c in app.caption)
    app.slider("classify-alpha-Handwritten digits").set_value(1.0).run()
    assert not any("hindsight" in c.value for c in app.caption)
