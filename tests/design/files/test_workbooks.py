import re
import zipfile
from datetime import date

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from weldcheck.design.files.tabular.tables import read_table
from weldcheck.findings import InputError

COLUMNS = {"id": "text", "stress": "stress", "share": "number"}
HEADER = ["id", "stress [MPa]", "share"]


def stresses(name, **how):
    table = read_table(name, COLUMNS, **how)
    found = [row.quantity("stress", "stress") for row in table.rows]
    if table.faults:
        raise InputError(*table.faults)
    return found


def rewritten(name, *changes):
    """The workbook with patterns replaced in its XML, as other programs would write it."""
    with zipfile.ZipFile(name) as archive:
        parts = {part: archive.read(part).decode() for part in archive.namelist()}
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, text in parts.items():
            for pattern, replacement in changes:
                text = re.sub(pattern, replacement, text)
            archive.writestr(part, text)
    return name


def test_numbers_and_text_under_a_title_and_their_cells(book):
    name = book(Cover=[["id"], ["drawn by"]], Loads=[["Title"], HEADER, [1, 1.234], ["b", "60,5"]])
    assert stresses(name) == [1.234, 60.5]
    row = read_table(name, COLUMNS).rows[0]
    assert (row.values["id"], row.place("stress").cell, row.place().line) == ("1", "Loads!B3", 3)


def test_hidden_rows_columns_and_sheets_are_read(book):
    def hide(sheet):
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["B"].hidden = True
        sheet.sheet_state, sheet.parent.active = "hidden", 1

    assert stresses(book(hide, S=[HEADER, ["a", 1], ["b", 2]], Other=[])) == [1, 2]


def test_a_merged_cell_holds_for_each_of_its_rows(book):
    rows = [HEADER, ["a", 7], ["b"], ["c"]]
    assert stresses(book(lambda sheet: sheet.merge_cells("B2:B3"), S=rows)) == [7, 7, None]


def test_a_unit_that_the_format_shows_counts(book):
    def formats(sheet):
        sheet["B2"].number_format, sheet["C2"].number_format = '0.0 "GPa"', "0%"

    name = book(formats, S=[["id", "stress [MPa]", "share [%]"], ["a", 1.234, 0.03]])
    assert stresses(name) == [pytest.approx(1234)]
    assert read_table(name, COLUMNS).rows[0].quantity("share", "number") == pytest.approx(0.03)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("=2*30", "no stored result"), ("#REF!", "error #REF!"), (date(2001, 2, 7), "date")],
)
def test_a_cell_without_a_value_is_refused(book, cell, cause):
    with pytest.raises(InputError, match=cause) as raised:
        stresses(book(S=[HEADER, ["a", cell]]))
    assert raised.value.findings[0].cell == "S!B2"


EMPTY_VALUE = r"</f><v ?/>|</f><v></v>"


def test_a_formula_gives_its_stored_result(book):
    name = book(S=[HEADER, ["a", "=2*30"]])
    assert stresses(rewritten(name, (EMPTY_VALUE, "</f><v>60</v>"))) == [60]


def test_a_formula_that_gave_empty_text_is_an_empty_cell(book):
    name = book(S=[HEADER, ["a", '=""']])
    assert stresses(rewritten(name, ('<c r="B2"', '<c r="B2" t="str"'))) == [None]


def test_a_zero_that_stands_in_for_a_result_is_refused(book):
    name = rewritten(book(S=[HEADER, ["a", "=2*30"]]), (EMPTY_VALUE, "</f><v>0</v>"))
    with pytest.raises(InputError, match="no stored result"):
        stresses(name)


def test_rows_beyond_the_stated_size_are_read(book):
    name = book(S=[HEADER, ["a", 1], ["b", 2]])
    assert stresses(rewritten(name, ('ref="A1:C3"', 'ref="A1:B2"'))) == [1, 2]


def test_of_two_tables_one_must_be_named(book):
    name = book(One=[HEADER, ["a", 1]], Two=[HEADER, ["a", 2]])
    assert stresses(name, sheet="two") == [2]
    with pytest.raises(InputError, match="One, Two"):
        stresses(name)
    with pytest.raises(InputError, match="no sheet 'Three'"):
        stresses(name, sheet="Three")


