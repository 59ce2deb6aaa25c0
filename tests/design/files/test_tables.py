import pytest

from weldcheck.design.files.tabular import tables
from weldcheck.design.files.tabular.tables import read_table
from weldcheck.findings import InputError

COLUMNS = {"id": "text", "thickness": "length", "cycles": "count"}


def values(name):
    table = read_table(name, COLUMNS)
    rows = [
        (row.values.get("id"), row.quantity("thickness", "length"), row.quantity("cycles", "count"))
        for row in table.rows
    ]
    if table.faults:
        raise InputError(*table.faults)
    return rows


SAME = {
    "plain": "id,thickness [mm],cycles\nÄ,12.5,100000\nB,8,\n",
    "semicolons": "ID;Thickness (mm);Cycles\r\nÄ;12,5;100.000\r\nB;8;\r\n",
    "tabs, old line ends": "id\tTHICKNESS_MM\tcycles [-]\rÄ\t12.5\t1e5\rB\t8\r",
    "doubled returns": "id,thickness in mm,cycles\r\r\nÄ,12.5,100000\r\r\nB,8,n/a\r\r\n",
    "titles": "sep=;\nBridge 4, id\n\nid;Thickness, mm;cycles\n;;\nÄ;12,5;100 000\n\nB;8;-\n",
    "units in cells": 'id,thickness,cycles\nÄ,"1,25 cm",1e5 cycles\nB,8 mm,\n',
    "a cell's unit wins": "id,thickness [m],cycles\nÄ,12.5 mm,100000\nB,0.008,\n",
    "row of units": "id,thickness,cycles\n,mm,[10^3]\nÄ,12.5,100\nB,8,\n",
    "thousands": 'id, thickness / mm, cycles\nÄ, 12.5, "100,000"\nB, 8,\n',
    "blanks": "id  thickness [mm]  cycles\nÄ   12.5   100000\nB   8   -\n",
    "row numbers": ",id,thickness [mm],cycles\n0,Ä,12.5,100000\n1,B,8,\n",
    "notes and a total": 'id,thickness [mm],cycles,Remarks\nÄ,12.5,100000,"two\nlines"\n'
    "# a comment\n,,,only a remark\nB,8,\nTotal,20.5,100000\n",
    "code fence": "```csv\nid,thickness [mm],cycles\nÄ,12.5,100000\nB,8,\n```\n",
    "markdown": "|id|thickness [mm]|cycles|\n|---|--:|---|\n| Ä | 12.5 | 1e5 |\n| B | 8 | |\n",
    "header again": "id,thickness [mm],cycles\nÄ,12.5,1e5\nid,thickness [mm],cycles\nB,8,\n",
}


@pytest.mark.parametrize("form", SAME)
def test_a_table_as_people_save_it(write, form):
    assert values(write("t.csv", SAME[form])) == [("Ä", 12.5, 1e5), ("B", 8, None)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(write, encoding):
    assert values(write("t.txt", SAME["plain"], encoding))[0] == ("Ä", 12.5, 1e5)


@pytest.mark.parametrize(
    ("rows", "thickness"),
    [("A;1,200;5\nB;2,5;5", 1.2), ("A;1,200;5\nB;2.5;5", 1200), ("A;1,200;2.000.000", 1.2)],
)
def test_the_whole_file_tells_which_comma_it_is(write, rows, thickness):
    assert values(write("t.csv", f"id;thickness [mm];cycles\n{rows}"))[0][1] == thickness


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("id;thickness [mm]\n1.5;1,200", 2, "may mean 1200 or 1.2"),
        ("id;thickness [mm]\nA;1.200", 2, "may mean"),
        ("id;thickness [mm]\nA;1,200\nB;2,5\nC;2.5", 2, "may mean"),
        ("id,cycles\nA,100.000", 2, "may mean"),
        ("id,thickness [mm]\nA,10/12", 2, "two values"),
        ("id,thickness\nA,12", 2, "no unit"),
        ("id,thickness [MPa]\nA,12", 1, "measures stress"),
        ("id,cycles [per day]\nA,12", 1, "no unit of a count"),
        ("id,Thickness [mm],thickness [in]\nA,1,2", 1, "given twice"),
        ("id,thickness [mm],cycles\nA,12,5,100", 2, "no header"),
        ("id,thickness [mm],cycles\nA,8,1\nB,12,5,", 3, "has 4 cells"),
        ("id  thickness [mm]  cycles\nA      100", 2, "has 2 cells"),
        ('id,thickness [mm]\n"A,12\nB,8\n', 2, "not closed"),
        ('id,thickness [mm],note\nA,12,"see\nB,8,x\nC,8,1/2"\n', 2, "not closed"),
        ("id,thickness [mm],cycles\nA,8,1\nid,thickness [in],cycles\nB,1,1", 3, "header differs"),
        ("", None, "empty"),
        ("a,b\n1,2", 1, "none of these headers is known: 'a', 'b'"),
        ("1,2\n3,4", None, "no row names the columns"),
        ("id,cycles\nA,\0", None, "not a text file"),
    ],
)
def test_what_is_in_doubt_is_refused_at_its_line(write, text, line, cause):
    with pytest.raises(InputError, match=cause) as raised:
        values(write("t.csv", text))
    assert raised.value.findings[0].line == line


def test_a_value_is_placed_at_its_cell(write):
    [row] = read_table(write("t.csv", 'Title\nid,cycles\n\n"a,b", 500\n'), COLUMNS).rows
    place = row.place("cycles")
    assert (place.line, place.excerpt[place.column - 1 : place.end_column - 1]) == (4, "500")


def test_the_number_of_rows_is_limited(write, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 10)
    assert len(values(write("t.csv", "Title\n\nid,cycles\n" + "A,1\n" * 10))) == 10
    for rows in (11, 300):
        with pytest.raises(InputError, match="at most 10 rows"):
            values(write("t.csv", "id,cycles\n" + "A,1\n" * rows))


def test_a_stray_byte_does_not_garble_the_rest(write):
    data = "id,thickness [µm]\nTräger,8000\nB".encode() + b"\xe9,9000\n"
    assert values(write("t.csv", data)) == [("Träger", 8, None), ("Bé", 9, None)]


def test_a_last_row_named_total_is_kept_unless_it_sums_the_others(write):
    text = "id,thickness [mm],cycles\nA,8,10\nB,4,10\nTotal,{},20\n"
    counts = [len(values(write("t.csv", text.format(own)))) for own in ("", 12, 30)]
    assert counts == [2, 2, 3]
