"""Facts that do no harm at one site or in one type of joint, and do in another."""

import pytest

import weldcheck
from support import STEEL, STIFFENER, checked, codes, design, load

IIW = STIFFENER | {"rules": "iiw-2016", "attachment_length": None, "attachment_thickness": None}
BUTT = IIW | {"type": "transverse_butt", "penetration": "full", "ndt": True, "flat_position": True}
PARTIAL = BUTT | {"penetration": "partial", "throat": "8 mm", "loading": load(10)}
CROSS = IIW | {"type": "cruciform", "throat": "4 mm", "attachment_thickness": "20 mm"}
HOT_SPOT = {
    "approach": "hot_spot",
    "local": {"hot_spot_stress": "110 MPa", "reference": "100 MPa"},
    "misalignment_factor": 1,
}
CRACK = {"approach": "crack_growth", "initial_crack": "0.5 mm", "final_crack": "8 mm"}
NODE = {"rules": "ec3-2005", **STEEL, "type": "lattice_node", "hollow_shape": "circular"}
NODE |= {"node_layout": "K", "chord_thickness": "8 mm", "brace_thickness": "4 mm"}
NODE |= {"brace_gap": "30 mm", "pin_jointed": False, "penetration": "fillet", "loading": load(30)}


def outcome(result):
    gaps = sorted({"fact-not-used", "site-not-checked"}.intersection(codes(result)))
    return " ".join([result.verdict, *gaps])


def test_misalignment_in_a_model_of_the_toe_still_acts_on_the_root():
    result = checked(CROSS | HOT_SPOT, axial_misalignment="10 mm", loading=load(12))
    toe, root = (check for check in result.checks if check.name == "fatigue")
    assert toe.demand == pytest.approx(1.1 * 12)
    # k_m = 1 + 3 e / t, of which the class of a cruciform joint covers 1.45.
    assert root.demand == pytest.approx(12 * 20 / (2 * 4) * 2.5 / 1.45)
    assert result.verdict == "fail"


@pytest.mark.parametrize(("approach", "covered"), [({"flat_position": False}, 1.3), (CRACK, 1)])
def test_a_factor_of_one_does_not_cancel_an_offset_that_no_model_holds(approach, covered):
    offset = {"axial_misalignment": "10 mm", "misalignment_factor": 1, "cap_width": "25 mm"}
    result = checked(BUTT | approach | offset, loading=load(10))
    assert result.checks[0].demand == pytest.approx(10 * 2.5 / covered)


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"thicker_plate": "60 mm"}, "not_covered fact-not-used"),
        ({"undercut": "6 mm"}, "not_covered fact-not-used"),
        ({"undercut": "1 mm"}, "pass"),
    ],
)
def test_a_joint_that_is_checked_on_its_throat_alone_accounts_for_its_toe_there(facts, expected):
    assert outcome(checked(PARTIAL | facts)) == expected


@pytest.mark.parametrize(
    ("kind", "angle", "expected"),
    [
        ("longitudinal_weld", 45, "not_covered fact-not-used"),
        ("longitudinal_weld", 90, "pass"),
        ("transverse_attachment", 30, "pass fact-not-used"),
        ("transverse_attachment", 80, "not_covered fact-not-used"),
    ],
)
def test_a_weld_that_is_turned_out_of_its_type_loses_the_class(kind, angle, expected):
    assert outcome(checked(STIFFENER, type=kind, weld_angle=f"{angle} deg", loading=load(20))) == (
        expected
    )


@pytest.mark.parametrize(
    ("member", "wall", "throat", "expected"),
    [("chord", 8, 4, "pass"), ("diagonal", 4, 1, "not_covered site-not-checked")],
)
def test_the_throat_at_a_node_is_held_against_the_brace(member, wall, throat, expected):
    result = checked(NODE, node_member=member, thickness=f"{wall} mm", throat=f"{throat} mm")
    assert outcome(result) == expected


def test_loaded_welds_of_an_attachment_can_crack_in_shear():
    loading = {"shear_range": "40 MPa", "cycles": 2e6}
    result = checked(STIFFENER, welds_carry_load=True, throat="2 mm", loading=loading)
    assert outcome(result) == "not_covered site-not-checked"


def test_a_local_result_at_the_toe_is_no_class_for_the_whole_detail():
    local = {"nsif": "150 MPa*mm^0.326", "opening_angle": "135 deg", "reference": "100 MPa"}
    joint = IIW | {"rules": "local-stress", "approach": "nsif", "type": "rib_to_deck"}
    result = checked(joint, local=local, throat="2 mm", loading=load(30))
    assert outcome(result) == "not_covered site-not-checked"


