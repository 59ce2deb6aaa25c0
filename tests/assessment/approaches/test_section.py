"""Joints whose local stresses come from the built-in model.

The factors are those of tests/mechanics/section/reference.csv, by its row.
"""

import math
import subprocess
import sys
import xml.etree.ElementTree as ET

import pytest

import weldcheck
from support import ALUMINIUM, CASES, STEEL, audited, checked, codes, design, load, write_design
from weldcheck.assessment.project.comparison import compare
from weldcheck.assessment.project.runs import Options
from weldcheck.reporting import render
from weldcheck.reporting.html.section_figure import section_svg

AXIAL, BENDING = load(10, load_type="axial"), load(10, load_type="bending")
BASE = {"rules": "iiw-2008", **STEEL, "approach": "notch", "local": {"model": "section"}}
BASE |= {"member": "plate", "welded_sides": 2, "misalignment_factor": 1, "loading": AXIAL}
BUTT = BASE | {"type": "transverse_butt", "penetration": "full", "cap_sides": 2, "backing": "none"}
S01 = BUTT | {"thickness": "16 mm", "cap_width": "20 mm", "cap_height": "2 mm"}
S03 = S01 | {"thickness": "20 mm", "cap_width": "24 mm", "penetration": "partial"}
S04 = BUTT | {"thickness": "12 mm", "cap_width": "18 mm", "cap_height": "1.5 mm"}
S04 |= {"flank_angle": "30 deg", "axial_misalignment": "1.2 mm", "plate_length": "72 mm"}
S07 = BASE | {"type": "transverse_attachment", "penetration": "full", "attachment_sides": 1}
S07 |= {"thickness": "12 mm", "attachment_thickness": "10 mm", "leg": "8 mm"}
S08 = BASE | {"type": "cruciform", "penetration": "fillet", "thickness": "12 mm"}
S08 |= {"attachment_thickness": "12 mm", "leg": "7 mm"}
S09 = S08 | {"penetration": "partial", "thickness": "20 mm", "attachment_thickness": "20 mm"}
S09 |= {"leg": "8 mm", "throat": "9.1924 mm"}
LAP = BASE | {"type": "lap", "lap_welds": "transverse"}
S11 = LAP | {"single_lap": False, "thickness": "16 mm", "cover_thickness": "20 mm"}
S11 |= {"attachment_length": "150 mm", "leg": "8 mm"}
S12 = LAP | {"single_lap": True, "thickness": "10 mm", "attachment_length": "74 mm", "leg": "7 mm"}
S14 = S11 | {"type": "cover_plate", "cover_thickness": "12 mm", "attachment_length": "200 mm"}
HOLLOW = {"leg": "9 mm", "throat": "4.95 mm"}
RESEARCH = {"rules": "local-stress"}
UNFACTORED = RESEARCH | {"misalignment_factor": None}
EC3 = {"rules": "ec3-2005", "approach": "hot_spot", "finish": "as_welded", "ndt": True}


def factors(base, **facts):
    """The demand at each site for 1 MPa."""
    result = checked(base, **facts)
    return {check.site: check.demand / 10 for check in result.checks if check.name == "fatigue"}


def near(**by_site):
    return pytest.approx(by_site, rel=0.01)


@pytest.mark.parametrize(
    ("joint", "expected"),
    [
        (S01, near(toe=2.222)),
        (S01 | {"loading": BENDING}, near(toe=1.962)),
        (S03 | {"throat": "7 mm", "flank_angle": "30 deg"}, near(toe=2.520, root=4.439)),
        (S07 | {"support": "pinned"}, near(toe=2.073)),
        (S07 | {"support": "backed", "loading": BENDING}, near(toe=2.322)),
        (S08, near(toe=4.601, root=5.611)),
        (S08 | {"leg": None, "throat": "4.95 mm"}, near(toe=4.601, root=5.611)),
        (S08 | {"leg": None, "attachment_length": "26 mm"}, near(toe=4.601, root=5.611)),
        (S08 | HOLLOW, near(toe=4.601, root=5.611)),
        (S08 | HOLLOW | {"penetration": "partial"}, near(toe=4.601, root=5.611)),
        (S08 | HOLLOW | {"unfused_length": "5 mm"}, near(toe=4.601, root=5.611)),
        (S14 | {"support": "pinned", "fixed_ends": True}, near(toe=4.795, root=5.110)),
        (S09, near(toe=3.911, root=4.926)),
        (S11, near(toe=6.641, root=8.772)),
        (S14 | {"support": "backed"}, near(toe=4.795, root=5.110)),
    ],
)
def test_notch_stress_from_the_dimensions(joint, expected):
    assert factors(joint) == expected


