"""A scene in the address bar: its saved file, compressed, as `?scene=<version>.<base64url>`."""

import base64
import json
import re
import zlib

from hgviz.formats import hif
from hgviz.formats.files import load
from hgviz.model.errors import MAX_LINK_BYTES, InputError, LimitError
from hgviz.scene.saved import VERSION, stored_scene, to_document
from hgviz.scene.scene import Scene

PARAMETER = "scene"
LONGEST = 7800  # Servers commonly cap a request line at 8 kB.
_DAMAGED = "The link is damaged, most likely cut short when it was copied. Ask for it again."


def to_link(scene: Scene) -> str | None:
    """The parameter's value, or None when the scene is too large for a link."""
    hg = scene.hypergraph
    if len(hg.pins.gamma) + len(hg.vertices) + len(hg.edges) > LONGEST:
        return None
    document, encoder = to_document(scene), json.JSONEncoder(allow_nan=False, separators=(",", ":"))
    try:
        text = encoder.encode(document).encode()
    except ValueError:
        text = encoder.encode(hif.finite(document)).encode()
    link = f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip('=')}"
    return link if len(link) <= LONGEST and len(text) <= MAX_LINK_BYTES else None


def from_link(link: str) -> Scene:
    if not (parts := re.fullmatch(r"([1-9]\d{0,8})\.(.*)", link.strip(), re.DOTALL)):
        raise InputError(_DAMAGED)
    if int(parts[1]) > VERSION:
        raise InputError(
            f"The link was made by a newer hgviz, in format version {parts[1]}. This one reads up "
            f"to version {VERSION}. Upgrade hgviz to open it."
        )
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(parts[2] + "=="), MAX_LINK_BYTES + 1)
    except (ValueError, zlib.error):
        raise InputError(_DAMAGED) from None
    if len(text) > MAX_LINK_BYTES:
        raise LimitError(
            f"The link unpacks to more than {MAX_LINK_BYTES // 10**6} MB, which is the limit. "
            "Ask for the scene as a saved file."
        )
    if not unpacker.eof or not (scene := stored_scene(load(text, "The link", "hif"), "The link")):
        raise InputError(_DAMAGED)
    return scene
