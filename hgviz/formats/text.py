"""From the bytes of a file to its text."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator

import numpy as np

from hgviz.formats.options import Ambiguity, Reading
from hgviz.model.errors import MAX_FILE_BYTES, InputError, LimitError, quote

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",  # before UTF-16, whose mark begins it
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
    codecs.BOM_UTF8: "UTF-8",
}
_FOREIGN = {
    rb"PK\x03\x04": "a zip archive, or a damaged Excel workbook. Unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an Office file that is no workbook. Save the table as CSV",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|\x1f\x8b": "compressed. Unpack it first",
    rb"%PDF|\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture or a PDF file. Open the data behind it",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code when opened. Export it as CSV",
    rb"PAR1\x15|\x93NUMPY|\x89HDF|ARROW1|SQLite f|RD[AX]\d": "binary data. Export it as CSV",
}
# Code pages that are not Latin, each with the letters that text in it consists of.
_SCRIPTS = {
    "Windows-1251": "а-яёіїєґА-ЯЁІЇЄҐ№«»–—",
    "EUC-KR": "가-힣",
    "GB2312": "\u3000-\u303f\u4e00-\u9fff\uff00-\uff5e",
    "cp932": "\u3000-\u30ff\u4e00-\u9fff\uff00-\uff5e",
    "Big5": "\u3000-\u303f\u4e00-\u9fff\uff00-\uff5e",
    "GBK": "\u3000-\u303f\u4e00-\u9fff\uff00-\uff5e",
}
_STRAY, _NOT_STRAY = r"[\udc80-\udcff]", r"[^\x00-\x7f\udc80-\udcff]"
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
# `count_words` counts the words of comments as pins. So it is used only on a file with few
# comments, and with an allowance for their words.
FEW_COMMENTS, COMMENT_WORDS = 100, 10_000
HEAD_LINES = 300  # A format is recognised from this many lines, so a large file costs no more.
MAX_DIGITS = 18  # Any whole number of this many digits fits in 64 bits.
_BINARY_SAMPLE = 4096  # bytes or characters: enough to tell text from binary data, or UTF-16 from 8
_ENCODING_SAMPLE = 100_000  # bytes: enough to tell code pages apart, and quick to try with each
_WORD_REACH = 20  # characters on each side of a bad byte, in which to find a word to show
_ENCODINGS_OFFERED = 4  # few enough to try one by one


def check_bytes(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. "
            "Work on a part of the hypergraph."
        )


def unpacked(data: bytes, name: str) -> bytes:
    check_bytes(len(data), name)
    return _unzip(data, name) if data.startswith(b"\x1f\x8b") else data


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text of a file, gzipped or not, and a warning if its encoding is a guess."""
    data = unpacked(data, name)
    for pattern, kind in _FOREIGN.items():
        if re.match(pattern, data):
            raise InputError(f"{name} is {kind}.")
    if encoding is not None:
        return _clean_text(_decoded(data, name, encoding), name), ()
    marked = next(
        (codec for mark, codec in _BYTE_ORDER_MARKS.items() if data.startswith(mark)),
        _wide_encoding(data),
    )
    try:
        return _clean_text(data.decode(marked or "UTF-8"), name), ()
    except UnicodeDecodeError as error:
        if marked:
            raise InputError(
                f"{name} is not text, or is damaged: it starts as {marked}, but byte "
                f"{error.start + 1:,} does not fit. Save it again as UTF-8."
            ) from None
        at = len(data[: error.start].decode())
    text, codec = _decode_legacy(data)
    word = re.split(r"[\s,;]", text[max(at - _WORD_REACH, 0) : at])[-1]
    word += re.split(r"[\s,;]", text[at : at + _WORD_REACH])[0]
    likely = dict.fromkeys([codec, "GBK", "Big5", "cp932", "EUC-KR", "Windows-1250", "mac_roman"])
    others = [Reading(encoding=other) for other in likely if _decodes(data, other)]
    cause = f"{name} is not UTF-8, and was read as {codec}. Check that {quote(word)} looks right."
    return _clean_text(text, name), (
        Ambiguity(cause, others[:_ENCODINGS_OFFERED] or [Reading(encoding="Latin-1")]),
    )


