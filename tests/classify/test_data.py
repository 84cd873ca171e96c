import csv
import io
import socket
import tarfile
import zipfile
from types import SimpleNamespace

import numpy as np
import pytest

from hgviz import InputError
from hgviz.classify import newsgroups
from hgviz.classify.dataset import digits
from hgviz.classify.texts import read_texts
from hgviz.classify.vocabulary import tokens
from hgviz.formats import text
from tests.classify.samples import FILES, TABLE, as_tar


def test_the_recipe_gives_the_papers_hypergraph(shared):
    folder = shared / "data" / "newsgroups"
    data = newsgroups.newsgroups(newsgroups.read_corpus(folder / "corpus.tar.gz"))
    with (folder / "tfidf.csv").open() as file:
        expected = {(r["vertex"], r["edge"]): float(r["gamma"]) for r in csv.DictReader(file)}
    ids = ["ms"[side] + v.split("/")[1] for v, side in zip(data.vertices, data.truth, strict=True)]
    found = {(ids[v], data.edges[e]): gamma for (v, e), gamma in data.matrix.todok().items()}
    assert found == pytest.approx(expected, rel=1e-12)
    assert np.bincount(data.truth).tolist() == [932, 920]


def test_a_digits_hyperedge_is_an_image_and_its_fifteen_neighbours():
    gamma = digits().matrix.toarray()
    assert ((gamma > 0).sum(axis=0) == 16).all()
    assert (gamma.diagonal() == 1).all()
    relative = np.sqrt(-np.log(np.where(gamma > 0, gamma, 1)))
    assert relative.sum(axis=0) / 15 == pytest.approx(1)


def test_folder_tar_zip_and_loader_give_one_corpus(tmp_path, monkeypatch):
    files = FILES | {"train/.DS_Store": "x", "__MACOSX/bikes/1": "x", "README": "x"}
    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        for name, content in reversed(files.items()):
            archive.writestr(name, content)
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content)
    loaded = SimpleNamespace(filenames=[f"/.cache/{n}" for n in FILES], data=FILES.values())
    monkeypatch.setattr(newsgroups, "fetch_20newsgroups", lambda **_: loaded)
    corpus = newsgroups.unpack(as_tar(files), "a.tgz")
    assert {group: len(found) for group, found in corpus.items()} == {"bikes": 60, "space": 60}
    assert corpus == newsgroups.unpack(zipped.getvalue(), "a.zip")
    assert corpus == newsgroups.read_corpus(tmp_path) == newsgroups.fetch(download=False)


def test_documents_of_one_name_get_distinct_ids():
    corpus = newsgroups.unpack(as_tar({"x/a/1": "p", "y/a/1": "q", "x/b/1": "r"}), "a.tgz")
    assert corpus["a"] == [("1", "p"), ("1 (2)", "q")]


@pytest.mark.filterwarnings("ignore:Retry downloading")
def test_no_network_is_said_with_the_way_out(offline):
    with pytest.raises(InputError, match="not been downloaded"):
        newsgroups.fetch(download=False)
    assert not offline.called
    with pytest.raises(InputError, match=r"could not be downloaded \(no route\).* the digits"):
        newsgroups.fetch(download=True)


@pytest.mark.parametrize(
    ("archive", "groups", "message"),
    [
        (b"plain text", None, "not a tar or zip archive"),
        (b"PK\x03\x04 and no more", None, "damaged"),
        (as_tar(FILES)[:600], None, "damaged"),
        (as_tar({"a/1": "x"}), None, 'only the group "a"'),
        (as_tar({"a/1": "x", "b/1": "y"}), None, "no word occurs"),
        (as_tar(FILES), ("bikes", "cars"), 'no group "cars". Choose from "bikes", "space"'),
        (as_tar(FILES), ("bikes", "bikes"), "two different"),
        (
            as_tar(FILES | {f"cars/{i}": "the " * 20 for i in range(9)}),
            None,
            '"cars" has no document',
        ),
    ],
    ids=range(8),
)
def test_refused_corpora(archive, groups, message):
    with pytest.raises(InputError, match=message):
        newsgroups.newsgroups(newsgroups.unpack(archive, "a.tgz"), groups)


