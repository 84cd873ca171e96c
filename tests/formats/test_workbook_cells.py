"""Workbooks as grids. They are written by hand where no library at hand writes the case."""

import datetime
import io
import struct
import zipfile

import openpyxl
import pytest

from hgviz import InputError
from hgviz.formats.options import AmbiguousFileError, Reading
from hgviz.formats.reading import Source
from hgviz.formats.tables.cells import ErrorCell
from hgviz.formats.tables.workbook import cells
from tests.formats.examples import saved, workbook


def rows_of(data, **options):
    """Each row by its number. An error is its address and its cause."""
    grid = cells(Source(data, "book", Reading(**options)))
    return {
        line: [f"{x.address} {x.cause}" if isinstance(x, ErrorCell) else x for x in row]
        for line, row in zip(grid.lines, zip(*grid.columns, strict=True), strict=True)
    }


def archive(entries):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, text in entries.items():
            packed.writestr(name, text)
    return out.getvalue()


def xlsx(rows, strings=(), settings=""):
    shared = "".join(f"<si><t>{x}</t></si>" for x in strings)
    return archive(
        {
            "xl/workbook.xml": '<workbook xmlns:r="urn:r"><sheets><sheet name="S" r:id="a"/>'
            f"</sheets>{settings}</workbook>",
            "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" '
            'Target="/xl/worksheets/Any.xml"/></Relationships>',
            "xl/worksheets/any.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
            "xl/sharedStrings.xml": f"<sst>{shared}</sst>",
        }
    )


def ods(*rows):
    table = f'<table:table table:name="S">{"".join(rows)}</table:table>'
    return archive({"content.xml": f"<office:spreadsheet>{table}</office:spreadsheet>"})


def ods_row(*cells, times=1):
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'
    )


def ods_cell(text=None, attributes="", times=1):
    shown = "" if text is None else f"<text:p>{text}</text:p>"
    repeats = f'table:number-columns-repeated="{times}"'
    return f"<table:table-cell {attributes} {repeats}>{shown}</table:table-cell>"


def record(kind, layout, *values):
    return struct.pack(f"<2H{layout}", kind, struct.calcsize(f"<{layout}"), *values)


def xls(records, strings=(), copies=1):
    """A compound file of 512-byte sectors: the allocation table, the directory, and the stream."""

    def part(kind, body):
        return record(0x809, "2H12x", 0x600, kind) + body + record(0x0A, "")

    def head(start):
        places = (start + i * len(sheet) for i in range(copies))
        names = [record(0x85, "I2xBxB", at, 1, 65 + i) for i, at in enumerate(places)]
        return part(5, b"".join(names) + record(0xFC, f"2I{len(texts)}s", 0, len(strings), texts))

    def entry(name, kind, child, start, size):
        spelt = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBx3i36x2I4x", spelt, len(spelt), kind, -1, -1, child, start, size)

    sheet, end = part(0x10, b"".join(records)), 0xFFFFFFFE
    texts = b"".join(struct.pack("<HB", len(x), 0) + x.encode() for x in strings)
    stream = (head(len(head(0))) + sheet * copies).ljust(8192, b"\0")
    table = [end - 1, end, *range(3, 18), end]
    header = struct.pack("<8s16x5H10x8I", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6,
                         1, 1, 0, 4096, end, 0, end, 0)  # fmt: skip
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, -1, 2, len(stream))
    sectors = header + bytes(4), struct.pack("<18I", *table)
    return b"".join(x.ljust(512, b"\xff") for x in sectors) + directory.ljust(512, b"\0") + stream


def xls_text(row, column, string):
    return record(0xFD, "3HI", row, column, 0, string)