def _decoded(data: bytes, name: str, encoding: str) -> str:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: the text is not in the encoding {encoding}."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"There is no encoding {quote(encoding)}. Try utf-8 or cp1252.") from None
    encode(text, name)
    return text


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        return bool(codecs.getincrementaldecoder(encoding)().decode(data[:_ENCODING_SAMPLE]))
    except (UnicodeDecodeError, LookupError):
        return False


def as_text(
    data: bytes | str, name: str, encoding: str | None = None
) -> tuple[str, tuple[str, ...]]:
    """The text of a file, or pasted text after the same checks."""
    if not isinstance(data, str):
        return decode(data, name, encoding)
    check_bytes(len(data), name)
    encode(data, name)
    return _clean_text(data, name), ()


def encode(text: str, name: str = "A name") -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        found = quote(text[error.start])
        raise InputError(f"{name} holds {found}, which is half a character. Remove it.") from None


def _clean_text(text: str, name: str) -> str:
    """Without byte-order marks (joined files have many), DOS's end mark and a Markdown fence."""
    head = text[:_BINARY_SAMPLE]
    # Text may have a stray control character or two. Binary data has more than one in fifty.
    if "\0" in text or len(_CONTROL.findall(head)) > 2 + len(head) // 50:
        raise InputError(f"{name} is not a text file: it holds binary data. Export it as CSV.")
    text = text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
    if fence := re.match(r"(\s*)```\w*(?=[\r\n])", text):
        return fence[1] + text[fence.end() :].rstrip().removesuffix("```")
    return text


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The trimmed lines that are not blank, with their numbers."""
    lines = enumerate(map(str.strip, io.StringIO(text, newline=None)), 1)
    return ((number, line) for number, line in lines if line)


def count_lines(text: str) -> int:
    return text.count("\n") or text.count("\r")


def count_words(text: str, gaps: str, ignored: str = "") -> int:
    """How many runs of characters the gaps leave: a quick look at a file's size before parsing."""
    table = bytes(chr(byte) not in gaps for byte in range(256))
    inside = np.frombuffer(text.encode().translate(table, ignored.encode()), dtype=np.bool_)
    return int(np.count_nonzero(inside[1:] > inside[:-1]) + inside[:1].sum())


def _unzip(data: bytes, name: str) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            data = packed.read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{name} is a damaged gzip file. Fetch or pack it again.") from None
    check_bytes(len(data), f"{name}, unpacked,")
    return data


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, known by where the zero bytes are."""
    head = data[:_BINARY_SAMPLE]
    zeros = [head[i::4].count(0) for i in range(4)]
    if sum(zeros) <= len(head) // 16:
        return None
    if zeros[1] == zeros[2] == len(head) / 4 or len(head) / 4 in (min(zeros[:2]), min(zeros[2:])):
        return "UTF-32-LE" if zeros[3] > zeros[0] else "UTF-32-BE"
    return "UTF-16-LE" if sum(zeros[1::2]) > sum(zeros[::2]) else "UTF-16-BE"


def _decode_legacy(data: bytes) -> tuple[str, str]:
    """The text in its likeliest code page. Latin text has accents here and there, not in runs."""
    mixed = data.decode(errors="surrogateescape")
    strays, others = (
        len(re.findall(kind, mixed[:_ENCODING_SAMPLE])) for kind in (_STRAY, _NOT_STRAY)
    )
    if others >= max(strays, 1):
        western = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256)}
        return mixed.translate(western), "UTF-8 mixed with Windows-1252"
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", data[:_ENCODING_SAMPLE])]
    if 2 * sum(n for n in runs if n > 2) > sum(runs):
        for codec, letters in _SCRIPTS.items():
            try:
                text = data.decode(codec)
            except UnicodeDecodeError:
                continue
            # A capital inside a word gives away two-byte text read as Cyrillic.
            if not re.search(f"[^\\x00-\\x7f{letters}]|[а-я][А-Я]", text[:_ENCODING_SAMPLE]):
                return text, codec
    try:
        return data.decode("cp1252"), "Windows-1252"
    except UnicodeDecodeError:
        return data.decode("latin-1"), "Latin-1"
