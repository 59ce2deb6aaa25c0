import pytest

from support import ALUMINIUM, STEEL, STIFFENER, audited, checked, codes, load

CRUCIFORM = STIFFENER | {"type": "cruciform", "throat": "12 mm"}


def test_strength_is_checked_with_the_derived_class():
    for assumed in (36, 160):
        result = checked(STIFFENER, assumed_fat=assumed, loading=load(60))
        assert result.utilisation == pytest.approx(60 / 80)


@pytest.mark.parametrize(
    ("assumed", "found"),
    [
        (80, []),
        ("80 MPa", []),
        ("FAT 80", []),
        (71, ["fat-underclaimed"]),
        (81, ["fat-overclaimed"]),
    ],
)
def test_the_assumed_class_is_audited(assumed, found):
    result = audited(STIFFENER, assumed_fat=assumed)
    assert codes(result) == found
    assert result.verdict == ("fail" if "fat-overclaimed" in found else "pass")


def test_the_assumed_class_is_that_of_the_plate_unless_the_detail_is_a_root():
    assert audited(CRUCIFORM, assumed_fat=80).verdict == "pass"
    assert audited(CRUCIFORM, assumed_fat=80, detail="8.5/3").verdict == "fail"
    assert audited(CRUCIFORM, assumed_fat="36*", detail="8.5/3").verdict == "pass"


@pytest.mark.parametrize(
    ("assumed", "verdict"), [("23-3.4", "pass"), (23, "pass"), ("23-4.3", "fail")]
)
def test_a_flatter_slope_is_an_overclaim(assumed, verdict):
    joint = (
        STIFFENER | ALUMINIUM | {"rules": "ec9-2007", "thickness": "8 mm", "clear_of_edge": True}
    )
    assert audited(joint, assumed_fat=assumed).verdict == verdict


def test_a_wrong_number_names_the_right_one():
    result = audited(STIFFENER, detail="8.4/1")
    assert codes(result) == ["detail-mismatch"]
    assert "8.4/6" in result.findings[0].mend


def test_a_root_detail_on_a_joint_without_a_root_is_a_mismatch():
    assert "detail-mismatch" in codes(audited(CRUCIFORM, penetration="full", detail="8.5/3"))


def test_a_number_alone_presumes_what_identifies_it():
    result = audited(rules="ec3-2005", detail="8.4/6", attachment_length="60 mm")
    assert (result.verdict, result.checks[0].fat) == ("pass", 71)
    assert any("transverse_attachment" in text for text in result.presumed)


def test_a_number_alone_is_contradicted_by_a_stated_fact():
    joint = {"rules": "ec3-2005", **STEEL, "detail": "8.3/1", "thickness": "20 mm", "ndt": False}
    for result in (audited(joint), checked(joint, loading=load(1))):
        assert (result.verdict, codes(result)) == ("fail", ["detail-mismatch"])


def test_the_number_of_a_toe_does_not_hide_the_root():
    joint = CRUCIFORM | {"type": None, "detail": "8.5/1", "throat": "4 mm"}
    result = checked(joint, loading=load(30))
    assert (result.verdict, result.governing.site) == ("fail", "root")
    assert result.utilisation == pytest.approx(30 * 20 / 8 / 36)


def test_an_unknown_number_is_bad_input():
    result = audited(rules="ec3-2005", detail="8.4/66")
    assert (result.verdict, codes(result)) == ("invalid", ["unknown-detail"])


def test_a_class_alone_is_used_under_a_warning_but_not_above_the_ladder():
    result = checked(STEEL, rules="ec3-2005", assumed_fat=71, loading=load(60))
    assert (result.verdict, codes(result)) == ("pass", ["class-not-audited"])
    assert checked(STEEL, rules="ec3-2005", assumed_fat=800, loading=load(60)).verdict == "fail"


def test_a_class_alone_without_its_slope_takes_the_worst():
    joint = ALUMINIUM | {"rules": "ec9-2007", "assumed_fat": 32}
    assert checked(joint, loading=load(40, 2e5)).utilisation == pytest.approx(
        40 / 32 / 10 ** (1 / 7)
    )


def test_an_unjustified_case_fails_and_earns_nothing():
    joint = STIFFENER | {"rules": "iiw-2008", "mean_stress_case": "I"}
    result = checked(joint, loading=load(40, stress_ratio=-1))
    assert codes(result) == ["mean-stress-case-unjustified"]
    assert result.utilisation == pytest.approx(0.5)


def test_a_partial_factor_under_the_table_is_a_warning():
    result = checked(STIFFENER, design_strategy="safe_life", consequence="high", loading=load(40))
    assert (result.verdict, codes(result)) == ("pass", ["partial-factor-low"])


def test_a_harmful_fact_that_no_rule_reads_is_a_warning():
    assert "fact-not-used" in codes(checked(STIFFENER, undercut="0.5 mm", loading=load(40)))


def test_facts_that_cannot_both_be_true_are_bad_input():
    assert codes(audited(STIFFENER, attachment_length="5 mm")) == ["inconsistent-facts"]


def test_a_class_alone_is_bounded_by_the_best_of_its_material():
    joint = ALUMINIUM | {"rules": "iiw-2008", "loading": load(10)}
    assert [checked(joint, assumed_fat=fat).verdict for fat in (80, 90)] == ["pass", "fail"]


def test_a_class_alone_under_shear_alone_is_on_the_shear_curve():
    loading = {"shear_range": "80 MPa", "cycles": 2e6 / 32}
    result = checked(STEEL, rules="ec3-2005", assumed_fat=80, loading=loading)
    assert (result.checks[0].name, result.utilisation) == ("shear", pytest.approx(0.5))


def test_a_number_alone_does_not_hide_a_lower_detail_that_the_stated_facts_give():
    joint = {"rules": "ec3-2005", **STEEL, "detail": "8.3/1", "thickness": "20 mm"}
    assert audited(joint).verdict == "pass"
    stepped = audited(joint, thicker_plate="30 mm")
    assert (stepped.verdict, codes(stepped)[0]) == ("fail", "detail-mismatch")


def test_the_class_to_assume_holds_whatever_the_missing_facts_are():
    joint = STIFFENER | {"type": "longitudinal_attachment", "attachment_length": None}
    joint |= {"end_shape": "square", "clear_of_edge": True}
    [finding] = [f for f in audited(joint, assumed_fat=90).findings if f.severity == "error"]
    assert finding.message.endswith("earns 80 at best")
    assert finding.mend.startswith("Assume 56,")
    assert audited(joint, assumed_fat=56).verdict == "pass"