def test_each_approach_takes_its_own_quantity():
    aluminium = S08 | RESEARCH | ALUMINIUM
    energies = factors(aluminium, approach="sed")
    assert energies == pytest.approx({"toe": 1.354e-3, "root": 2.256e-3}, rel=0.02)
    assert factors(aluminium, approach="critical_distance")["toe"] == pytest.approx(2.762, rel=0.01)
    peaks = (math.sqrt(2 * 206000 * energy / 0.91) for energy in (2.593e-5, 3.256e-5))
    assert factors(S08 | RESEARCH, approach="peak_stress") == near(
        toe=next(peaks), root=next(peaks)
    )


def test_a_root_that_the_approach_has_no_class_for_is_checked_by_nominal_stress():
    throat = 12 / (2 * 4.95)
    assert factors(S08 | RESEARCH | ALUMINIUM, approach="nsif") == near(toe=4.477, root=throat)
    assert factors(S08, approach="hot_spot") == near(toe=0.9959, root=throat)


def test_the_root_of_a_weld_from_one_side_is_still_checked():
    result = checked(S01, welded_sides=1, ndt=False, loading=load(50, load_type="axial"))
    assert (result.verdict, result.governing.fat) == ("fail", 36)


def test_a_root_that_is_open_to_the_back_is_worse_than_a_buried_one():
    one_side = S03 | {"welded_sides": 1, "cap_sides": 1, "support": "pinned"}
    assert factors(one_side, unfused_length="6 mm")["root"] > 2 * 4.439


def test_thin_sheet_takes_the_small_radius_where_the_rule_set_has_one():
    thin = S08 | {"thickness": "4 mm", "attachment_thickness": "4 mm", "leg": "4.2 mm"}
    assert checked(thin | RESEARCH).governing.fat == 630
    assert checked(thin).verdict == "not_covered"


def test_contact_counts_where_it_is_worse():
    assert factors(S12, plate_length="60 mm")["root"] > 1.05 * 4.221


def test_a_single_lap_of_no_stated_length_is_long():
    assert factors(S12)["toe"] > 8.14


def test_an_open_support_or_load_takes_its_worst_and_is_asked_for_where_it_decides():
    assert factors(S07) == near(toe=2.85)
    assert checked(S07, loading=load(90, load_type="axial")).missing == ("support",)
    assert factors(S07, support="pinned", loading=load(10)) == near(toe=2.322)


def test_bending_is_never_taken_as_compression_at_every_toe():
    relieved = S01 | RESEARCH | {"approach": "sed", "stress_relieved": True}
    up, down = (
        checked(relieved, loading={**ends, "cycles": 2e6, "load_type": "bending"}).utilisation
        for ends in (
            {"stress_max": "40 MPa", "stress_min": "20 MPa"},
            {"stress_max": "-20 MPa", "stress_min": "-40 MPa"},
        )
    )
    assert up == pytest.approx(down)


@pytest.mark.parametrize(
    ("joint", "missing"),
    [
        (S08 | {"leg": None}, "leg"),
        (S01 | {"cap_width": None}, "cap_width"),
        (S03, "unfused_length"),
        (S09 | {"throat": None}, "unfused_length"),
        (S11 | {"attachment_length": None}, "attachment_length"),
        (S08 | {"type": None}, "type"),
    ],
)
def test_a_size_is_asked_for_and_never_guessed(joint, missing):
    result = checked(joint)
    assert result.verdict == "undecided" and missing in result.missing


def test_an_offset_is_drawn_or_taken_as_a_factor_but_never_both():
    aligned = factors(S04, axial_misalignment=None)["toe"]
    assert factors(S04) == near(toe=2.677)
    assert factors(S04 | UNFACTORED) == near(toe=2.677)
    assert factors(S04 | EC3) == near(toe=1.284)
    assert factors(S04, misalignment_factor=None) == near(toe=aligned * 1.3 / 1.05)
    assert factors(S04 | RESEARCH, misalignment_factor=1.2) == near(toe=aligned * 1.2)


@pytest.mark.parametrize(
    ("joint", "fact"),
    [
        (S07 | UNFACTORED | {"axial_misalignment": "3 mm"}, "axial_misalignment"),
        (S04 | UNFACTORED | {"angular_misalignment": "3 deg"}, "angular_misalignment"),
        (S08 | {"web_shear_ratio": 1}, "web_shear_ratio"),
        (S08 | {"initial_crack": "3 mm"}, "initial_crack"),
    ],
)
def test_a_fact_that_is_not_drawn_stops_the_pass(joint, fact):
    result = checked(joint)
    assert result.verdict == "not_covered"
    assert ("fact-not-used", fact) in [(f.code, f.fact) for f in result.findings]


