"""Microsoft's compound file, the container of an `.xls` workbook: streams in chains of sectors."""

import struct
from collections.abc import Sequence

SIGNATURE = b"\xd0\xcf\x11\xe0"
_LAST_SECTOR = 0xFFFFFFFA  # Higher numbers are marks, such as the end of a chain.
_ENTRY = 128  # bytes for each stream in the directory
_SMALL_SECTOR, _SMALL_STREAM = 64, 4096  # Streams below that size share the root's stream.


def stream(data: bytes, name: str) -> bytes:
    """The first stream with that name."""
    size = 1 << struct.unpack_from("<H", data, 30)[0]
    if size not in (512, 4096):
        raise ValueError("its header is damaged")
    directory_start, _, _, small_table_start = struct.unpack_from("<4I", data, 48)
    sectors = data[size:]
    table = _allocation_table(data, size)
    directory = _chain(sectors, size, table, directory_start)
    entries = [directory[at : at + _ENTRY] for at in range(0, len(directory), _ENTRY)]
    spelt = f"{name}\0".encode("utf-16-le").lower()
    entry = next((entry for entry in entries if entry.lower().startswith(spelt)), None)
    if entry is None:
        raise ValueError(f"it has no part called {name}")
    start, length = struct.unpack_from("<2I", entry, 116)
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, table, start)[:length]
    root = _chain(sectors, size, table, struct.unpack_from("<I", entries[0], 116)[0])
    small_table = _numbers(_chain(sectors, size, table, small_table_start))
    return _chain(root, _SMALL_SECTOR, small_table, start)[:length]


def _allocation_table(data: bytes, size: int) -> Sequence[int]:
    """For each sector, the next in its chain. The header lists where the table itself is."""

    def sector(number: int) -> bytes:
        return data[(number + 1) * size : (number + 2) * size]

    places, (more,) = list(_numbers(data[76:512])), struct.unpack_from("<I", data, 68)
    needed = len(data) // size // (size // 4) + 1
    while more < _LAST_SECTOR and len(places) < needed:
        *listed, more = _numbers(sector(more))
        places += listed
    return _numbers(b"".join(sector(at) for at in places[:needed] if at < _LAST_SECTOR))


def _chain(sectors: bytes, size: int, table: Sequence[int], start: int) -> bytes:
    parts, at = list[bytes](), start
    while at < len(table):
        if len(parts) > len(sectors) // size:
            raise ValueError("its sectors run in a circle")
        parts.append(sectors[at * size : (at + 1) * size])
        at = table[at]
    return b"".join(parts)


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)
