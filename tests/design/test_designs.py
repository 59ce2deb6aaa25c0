import io
import sys

import pytest

from weldcheck.design import designs
from weldcheck.design.designs import looks_like_design, read_design
from weldcheck.design.files import text
from weldcheck.findings import InputError


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.json", '{"joints": []}', True),
        ("a.JSON", '{"format": 1, "joints": [{"id": "A",', True),
        ("a.json", "{joints: [1]}", True),
        ("a.json", '{"Joints": []}', True),
        ("a.json", '{"verdict": "pass", "command": "check", "joints": []}', False),
        ("a.json", '{"properties": {"joints": {}}}', False),
        ("a.json", '{"name": "broken",', False),
        ("a.json", "[1]", False),
        ("a.csv", "Bridge\nID;Type;Thickness [mm]\nA;lap;3", True),
        ("a.csv", "id,detail,misspelt,wrong,unknown\n", True),
        ("a.tsv", "id\tspectrum\nA\ts.csv", True),
        ("a.csv", "id,stress range [MPa],cycles\n1,50,10", False),
        ("a.csv", "thickness [mm],stress range [MPa],cycles,Run-out\n1,50,10,no", False),
        ("a.csv", "time,SG1,temperature\n0,1,20", False),
        ("a.csv", "file,line,joint,verdict,rules,detail\n", False),
        ("a.txt", "The type and material of each joint, and its id.", False),
        ("a.csv", "id,thickness [mm],cycles\n", True),
        ("a.csv", "specimen,cap_height,cap_width\n", False),
        ("a.csv", "", False),
        ("a.md", '{"joints": []}', False),
        ("a.xlsx", "PK\x03\x04 cut short", True),
        *((f"a.{kind}", "", True) for kind in ("xlsx", "xls", "xlsb", "ods", "numbers")),
        (
            "a.xml",
            '<?xml version="1.0"?><W xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
            True,
        ),
        ("a.xml", "<testsuites/>", False),
        ("a.csv", "version https://git-lfs.github.com/spec/v1\n", True),
        ("a.csv", "Weld no.,FAT class,Stress range [MPa],Cycles\n1,80,90,2e6", True),
        ("a.csv", "Range \\ Mean [MPa],10,20\n40,1,2", False),
        ("a.txt", '{"joints": []}', True),
        ("a.jsonc", '// Deck\n{"joints": []}', True),
        ("~$a.xlsx", "PK\x03\x04", False),
    ],
)
def test_which_files_of_a_folder_are_designs(write, name, content, expected):
    assert looks_like_design(write(name, content)) is expected


def test_a_workbook_is_a_design_if_any_sheet_is_a_schedule(book):
    spectrum = [["stress range", "cycles"]]
    assert looks_like_design(book(A=spectrum, B=[["id", "type"]]))
    assert not looks_like_design(book(A=spectrum))
    assert not looks_like_design(book(A=[["budget"]]))


@pytest.mark.parametrize("content", ['\ufeff {"joints": [{"id": "A"}]}', "id,type\nA,lap"])
def test_standard_input_may_be_json_or_a_schedule(monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content.encode())))
    assert [joint.id for joint in read_design("-", {}).joints()] == ["A"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [("[]", "not a design"), ('{"format": 2}', "format 2"), ('{"joints": []}', "no joints")],
)
def test_json_that_is_no_design(write, content, cause):
    with pytest.raises(InputError, match=cause):
        read_design(write("d.json", content), {})


def test_size_and_joints_are_limited(write, monkeypatch):
    name = write("d.json", '{"joints": [{}, {}, {}]}')
    monkeypatch.setattr(designs, "MOST_JOINTS", 2)
    with pytest.raises(InputError, match="at most 2 joints"):
        read_design(name, {})
    monkeypatch.setattr(text, "LARGEST_FILE", 5)
    with pytest.raises(InputError, match="larger than"):
        read_design(name, {})
