"""Schedules, grades, details and rule sets as engineers write them."""

import pytest

import weldcheck
from support import STIFFENER, checked, codes, load

BARE = STIFFENER | {"material": None, "yield_strength": None, "loading": load(10)}
HEAD = "Weld no.,Drawing no.,Type,Member,Steel grade,Thickness [mm],Attachment length [mm]"
HEAD += ",γMf,Δσ [MPa]"
ROW = "W1,D-12,stiffener,plate,S 235 JR,20,30,1.35,25"
# EN 10025-2, Table 7, by the upper end of each range of thickness.
THICKNESSES = (16, 40, 63, 80, 100, 150, 200, 250, 400)
YIELDS = {
    "S235JR": (235, 225, 215, 215, 215, 195, 185, 175, 165),
    "S275J2": (275, 265, 255, 245, 235, 225, 215, 205, 195),
    "S355J2+N": (355, 345, 335, 325, 315, 295, 285, 275, 265),
    "S450J0": (450, 430, 410, 390, 380, 380),
}


def schedule(tmp_path, headers, cells):
    path = tmp_path / "welds.csv"
    path.write_text(f"{HEAD},{headers}\n{ROW},{cells}\n", encoding="utf-8")
    return weldcheck.check(path, facts={"rules": "ec3"})


def yield_taken(**facts):
    [limit] = [c for c in checked(BARE, **facts).checks if c.name == "stress_limit"]
    return limit.resistance / 1.5


def test_a_schedule_in_an_engineers_words(tmp_path):
    [joint] = schedule(tmp_path, "FAT class,λ1,λ2,λ3,λ4", "80,2.2,1.0,1.04,").joints
    assert (joint.id, joint.rules, joint.assumed_fat) == ("W1", "ec3-2005", "80")
    assert joint.utilisation == pytest.approx(25 * 2.2 * 1.04 * 1.35 / 80)


@pytest.mark.parametrize("product", ["2.2*1.04", '"2,2 × 1,04"'])
def test_a_lambda_may_be_typed_as_a_product(tmp_path, product):
    [joint] = schedule(tmp_path, "λ", product).joints
    assert joint.utilisation == pytest.approx(25 * 2.2 * 1.04 * 1.35 / 80)


@pytest.mark.parametrize(("headers", "cells"), [("λ,λ1", "2,2"), ("λ1,λ2", "2,high")])
def test_a_doubtful_lambda_is_refused(tmp_path, headers, cells):
    assert schedule(tmp_path, headers, cells).joints[0].verdict == "invalid"


def test_an_unknown_column_is_told_how_to_be_free(tmp_path):
    [finding] = schedule(tmp_path, "Cycles,Widht", "2e6,200").findings
    assert "'width'" in finding.mend
    assert "x_" in finding.mend


@pytest.mark.parametrize("grade", YIELDS)
def test_a_grade_gives_a_safe_yield_strength_at_every_thickness(grade):
    for lower, upper, tabled in zip((3, *THICKNESSES), THICKNESSES, YIELDS[grade], strict=False):
        for thickness in (lower + 0.1, upper):
            taken = yield_taken(grade=grade, thickness=f"{thickness} mm")
            assert 0.78 * tabled <= taken <= tabled + 1e-9, thickness
    assert yield_taken(grade=grade, thickness="12 mm") == pytest.approx(YIELDS[grade][0])


@pytest.mark.parametrize(
    ("grade", "told"),
    [
        ("6082-T6", "material is aluminium, alloy is 6082, temper is T6"),
        ("EN AW-5083 H111", "material is aluminium, alloy is 5083, temper is H111"),
        ("2024-T3", "material is aluminium, alloy is other, temper is other"),
        ("S355J2W+N", "material is steel, weathering_steel is true"),
        ("S355J2WH", "material is steel, weathering_steel is true"),
        ("S355NL-Z35", "material is steel"),
        ("6082", "material is aluminium, alloy is 6082"),
        ("A572 Gr. 50", "material is steel"),
    ],
)
def test_what_a_grade_implies_is_listed(grade, told):
    assert f"for grade {grade}: {told}" in checked(BARE, rules="iiw-2008", grade=grade).presumed


@pytest.mark.parametrize(
    ("facts", "code"),
    [
        ({"grade": "S235", "yield_strength": "355 MPa"}, "inconsistent-facts"),
        ({"grade": "6082-T6", "material": "steel"}, "inconsistent-facts"),
        ({"grade": "6082-T6", "alloy": "EN AW-7020"}, "inconsistent-facts"),
        *(
            ({"grade": g}, "invalid-value")
            for g in ("mild", "S355/S235", "S460/355", "S316L", "2205")
        ),
    ],
)
def test_a_grade_that_cannot_be_is_refused(facts, code):
    assert codes(checked(BARE, **facts)) == [code]


def test_an_aluminium_grade_does_not_pass_a_steel_code():
    assert checked(BARE, grade="6082-T6").verdict == "not_covered"


@pytest.mark.parametrize(
    "written", ["Table 8.4 detail 6", "Tab. 8.4, det. 6", "8.4 (6)", "8.4 / 6"]
)
def test_a_detail_cited_by_its_table(written):
    assert codes(checked(STIFFENER, detail=written, loading=load(10))) == []


def test_a_detail_is_not_found_under_another_table():
    joint = {"rules": "ec9-2007", "loading": load(1)}
    assert "unknown-detail" not in codes(checked(joint, detail="Table J.3, type 3.1"))
    assert codes(checked(joint, detail="Table J.7, type 3.1")) == ["unknown-detail"]


@pytest.mark.parametrize("short", ["iiw", "dnv", "local"])
def test_a_short_name_must_fit_one_edition(short):
    assert codes(checked(STIFFENER, rules=short)) == ["unknown-rule-set"]


def test_a_block_above_its_header_is_not_dropped(tmp_path):
    path = tmp_path / "blocks.csv"
    path.write_text("140,1000\nrange [MPa],cycles\n50,10\n", encoding="utf-8")
    assert codes(checked(STIFFENER, loading={"spectrum": str(path)})) == ["unreadable-file"]


@pytest.mark.filterwarnings("ignore:.*will lack the working")
@pytest.mark.parametrize("name", ["report.csv", "report.xlsx"])
def test_a_report_is_not_taken_for_a_schedule(tmp_path, name):
    schedule(tmp_path, "Cycles", "2e6").write(tmp_path / name)
    [finding] = weldcheck.check(tmp_path / name).findings
    assert "is a report" in finding.message
