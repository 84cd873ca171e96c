"""The shape of a hyperedge: a label, a spoke to each member, and an outline round just those."""

import numpy as np
import shapely
from numpy.typing import ArrayLike

from hgviz.model.arrays import FloatArray

CLEARANCE = 19  # between an outline and the centre of a vertex that is not a member
# How far a spoke may bow sideways, as shares of its length. The straightest is tried first.
_BOWS = np.array([0, 0.2, -0.2, 0.4, -0.4, 0.7, -0.7])
_ENOUGH_ROOM = 24  # A spoke this far from every other vertex need not bow further.
_ARM_WIDTH = 0.62  # of the padding, so that an outline narrows between its members
_CLOSING_RADIUS = 60  # Gaps between arms are filled up to twice this width.
# Of the distance between a member and another vertex, the shares that each may claim. They add up
# to less than 1, so that the outline can pass between the two.
_MEMBER_SHARE, _OTHER_SHARE = 0.4, 0.55
_MEMBER_RADIUS = 14  # A member keeps a disc that shows round its own mark.
_TOLERANCE = 0.12  # pixels by which a simplified outline may stray, too few to see
_LEAST_DISTANCE = 3  # between two vertices, for an outline to pass between them


def curve(start: ArrayLike, control: ArrayLike, end: ArrayLike, points: int = 13) -> FloatArray:
    """Points along quadratic Bézier curves. The result has one more axis, second from last."""
    t = np.linspace(0, 1, points)[:, None]
    start, control, end = (np.asarray(p)[..., None, :] for p in (start, control, end))
    along: FloatArray = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end
    return along


def bowed(start: FloatArray, end: FloatArray, points: int = 13) -> FloatArray:
    """The path of an arc. Opposite arcs bow to opposite sides."""
    return curve(start, (start + end) / 2 + (end - start)[::-1] * [0.07, -0.07], end, points)


def controls(start: FloatArray, ends: FloatArray, vertices: FloatArray) -> FloatArray:
    """A control point for each line from `start`, bowed just enough to miss the other vertices."""
    sideways = (ends - start)[:, ::-1] * [1, -1]
    options = ((start + ends) / 2)[:, None] + _BOWS[:, None] * sideways[:, None]
    along = curve(start, options, ends[:, None], 21)[:, :, 2:-1, None] @ [1, 1j]
    others = vertices @ [1, 1j]
    own = (others == (ends @ [1, 1j])[:, None]) | (others == np.atleast_2d(start) @ [[1], [1j]])
    room = np.where(own[:, None, None], np.inf, np.abs(along - others)).min(axis=(2, 3))
    found: FloatArray = options[np.arange(len(ends)), np.minimum(room, _ENOUGH_ROOM).argmax(axis=1)]
    return found


def outline(spokes: FloatArray, others: FloatArray, padding: float) -> list[FloatArray]:
    """Closed rings that hold the ends of the spokes, and none of the `others`.

    Holes run the other way round, so both of SVG's fill rules agree.
    """
    members = spokes[:, -1]
    discs = shapely.buffer(shapely.points(members), padding)
    arms = shapely.buffer(shapely.linestrings(spokes), padding * _ARM_WIDTH)
    # Growing and shrinking again fills the gaps between neighbouring arms.
    shape = shapely.union_all([*discs, *arms]).buffer(_CLOSING_RADIUS).buffer(-_CLOSING_RADIUS)
    if len(others):
        apart = np.abs((others @ [1, 1j])[:, None] - members @ [1, 1j])
        kept_out = shapely.buffer(
            shapely.points(others), np.minimum(CLEARANCE, _OTHER_SHARE * apart.min(1))
        )
        kept_in = shapely.buffer(
            shapely.points(members), np.minimum(_MEMBER_RADIUS, _MEMBER_SHARE * apart.min(0))
        )
        # Shrinking and growing a little less removes slivers, and stays clear of the others.
        shape = shape.difference(shapely.union_all(kept_out)).buffer(-4).buffer(3.9)
        shape = shapely.union_all([shape, *kept_in])
    polygons = shapely.get_parts(shapely.orient_polygons(shape.simplify(_TOLERANCE)))
    return [np.round(shapely.get_coordinates(ring), 2) for ring in shapely.get_rings(polygons)]


def separated(xy: FloatArray) -> FloatArray:
    """The same points, but one that lies on another moves just aside, so a line can part them."""
    xy = xy.copy()
    for i in range(1, len(xy)):
        while np.hypot(*(xy[:i] - xy[i]).T).min() < _LEAST_DISTANCE:
            xy[i] += 4
    return xy
