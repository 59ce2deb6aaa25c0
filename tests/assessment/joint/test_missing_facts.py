"""A missing fact ranges over all that it could be. Classes are those of EN 1993-1-9, Table 8.4."""

import pytest

from support import STIFFENER, audited, checked, codes, design, load
from weldcheck.assessment.project.runs import Options, run

GUSSET = STIFFENER | {"type": "longitudinal_attachment", "end_shape": "square"}
GUSSET |= {"attachment_length": None}


@pytest.mark.parametrize(("stress", "verdict"), [(56, "pass"), (57, "undecided"), (81, "fail")])
def test_the_verdict_holds_for_every_length(stress, verdict):
    result = checked(GUSSET, loading=load(stress))
    assert result.verdict == verdict
    assert result.utilisation == pytest.approx(stress / 56)
    assert (result.checks[0].fat, result.checks[0].fat_range) == (56, (56, 80))


def test_only_facts_that_matter_are_named():
    result = checked(GUSSET, yield_strength=None, thickness=None, loading=load(65))
    assert result.missing == ("attachment_length",)
    assert codes(result) == ["facts-missing"]


def test_the_partial_factor_ranges_too():
    joint = STIFFENER | {"gamma_m": None}
    assert checked(joint, loading=load(59)).utilisation == pytest.approx(59 * 1.35 / 80)
    assert set(checked(joint, loading=load(65)).missing) == {"design_strategy", "consequence"}
    assert checked(joint, consequence="low", loading=load(65)).verdict == "pass"


def test_an_unstated_steel_may_be_the_weakest():
    joint = STIFFENER | {"yield_strength": None}
    assert checked(joint, loading=load(300, 1000)).verdict == "pass"
    assert checked(joint, loading=load(400, 1000)).missing == ("yield_strength",)


def test_a_joint_that_may_not_be_covered_is_undecided():
    joint = STIFFENER | {"attachment_length": None, "attachment_thickness": None}
    assert checked(joint, loading=load(5)).verdict == "undecided"


def test_a_joint_that_fails_or_is_not_covered_fails():
    assert checked(STIFFENER, attachment_length=None, loading=load(90)).verdict == "fail"


@pytest.mark.parametrize(("assumed", "verdict"), [(56, "pass"), (63, "undecided"), (90, "fail")])
def test_a_claim_is_held_against_every_class(assumed, verdict):
    assert audited(GUSSET, assumed_fat=assumed).verdict == verdict


def test_an_overclaim_names_the_best_class_that_the_joint_could_earn():
    assert "earns 80 at best" in audited(GUSSET, assumed_fat=90).findings[0].message


@pytest.mark.parametrize(
    ("change", "missing"),
    [
        ({}, "loading"),
        ({"loading": {"cycles": 1e6}}, "stress_range"),
        ({"loading": load(10, 5, period="1 day")}, "design_life"),
        ({"loading": load(10), "type": None}, "type"),
    ],
)
def test_what_cannot_be_ranged_over_is_asked_for(change, missing):
    result = checked(STIFFENER | change)
    assert (result.verdict, result.missing) == ("undecided", (missing,))


def test_a_root_that_may_exist_is_not_passed_over():
    result = checked(STIFFENER, type="cruciform", penetration=None, loading=load(30))
    assert result.verdict == "undecided"
    assert {"penetration", "throat"} <= set(result.missing)


def test_a_mean_stress_benefit_needs_the_ratio():
    joint = STIFFENER | {"rules": "iiw-2008", "stress_relieved": True, "mean_stress_case": "I"}
    assert checked(joint, loading=load(80)).verdict == "pass"
    assert checked(joint, loading=load(100)).missing == ("stress_ratio",)
    assert checked(joint, loading=load(129)).verdict == "fail"


def test_defaults_of_ordinary_scope_are_listed():
    assert any("ambient" in text for text in checked(STIFFENER, loading=load(10)).presumed)
    stated = checked(STIFFENER, temperature="40 degC", loading=load(10))
    assert not any("ambient" in text for text in stated.presumed)


def test_workmanship_is_listed_until_stated_and_loses_the_class_if_contradicted():
    assert any("ends ground" in text for text in audited(STIFFENER).requirements)
    assert not any(
        "ends ground" in t for t in audited(STIFFENER, weld_ends_ground=True).requirements
    )
    assert audited(STIFFENER, weld_ends_ground=False).verdict == "not_covered"


CRUCIFORM = STIFFENER | {"type": "cruciform", "throat": "10 mm"}


def test_a_fact_that_decides_only_between_the_ends_of_a_number_is_named():
    result = checked(CRUCIFORM, throat=None, gamma_m=None, consequence="high", loading=load(30))
    assert set(result.missing) == {"throat", "design_strategy"}


def test_the_mend_gives_the_values_to_choose_from():
    [finding] = checked(CRUCIFORM, welded_sides=None, loading=load(30)).findings[:1]
    assert finding.mend.startswith("State welded_sides (1, 2).")


def test_a_failure_says_when_its_figures_are_the_worst_case():
    result = checked(CRUCIFORM, welded_sides=None, loading=load(54))
    [note] = [finding for finding in result.findings if finding.code == "worst-case"]
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(3))
    assert "welded_sides" in note.message
    assert note.message.endswith("1.50")
    assert "worst-case" not in codes(checked(CRUCIFORM, loading=load(54)))


def test_a_ceiling_does_not_fail_a_joint_on_the_weakest_steel_alone():
    joint = STIFFENER | {"yield_strength": None, "loading": load(300, 1000)}
    [result] = run([design(joint)], Options(max_utilisation=0.8)).joints
    assert (result.verdict, result.missing) == ("undecided", ("yield_strength",))


def test_a_bare_joint_is_searched_whole_and_names_its_facts():
    bare = {"rules": "ec3-2005", "type": "lap", "loading": load(30, shear_range="10 MPa")}
    result = checked(bare)
    assert result.verdict == "undecided"
    assert {"thickness", "throat", "lap_welds"} <= set(result.missing)


@pytest.mark.parametrize("sides", [1, 2])
def test_the_working_shows_the_alternative_that_held(sides):
    joint = CRUCIFORM | {"welded_sides": sides, "loading": load(1)}
    steps = checked(joint, explain=True).governing.steps
    assert f"welded_sides is {sides}" in steps[0].formula


def test_a_number_is_not_failed_on_a_rival_that_a_missing_fact_may_override():
    butt = {"rules": "iiw-2016", "material": "steel", "detail": "214", "member": "plate"}
    butt |= {"thickness": "25 mm", "finish": "as_welded", "ndt": True, "taper": 0.25}
    assert audited(butt, cap_height="0.3 mm").verdict == "pass"
    assert audited(butt, cap_height="4 mm").verdict == "fail"
    assert audited(butt).verdict == "undecided"
