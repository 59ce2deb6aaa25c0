"""DNV-RP-C203. Expected values are worked from the constants and formulas of its sources."""

from math import exp, log10, sqrt

import pytest

from rule_support import across
from support import audited, checked, codes, load

STEEL = {"rules": "dnv-2019", "material": "steel", "yield_strength": "355 MPa", "life_factor": 1}
BASE = STEEL | {"member": "plate", "thickness": "20 mm"}
PROTECTED = {"environment": "sea_water", "cathodic_protection": True}
CORRODING = {"environment": "sea_water"}

# log a in air, with cathodic protection, of the second branch and for free corrosion; m; k.
CURVES_2019 = {
    "B1": (15.117, 14.917, 17.146, 12.436, 4, 0),
    "B2": (14.885, 14.685, 16.856, 12.262, 4, 0),
    "C": (12.592, 12.192, 16.320, 12.115, 3, 0.05),
    "C1": (12.449, 12.049, 16.081, 11.972, 3, 0.10),
    "C2": (12.301, 11.901, 15.835, 11.824, 3, 0.15),
    "D": (12.164, 11.764, 15.606, 11.687, 3, 0.20),
    "E": (12.010, 11.610, 15.350, 11.533, 3, 0.20),
    "F": (11.855, 11.455, 15.091, 11.378, 3, 0.25),
    "F1": (11.699, 11.299, 14.832, 11.222, 3, 0.25),
    "F3": (11.546, 11.146, 14.576, 11.068, 3, 0.25),
    "G": (11.398, 10.998, 14.330, 10.921, 3, 0.25),
    "W1": (11.261, 10.861, 14.101, 10.784, 3, 0.25),
    "W2": (11.107, 10.707, 13.845, 10.630, 3, 0.25),
    "W3": (10.970, 10.570, 13.617, 10.493, 3, 0.25),
    "T": (12.48, 12.18, 16.13, 12.03, 3, 0.25),
}
CURVES_2024 = {
    "B1": (15.117, 14.977, 17.222, 12.436, 4, 0),
    "B2": (14.885, 14.745, 16.931, 12.262, 4, 0),
    "C": (13.640, 13.431, 16.615, 12.115, 3.5, 0.05),
    "C1": (13.473, 13.264, 16.377, 11.972, 3.5, 0.10),
    "C2": (13.301, 13.091, 16.130, 11.824, 3.5, 0.15),
    "D": CURVES_2019["D"],
}


def first(joint, stress=20, cycles=1e6, **facts):
    return checked(joint, loading=load(stress, cycles), **facts).checks[0]


@pytest.mark.parametrize(
    ("rules", "name", "constants"),
    [("dnv-2019", *each) for each in CURVES_2019.items()]
    + [("dnv-2024", *each) for each in CURVES_2024.items()],
)
def test_each_curve_in_each_environment(rules, name, constants):
    air, protected, tail, free, m, k = constants
    joint = STEEL | {"rules": rules, "assumed_fat": name, "thickness": "16 mm"}
    for facts, log_a in (({}, air), (PROTECTED, protected)):
        on_first = first(joint | facts, cycles=5e5).resistance
        assert on_first == pytest.approx((10**log_a / 5e5) ** (1 / m))
        spectrum = {"spectrum": [load(150, 1e-3), load(15, 1e9)]}
        damage = checked(joint | facts, loading=spectrum).checks[0].damage
        assert damage == pytest.approx(1e9 * 15**5 / 10**tail, rel=1e-5)
        limit = first(joint | facts, cycles=1e10).resistance
        assert limit == pytest.approx(10 ** ((tail - 7) / 5), rel=2e-3)
    assert first(joint | CORRODING, cycles=1e9).resistance == pytest.approx(10 ** (free / 3 - 3))
    ratio = 64 / (16 if name == "T" else 25)
    assert first(joint, thickness="64 mm").demand == pytest.approx(20 * ratio**k)


def test_free_corrosion_raises_the_thickness_exponent_of_c():
    check = first(BASE | CORRODING, assumed_fat="C", thickness="50 mm")
    assert check.demand == pytest.approx(20 * 2**0.15)


def test_no_curve_lies_above_b1():
    assert first(BASE, cycles=2e4, assumed_fat="C").resistance == pytest.approx(
        (10**15.117 / 2e4) ** 0.25
    )


def test_the_design_fatigue_factor_lowers_the_screening_limit():
    joint = BASE | {"assumed_fat": "D", "life_factor": None}
    limit = first(joint, cycles=1e10, life_factor=3).resistance
    assert limit == pytest.approx(52.63 * 3**-0.33)
    assert checked(joint, loading=load(50, 1e10)).missing == ("life_factor",)
    light = checked(joint, loading=load(80, 1e5))
    assert (light.verdict, light.checks[0].cycles) == ("pass", 1e6)