def test_only_a_workbook_has_cells():
    assert cells(Source(b"edge,vertex", "a.xlsx")) is None
    assert cells(Source(archive({"a.npy": ""}), "a.xlsx")) is None


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
def test_cells_keep_their_types_and_places(epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    noon = datetime.datetime(2024, 1, 5, 12)
    for row in [], [None, "007", None, 2.5, True], [], [None, noon, noon.date(), noon.time(), "<"]:
        book.active.append(row)
    assert rows_of(saved(book.save)) == {
        2: ["007", None, 2.5, True],
        4: ["2024-01-05 12:00:00", "2024-01-05", "12:00:00", "<"],
    }


def test_errors_and_formulas_in_xlsx():
    row = (
        '<row r="3"><c r="A3" t="e"><f>1/0</f><v>#DIV/0!</v></c><c r="B3" t="e"><v>#SPILL!</v></c>'
        '<c r="C3"><f>1+1</f><v/></c><c r="D3"><f>1+1</f><v>2</v></c>'
        '<c r="E3" t="str"><f>""</f><v></v></c><c r="F3"><f t="shared" si="0"/></c></row>'
    )
    never = "holds a formula that was never computed"
    errors = ["A3 holds the error #DIV/0!", "B3 holds the error #SPILL!"]
    assert rows_of(xlsx(row)) == {3: [*errors, f"C3 {never}", 2, None, f"F3 {never}"]}


def test_the_zero_that_xlsxwriter_puts_for_a_result_is_not_believed():
    zero, two = (f"<row><c><f>B1</f><v>{x}</v></c></row>" for x in (0, 2))
    on_opening = '<calcPr fullCalcOnLoad="1"/>'
    assert "never computed" in rows_of(xlsx(zero, settings=on_opening))[1][0]
    assert rows_of(xlsx(zero + two, settings=on_opening)) == {1: [0], 2: [2]}
    assert rows_of(xlsx(zero)) == {1: [0]}


def test_xlsx_as_other_programs_write_it():
    rows = (
        "<x:row><x:c t='s'><x:v>0</x:v></x:c><x:c/><x:c><x:v>1</x:v></x:c></x:row><x:row/>"
        "<x:row><x:c t='inlineStr' r='B3'>\n<x:is><x:t>b</x:t></x:is></x:c>"
        "<x:c s='0' t='s'><x:v>0</x:v></x:c></x:row>"
    )
    assert rows_of(xlsx(rows, ["a"])) == {1: ["a", None, 1], 3: [None, "b", "a"]}


def test_a_merged_cell_stands_wherever_it_reaches_unless_it_is_a_title():
    book = openpyxl.Workbook()
    for row in ["Title"], ["group", "member"], ["e", "a", "b"], [None, "c", "d"]:
        book.active.append(row)
    for area in "A1:C1", "B2:C2", "A3:A9":
        book.active.merge_cells(area)
    assert list(rows_of(saved(book.save)).values()) == [
        ["Title", None, None],
        ["group", "member", "member"],
        ["e", "a", "b"],
        ["e", "c", "d"],
    ]


def test_in_a_header_of_two_tiers_the_lower_names_every_column():
    book = openpyxl.Workbook()
    for row in ["Who", "Morning"], [None, "9:00", "10:00"], ["Ana", "x"]:
        book.active.append(row)
    for area in "A1:A2", "B1:C1", "B3:C3":
        book.active.merge_cells(area)
    assert rows_of(saved(book.save)) == {2: ["Who", "9:00", "10:00"], 3: ["Ana", "x", "x"]}
    assert "row 1" in cells(Source(saved(book.save), "book")).notes[0]


def test_a_sheet_that_is_only_a_note_is_passed_over_with_a_warning():
    table = [["edge", "vertex"], ["e", "a"]]
    book = workbook(about=[["Collected in May."], [], ["Ask Ana."]], pins=table, empty=[])
    assert list(rows_of(book).values()) == table
    assert '"about"' in cells(Source(book, "book")).notes[0]
    assert rows_of(book, sheet=0) == {1: ["Collected in May."], 3: ["Ask Ana."]}
    assert rows_of(book, sheet="empty") == {}
    with pytest.raises(AmbiguousFileError, match=r'give sheet="a"; or sheet="b"\.'):
        rows_of(workbook(a=table, note=[["Source", "Ana"]], b=table))


def test_ods():
    comment = "<office:annotation><text:p>Sure?</text:p></office:annotation>"
    book = ods(
        ods_row(ods_cell(times=9), times=2),
        ods_row(
            ods_cell("e", 'table:number-rows-spanned="3"').replace(">", f">{comment}", 1),
            ods_cell('a<text:s text:c="2"/><text:span>b</text:span></text:p><text:p>c'),
            ods_cell("5/1/24", 'office:date-value="2024-01-05"'),
            ods_cell("#DIV/0!", 'table:formula="of:=1/0" office:value="0"'),
            ods_cell(None, 'table:formula="of:=1+1"'),
            ods_cell("", 'table:formula="of:=T(1)"'),
        ),
        ods_row(
            "<table:covered-table-cell/>",
            ods_cell("50 %", 'office:value="0.5"', times=3),
            ods_cell("WAHR", 'office:boolean-value="true"'),
            times=2,
        ),
        ods_row(ods_cell(times=1024), times=10**6),
    )
    errors = ["D3 holds the error #DIV/0!", "E3 holds a formula that was never computed"]
    repeated = ["e", 0.5, 0.5, 0.5, True]
    assert rows_of(book) == {3: ["e", "a  b\nc", "2024-01-05", *errors], 4: repeated, 5: repeated}


@pytest.mark.parametrize("count", [0, 9_999, 10_000, 10_001])
def test_any_number_of_different_cells(count):
    rows = "".join(f"<row><c><v>{i}</v></c></row>" for i in range(count))
    assert rows_of(xlsx(rows)) == {i + 1: [i] for i in range(count)}


def test_xls():
    records = [
        xls_text(1, 1, 0),
        record(0x203, "3Hd", 1, 2, 0, 2.5),
        record(0x205, "3H2B", 2, 2, 0, 0x2A, 1),
        record(0x06, "3HBxB3xH6xH2B", 3, 2, 0, 2, 0x07, 0xFFFF, 2, 0x1C, 0x07),
        record(0xE5, "5H", 1, 1, 3, 1, 1),
    ]
    assert rows_of(xls(records, ["e"])) == {
        2: ["e", 2.5],
        3: ["e", "C3 holds the error #N/A"],
        4: ["e", "C4 holds the error #DIV/0!"],
    }


def test_the_uses_of_a_shared_string_in_xls_are_counted(monkeypatch):
    monkeypatch.setattr("hgviz.formats.text.MAX_FILE_BYTES", 50_000)
    monkeypatch.setattr("python_calamine.CalamineWorkbook", None)  # It must not be reached.
    with pytest.raises(InputError, match="unpacked"):
        rows_of(xls([xls_text(row, 0, 1) for row in range(60)], ["a", "b" * 1000]))
