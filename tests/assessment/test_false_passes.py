"""Ways in which a site or a claim could go unchecked, or a presumption unlisted."""

import pytest

from support import STEEL, STIFFENER, audited, checked, codes, load
from weldcheck.rulebook.evaluate import scenarios

EC3, IIW = {"rules": "ec3-2005", **STEEL}, {"rules": "iiw-2008", **STEEL}
BUTT = {"type": "transverse_butt", "member": "plate", "penetration": "full", "thickness": "20 mm"}
FLAW = STIFFENER | IIW | {"approach": "crack_growth", "geometry_factor": 1}
FLAW |= {"initial_crack": "0.5 mm", "final_crack": "10 mm", "loading": load(20)}


def test_shear_alone_does_not_pass_over_a_site_that_has_no_shear_rule():
    tube = {"type": "slotted_tube", "thickness": "8 mm", "throat": "1 mm", "penetration": "fillet"}
    result = checked(EC3 | tube, loading={"shear_range": "90 MPa", "cycles": 2e6})
    assert result.verdict == "not_covered"
    assert "no rule for shear at the root" in result.findings[0].message


def test_one_trial_does_not_decide_when_the_search_was_cut_short(monkeypatch):
    gusset = STIFFENER | {"type": "longitudinal_attachment", "end_shape": "square"}
    checked(gusset, loading=load(75))
    monkeypatch.setattr(scenarios, "MOST_SCENARIOS", 1)
    assert checked(gusset, attachment_length=None, loading=load(75)).verdict == "undecided"


@pytest.mark.parametrize("run", [checked, audited])
def test_a_mean_stress_case_is_audited_under_an_approach_with_no_classes(run):
    assert "mean-stress-case-unjustified" in codes(run(FLAW, mean_stress_case="I"))
    assert "mean-stress-case-unjustified" in codes(run(FLAW, mean_stress_case="I", type=None))
    assert run(FLAW, mean_stress_case="I", stress_relieved=True).verdict == "pass"


def test_such_an_approach_holds_an_assumed_class_to_the_nominal_corrections():
    assert checked(FLAW, assumed_fat=80).verdict == "pass"
    assert "fat-overclaimed" in codes(checked(FLAW, assumed_fat=80, porosity="4 %"))


@pytest.mark.parametrize(("rules", "number"), [(EC3, "8.1/1"), (IIW, "111")])
def test_an_unwelded_detail_by_number_is_not_a_welds(rules, number):
    assert audited(rules, detail=number).verdict == "pass"
    assert codes(audited(rules, detail=number, penetration="fillet")) == ["detail-mismatch"]
    plain = {"type": "plain", "member": "plate", "edge": "rolled"}
    assert audited(rules | plain, detail=number, penetration="fillet").verdict == "pass"


@pytest.mark.parametrize(("penetration", "verdict"), [("full", "pass"), ("fillet", "fail")])
def test_parent_metal_in_shear_serves_only_full_penetration(penetration, verdict):
    assert audited(EC3, detail="8.1/6", penetration=penetration).verdict == verdict


def test_conflicts_are_found_in_a_joint_named_by_number():
    joint = STIFFENER | {"type": None, "detail": "8.4/6", "attachment_thickness": "60 mm"}
    assert codes(audited(joint)) == ["inconsistent-facts"]


def test_a_conflict_finds_a_number_however_it_is_written():
    assert codes(checked(EC3, detail="Detail 8.5/10", loading=load(10))) == ["inconsistent-facts"]


def test_a_cope_hole_with_a_height_cannot_be_denied():
    joint = EC3 | {"type": "longitudinal_weld", "cope_hole": False, "cope_hole_height": "30 mm"}
    assert codes(audited(joint)) == ["inconsistent-facts"]


