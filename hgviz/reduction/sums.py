"""The subset sums of a hyperedge's weights: the only values that x can take."""

from collections.abc import Iterator

import numpy as np

from hgviz.model.arrays import BoolArray, FloatArray, IntArray
from hgviz.model.hypergraph import Pins

SAME = 1e-13  # Sums closer than this, relatively, differ only by rounding.
_SMALL = 12  # Hyperedges up to this size are handled many at a time.
_SUBSETS_AT_ONCE = 2**19  # bounds the table of a batch of small hyperedges
_SUMS_AT_ONCE = 2**17  # the same for larger ones, which list only the lighter half
_DECIMALS = 6  # Typed weights seldom have more places.
_MOST_UNITS = 2**24  # in T/2. Each takes a bit, so this is an integer of 2 MB.
_WHOLE = 1e-15  # A typed decimal misses a whole number of units by less than this, relatively.
_COUNT_EVERY = 8  # weights. Counting the bits after each one would slow the listing.

Sums = tuple[IntArray, IntArray, FloatArray | None]


def lighter_sums(gamma: FloatArray, limit: int) -> FloatArray | None:
    """Q_s of (12): the sums in (0, T/2], ascending; None if [0, T] holds more than `limit`."""
    weights, copies = np.unique(gamma, return_counts=True)
    half = gamma.sum() / 2
    # k equal weights reach the same sums as bundles of 1, 2, 4, … of them.
    bundles = np.sort([w * n for w, k in zip(weights, copies, strict=True) for n in _bundles(k)])
    unit = _common_unit(weights, half)
    sums = _by_bits(bundles, unit, half, limit) if unit else _by_doubling(bundles, half, limit)
    if sums is None or 2 * len(sums) - (sums[-1] >= half * (1 - SAME)) > limit:
        return None
    return sums[1:]


def batches_of_sums(pins: Pins, edges: IntArray, limit: int) -> Iterator[Sums]:
    """`lighter_sums` for many hyperedges, as (hyperedges, the row of each sum, the sums).

    The sums are None for a batch of hyperedges that each have more than `limit`.
    """
    sizes = pins.sizes[edges]
    yield from _one_at_a_time(pins, edges[sizes > _SMALL].tolist(), limit)
    for size in np.unique(sizes[sizes <= _SMALL]).tolist():
        alike = edges[sizes == size]
        for batch in np.array_split(alike, (len(alike) << size) // _SUBSETS_AT_ONCE + 1):
            yield batch, *_all_at_once(pins.take(batch).gamma.reshape(-1, size))


def _one_at_a_time(pins: Pins, edges: list[int], limit: int) -> Iterator[Sums]:
    by_weights: dict[bytes, FloatArray | None] = {}
    batch, count = dict[int, FloatArray](), 0
    for e in edges:
        gamma = np.sort(pins.gamma[pins.of(e)])
        if (key := gamma.tobytes()) not in by_weights:
            by_weights[key] = lighter_sums(gamma, limit)
        if (sums := by_weights[key]) is None:
            yield np.array([e]), np.zeros(0, dtype=np.int64), None
        else:
            batch[e], count = sums, count + len(sums)
        if batch and (count > _SUMS_AT_ONCE or e == edges[-1]):
            row = np.repeat(np.arange(len(batch)), [len(part) for part in batch.values()])
            yield np.array(list(batch)), row, np.concatenate(list(batch.values()))
            by_weights, batch, count = {}, {}, 0


def _all_at_once(gamma: FloatArray) -> tuple[IntArray, FloatArray]:
    """From gamma[row, member], through a table[subset, row], to each sum's row and the sums."""
    rows, size = gamma.shape
    table = np.empty((2**size, rows))
    table[0] = 0
    for i, weights in enumerate(gamma.T.copy()):
        np.add(table[: 2**i], weights, out=table[2**i : 2 ** (i + 1)])
    half = 2 ** (size - 1)
    # Read backwards, the table has each subset's complement. The empty subset is left out.
    lighter = np.minimum(table[1:half], table[-2 : half - 1 : -1], out=table[1:half]).T.copy()
    lighter.sort(axis=1)
    keep = _distinct(lighter, table[-1, :, None] / 2)
    if keep.all():  # as it is unless the weights are round numbers
        return np.repeat(np.arange(rows), half - 1), lighter.ravel()
    return np.repeat(np.arange(rows), keep.sum(axis=1)), lighter[keep]


def _bundles(k: int) -> list[int]:
    powers = [1 << i for i in range(int(k).bit_length() - 1)]
    return [*powers, k - sum(powers)]


def _common_unit(weights: FloatArray, half: float) -> float | None:
    """A unit of which all weights are modest multiples, as typed decimals are."""
    units = np.append(weights[0], 10.0 ** np.arange(0, -_DECIMALS - 1, -1))
    for unit in units[half < units * _MOST_UNITS]:
        if (np.abs(np.round(weights / unit) * unit - weights) <= _WHOLE * weights).all():
            return float(unit)
    return None


def _by_bits(weights: FloatArray, unit: float, half: float, limit: int) -> FloatArray | None:
    """Bit k of one long integer says whether k units are a subset sum."""
    top = round(2 * half / unit) // 2
    reached, wanted = 1, (2 << top) - 1
    for step, shift in enumerate(np.round(weights / unit).astype(np.int64).tolist()):
        reached = (reached | reached << shift) & wanted
        if (step + 1) % _COUNT_EVERY == 0 and reached.bit_count() > limit // 2 + 1:
            return None
    packed = np.frombuffer(reached.to_bytes(top // 8 + 1, "little"), dtype=np.uint8)
    return np.flatnonzero(np.unpackbits(packed, bitorder="little")) * unit


def _by_doubling(weights: FloatArray, half: float, limit: int) -> FloatArray | None:
    sums = np.zeros(1)
    # Weights from all over the range pass the limit soonest, if they are going to.
    for weight in np.random.default_rng(0).permutation(weights):
        sums = np.concatenate([sums, sums + weight])
        sums.sort(kind="stable")
        sums = sums[_distinct(sums, half)]
        if len(sums) > limit // 2 + 1:
            return None
    return sums


def _distinct(sums: FloatArray, half: float | FloatArray) -> BoolArray:
    """Marks each new value up to `half`, along the last axis of sorted sums."""
    keep: BoolArray = sums <= half * (1 + SAME)
    keep[..., 1:] &= sums[..., 1:] > sums[..., :-1] * (1 + SAME)
    return keep
