"""The Python under Export gives the app's answer, for every kind of cut."""

import random
from dataclasses import replace

import pytest

import hgviz
from hgviz.scene.code import code
from hgviz.scene.samples import samples
from hgviz.scene.saved import to_bytes
from hgviz.scene.scene import Scene
from hgviz.views.solved import solve

RANDOM = random.Random(0)
SCENES = {
    **samples(),
    "own g": replace(samples()["clubs"], own_g={"chess": "star"}),
    "too large to write out": Scene(
        hgviz.Hypergraph(
            [RANDOM.sample(range(90), 3) for _ in range(130)], vertices=RANDOM.sample(range(90), 90)
        ),
        sources=(0,),
        sinks=(1,),
    ),
}


def third(scene):
    return next(v for v in scene.hypergraph.vertices[::-1] if v not in scene.roles)


KINDS = {
    "as it is": lambda s: s,
    "exact": lambda s: replace(s, eps=0.0, method="auto"),
    "balanced": lambda s: replace(s, sources=(), sinks=(), further=(), balanced=2),
    "six sides": lambda s: replace(s, sources=(), sinks=(), further=(), balanced=6),
    "balanced, with terminals": lambda s: replace(s, balanced=4),
    "multiway": lambda s: replace(s, balanced=0, further=((), (third(s),))),
    "only a third side": lambda s: replace(
        s, sources=(), sinks=(), balanced=0, further=((third(s),),)
    ),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", SCENES)
def test_the_code_gives_the_same_answer(name, kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scene, names = KINDS[kind](SCENES[name]), {}
    (tmp_path / "saved.json").write_bytes(to_bytes(scene))
    shown, vertices = solve(scene), scene.hypergraph.vertices
    try:
        exec(code(scene, "saved.json"), names)
    except hgviz.InputError as error:
        names["refusal"] = str(error)
    if shown.problem:
        assert "refusal" in names
    elif shown.partition:
        assert names["part"] == shown.partition.named(scene.hypergraph, names["part"].sides)
    elif shown.cut:
        assert names["cut"].value == pytest.approx(shown.cut.value, rel=1e-12)
        for side, number in (("source_side", 0), ("tied", 2)):
            own = {v for v, s in zip(vertices, shown.cut.side, strict=True) if s == number}
            assert getattr(names["cut"], side) == own
    else:
        assert not names.keys() & {"cut", "part", "refusal"}


def test_the_code_keeps_names_as_text():
    name = "</script><img src=x>'\"\\"
    scene = Scene(
        hgviz.Hypergraph({name: [name, "b"]}), sources=(name,), sinks=("b",), title=name, note=name
    )
    names = {}
    exec(code(scene, ""), names)
    assert names["cut"].source_side == {name}
