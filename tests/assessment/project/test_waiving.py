"""The stiffener is class 80 with a partial factor of 1, so its utilisation is its range over 80."""

from datetime import date, timedelta

import pytest

import weldcheck
from support import STIFFENER, codes, design, load

OVER = {**STIFFENER, "loading": load(84)}
OVERCLAIMED = {**STIFFENER, "assumed_fat": 90}
ON_TRUST = {"rules": "ec3-2005", "material": "steel", "gamma_m": 1, "assumed_fat": 80}


def waiver(code="fatigue-exceeded", **more):
    return {"joint": "J1", "code": code, "reason": "Tested", "approver": "Lead engineer", **more}


def waived(joint, *waivers, run=weldcheck.check):
    return run(design(joint, waivers=list(waivers)))


def test_a_waived_joint_passes_and_keeps_its_finding():
    report = waived(OVER, waiver(max_utilisation=1.05, expires=date.today().isoformat()))
    [joint] = report.joints
    assert (joint.verdict, joint.waived, report.exit_code(strict=True)) == ("pass", True, 0)
    assert joint.utilisation == pytest.approx(1.05)
    assert [(f.code, f.severity, f.waiver.approver) for f in joint.findings] == [
        ("fatigue-exceeded", "error", "Lead engineer")
    ]


@pytest.mark.parametrize(
    ("terms", "warning"),
    [
        ({"expires": (date.today() - timedelta(days=1)).isoformat()}, "waiver-expired"),
        ({"max_utilisation": 1.049}, "waiver-refused"),
        ({"code": "fatigue_exceeded"}, "waiver-unused"),
    ],
)
def test_a_waiver_that_does_not_hold_says_why(terms, warning):
    [joint] = waived(OVER, waiver(**terms)).joints
    assert (joint.verdict, joint.waived) == ("fail", False)
    assert warning in codes(joint)
    assert not any(finding.waiver for finding in joint.findings)


def test_a_waivers_ceiling_must_hold_in_the_worst_case():
    # The partial factor is 1 to 1.35, so the utilisation is 1.05 to 1.4175.
    joint = {**OVER, "gamma_m": None}
    assert waived(joint, waiver(max_utilisation=1.41)).verdict == "fail"
    assert waived(joint, waiver(max_utilisation=1.42)).verdict == "pass"


def test_every_error_must_be_waived():
    joint = {**OVERCLAIMED, "loading": load(84)}
    assert waived(joint, waiver()).verdict == "fail"
    assert (
        waived(joint, waiver(), waiver("fat-overclaimed", expires="2001-01-01")).verdict == "fail"
    )
    assert waived(joint, waiver(), waiver("fat-overclaimed")).verdict == "pass"


def test_a_waiver_is_for_one_joint():
    report = weldcheck.check(design(OVER, OVER, waivers=[waiver()]))
    assert [joint.verdict for joint in report.joints] == ["pass", "fail"]


def test_a_joint_without_an_id_cannot_be_waived_by_its_position():
    report = weldcheck.check({"joints": [OVER], "waivers": [waiver(joint="#1")]})
    assert (report.verdict, codes(report)) == ("fail", ["waiver-unused"])


def test_waiving_a_claim_uncovers_a_strength_that_depends_on_missing_facts():
    # Class 80 or 71 by the footprint: 90 is too high for both, and 75 MPa only for one.
    joint = {**OVERCLAIMED, "attachment_length": None, "loading": load(75)}
    assert weldcheck.check(design(joint)).verdict == "fail"
    [result] = waived(joint, waiver("fat-overclaimed")).joints
    assert (result.verdict, result.waived) == ("undecided", False)
    assert "attachment_length" in result.missing and "facts-missing" in codes(result)


@pytest.mark.parametrize(
    "joint",
    [
        STIFFENER,
        OVERCLAIMED,
        {**OVER, "attachment_length": "500 mm"},
        {**OVER, "material": "aluminium"},
        {**OVER, "type": None, "detail": "8.4/6", "member": "hollow_section"},
        {**OVER, "thicknes": "20 mm"},
        {**OVER, "thickness": 20},
    ],
)
def test_no_waiver_passes_a_joint_whose_strength_is_not_known(joint):
    named = {"fatigue-exceeded", "fat-overclaimed", "detail-mismatch", "facts-missing"}
    named |= {"no-detail", "out-of-scope", "unknown-key", "invalid-value"}
    report = waived(joint, *map(waiver, sorted(named)))
    assert report.exit_code() > 0
    assert any(f.severity == "error" and not f.waiver for f in report.joints[0].findings)


def test_a_waived_warning_does_not_trip_strict():
    joint = {**ON_TRUST, "loading": load(40)}
    assert weldcheck.check(design(joint)).exit_code(strict=True) == 1
    report = waived(joint, waiver("class-not-audited"))
    assert (report.exit_code(strict=True), report.joints[0].waived) == (0, False)


def test_an_unused_waiver_trips_strict():
    report = waived({**STIFFENER, "loading": load(40)}, waiver())
    assert (report.exit_code(), report.exit_code(strict=True)) == (0, 1)


def test_an_audit_honours_waivers_of_claims_and_leaves_the_others_alone():
    report = waived(OVERCLAIMED, waiver(), waiver("fat-overclaimed"), run=weldcheck.audit)
    assert (report.exit_code(strict=True), codes(report.joints[0])) == (0, ["fat-overclaimed"])


@pytest.mark.parametrize(
    "waivers",
    [
        [waiver(approver=None)],
        [waiver(reason="  ")],
        [waiver(joint=["J1"])],
        [waiver(expires="01/02/2099")],
        [waiver(expires="2099-02-30")],
        [waiver(expiry="2001-01-01")],
        [waiver(max_utilisation=105)],
        [waiver(max_utilisation=0)],
        [waiver(max_utilisation=1.01), waiver()],
        ["J1"],
    ],
)
def test_a_faulty_waiver_is_bad_input_and_waives_nothing(waivers):
    report = waived(OVER, *waivers)
    assert (report.exit_code(), report.joints[0].verdict) == (2, "fail")
