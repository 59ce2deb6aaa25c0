import json
from pathlib import Path

import openpyxl
import pytest


@pytest.mark.parametrize("name", ["design.json", "welds.csv", "welds.tsv", "sub/Welds.XLSX"])
def test_each_starter_passes_as_it_is_written(cli, name):
    assert cli("init", name).exit_code == 0
    ran = cli("check", name, "--format", "json")
    [joint] = json.loads(ran.out)["joints"]
    # 55 MPa against class 80 and a partial factor of 1.35.
    assert (ran.exit_code, joint["utilisation"]) == (0, pytest.approx(55 * 1.35 / 80, rel=1e-3))


def test_the_workbook_keeps_detail_numbers_as_text(cli):
    cli("init", "welds.xlsx")
    sheet = openpyxl.load_workbook("welds.xlsx").active
    [header] = [cell for cell in sheet[1] if cell.value == "detail"]
    assert sheet.column_dimensions[header.column_letter].number_format == "@"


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