def test_the_screening_limit_in_seawater_is_only_recalled():
    joint = BASE | PROTECTED | {"assumed_fat": "D"}
    assert "unconfirmed-rule" in codes(checked(joint, loading=load(50, 1e10)))
    assert "unconfirmed-rule" not in codes(checked(joint, loading=load(60, 2e6)))


R, T, A = "transition_radius", "thickness", "attachment_length"
ALONG = {"type": "longitudinal_weld", "penetration": "fillet", "automatic": True}
ON_STRIP = ALONG | {"penetration": "full", "welded_sides": 1, "backing": "permanent"}
STITCH = {"type": "intermittent_weld", "run_length": "100 mm"}
BUTT = {"type": "transverse_butt", "penetration": "full", "welded_sides": 2, "ndt": False}
SHOP = BUTT | {"finish": "as_welded", "flat_position": True}
FLUSH, SITE = SHOP | {"finish": "ground_flush"}, SHOP | {"flat_position": False}
OPEN = BUTT | {"welded_sides": 1, "backing": "none"}
BACKED = OPEN | {"backing": "permanent"}
CLEAR = {"clear_of_edge": True, "end_shape": "square"}
RIB = CLEAR | {"type": "longitudinal_attachment"}
ROUNDED = {"finish": "toe_ground", "end_shape": "radiused", A: "400 mm"}
EDGE = ROUNDED | {"type": "edge_gusset", "width": "1200 mm"}
TEE = {"type": "cruciform", "penetration": "full", "welded_sides": 2, "clear_of_edge": True}
COVER = {"type": "cover_plate", "cover_thickness": "20 mm"}
TUBE = {"member": "hollow_section", "hollow_shape": "circular"}
SPLICE = TUBE | {"type": "end_plate_splice", "penetration": "full"}
LENGTHS = {50: "E", 51: "F", 120: "F", 121: "F1", 300: "F1", 301: "F3"}
TABLE = [
    ("A-1/1", {"type": "plain", "edge": "rolled"}, "B1"),
    ("A-1/1", {"type": "plain", "edge": "rolled", "weathering_steel": True}, "C"),
    ("A-1/2", {"type": "plain", "member": "rolled_section", "edge": "rolled"}, "B1"),
    ("A-1/3", {"type": "plain", "edge": "machined"}, "B2"),
    ("A-1/4", {"type": "plain", "edge": "hand_cut_dressed"}, "C"),
    ("A-2/1", {"type": "bolted_joint", "bolting": "preloaded"}, "C1"),
    ("A-2/3", {"type": "bolt", "rolled_thread": True}, "F1"),
    ("A-2/3", {"type": "bolt", "rolled_thread": False}, "W3"),
    ("A-3/1", ALONG | {"stop_starts": False}, "C"),
    ("A-3/3", ALONG | {"stop_starts": True}, "C1"),
    ("A-3/4", ON_STRIP | {"stop_starts": False}, "C1"),
    ("A-3/4", ON_STRIP | {"stop_starts": True}, "C2"),
    ("A-3/5", ALONG | {"automatic": False}, "C2"),
    ("A-3/5", ALONG | {"repaired": True}, "C2"),
    *across("A-4/1", STITCH, "weld_gap", {250: "E"}),
    ("A-4/2", ALONG | {"cope_hole": True}, "F"),
    ("A-5/1", FLUSH, "C1"),
    ("A-5/1", FLUSH | {"ndt": True}, "C"),
    ("A-5/1", FLUSH | {"ndt": True, "taper": 0.25}, "C1"),
    *across("A-5/4", SHOP | {"cap_width": "20 mm"}, "cap_height", {2: "D"}),
    *across("A-5/7", SHOP | {"cap_width": "20 mm"}, "cap_height", {2.1: "E", 4: "E"}),
    ("A-5/7", SITE, "E"),
    *across("A-5/8", SHOP | {"width": "100 mm"}, R, {16: "F1", 15.9: "F3", 11: "F3"}),
    ("A-6/1", OPEN, "W3"),
    ("A-6/1", OPEN | {"ndt": True}, "F3"),
    ("A-6/2", BACKED | {"backing_fillets": False}, "F"),
    ("A-6/3", BACKED | {"backing_fillets": True}, "G"),
    *across("A-7/1", RIB, A, LENGTHS),
    *across("A-7/1", RIB | {"clear_of_edge": False}, A, {50: "F", 301: "G"}),
    *across("A-7/2", CLEAR | {"type": "pad"}, A, LENGTHS),
    *across("A-7/4", RIB | ROUNDED, R, {151: "E"}),
    *across("A-7/1", RIB | ROUNDED, R, {150: "F3"}),
    *across("A-7/5", CLEAR | {"type": "edge_gusset"}, A, {150: "G", 151: "W1", 300: "W1"}),
    *across("A-7/5", EDGE, R, {47: "W2"}),
    *across("A-7/6", EDGE, R, {400: "E", 399: "F", 200: "F", 199: "F1", 120: "F1", 119: "F3"}),
    *across("A-7/6", EDGE, R, {75: "F3", 74: "G", 48: "G"}),
    *across("A-7/6", EDGE | {"width": "300 mm"}, R, {150: "E", 149: "F"}),
    *across(
        "A-7/7",
        CLEAR | {"type": "transverse_attachment"},
        "attachment_thickness",
        {25: "E", 26: "F"},
    ),
    ("A-7/10", {"type": "stud", "clear_of_edge": True}, "E"),
    ("A-7/10", {"type": "stud", "clear_of_edge": False}, "G"),
    ("A-8/1", TEE, "F"),
    ("A-8/1", TEE | {"clear_of_edge": False}, "F1"),
    ("A-8/2", TEE | {"penetration": "fillet"}, "G"),
    ("A-8/3", {"type": "lap"}, "F1"),
    *across("A-8/5", COVER, T, {20: "G", 21: "W3"}),
    *across("A-8/5", COVER, "cover_thickness", {21: "W3"}),
    ("A-8/8", {"type": "stud_connector"}, "E"),
    ("A-8/9", {"type": "rib_to_deck", "penetration": "full"}, "F"),
    ("A-8/9", {"type": "rib_to_deck", "penetration": "fillet"}, "G"),
    ("A-9/1", TUBE | {"type": "plain", "edge": "rolled"}, "B1"),
    ("A-9/3", TUBE | FLUSH, "C1"),
    ("A-9/4", TUBE | SHOP, "D"),
    ("A-9/5", TUBE | SITE, "E"),
    ("A-9/6", TUBE | BACKED, "F"),
    ("A-9/7", TUBE | OPEN, "F3"),
    ("A-9/13", TUBE | OPEN | {"hollow_shape": "rectangular"}, "F3"),
    *across("A-9/14", {"type": "hollow_attachment"}, A, {100: "F"}),
    *across("A-9/15", SPLICE, T, {8: "G", 8.1: "F3"}),
    *across("A-9/16", SPLICE | {"hollow_shape": "rectangular"}, T, {8: "W1", 8.1: "G"}),
]