def test_a_class_of_ones_own_is_no_class_for_the_whole_detail():
    own = {"type": "nozzle", "assumed_fat": 71, "class_basis": "a test report", "throat": "2 mm"}
    assert outcome(checked(STIFFENER | own, loading=load(20))) == "not_covered site-not-checked"


@pytest.mark.parametrize(
    "facts",
    [
        {"type": "nozzle", "welded_sides": 1},
        {"type": "lattice_node", "welded_sides": 1},
        {"type": "cruciform", "backing": "permanent", "attachment_length": "40 mm"},
    ],
)
def test_a_notch_stress_at_the_toe_does_not_pass_an_open_root(facts):
    local = {"notch_stress": "200 MPa", "reference": "100 MPa", "reference_radius": "1 mm"}
    joint = BUTT | facts | {"approach": "notch", "misalignment_factor": 1, "loading": load(100)}
    assert checked(joint, local=local).verdict == "pass"
    assert checked(joint, local=local | {"site": "toe"}).verdict != "pass"


def test_a_lap_joint_that_is_taken_to_be_symmetric_says_so():
    lap = {"type": "lap", "lap_welds": "transverse", "throat": "8 mm", "cover_thickness": "20 mm"}
    result = checked(STIFFENER | lap, attachment_length="100 mm", loading=load(10))
    assert result.verdict == "pass"
    assert any("symmetric" in each for each in result.presumed)


def test_a_hot_spot_stress_does_not_hold_the_profile_of_the_weld():
    result = checked(BUTT | HOT_SPOT, flank_angle="120 deg", loading=load(30))
    assert outcome(result) == "not_covered fact-not-used"


@pytest.mark.parametrize(
    ("facts", "verdict"), [({}, "not_covered"), ({"stress_concentration": 3}, "pass")]
)
def test_a_crack_at_a_node_is_not_that_of_an_evenly_stressed_plate(facts, verdict):
    joint = IIW | CRACK | {"type": "lattice_node", "throat": "20 mm", "loading": load(5)}
    assert checked(joint | facts).verdict == verdict


@pytest.mark.parametrize(
    "facts", [{"type": None, "assumed_fat": 80}, {"type": "plain", "penetration": None}, BUTT]
)
def test_a_throat_that_the_description_has_no_place_for_is_pointed_out(facts):
    assert outcome(checked(CROSS | facts, loading=load(20))) == "pass fact-not-used"


@pytest.mark.parametrize(
    ("approach", "normal", "sheared"),
    [
        ("sed", {"nsif": "100 MPa*mm^0.326"}, {"nsif_iii": "400 MPa*mm^0.2"}),
        (
            "peak_stress",
            {"peak_stress": "128 MPa", "element_size": "1 mm"},
            {"peak_stress_iii": "200 MPa"},
        ),
        (
            "mwcm",
            {"stress_basis": "hot_spot", "stress_tensor": {"xx": "100 MPa"}},
            {"stress_tensor": {"xx": "100 MPa", "xy": "400 MPa"}},
        ),
    ],
)
def test_shear_in_the_result_at_a_toe_acts_on_the_throat_too(approach, normal, sheared):
    joint = CROSS | {"rules": "local-stress", "approach": approach, "loading": load(10)}
    local = normal | {"reference": "100 MPa"}
    local |= {} if approach == "mwcm" else {"opening_angle": "135 deg"}
    assert outcome(checked(joint, local=local)) == "pass"
    assert outcome(checked(joint, local=local | sheared)) == "not_covered site-not-checked"


@pytest.mark.parametrize("code", ["ec3-2005", "iiw-2016"])
def test_a_company_table_of_misalignment_raises_the_stress(tmp_path, code):
    (tmp_path / "rule-set.toml").write_text(
        f'[rule_set]\nid = "acme"\nversion = "1.0.0"\ntitle = "Acme"\nsources = ["Manual"]\n'
        f'extends = "{code}"\n[[table]]\nid = "misalignment_factor"\ntitle = "k_m"\n'
        'clause = "4"\nevidence = "confirmed"\nvalue = 1.5\n'
    )
    joint = BUTT | {"rules": "acme", "loading": load(40)}
    [result] = weldcheck.check(design(joint, rule_sets=[str(tmp_path)])).joints
    assert result.checks[0].demand == pytest.approx(1.5 * 40)