def test_a_workbook_that_unpacks_to_something_huge_is_refused(book):
    name = book(S=[HEADER])
    with zipfile.ZipFile(name, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2**25 + 1))
    with pytest.raises(InputError, match="unpacks to 32 MiB"):
        stresses(name)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (('<row r="2"', '<row r="2000000000"'), "at most 1048576 rows"),
        (("<worksheet", '<!DOCTYPE w [<!ENTITY a "aaaa">]><worksheet'), "damaged"),
        (("</sheetData>", ""), "damaged"),
    ],
)
def test_a_hostile_or_damaged_sheet_is_refused(book, change, cause):
    with pytest.raises(InputError, match=cause):
        stresses(rewritten(book(S=[HEADER, ["a", 1]]), change))


def test_an_old_workbook_is_named_as_such(write):
    with pytest.raises(InputError, match=r"old \.xls"):
        stresses(write("a.xls", b"\xd0\xcf\x11\xe0" + bytes(100)))


def test_a_sheet_whose_formulas_all_give_zero_was_never_calculated(book):
    def saved(*rows):
        changes = (EMPTY_VALUE, "</f><v>0</v>"), (' fullCalcOnLoad="1"', "")
        return rewritten(book(S=[HEADER, *rows]), *changes)

    for formula in ("=50*1.5", "=50*C2"):
        with pytest.raises(InputError, match="never calculated"):
            stresses(saved(["a", formula, 1.5]))
    assert stresses(saved(["a", "=50*$C$2", 0])) == [0]


@pytest.mark.parametrize(
    ("shown", "value", "stress"),
    [
        *((form, 2, 2000) for form in ('0.0 "GPa"_)', '0" GPa"_-', r"0\ [$GPa]", "0 [$GPa-409]")),
        *((form, 2, 2000) for form in ('[Red]0 "GPa"', '"GPa" 0', r"0\ \G\P\a", 'General" GPa"')),
        ('_-* #,##0.0 "GPa"_-;-* #,##0.0 "GPa"_-;_-* "-"??_-;_-@_-', -2, -2000),
        ('0.0,,"MPa"', 55e6, 55),
        *((form, 2, 2) for form in ("0.00_);(0.00)", '"S"00', "0.00E+00", "#,##0", "# ?/?", "@")),
    ],
)
def test_a_unit_wherever_the_format_shows_it(book, shown, value, stress):
    name = book(
        lambda sheet: setattr(sheet["B2"], "number_format", shown), S=[HEADER, ["a", value]]
    )
    assert stresses(name) == [pytest.approx(stress)]


def test_a_unit_that_depends_on_the_value_is_refused(book):
    def formats(sheet):
        sheet["B2"].number_format = '[<10]0 "GPa";0 "MPa"'

    with pytest.raises(InputError, match="depends on its value"):
        stresses(book(formats, S=[HEADER, ["a", 2]]))


def test_a_raised_exponent_is_a_power(book):
    raised = TextBlock(InlineFont(vertAlign="superscript", b=True), "2")
    name = book(S=[HEADER, ["a", CellRichText("10", raised)], ["b", CellRichText("3×10", raised)]])
    assert stresses(name) == [100, 300]


def test_strict_open_xml_is_read(book):
    strict = (
        r"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/",
        r"http://purl.oclc.org/ooxml/\1/",
    )
    assert stresses(rewritten(book(S=[HEADER, ["a", 7]]), strict)) == [7]


def test_a_lost_sheet_is_refused(book):
    name = rewritten(book(S=[HEADER, ["a", 7]], T=[HEADER]), ("sheet2.xml", "lost.xml"))
    with pytest.raises(InputError, match="lost 1 of its sheets"):
        stresses(name)


def test_another_format_is_named_as_such(write):
    with zipfile.ZipFile(write("a.ods", b""), "w") as archive:
        archive.writestr("content.xml", "")
    with pytest.raises(InputError, match=r"an \.ods workbook"):
        stresses("a.ods")
