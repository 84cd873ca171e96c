"""Make the manual's pictures: the Explore page as it opens, and the segmented image."""

import doctest
from pathlib import Path

import numpy as np
from PIL import Image

from hgviz.views.palette import SINK, SOURCE
from tests.browser.harness import chromium, served, visit

DOCS = Path(__file__).parent


def segmentation() -> Image.Image:
    """From the very code that the page shows."""
    made: dict = {}
    exec(doctest.script_from_examples((DOCS / "segmentation.md").read_text("utf-8")), made)
    picture = np.clip(255 * made["image"], 0, 255)
    picture[made["inside"]], picture[made["outside"]] = 255, 0
    warm, cool = (list(bytes.fromhex(colour[1:])) for colour in (SINK, SOURCE))
    before, after = (np.where(m[..., None], warm, cool) for m in (made["bias"] > 0, made["found"]))
    gap = np.full((len(picture), 3, 3), 255)
    row = np.hstack([picture, gap, before, gap, after]).astype(np.uint8)
    return Image.fromarray(row.repeat(5, axis=0).repeat(5, axis=1))


if __name__ == "__main__":
    segmentation().save(DOCS / "images/segmentation.png")
    with served() as address, chromium() as browser:
        page = visit(browser, address, device_scale_factor=1.5)
        shown = {"x": 0, "y": 0, "width": 1440, "height": 855}
        page.screenshot(path=DOCS / "images/explore.png", clip=shown)