@pytest.mark.parametrize(("number", "joint", "name"), TABLE)
def test_a_description_and_its_number_reach_the_same_class(number, joint, name):
    for facts in (joint, joint | {"detail": number, "type": None}):
        result = audited(BASE | facts)
        check = result.checks[0]
        assert (result.verdict, check.detail) == ("pass", number)
        assert check.fat_range_names == (name, name)
        assert check.evidence != "confirmed"


@pytest.mark.parametrize(
    "joint",
    [
        STITCH | {"weld_gap": "251 mm"},
        SHOP | {"cap_width": "20 mm", "cap_height": "4.1 mm"},
        SHOP | {"taper": 0.26},
        SHOP | {"width": "100 mm", R: "10.9 mm"},
        {"type": "hollow_attachment", A: "101 mm"},
        TEE | PROTECTED | {"yield_strength": "551 MPa"},
        TEE | {"yield_strength": "961 MPa"},
        TEE | {"temperature": "101 degC"},
        TEE | {"approach": "hot_spot"},
    ],
)
def test_what_the_code_leaves_out_is_not_covered(joint):
    assert audited(BASE | joint).verdict == "not_covered"


def test_a_lower_class_of_the_ladder_may_be_assumed_though_the_curves_cross():
    joint = BASE | ALONG | {"automatic": False, "rules": "dnv-2024"}
    result = audited(joint, assumed_fat="D")
    assert (result.verdict, "rule-caution" in codes(result)) == ("pass", True)
    assert audited(joint, assumed_fat="C1").verdict == "fail"


def test_a_class_is_claimed_before_its_improvement():
    joint = BASE | TEE | {"improvement": "burr_grinding"}
    assert [audited(joint, assumed_fat=name).verdict for name in ("F", "E")] == ["pass", "fail"]


def test_the_throat_takes_one_combined_range():
    joint = BASE | TEE | {"penetration": "fillet", "throat": "5 mm"}
    root = checked(joint, loading=load(10, shear_range="20 MPa")).checks[1]
    assert (root.fat_label, root.demand) == ("W3", pytest.approx(2 * sqrt(10**2 + 0.2 * 20**2)))


def test_a_lap_joint_has_three_sites():
    sizes = {"width": "100 mm", "side_weld_length": "200 mm", "cover_thickness": "25 mm"}
    joint = BASE | sizes | {"type": "lap", "lap_welds": "longitudinal", "single_lap": False}
    result = checked(joint, welded_sides=2, throat="5 mm", loading=load(20))
    found = {check.fat_label: check.demand for check in result.checks}
    assert found == pytest.approx({"F1": 20, "W1": 16, "E": 10})


