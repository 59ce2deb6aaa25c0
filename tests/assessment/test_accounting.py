"""Every stated fact and every crack site is dealt with, or the joint does not pass."""

import pytest

import weldcheck
from rule_support import detail, entry, write_set
from support import STEEL, STIFFENER, audited, checked, codes, design, load
from weldcheck.rulebook.compile.accounting import declarations
from weldcheck.rulebook.lint.faults import lint_all

LIGHT = STIFFENER | {"loading": load(40)}
OURS = {"rules": "ours", **STEEL, "thickness": "10 mm", "loading": load(40)}
TEE = OURS | {"type": "flattened_tube", "member": "hollow_section", "penetration": "fillet"}
WAIVER = {"joint": "J1", "reason": "Judged in note 7", "approver": "Design office"}
BUTT = {"rules": "ec3-2005", **STEEL, "type": "transverse_butt", "member": "plate", "ndt": False}
BUTT |= {"penetration": "full", "thickness": "20 mm", "finish": "as_welded", "backing": "none"}


def told(result, code="fact-not-used"):
    return [(f.fact, f.severity) for f in result.findings if f.code == code]


@pytest.fixture
def ours(tmp_path):
    write_set(tmp_path, detail("any", when='type = ["flattened_tube", "lap", "pad"]'))
    return lambda joint, **top: weldcheck.check(design(joint, **top), rules=tmp_path).joints[0]


@pytest.mark.parametrize("rules", ["ec3-2005", "ec3-2005@1.0"])
@pytest.mark.parametrize(
    "fact",
    [
        {"initial_crack": "8 mm"},
        {"undercut": "0.6 mm"},
        {"porosity": "10 %"},
        {"weld_quality": "D"},
        {"alloy": "6082"},
        {"thickness_step": True},
    ],
)
def test_an_adverse_fact_that_no_rule_reads_stops_a_check_and_an_audit(rules, fact):
    for result in (run(LIGHT, rules=rules, **fact) for run in (checked, audited)):
        assert (result.verdict, told(result)) == ("not_covered", [(*fact, "error")])


@pytest.mark.parametrize(
    "fact", [{"undercut": "0.5 mm"}, {"weld_quality": "C"}, {"repaired": True}]
)
def test_a_mild_fact_gives_a_warning(fact):
    result = checked(LIGHT, **fact)
    assert (result.verdict, told(result)) == ("pass", [(*fact, "warning")])


def test_a_fact_that_a_rule_weighs_is_not_told_of():
    result = checked(LIGHT, rules="iiw-2008", undercut="0.6 mm")
    assert (result.verdict, told(result)) == ("pass", [])


def test_a_failure_stands_whatever_is_unaccounted_for():
    assert checked(LIGHT, initial_crack="8 mm", loading=load(90)).verdict == "fail"


def test_a_waiver_lifts_the_error_but_not_the_check():
    waivers = [WAIVER | {"code": "fact-not-used"}]
    joints = [LIGHT | {"undercut": "1 mm", "loading": load(stress)} for stress in (40, 90)]
    held, failed = (weldcheck.check(design(j, waivers=waivers)).joints[0] for j in joints)
    assert (held.verdict, held.waived, held.utilisation) == ("pass", True, pytest.approx(40 / 80))
    assert failed.verdict == "fail"


def test_a_users_set_needs_no_declaration(ours):
    result = ours(OURS | {"type": "pad", "initial_crack": "2 mm"})
    assert (result.verdict, told(result)) == ("not_covered", [("initial_crack", "error")])


def test_a_throat_that_no_rule_checks_must_be_as_thick_as_the_wall(ours):
    thin, thick, unsized = (ours(TEE | {"throat": throat}) for throat in ("9 mm", "10 mm", None))
    assert (thin.verdict, told(thin, "site-not-checked")) == ("not_covered", [("throat", "error")])
    assert (thick.verdict, thick.requirements) == ("pass", ())
    assert unsized.verdict == "pass"
    assert "at least as thick" in unsized.requirements[0]


def test_a_site_that_is_not_checked_may_be_waived(ours):
    result = ours(TEE | {"throat": "5 mm"}, waivers=[WAIVER | {"code": "site-not-checked"}])
    assert (result.verdict, result.waived) == ("pass", True)


def test_the_root_of_a_one_sided_butt_weld_is_checked_beside_a_hot_spot_stress():
    local = {"hot_spot_stress": "100 MPa", "reference": "100 MPa"}
    joint = BUTT | {"approach": "hot_spot", "local": local, "loading": load(54)}
    assert checked(joint, welded_sides=2).utilisation == pytest.approx(54 / 100)
    # EN 1993-1-9, 8.3/13: class 36 without inspection of the root.
    assert checked(joint, welded_sides=1).utilisation == pytest.approx(54 / 36)
    assert checked(joint).missing == ("welded_sides",)


