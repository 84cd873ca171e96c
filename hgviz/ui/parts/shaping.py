"""Shaping g on its plot. web/shape.js is the other half."""

from typing import Any

from hgviz.model.errors import InputError
from hgviz.model.splitting import splitting
from hgviz.panes.blocks import Handles
from hgviz.scene import edits
from hgviz.scene.history import History


def handles_data(handles: Handles | None) -> dict[str, Any] | None:
    if handles is None:
        return None
    scale = handles.kappa * handles.total**handles.shape.power  # from a point's cost to the plot's
    return {"points": handles.shape.points, "total": handles.total, "scale": scale}


def reshape(history: History, handles: Handles, message: dict[str, Any]) -> None:
    """The message has the `points`, whether they are to be `mirrored`, and its `gesture`."""
    shape = handles.shape.with_points(message["points"]).with_mirror(message["mirrored"])
    try:
        spec = splitting(shape.spec).spec
    except InputError as error:
        history.refused = str(error)
        return
    history.drag(edits.replace_g(history.scene, handles.edge, spec), message["gesture"])
