"""One load, typed and saved in many ways, through the whole checker.

Class 80 at 2e6 cycles bears 80 MPa, so 60 MPa uses 0.75 of it.
"""

import io
import json
import sys

import pytest

import weldcheck
from support import STIFFENER, design, load
from weldcheck.design.designs import read_design
from weldcheck.findings import InputError

TEXT = json.dumps(design(STIFFENER | {"loading": load(60)}))
SHEET = "ID,Rules,Material,Detail,Attachment length (mm),gamma_m,Stress range (N/mm²),Cycles,Note\n"
ROW = "W1,EC3-2005,Steel,8.4/6,30,1,60,2e6,\n"


def utilisations(source):
    report = weldcheck.check(source)
    assert not report.findings
    return [joint.utilisation for joint in report.joints]


@pytest.mark.parametrize(
    "typed",
    [
        {"stress_range": "60 N per mm2"},
        {"stress_range": "60 Newton/mm²"},
        {"stress_range": "8702.26 lb/in²"},
        {"cycles": "2∙10^6"},
        {"cycles": "2•10⁶ cycles"},
        {"cycles": "2000 thousands"},
        {"cycles": "2.000.000"},
    ],
    ids=str,
)
def test_a_load_as_people_type_it(typed):
    joint = STIFFENER | {"loading": load(60) | typed}
    assert utilisations(design(joint)) == [pytest.approx(0.75, rel=1e-5)]


def test_other_quantities_as_people_type_them(joint):
    facts = joint(thickness="1-½ in", temperature="293.15 °K", design_life="2 wk").facts
    expected = {"thickness": 38.1, "temperature": 20, "design_life": 14 / 365.25}
    assert facts == pytest.approx(expected)
    assert "degrees or gradians" in joint(weld_angle="45 grad").faults[0].message


@pytest.mark.parametrize(
    "loading",
    [
        '{"stress_range": "60 MPa", "cycles": 100.000}',
        '{"spectrum": [{"stress_range": "60 MPa", "cycles": 100.000}]}',
        '{"stress_range": "60 MPa", "cycles": 1, "repeats": 100.000}',
    ],
)
def test_a_json_count_that_may_be_thousands_is_refused(write, loading):
    name = write("d.json", f'{{"joints": [{{"gamma_m": 100.000e-2, "loading": {loading}}}]}}')
    [fault] = read_design(name, {}).joint(0).faults
    assert "may mean 100000 or 100" in fault.message


@pytest.mark.parametrize("counts", [("100.000", "0.500"), ("100.000", "1000.000"), ("12.345",)])
def test_json_counts_that_a_program_wrote_are_decimals(write, counts):
    blocks = ", ".join(f'{{"stress_range": "60 MPa", "cycles": {count}}}' for count in counts)
    name = write("d.json", f'{{"joints": [{{"loading": {{"spectrum": [{blocks}]}}}}]}}')
    assert read_design(name, {}).joint(0).loading.cycles.counts.tolist() == [*map(float, counts)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("text", [TEXT, SHEET + ROW, f"[Bridge 4]\n{SHEET}{ROW}"], ids=len)
def test_standard_input(monkeypatch, text, encoding):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode(encoding))))
    assert utilisations("-") == [pytest.approx(0.75)]


def test_fenced_json_is_told_from_a_table(write):
    with pytest.raises(InputError, match="not valid JSON"):
        read_design(write("pasted.txt", f"```json\n{TEXT}\n```\n"), {})


def test_a_note_alone_is_no_joint_but_an_id_is(write):
    report = weldcheck.check(write("w.csv", f"{SHEET}{ROW},,,,,,,,Bay 2\nW2,,,,,,,,to do\n"))
    assert [(j.id, j.verdict) for j in report.joints] == [("W1", "pass"), ("W2", "invalid")]


@pytest.mark.parametrize(
    ("header", "mend"), [("Class", "assumed_fat"), ("Weld", "'id'"), ("Range", "spectrum")]
)
def test_a_usual_header_that_is_not_known_gets_its_name(write, header, mend):
    [finding] = weldcheck.check(write("w.csv", SHEET.replace("Note", header) + ROW)).findings
    assert mend in finding.mend


def test_a_choice_in_full_width_letters(joint):
    assert joint(material="ｓｔｅｅｌ").facts == {"material": "steel"}
