"""A class on one server: how long each visitor waits, and what memory is left when they go.

The visitors speak Streamlit's protocol to a server on loopback. Thirty browsers would measure only
one another.
"""

import asyncio
import base64
import json
import os
import random
import statistics
import time
from collections.abc import Iterator
from contextlib import asynccontextmanager
from typing import Any

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.timing import Row
from benchmarks.workloads import planted
from hgviz import Hypergraph
from hgviz.formats.files import dump
from hgviz.panes.browser import STEPS
from hgviz.scene import edits
from hgviz.scene.link import to_link
from hgviz.scene.samples import samples
from hgviz.scene.saved import settings
from hgviz.scene.scene import Scene
from tests.browser.harness import served

VISITORS, SECONDS, PAUSE = 30, 30, (2, 6)


class Visitor:
    def __init__(self, socket: Any, query: str) -> None:
        self.socket, self.query, self.moves = socket, query, 0
        self.parts: dict[str, Any] = {}  # the page's components, by their keys

    async def run(self, **states: object) -> float:
        """Seconds until the whole page has come."""
        message, start = BackMsg(), time.perf_counter()
        message.rerun_script.query_string = self.query
        for key, state in states.items():
            widgets = message.rerun_script.widget_states.widgets
            widgets.add(id=self.parts[key].id, json_value=json.dumps(state))
        await self.socket.send(message.SerializeToString())
        while True:
            answer = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(), 300))
            if (part := answer.delta.new_element.bidi_component).id:
                self.parts[part.id.split("-", 2)[2]] = part
            if answer.HasField("page_info_changed"):
                self.query = answer.page_info_changed.query_string
            if answer.HasField("script_finished"):
                return time.perf_counter() - start

    def data(self, key: str) -> Any:
        return json.loads(self.parts[key].json)

    async def move(self, eps: float, has_frames: bool = True) -> float:
        self.moves += 1
        moved = {"eps": eps, "client": "", "gesture": self.moves, "number": self.moves}
        moved["has"] = self.data("tolerance")["basis"] if has_frames else None
        took = await self.run(tolerance={"moved": moved})
        assert self.data("tolerance")["eps"] == eps
        return took


@asynccontextmanager
async def visiting(address: str, query: str = "") -> Any:
    url = f"{address.replace('http', 'ws')}/_stcore/stream"
    async with connect(url, max_size=None, proxy=None, ping_interval=None) as socket:
        await (visitor := Visitor(socket, query)).run()
        yield visitor


def own_scene(chance: random.Random) -> str:
    """The link to the first sample with one weight changed, as in an exercise."""
    scene = edits.gamma(samples()["clubs"], "garden", "Fay", f"{chance.uniform(1, 4):.6f}")
    return f"scene={to_link(scene)}"


async def student(address: str, seed: int, apart: bool) -> list[float]:
    """As in a browser, the first move also asks for the frames."""
    chance, waits, end = random.Random(seed), [], time.monotonic() + SECONDS
    await asyncio.sleep(chance.uniform(0, PAUSE[1]))
    async with visiting(address, own_scene(chance) if apart else "") as visitor:
        while time.monotonic() < end:
            await asyncio.sleep(chance.uniform(*PAUSE))
            waits.append(await visitor.move(chance.choice(STEPS), has_frames=bool(waits)))
    return waits


async def wait_of(address: str, seeds: range, apart: bool = False) -> float:
    waits = await asyncio.gather(*(student(address, seed, apart) for seed in seeds))
    return statistics.median(wait for own in waits for wait in own)


async def beside_a_million_pins(address: str, seeds: range) -> float:
    matrix, sources, sinks = planted(1_000_000)[:3]
    scene = Scene(Hypergraph.from_incidence(matrix), "capped", sources=(*sources,), sinks=(*sinks,))
    packed = base64.b64encode(dump(scene.hypergraph, "packed")[0]).decode()
    async with visiting(address) as visitor:
        offer = {"hypergraph": packed, "settings": json.dumps(settings(scene) | {"g": "entropy"})}
        offer["session"] = visitor.data("store")["session"]

        async def solve() -> None:
            await visitor.run(store={"offer": offer})
            assert "Cut" in visitor.data("words-headline")["html"]
            for eps in STEPS[:0:-1]:
                await visitor.move(eps)

        solving = asyncio.create_task(solve())
        wait = await wait_of(address, seeds)
        assert solving.cancel(), solving.result()
        return wait


def megabytes() -> str:
    servers = psutil.Process().children(recursive=True)
    return f"{sum(server.memory_info().rss for server in servers) / 1e6:,.0f}"


def rows() -> Iterator[Row]:
    with served(env=os.environ | {"HGVIZ_IDLE": "5"}) as address:
        asyncio.run(wait_of(address, range(1)))
        memory = [megabytes()]
        waits = []
        for number, lesson in enumerate([wait_of, beside_a_million_pins, wait_of, wait_of], 1):
            waits.append(asyncio.run(lesson(address, range(100 * number, 100 * number + VISITORS))))
            time.sleep(15)
            memory.append(megabytes())
        waits.append(asyncio.run(beside_a_million_pins(address, range(1))))
        # Last, so that this visitor too finds the figures that visitors share.
        alone = statistics.median(asyncio.run(wait_of(address, range(i, i + 1))) for i in range(3))
        apart = asyncio.run(wait_of(address, range(VISITORS), apart=True))
        seeds = (range(i, i + 1) for i in range(VISITORS, VISITORS + 3))
        alone_apart = statistics.median(asyncio.run(wait_of(address, x, apart=True)) for x in seeds)
    yield Row(f"A change of ε, among {VISITORS} visitors", "one visitor", waits[0], alone)
    yield Row("The same, while another solves a million pins", "one visitor", waits[1], alone)
    yield Row("One visitor, while another solves a million pins", "one visitor", waits[-1], alone)
    work = f"A change of ε, among {VISITORS} visitors on {VISITORS} different scenes"
    yield Row(work, "one visitor", apart, alone_apart)
    print(
        f"\nThe server's memory in MB, at first and after each class has left: {', '.join(memory)}."
    )
