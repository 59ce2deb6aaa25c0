from datetime import date

import pytest

import weldcheck
from support import CASES, codes
from weldcheck.design.designs import read_design
from weldcheck.findings import InputError
from weldcheck.rulebook.library import Library


def joints(name):
    return list(read_design(name, {}).joints())


def test_a_row_is_the_joint_that_json_would_give(write, joint):
    header = "ID;Welded sides;NDT;Leg;Finish;Stress range [MPa];Cycles;Local.Notch stress [MPa]"
    [row] = joints(write("w.csv", f"{header};x_mine;Notes\nW1;2,0;WAHR;;As Welded;55,5;2e6;9;a;b"))
    loading = {"stress_range": "55.5 MPa", "cycles": 2e6}
    same = joint(id="W1", welded_sides=2, ndt=True, finish="as_welded", loading=loading)
    assert (row.id, row.facts, row.faults) == (same.id, same.facts, [])
    assert (row.loading.cycles.ranges, row.loading.cycles.counts) == ([55.5], [2e6])
    assert row.reader("local", []).values == {"notch_stress": "9 MPa"}


def test_a_row_may_name_a_history(write):
    write("g.csv", "t,A\n0,0\n1,10\n")
    text = "id,History file,history.column,History unit,repeats\nW,g.csv,A,MPa,3"
    assert joints(write("w.csv", text))[0].loading.cycles.counts.sum() == 2.5


def test_facts_and_loading_are_placed_at_their_cells(book):
    rows = [["id", "type", "leg [mm]", "stress range [MPa]", "cycles"], [], ["W", "lap", 5, 9, 1]]
    [row] = joints(book(Welds=rows))
    cells = [row.place(key).cell for key in (None, "leg", "loading", "cycles")]
    assert cells == ["Welds!A3", "Welds!C3", "Welds!D3", "Welds!E3"]


def test_an_unknown_column_is_told_once_and_nothing_passes(write):
    report = weldcheck.check(write("w.csv", "id,type,Temprature [°C]\nA,lap,1\nB,lap,2"))
    [finding] = report.findings
    assert (finding.line, finding.mend[:27]) == (1, "Did you mean 'temperature'?")
    assert (report.verdict, report.joints) == ("invalid", ())


def test_a_bad_cell_spoils_only_its_row(write):
    read = joints(write("w.csv", "id,leg [mm]\nA,five\nB,5\nB,6"))
    assert [[f.code for f in j.faults] for j in read] == [["invalid-value"], [], ["duplicate-id"]]


@pytest.mark.parametrize("text", ["id,type\n", "id,type\n,\n"])
def test_a_schedule_without_rows_has_no_joints(write, text):
    assert codes(weldcheck.check(write("w.csv", text))) == ["no-joints"]


def test_columns_that_hold_each_other_are_refused(write):
    with pytest.raises(InputError, match="within another column"):
        joints(write("w.csv", "id,local.a,local.a.b\nA,1,2"))


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *((text, text) for text in ("8.1/1", "8.10/2", "3.2", "3.10", "7.2.1")),
        *((cell, "511") for cell in (511, 511.0, "511.0", "511,00")),
        *((cell, "3.2") for cell in (3.2, "3,2", "'3.2")),
        *((cell, None) for cell in (date(2001, 2, 7), "07.02.2001", "03. Feb", "3-Feb", 36929)),
    ],
)
def test_a_detail_number_is_recovered_or_refused(book, cell, number):
    [row] = joints(book(S=[["id", "detail"], ["W", cell]]))
    assert row.facts.get("detail") == number
    assert ["date" in fault.message for fault in row.faults] == [True] * (number is None)


def test_no_shipped_detail_number_becomes_another_as_a_number():
    library = Library(())
    for name in library.ids:
        numbers = library.get(name).by_number
        assert not [n for n in numbers if "." in n and "/" not in n and f"{n}0" in numbers], name


@pytest.mark.parametrize(
    ("cell", "shown"),
    [(80, "80"), ("36*", "36*"), ("32-3,4", "32-3.4"), ("FAT 80", "80"), (38058, "None")],
)
def test_a_class_is_read_or_refused_as_a_date(book, cell, shown):
    [row] = joints(book(S=[["id", "Assumed FAT [MPa]"], ["W", cell]]))
    assert (str(row.facts.get("assumed_fat")), bool(row.faults)) == (shown, shown == "None")


def test_every_sheet_of_joints_is_read_and_a_skipped_table_is_told(book):
    name = book(
        Cover=[["Project"], ["Material"]],
        Deck=[["id", "spectrum"], ["D1", "book.xlsx#Crane"]],
        Pier=[["id", "type"], ["P1", "lap"]],
        Crane=[["stress range [MPa]", "cycles"], [50, 10]],
        Spare=[["stress range [MPa]", "cycles"], [60, 10]],
    )
    design = read_design(name, {})
    assert [(j.id, j.faults) for j in design.joints()] == [("D1", []), ("P1", [])]
    assert [(f.code, f.severity) for f in design.top.faults] == [("sheet-skipped", "note")]


@pytest.mark.parametrize("name", ["girder.csv", "girder-semicolons.csv"])
def test_the_sample_schedules_give_their_recorded_answers(name):
    path = CASES / "schedules" / name
    rows = read_design(str(path), {}).rows
    results = weldcheck.check(path).joints
    assert [r.verdict for r in results] == [row.values["x_verdict"] for row in rows]
    expected = [float(row.values["x_utilisation"].replace(",", ".")) for row in rows]
    assert [r.utilisation for r in results] == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize(
    "header",
    [
        "id,type,thickness [mm],Attachment [mm],\n,,,length,thickness",
        "id,type,thickness,Attachment,\n,,mm,length [mm],thickness [mm]",
        ",,Plate,Attachment,\nid,type,thickness [mm],length [mm],thickness [mm]",
        "id,,Sizes [mm],,\n,type,thickness,attachment length,attachment thickness",
        ",Attachment\nid,type,thickness [mm],attachment length [mm],attachment thickness [mm]",
        "Attachment\nid,type,Thickness t [mm],Attachment length L [mm],attachment thickness [mm]",
    ],
)
def test_a_header_of_two_rows(write, header):
    [row] = joints(write("w.csv", f"{header}\nA,lap,20,30,8\n"))
    sizes = [row.facts[f"{name}"] for name in ("thickness", "attachment_length")]
    assert (row.id, row.faults, sizes, row.facts["attachment_thickness"]) == ("A", [], [20, 30], 8)


def test_full_width_cells_are_read_and_an_id_stays_as_typed(write):
    text = "id,rules,type,detail,leg [mm]\nＷ１,ｅｃ３-2005,ｌａｐ,８.４/６,５．５"
    [row] = joints(write("w.csv", text))
    assert row.id == "Ｗ１"
    assert row.facts == {"rules": "ec3-2005", "type": "lap", "detail": "8.4/6", "leg": 5.5}


def test_a_closing_sentence_is_no_joint_but_a_lone_name_is(write):
    text = "id,type\nA,lap\nStiffener at midspan,\nAll welds are to be inspected.\nNote: see B4\n"
    assert [row.id for row in joints(write("w.csv", text))] == ["A", "Stiffener at midspan"]