def test_a_local_result_with_no_nominal_stress_presumes_its_limits():
    joint = STIFFENER | {"approach": "hot_spot", "local": {"hot_spot_stress": "60 MPa"}}
    assert any(
        "nominal stress" in each for each in checked(joint, loading={"cycles": 2e6}).presumed
    )


@pytest.mark.parametrize(
    ("facts", "verdict"),
    [
        ({"lap_welds": "transverse"}, "not_covered"),
        ({"lap_welds": "transverse", "stress_concentration": 4}, "pass"),
        ({"lap_welds": "longitudinal", "side_weld_length": "150 mm"}, "pass"),
    ],
)
def test_a_single_lap_passes_only_where_its_bending_is_allowed_for(facts, verdict):
    lap = STIFFENER | {"type": "lap", "single_lap": True, "cover_thickness": "22 mm"}
    lap |= {"attachment_length": "150 mm", "width": "100 mm", "throat": "8 mm", "loading": load(3)}
    assert checked(lap | facts).verdict == verdict


def test_a_known_crack_at_the_toe_leaves_the_root_to_be_checked():
    joint = STIFFENER | {"rules": "iiw-2008", "type": "cruciform", "throat": "3 mm"}
    joint |= {"approach": "crack_growth", "initial_crack": "0.1 mm", "final_crack": "10 mm"}
    root = next(check for check in checked(joint, loading=load(18)).checks if check.site == "root")
    assert root.demand == pytest.approx(18 * 20 / 6)


def test_a_local_result_at_the_root_leaves_the_toe_to_be_checked():
    joint = STIFFENER | {"rules": "iiw-2008", "type": "cruciform", "throat": "14 mm"}
    local = {"notch_stress": "150 MPa", "reference": "100 MPa", "reference_radius": "1 mm"}
    result = checked(joint, approach="notch", local=local | {"site": "root"}, loading=load(70))
    assert (result.verdict, result.governing.site) == ("fail", "toe")
    assert "site-not-checked" not in codes(result)


def under(tmp_path, correction, joint):
    write_set(
        tmp_path,
        entry("correction", "ours", f'stage = "class"\n{correction}'),
        extends=joint["rules"],
    )
    return weldcheck.check(design(joint | {"rules": "ours"}), rules=tmp_path).joints[0]


@pytest.mark.parametrize(("depth", "stopped"), [(0.6, False), (1, False), (5, True)])
def test_a_correction_weighs_no_more_of_a_fact_than_its_rows_reach(tmp_path, depth, stopped):
    rule = 'rows = [{ undercut = "stated, > 0.8 mm, <= 1.5 mm", steps = -1 }]'
    result = under(tmp_path, rule, LIGHT | {"undercut": f"{depth} mm"})
    assert told(result) == [("undercut", "error")] * stopped


def test_peening_does_not_lift_a_companys_cap(tmp_path):
    joint = STIFFENER | {"rules": "iiw-2008", "improvement": "hammer_peening"}
    joint |= {"loading": load(40, stress_ratio=0)}
    assert checked(joint).checks[0].fat > 80
    assert under(tmp_path, 'rows = [{ class_cap = "71 MPa" }]', joint).checks[0].fat == 71


def test_a_joint_with_no_load_is_warned_of():
    assert codes(checked(STIFFENER, loading=load(0))) == ["no-load"]
    assert codes(checked(STIFFENER, loading=load(0, shear_range="9 MPa"))) == []


def test_every_fact_has_a_declaration_that_holds_anywhere():
    assert [n for n, own in declarations().items() if all(d.when != ((),) for d in own)] == []


def test_lint_warns_of_a_class_whose_joints_have_a_site_with_no_check(tmp_path):
    no_throat = entry("site", "throat", 'site = "throat"\ncrack = "root"\nvalue = 1')
    body = (
        detail("tee", when='type = "cruciform", material = "steel"')
        + no_throat
        + 'when = { type = "lap" }\n'
    )
    [linted] = lint_all([str(write_set(tmp_path, body))])
    assert [(f.code, f.severity) for f in linted.findings] == [("rule-unaccounted", "warning")]
    assert linted.faults == 0


def test_lint_finds_a_correction_for_a_detail_that_does_not_exist(tmp_path):
    rule = 'stage = "class"\nwhen = { derived_detail = "8.4/66" }\nrows = [{ steps = -2 }]'
    folder = write_set(tmp_path, entry("correction", "ours", rule), extends="ec3-2005")
    [finding] = next(lint_all([str(folder)])).findings
    assert "8.4/66" in finding.message
    assert "8.4/6" in finding.mend
