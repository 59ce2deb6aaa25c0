import json
from pathlib import Path

import openpyxl
import pytest

from support import CASES
from weldcheck.design.files.tabular.headers import label_and_unit
from weldcheck.rulebook.format.vocabulary import as_word, vocabulary


@pytest.mark.parametrize("name", ["design.json", "welds.csv", "welds.tsv", "sub/Welds.XLSX"])
def test_each_starter_passes_as_it_is_written(cli, name):
    assert cli("init", name).exit_code == 0
    ran = cli("check", name, "--format", "json")
    joint = json.loads(ran.out)["joints"][0]
    # 55 MPa against class 80 and a partial factor of 1.35.
    assert (ran.exit_code, joint["utilisation"]) == (0, pytest.approx(55 * 1.35 / 80, rel=1e-3))


def test_the_workbook_keeps_detail_numbers_as_text(cli):
    cli("init", "welds.xlsx")
    sheet = openpyxl.load_workbook("welds.xlsx").active
    [header] = [cell for cell in sheet[1] if cell.value == "Detail"]
    assert sheet.column_dimensions[header.column_letter].number_format == "@"


def test_the_workbook_passes_under_any_name(cli):
    cli("init", "welds.xlsx")
    Path("welds.xlsx").rename("girder.xlsx")
    ran = cli("check", "girder.xlsx", "--format", "json")
    report = json.loads(ran.out)
    assert (ran.exit_code, report["findings"]) == (0, [])
    # Class 80 over 1.35: 25 years of 2000 cycles at 90 MPa, 20000 at 60 and 200000 at 30.
    knee = 80 / 1.35 * 0.4 ** (1 / 3)
    damage = 25 * ((2e3 * 90**3 + 2e4 * 60**3) / knee**3 + 2e5 * (30 / knee) ** 5) / 5e6
    assert report["joints"][1]["checks"][0]["damage"] == pytest.approx(damage, rel=1e-3)


def test_every_choice_of_the_workbook_has_a_list(cli):
    cli("init", "welds.xlsx")
    book = openpyxl.load_workbook("welds.xlsx")
    lists = {}
    for each in book["Welds"].data_validations.dataValidation:
        header = book["Welds"][1][next(iter(each.sqref.ranges)).min_col - 1].value
        cells = book["Guide"][each.formula1.partition("!")[2].replace("$", "")]
        lists[header] = [cell.value for [cell] in cells]
    assert lists["Type"] == list(vocabulary()["type"].options)
    assert lists["NDT"] == ["yes", "no"]
    assert "ec3-2005" in lists["Rules"]


def test_a_runway_girder_can_be_entered_without_adding_a_column(cli):
    cli("init", "welds.xlsx")
    book = openpyxl.load_workbook("welds.xlsx")
    sheet, girder = book["Welds"], CASES / "girders" / "crane-runway.json"
    names = [as_word(label_and_unit(cell.value)[0]) for cell in sheet[1]]
    sheet.delete_rows(2, sheet.max_row)
    design = json.loads(girder.read_text(encoding="utf-8"))
    for joint in design["joints"]:
        loading = design["loadings"].get(joint["loading"].get("use"), joint["loading"])
        row = design["defaults"] | joint | loading | {"grade": "S355J2"}
        spare = {name for name in row.keys() - set(names) if not name.startswith("x_")}
        assert spare <= {"loading", "note", "material", "yield_strength"}
        sheet.append([row.get(name) for name in names])
    book.save("welds.xlsx")
    typed, written = (
        json.loads(cli("check", str(n), "--format", "json").out) for n in ("welds.xlsx", girder)
    )
    assert len(typed["joints"]) == 6
    for ours, theirs in zip(typed["joints"], written["joints"], strict=True):
        assert ours["checks"][0]["utilisation"] == pytest.approx(theirs["checks"][0]["utilisation"])


def test_init_overwrites_nothing(cli):
    Path("design.json").write_text("mine")
    assert cli("init").exit_code == 2
    assert Path("design.json").read_text() == "mine"


def test_init_writes_no_file_that_its_name_would_misdescribe(cli):
    assert cli("init", "welds.xls").exit_code == 2
    assert not Path("welds.xls").exists()


@pytest.mark.parametrize("kind", ["design", "rules", "report"])
def test_schema_prints_a_json_schema(cli, kind):
    assert "2020-12" in json.loads(cli("schema", kind).out)["$schema"]
