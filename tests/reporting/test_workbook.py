from pathlib import Path

import pytest
from openpyxl import load_workbook

from support import STIFFENER, load, write_design
from weldcheck.reporting.data import workbook

SPECTRUM = {"spectrum": [load(160, 1e5), load(10, 1e7)]}


@pytest.fixture
def written(cli):
    joints = [STIFFENER | {"id": "=1+1", "loading": load(100)}, STIFFENER | {"loading": SPECTRUM}]
    joints.append(STIFFENER | {"id": "#N/A\x07", "loading": load(8)})
    write_design(Path("d.json"), *joints, project={"number": "0042"})

    def write():
        assert cli("check", ".", "-o", "report.xlsx").exit_code == 1
        return load_workbook("report.xlsx")

    return write


def rows_of(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def test_numbers_are_numbers_under_frozen_headers_with_filters(written):
    book = written()
    assert book.sheetnames == ["Summary", "Checks", "Findings", "Blocks", "Basis"]
    assert all(s.freeze_panes == "B2" and s.auto_filter.ref == s.dimensions for s in book)
    worst, second, _ = rows_of(book["Summary"])
    assert (worst["utilisation"], worst["class"], worst["life"]) == pytest.approx(
        (1.25, 80, 1.024e6)
    )
    blocks = [(row["endurance"], row["damage"]) for row in rows_of(book["Blocks"])]
    assert blocks == [pytest.approx((2.5e5, 0.4)), (None, 0)]
    assert second["damage"] == pytest.approx(0.4)
    assert "fatigue-exceeded" in [row["code"] for row in rows_of(book["Findings"])]
    assert ("number", "0042", None) in book["Basis"].values


def test_users_text_stays_text(written):
    cells = [cell for sheet in written() for row in sheet.rows for cell in row]
    assert {"=1+1", "#N/A\\x07"} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells}.isdisjoint("fe")


def test_it_is_the_same_from_run_to_run_and_is_not_taken_for_a_schedule(written):
    written()
    first = Path("report.xlsx").read_bytes()
    written()
    assert Path("report.xlsx").read_bytes() == first


def test_rows_beyond_a_sheet_go_on_in_another(written, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 2)
    book = written()
    assert [len(rows_of(book[name])) for name in ("Summary", "Summary 2")] == [2, 1]


def test_it_is_never_printed(cli):
    ran = cli("check", "d.json", "--format", "xlsx")
    assert (ran.exit_code, "name a file" in ran.err) == (2, True)