def test_a_toes_notch_stress_does_not_pass_the_root_of_a_one_sided_butt():
    local = {"notch_stress": "150 MPa", "reference_radius": "1 mm", "reference": "100 MPa"}
    joint = IIW | BUTT | {"approach": "notch", "backing": "none", "ndt": False, "loading": load(72)}
    result = checked(joint, welded_sides=1, local=local | {"site": "toe"})
    assert (result.governing.site, result.utilisation) == ("root", pytest.approx(72 / 36))
    assert checked(joint, welded_sides=2, local=local | {"site": "toe"}).verdict == "pass"
    assert checked(joint, welded_sides=1, local=local).verdict == "pass"


def test_a_step_in_thickness_does_not_vanish_with_the_thickness():
    joint = IIW | BUTT | {"welded_sides": 2, "finish": "ground_flush", "ndt": True}
    joint |= {"thicker_plate": "30 mm", "assumed_fat": 112}
    assert audited(joint).verdict == "fail"
    assert audited(joint, thickness=None).verdict != "pass"


@pytest.mark.parametrize(("leg", "fat"), [("9 mm", 90), ("10 mm", 100)])
def test_a_small_leg_lowers_a_hot_spot_class_though_penetration_is_not_stated(leg, fat):
    joint = STIFFENER | IIW | {"approach": "hot_spot", "penetration": None, "leg": leg}
    assert audited(joint).checks[0].fat_range[0] == fat


@pytest.mark.parametrize(
    ("facts", "told"),
    [
        (STIFFENER | IIW, "stress_max"),
        (IIW | BUTT | {"welded_sides": 2, "finish": "ground_flush", "ndt": True}, "no backing"),
    ],
)
def test_what_a_pass_presumes_is_listed(facts, told):
    result = checked(facts, loading=load(20))
    assert result.verdict == "pass"
    assert any(told in text for text in result.presumed)


def test_the_limit_of_the_range_holds_the_bending_of_an_offset():
    joint = EC3 | BUTT | {"welded_sides": 1, "backing": "none", "ndt": True}
    result = checked(joint, axial_misalignment="4 mm", loading=load(340, 100))
    assert result.utilisation == pytest.approx(340 * 1.6 / (1.5 * 355))
    assert "stress-limit-exceeded" in codes(result)


def test_the_limit_of_the_range_holds_k1():
    node = {"detail": "8.7/1", "chord_thickness": "8 mm", "brace_thickness": "4 mm"}
    node |= {"node_member": "chord", "pin_jointed": True}
    result = checked(EC3 | node, loading=load(360, 100))
    assert result.utilisation == pytest.approx(360 * 1.5 / (1.5 * 355))


@pytest.mark.parametrize(("ndt", "site"), [(True, "toe"), (False, "root")])
def test_a_row_names_where_its_joint_cracks(ndt, site):
    joint = IIW | {"type": "cruciform", "penetration": "full", "welded_sides": 1, "ndt": ndt}
    assert audited(joint).checks[0].site == site


def test_a_peened_toe_that_the_load_puts_in_compression_is_not_covered():
    local = {"hot_spot_stress": "-130 MPa", "reference": "100 MPa"}
    joint = STIFFENER | IIW | {"approach": "hot_spot", "improvement": "needle_peening"}
    assert checked(joint, local=local, loading=load(30, stress_ratio=0.2)).verdict == "not_covered"


@pytest.mark.parametrize("cover", [None, "20 mm"])
def test_an_assumed_class_is_held_against_the_plate_of_a_lap(cover):
    lap = {"type": "lap", "lap_welds": "transverse", "single_lap": False, "welded_sides": 2}
    result = audited(IIW | lap, thickness="10 mm", cover_thickness=cover, assumed_fat=63)
    assert (result.verdict, result.checks[0].site) == ("pass", "toe")
    assert any("higher of those in the two plates" in text for text in result.requirements)


def test_a_splice_lists_its_alignment_as_presumed():
    assert any("misalignment" in text for text in audited(EC3, detail="8.6/7").presumed)


def test_an_audit_lists_what_the_scope_presumes():
    assert any("alloy" in text for text in audited(rules="ec9-2007", detail="1.4").presumed)