@pytest.mark.parametrize(
    ("joint", "fact"),
    [
        (S07 | {"type": "longitudinal_attachment"}, "type"),
        (S07 | {"member": "hollow_section"}, "member"),
        (S07 | {"weld_angle": "30 deg"}, "weld_angle"),
        (S07 | {"cope_hole": True}, "cope_hole"),
        (S07 | {"welds_carry_load": True}, "welds_carry_load"),
        (S07 | {"attachment_length": "60 mm"}, "attachment_length"),
        (S07 | {"plate_length": "10 mm"}, "plate_length"),
        (S01 | {"taper": 0.2}, "taper"),
        (S01 | {"thicker_plate": "20 mm"}, "thicker_plate"),
        (S01 | {"cap_height": "0.1 mm", "cap_shape": "trapezoid"}, "local"),
        (S01 | {"cap_shape": "arc", "flank_angle": "50 deg"}, "flank_angle"),
        (S01 | {"unfused_length": "4 mm"}, "unfused_length"),
        (S03 | {"welded_sides": 1, "throat": "9 mm"}, "cap_sides"),
        (S04 | EC3 | {"cap_sides": 1}, "axial_misalignment"),
        (S04 | EC3 | {"angular_misalignment": "3 deg"}, "angular_misalignment"),
        (S12 | {"axial_misalignment": "3 mm"}, "axial_misalignment"),
        (S08 | {"welded_sides": 1}, "welded_sides"),
        (S11 | {"lap_welds": "both"}, "lap_welds"),
        (S12 | {"cover_thickness": "20 mm"}, "cover_thickness"),
        (S14 | {"member": "built_up_beam"}, "member"),
        (S14 | {"end_weld": False}, "end_weld"),
        (S11 | {"attachment_sides": 1}, "attachment_sides"),
    ],
)
def test_what_the_model_cannot_draw_is_refused(joint, fact):
    result = checked(joint)
    assert result.verdict == "not_covered"
    assert ("section-not-modelled", fact) in [(f.code, f.fact) for f in result.findings]


@pytest.mark.parametrize(
    "local",
    [
        {"model": "solid"},
        {"model": "section", "notch_stress": "200 MPa"},
        {"model": "section", "reference": "100 MPa"},
        {"model": "section", "site": "toe"},
        {"model": "section", "results": "frame"},
    ],
)
def test_a_model_goes_with_no_result_of_the_users(local):
    assert checked(S08, local=local).verdict == "invalid"


@pytest.mark.parametrize(
    ("facts", "throat"),
    [
        ({"flank_angle": "20 deg"}, 7 * math.sin(math.radians(20))),
        ({"penetration": "partial", "unfused_length": "6 mm"}, (7 + 3) / math.sqrt(2)),
        ({"penetration": "partial", "unfused_length": "12 mm", "throat": "8 mm"}, 7 / math.sqrt(2)),
        ({"throat": "6 mm"}, 6),
    ],
)
def test_nominal_stress_checks_the_throat_that_was_drawn(facts, throat):
    found = factors(S08, approach="hot_spot", **facts)
    assert found["root"] == pytest.approx(12 / (2 * throat))


def test_shear_is_not_in_the_model():
    result = checked(S08, loading=AXIAL | {"shear_range": "5 MPa"})
    assert result.verdict == "not_covered" and "out-of-scope" in codes(result)


def test_the_hot_spot_is_read_as_the_rule_set_reads_it():
    facts = EC3 | {"rules": "dnv-2019", "life_factor": 1, "support": "pinned"}
    steps = checked(S07 | facts, explain=True).checks[0].steps
    assert {"path_distance_1 = 6", "path_distance_2 = 18"} <= {step.result for step in steps}


def test_an_audit_gives_the_class():
    assert audited(S08).checks[0].fat == 225


def test_compare_sets_every_approach_beside_nominal_stress(tmp_path):
    path = write_design(tmp_path / "d.json", S08 | ALUMINIUM | {"finish": "as_welded"})
    [joint] = compare(str(path), Options()).joints
    local = {"hot_spot", "notch", "nsif", "critical_distance", "sed", "peak_stress"}
    assert {each.approach for each in joint.alternatives} >= {"nominal", *local}


def test_the_report_draws_the_section_and_json_leaves_it_out():
    report = weldcheck.check(design(S08), explain=True)
    toe, root = (check.section for check in report.joints[0].checks if check.section)
    assert toe.point == pytest.approx(13 + 6j, abs=0.5)
    assert root.point == pytest.approx(6 + 6j, abs=0.5)
    assert len(ET.fromstring(section_svg(root)).findall(".//circle")) == 1
    assert render(report, "html").count('<svg class="section"') == 2
    assert len(render(report, "json")) < 50_000


def test_the_solver_is_imported_only_for_a_modelled_joint():
    path = CASES / "local/hot-spot-and-notch.json"
    code = (
        f"import sys, weldcheck; weldcheck.check({str(path)!r}); sys.exit('skfem' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
