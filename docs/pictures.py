"""Make the manual's pictures. Those of examples come from the very code that their page shows."""

import contextlib
import doctest
import io
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageChops
from playwright.sync_api import Browser, Page

from hgviz.views.palette import SINK, SOURCE
from tests.browser import actions as do
from tests.browser.harness import chromium, served, settle, visit

DOCS = Path(__file__).parent
_COLOURS = 128  # A palette makes the files a third of the size, and these pictures need no more.
_FIGURE_WIDTH = 900
_SLIDER_STEPS = range(6, 23, 2)
_STEP_MS, _PAUSE_MS = 450, 1400


def examples(name: str) -> dict[str, Any]:
    """The variables that a page's examples leave behind."""
    script, made = doctest.script_from_examples((DOCS / name).read_text("utf-8")), {}
    quiet = contextlib.redirect_stdout(io.StringIO())
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), quiet:
        exec(script, made)
    return made


def picture_of(page: Page, **options: Any) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot(**options))).convert("RGB")


def with_palette(picture: Image.Image) -> Image.Image:
    return picture.quantize(_COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)


def save(picture: Image.Image, name: str) -> None:
    with_palette(picture).save(DOCS / f"images/{name}.png", optimize=True)


def trimmed(picture: Image.Image, margin: int = 12) -> Image.Image:
    white = Image.new("RGB", picture.size, "white")
    left, top, right, bottom = ImageChops.difference(picture, white).getbbox()
    framed = Image.new("RGB", (right - left + 2 * margin, bottom - top + 2 * margin), "white")
    framed.paste(picture, (margin - left, margin - top))
    return framed


def segmentation() -> None:
    made = examples("segmentation.md")
    picture = np.clip(255 * made["image"], 0, 255)
    picture[made["inside"]], picture[made["outside"]] = 255, 0
    warm, cool = (list(bytes.fromhex(colour[1:])) for colour in (SINK, SOURCE))
    before, after = (np.where(m[..., None], warm, cool) for m in (made["bias"] > 0, made["found"]))
    gap = np.full((len(picture), 3, 3), 255)
    row = np.hstack([picture, gap, before, gap, after]).astype(np.uint8)
    Image.fromarray(row.repeat(5, axis=0).repeat(5, axis=1)).save(DOCS / "images/segmentation.png")


def tutorial(browser: Browser) -> None:
    """The picture `tutorial-NAME.png` is the figure that the tutorial calls NAME."""
    made = examples("tutorial.md")
    page = browser.new_page(viewport={"width": _FIGURE_WIDTH, "height": 700})
    for name in re.findall(
        r"images/tutorial-(\w+)\.png", (DOCS / "tutorial.md").read_text("utf-8")
    ):
        page.set_content(made[name].to_html(config={"displayModeBar": False}, default_height=400))
        page.locator(".main-svg").first.wait_for()
        save(trimmed(picture_of(page)), f"tutorial-{name}")


def app(browser: Browser, address: str) -> None:
    page = visit(browser, address, 1280, 720)
    save(picture_of(page), "app-explore")

    def part(selector: str, name: str, most_height: int = 1000) -> None:
        page.mouse.move(0, 0)
        page.wait_for_timeout(_STEP_MS)  # for the buttons in the corner to fade
        box = page.locator(selector).locator("visible=true").first.bounding_box()
        box["height"] = min(box["height"], most_height)
        save(trimmed(picture_of(page, clip=box)), name)

    do.vertex(page, "Fay").click()
    page.locator(".st-key-margin").wait_for()
    settle(page)
    part(".st-key-pictures", "app-margin")
    page = visit(browser, address, 1280, 1600)
    do.open_tab(page, "Compare")
    part("[role=tabpanel]", "app-compare")
    do.choose(page, "Splitting function g", "all_or_nothing")
    do.open_tab(page, "Own gadget")
    do.write_gadget(page, "v - hub 1")
    part("[role=tabpanel]", "app-rule", 640)


def animation(browser: Browser, address: str) -> None:
    """The slider for ε is dragged up."""
    page = visit(browser, address, 1280, 720)
    slider = page.get_by_role("slider", name="ε")
    box, last = slider.bounding_box(), int(slider.get_attribute("max"))
    page.mouse.move(*do.centre(slider))
    page.mouse.down()
    frames = []
    for step in _SLIDER_STEPS:
        page.mouse.move(box["x"] + box["width"] * step / last, box["y"] + box["height"] / 2)
        page.wait_for_timeout(_STEP_MS)
        settle(page)
        frames.append(picture_of(page).resize((960, 540), Image.Resampling.LANCZOS))
    # With one palette for all, a frame stores only what differs from the one before.
    palette = with_palette(Image.fromarray(np.vstack(frames)))
    frames = [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]
    between = [_STEP_MS] * (len(frames) - 2)
    frames[0].save(
        DOCS / "images/tolerance.gif",
        save_all=True,
        append_images=frames[1:],
        duration=[_PAUSE_MS, *between, _PAUSE_MS],
        loop=0,
        optimize=True,
    )


if __name__ == "__main__":
    segmentation()
    with served() as address, chromium() as browser:
        tutorial(browser)
        app(browser, address)
        animation(browser, address)