def test_an_archive_is_refused_on_its_declared_size():
    member = tarfile.TarInfo("a/1")
    member.size = text.MAX_FILE_BYTES + 1
    with pytest.raises(InputError, match="unpacked, is larger than the limit"):
        newsgroups.unpack(member.tobuf() + bytes(1024), "a.tar")


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode("utf-8-sig"),
        TABLE.replace(",", "\t").encode("utf-16"),
        TABLE.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
        "My texts\n\n" + TABLE.replace("id,text,label", "ID, Message ,Class"),
        TABLE.replace("é", "e\u0301", 1),
    ],
    ids=["bom", "utf16", "excel", "title", "decomposed"],
)
def test_a_table_reads_the_same_however_it_was_saved(content):
    data = read_texts(content, "t.csv").data
    assert data.classes == ("riding", "space")
    assert data.truth.tolist() == [1, 1, 0, 0, -1, -1, -1]
    assert data.edges == ["bike", "café", "helmet", "moon", "orbit"]


def test_the_filled_table_keeps_its_columns_and_says_what_was_guessed():
    table = read_texts(TABLE, "t.csv")
    filled = table.filled(np.array([1, 1, 0, 0, 1, 0, 0]), np.arange(7) > 4, "cut")
    assert filled.decode("utf-8-sig").splitlines()[4:] == [
        "4,bike to the café,riding,given",
        "5,the moon again,space,cut",
        "6,a helmet in the café,riding,cut (tied)",
        "7,'=nothing shared,riding,a guess: no shared word",
    ]
    assert "1 unlabelled text" in table.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "It is empty"),
        ("a,b\nx,y", 'columns "text" and "label". Line 1 has "a", "b"'),
        ("text,label\n", "no label"),
        ("text,label\nmoon,a\nmoon,", 'only the label "a"'),
        ("text,label\nmoon,a\nmoon,b\nmoon,A", '3 labels .* "A" from line 4'),
        ("text,label\nmoon,a\nmoon, sun,b", "line 3: the row has 3 cells"),
        ("text,label\nmoon, sun,\nmoon,a\nsun,b", "line 2: the row has 3 cells"),
        ("text,label\nmoon,a\nsun,b", "no word occurs in at least 2"),
        ("text,label\n" + "moon,a\n" * 20_001, "the limit is 20,000"),
    ],
    ids=range(9),
)
def test_refused_tables(content, message):
    with pytest.raises(InputError, match=message):
        read_texts(content, "t.csv")


@pytest.mark.filterwarnings("ignore:Retry downloading")
@pytest.mark.parametrize("limit", ["SILENCE", "DEADLINE"])
def test_a_silent_server_does_not_hang_the_download(monkeypatch, tmp_path, limit):
    loader = "sklearn.datasets._twenty_newsgroups"
    monkeypatch.setenv("SCIKIT_LEARN_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(newsgroups, limit, 0.2)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/a.tar.gz"
        archive = SimpleNamespace(url=url, filename="a.tar.gz", checksum="")
        monkeypatch.setattr(f"{loader}.ARCHIVE", archive)
        with pytest.raises(InputError, match="did not answer in time"):
            newsgroups.fetch(download=True)
    assert socket.getdefaulttimeout() is None


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        ("मुझे हिंदी किताबें पढ़ना पसंद", ["मुझे", "हिंदी", "किताबें", "पढ़ना", "पसंद"]),
        ("我喜欢火箭。猫, GPU芯片", ["我喜", "喜欢", "欢火", "火箭", "猫", "GPU", "芯片"]),
        ("กินข้าว", ["กิน", "นข้", "ข้า", "าว"]),
        ("a don't x_1 m² cafe\u0301", ["don", "x_1", "m²", "cafe\u0301"]),
    ],
)
def test_words_in_any_script(sentence, words):
    assert tokens(sentence) == words


def test_chinese_sentences_share_hyperedges():
    table = "text,label\n火箭进入了轨道,space\n我骑摩托车上班,bike\n火箭今天发射,\n摩托车很快,\n"
    assert set(read_texts(table, "t.csv").data.edges) == {"火箭", "摩托", "托车"}