@pytest.mark.parametrize(("footprint", "effective"), [(40, 40.4), (12, 25), (100, 50)])
def test_a_narrow_weld_lowers_the_thickness_that_counts(footprint, effective):
    check = first(BASE | TEE, thickness="50 mm", attachment_length=f"{footprint} mm")
    assert check.demand == pytest.approx(20 * (effective / 25) ** 0.25)


@pytest.mark.parametrize(
    ("facts", "effective"),
    [({"type": "plain", "edge": "rolled"}, 90), (TEE | {"stress_relieved": True}, 95), (TEE, 100)],
)
def test_compression_is_reduced_only_without_residual_stress(facts, effective):
    loading = {"stress_max": "75 MPa", "stress_min": "-25 MPa", "cycles": 1e5}
    assert checked(BASE | facts, loading=loading).checks[0].demand == pytest.approx(effective)


GIRTH = TUBE | SHOP | {"diameter": "2000 mm", "cap_width": "30 mm"}
SHARE = 1 / (1 + 1.5 ** (1.5 - 1 / log10(100) + 3 / log10(100) ** 2))


@pytest.mark.parametrize(
    ("facts", "offset", "factor"),
    [
        (SHOP, 2, 1),
        (SHOP, 4, 1.3),
        (FLUSH, 2, 1.15),
        (SHOP | {"thicker_plate": "30 mm", "taper": 0.25}, 7, 1 + 1.5 / (1 + 1.5**1.5)),
        (SHOP | {"thicker_plate": "30 mm", "taper": 0.25}, None, 1 + 1.5 / (1 + 1.5**1.5)),
        (GIRTH, 3, 1 + 0.3 * exp(-0.91 * 30 / 200)),
        (
            GIRTH | {"thicker_plate": "30 mm", "taper": 0.25},
            6,
            1 + 1.5 * SHARE * exp(-1.82 * 0.15 * SHARE),
        ),
        (TEE, 3, 1),
        (TEE, 5, 1.3),
    ],
)
def test_an_offset_counts_beyond_what_the_curve_contains(facts, offset, factor):
    check = first(BASE | facts, axial_misalignment=offset and f"{offset} mm")
    assert check.demand == pytest.approx(20 * factor)


@pytest.mark.parametrize(
    ("facts", "gain"),
    [
        ({"improvement": "burr_grinding"}, 3.5),
        ({"improvement": "tig_dressing", "yield_strength": "275 MPa"}, 2.75),
        ({"improvement": "hammer_peening", "assumed_fat": "F1"}, 4),
        ({"improvement": "hammer_peening", "assumed_fat": "D"}, 10 ** (12.449 - 12.164)),
        ({"improvement": "burr_grinding"} | PROTECTED, 3.5),
        ({"improvement": "burr_grinding"} | CORRODING, 1),
        ({"improvement": "burr_grinding", "assumed_fat": "W3"}, 1),
        ({"improvement": "hfmi"}, 1),
    ],
)
def test_improvement_multiplies_the_life_on_both_branches(facts, gain):
    joint = BASE | {"assumed_fat": "F", "loading": {"spectrum": [load(150, 1e4), load(20, 1e8)]}}
    improved, plain = (checked(joint | facts, **more) for more in ({}, {"improvement": None}))
    assert plain.checks[0].damage / improved.checks[0].damage == pytest.approx(gain)


PATH = [{"distance": f"{x} mm", "stress": f"{200 - 2 * x} MPa"} for x in (5, 20, 40)]


@pytest.mark.parametrize(
    ("rules", "extrapolation", "stress"),
    [
        ("dnv-2019", "a_coarse", 200),
        ("dnv-2019", "a_single_point", 1.12 * 180),
        ("dnv-2024", "a_fine_quadratic", 2.52 * 184 - 2.24 * 164 + 0.72 * 144),
    ],
)
def test_the_hot_spot_of_a_plated_joint_is_on_curve_d(rules, extrapolation, stress):
    local = {"surface_path": PATH, "extrapolation": extrapolation}
    joint = BASE | RIB | {"rules": rules, "approach": "hot_spot", "local": local}
    [check] = checked(joint, loading={"cycles": 1e5}).checks
    assert (check.fat_label, check.demand) == ("D", pytest.approx(stress))


def test_a_tubular_joint_is_on_curve_t():
    node = {"type": "lattice_node", "penetration": "full", "thickness": "32 mm"}
    joint = BASE | TUBE | node | {"approach": "hot_spot", "local": {"hot_spot_stress": "100 MPa"}}
    result = checked(joint, loading={"cycles": 1e5})
    assert (result.verdict, result.checks[0].life) == ("pass", pytest.approx(1.79567e6, rel=1e-5))
