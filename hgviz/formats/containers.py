"""Files that hold several things: a zip archive's entries, or sheets to choose from."""

import io
import zipfile

from hgviz.formats.options import AmbiguousFileError, Reading
from hgviz.formats.reading import Source, library_errors
from hgviz.formats.text import check_bytes
from hgviz.model.errors import InputError, quote

_SHEETS_LISTED = 20  # in a message


def zipped(source: Source) -> list[str]:
    """The names in a zip archive that is within the limit when unpacked. None for anything else."""
    if not source.raw.startswith(b"PK\x03\x04") or not zipfile.is_zipfile(io.BytesIO(source.raw)):
        return []
    with (
        library_errors(source.name, "a zip archive"),
        zipfile.ZipFile(io.BytesIO(source.raw)) as archive,
    ):
        check_unpacked(sum(entry.file_size for entry in archive.infolist()), source.name)
        return archive.namelist()


def unzipped(archive: zipfile.ZipFile, entry: str) -> bytes:
    """No more than the entry declares. `ZipFile.read` unpacks all there is before it compares."""
    with archive.open(entry) as stream:
        return stream.read(archive.getinfo(entry).file_size)


def check_unpacked(size: int, name: str) -> None:
    check_bytes(size, f"{name}, unpacked,")


def chosen_sheet(source: Source, names: list[str], likely: list[str], kinds: str) -> str:
    """The one that the user named or numbered from 0, or else the only likely one."""
    wanted = source.reading.sheet
    if wanted is None and len(likely) > 1:
        cause = f"{source.name} holds {len(likely)} {kinds}."
        raise AmbiguousFileError(cause, [Reading(sheet=name) for name in likely[:_SHEETS_LISTED]])
    if wanted is None or wanted in names:
        return (likely or names)[0] if wanted is None else str(wanted)
    if str(wanted).isdecimal() and int(wanted) < len(names):
        return names[int(wanted)]
    raise InputError(f"{source.name} has no {quote(wanted)}. Its {kinds} are {quoted(names)}.")


def quoted(names: list[str]) -> str:
    return ", ".join(map(quote, names[:_SHEETS_LISTED]))
