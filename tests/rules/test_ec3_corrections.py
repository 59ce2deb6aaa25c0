"""The curves, sites and corrections of EN 1993-1-9, each against a separate calculation."""

import math

import pytest

from rules.ec3_joints import EC3, facts
from support import STIFFENER, audited, checked, codes, load

PLAIN = "plain member=plate edge=rolled"
GROUND_BUTT = "BUTT GROUND member=plate"
CRUCIFORM = "cruciform penetration=fillet welded_sides=2 thickness=20 throat=8 attachment_length=40"
WEB_WELD = "SEAM member=built_up_beam penetration=fillet automatic=no thickness=12 throat=4"
LAP = "lap welded_sides=2 thickness=20 throat=8 cover_thickness=16 attachment_length=110"
NODE = "lattice_node chord_thickness=8 brace_thickness=4 node_layout=K overlapping_braces=no"
CHORD = f"{NODE} hollow_shape=circular node_member=chord"
COVER = "cover_plate thickness=20 cover_thickness=10 attachment_length=500"


def check(text, loading):
    return checked(EC3, **facts(text), loading=loading)


def swing(lowest, highest):
    return {"stress_min": f"{lowest} MPa", "stress_max": f"{highest} MPa", "cycles": 2e6}


def shear(shear_range, cycles=2e6):
    return {"shear_range": f"{shear_range} MPa", "cycles": cycles}


def used(result, name):
    return {check.site: check.utilisation for check in result.checks if check.name == name}


def cautions(result):
    return " ".join(f.message for f in result.findings if f.code == "rule-caution")


def k_t(thickness):
    return (25 / thickness) ** 0.2


@pytest.mark.parametrize(
    ("text", "strength"),
    [
        (f"{GROUND_BUTT} thickness=25", 112),
        (f"{GROUND_BUTT} thickness=26", 112 * k_t(26)),
        *[
            (f"detail=8.3/{number} thickness=50", fat * k_t(50))
            for number, fat in enumerate((112, 112, 112, 112, 90, 90, 90, 90, 80, 80, 80), 1)
        ],
        ("detail=8.3/12 thickness=50", 63),
        ("detail=8.3/13 thickness=50 ndt=yes", 71 * k_t(50)),
        ("detail=8.3/13 thickness=50 ndt=no", 36),
        ("detail=8.3/14 thickness=50", 71 * k_t(50)),
        ("detail=8.3/15 thickness=50", 71 * k_t(50)),
        ("detail=8.3/16 thickness=50", 50 * k_t(50)),
        ("detail=8.3/18 thickness=50", 40),
        ("detail=8.2/5 thickness=50", 100),
        ("detail=8.4/6 thickness=50 attachment_length=40", 80),
        ("detail=8.8/5 thickness=50 GROUND", 112 * k_t(50)),
        (f"{GROUND_BUTT} thickness=20 thicker_plate=20", 112),
        (f"{GROUND_BUTT} thickness=20 thicker_plate=30", 71),
        (
            f"{GROUND_BUTT} thickness=20 thicker_plate=30 axial_misalignment=5",
            71 / (1 + 6 * 5 / 20 * 20**1.5 / (20**1.5 + 30**1.5)),
        ),
        (
            "detail=8.3/17 thickness=40 thicker_plate=50 axial_misalignment=2",
            71 * k_t(40) / (1 + 6 * 2 / 40 * 40**1.5 / (40**1.5 + 50**1.5)),
        ),
        ("bolt bolt_diameter=30", 50),
        ("bolt bolt_diameter=48", 50 * (30 / 48) ** 0.25),
        ("detail=8.1/1 weathering_steel=yes", 140),
        ("detail=8.1/2 weathering_steel=yes", 140),
        ("detail=8.1/3 weathering_steel=yes", 140),
        ("detail=8.1/4 weathering_steel=yes", 125),
        ("detail=8.1/5 weathering_steel=yes", 112),
        ("detail=8.1/8 weathering_steel=yes", 112),
        ("detail=8.10/1 weathering_steel=yes", 160),
        ("detail=8.2/1 repaired=yes", 100),
        (f"{GROUND_BUTT} thickness=20 misalignment_factor=1.3", 112 / 1.3),
        (f"{GROUND_BUTT} thickness=20 axial_misalignment=2", 112 / 1.3),
        (f"{GROUND_BUTT} thickness=20 axial_misalignment=2 misalignment_factor=1.1", 112 / 1.1),
        ("detail=8.3/4 thickness=10 thicker_plate=40 taper=0.2 axial_misalignment=15", 112 / 2),
        ("detail=8.2/10 GROUND ndt=yes backing=permanent stop_starts=no", 112),
        ("detail=8.2/10 GROUND ndt=yes backing=permanent stop_starts=yes", 90),
        (f"{PLAIN} stress_concentration=2.5", 160 / 2.5),
        ("rib_to_deck penetration=fillet thickness=6 throat=4", 50 * 4**2 / 6**2),
        ("rib_to_deck penetration=fillet thickness=6 throat=7", 50),
        ("runway_web penetration=fillet welded_sides=2 thickness=12 throat=4", 36 * 8 / 12),
        (COVER, 56),
        (f"{COVER} raise_starred=yes", 63),
        (f"{COVER} raise_starred=yes attachment_length=200", 56),
    ],
)
def test_the_strength_at_two_million_cycles(text, strength):
    assert used(check(text, load(10)), "fatigue").popitem()[1] == pytest.approx(10 / strength)


@pytest.mark.parametrize(
    ("strategy", "factors"),
    [("damage_tolerant", (1.0, 1.15, 1.15)), ("safe_life", (1.15, 1.35, 1.35))],
)
def test_partial_factors(strategy, factors):
    joint = {**STIFFENER, "gamma_m": None, "design_strategy": strategy, "loading": load(40)}
    for consequence, factor in zip(("low", "medium", "high"), factors, strict=True):
        assert checked(joint, consequence=consequence).utilisation == pytest.approx(factor / 2)


@pytest.mark.parametrize(
    ("text", "loading", "strength"),
    [
        (COVER, load(10, 1e9), 56 * 0.7368),
        (f"{COVER} raise_starred=yes", load(10, 1e9), 63 * 0.5848),
        (f"{CHORD} pin_jointed=no", load(10, 1e5), 90 * 20**0.2),
        (f"{CHORD} pin_jointed=no", load(10, 1e9), 90 * 0.4573),
        (PLAIN, shear(10, 1e7), 100 * 0.2**0.2),
        (PLAIN, shear(10, 1e9), 100 * 0.4573),
        ("stud_connector", shear(10, 1e10), 90 * 2e-4 ** (1 / 8)),
        ("stud_connector concrete_density=1800", shear(10), 90 * (1800 / 2200) ** 2),
        ("stud_connector concrete_density=2400", shear(10), 90),
        ("deck_cross_girder rib_shape=open", shear(10, 1e6), 56 * 2 ** (1 / 3)),
    ],
)
def test_the_curves(text, loading, strength):
    assert check(text, loading).checks[0].resistance == pytest.approx(strength, rel=1e-4)


def test_a_raised_star_under_a_spectrum_rests_on_a_recalled_tail():
    spectrum = {"spectrum": [load(70, 1e5), load(30, 1e7), load(20, 1e9)]}
    result = check(f"{COVER} raise_starred=yes", spectrum)
    knee = 63 * 0.2 ** (1 / 3)
    assert result.checks[0].damage == pytest.approx(0.05 * (70 / 63) ** 3 + (30 / knee) ** 5)
    assert "unconfirmed-rule" in codes(result)
    assert "unconfirmed-rule" not in codes(check(COVER, spectrum))


def test_no_curve_exceeds_that_of_class_160():
    assert checked(EC3, assumed_fat=200, loading=load(80)).checks[0].resistance == 160


@pytest.mark.parametrize(
    ("text", "loading", "demand"),
    [
        (PLAIN, swing(-60, 40), 40 + 0.6 * 60),
        (PLAIN, swing(-100, -20), 0.6 * 80),
        (PLAIN, swing(10, 60), 50),
        (PLAIN, load(50), 50),
        ("stud", swing(-30, 30), 60),
        ("stud stress_relieved=yes", swing(-30, 30), 48),
        ("detail=8.10/1", swing(-100, 0), 100),
    ],
)
def test_compression_counts_in_part_only_without_residual_stress(text, loading, demand):
    assert check(text, loading).checks[0].demand == pytest.approx(demand)


def test_a_cruciform_is_checked_at_toe_and_root_in_both_stresses():
    result = check(CRUCIFORM, load(20, shear_range="40 MPa"))
    assert used(result, "fatigue") == pytest.approx({"toe": 20 / 80, "root": 25 / 36})
    assert used(result, "shear") == pytest.approx({"toe": 40 / 100, "root": 50 / 80})
    assert used(result, "interaction") == pytest.approx(
        {"toe": 0.25**3 + 0.4**5, "root": (25 / 36) ** 3 + (50 / 80) ** 5}
    )


@pytest.mark.parametrize("loading", [shear(60), load(20, shear_range="60 MPa")])
def test_the_throat_of_a_web_to_flange_weld_is_checked_in_shear(loading):
    result = check(WEB_WELD, loading)
    assert used(result, "shear")["root"] == pytest.approx(60 * 12 / 8 / 80)
    assert result.verdict == "fail"


def test_a_shear_number_does_not_excuse_a_described_joint_from_its_direct_stress():
    result = check(f"{WEB_WELD} throat=10 detail=8.5/8", load(85, 4e6))
    assert used(result, "fatigue") == pytest.approx({"weld": 85 / (100 * 0.5 ** (1 / 3))})


@pytest.mark.parametrize(
    ("welds", "root"),
    [
        ("lap_welds=transverse", 20 * 20 / 16 / 36),
        (
            "lap_welds=longitudinal single_lap=false width=100 side_weld_length=110",
            20 * 2000 / (4 * 880) / 80,
        ),
    ],
)
def test_a_lap_joint_is_checked_in_plate_throat_and_lap_plates(welds, root):
    expected = {"toe": 20 / 56, "root": root, "lap_plate": 25 / 45}
    assert used(check(f"{LAP} {welds}", load(20)), "fatigue") == pytest.approx(expected)


def test_a_slotted_tube_is_checked_in_its_fillets():
    tube = "slotted_tube hollow_shape=circular diameter=100 thickness=8 end_angle=30"
    result = check(f"{tube} throat=4 side_weld_length=100", load(40))
    root = 40 * math.pi * 100 * 8 / (4 * 4 * 100) / 80
    assert used(result, "fatigue") == pytest.approx({"toe": 40 / 71, "root": root}, rel=1e-5)


def test_an_open_rib_web_takes_the_principal_range_and_no_interaction():
    result = check("deck_cross_girder rib_shape=open", load(30, shear_range="20 MPa"))
    assert result.utilisation == pytest.approx(40 / 56)
    assert not used(result, "interaction")


def test_shear_beside_an_assumed_class_takes_the_lower_curve():
    result = checked(EC3, assumed_fat=71, loading=load(30, shear_range="40 MPa"))
    assert (result.verdict, used(result, "shear")) == ("pass", {"toe": 0.5})


@pytest.mark.parametrize(("loading", "limit"), [(load(540, 10), 532.5), (shear(310, 10), 307.44)])
def test_the_range_is_limited_by_yield(loading, limit):
    result = check(PLAIN, loading)
    assert result.checks[-1].resistance == pytest.approx(limit, rel=1e-4)
    assert "stress-limit-exceeded" in codes(result)


@pytest.mark.parametrize(
    ("node", "factors"),
    [
        ("circular overlapping_braces=no node_layout=K", (1.5, None, 1.3)),
        ("circular overlapping_braces=no node_layout=N", (1.5, 1.8, 1.4)),
        ("circular overlapping_braces=yes node_layout=K", (1.5, None, 1.2)),
        ("circular overlapping_braces=yes node_layout=N", (1.5, 1.65, 1.25)),
        ("rectangular overlapping_braces=no node_layout=K", (1.5, None, 1.5)),
        ("rectangular overlapping_braces=no node_layout=N", (1.5, 2.2, 1.6)),
        ("rectangular overlapping_braces=yes node_layout=K", (1.5, None, 1.3)),
        ("rectangular overlapping_braces=yes node_layout=N", (1.5, 2.0, 1.4)),
    ],
)
def test_a_pinned_analysis_is_raised_by_k1(node, factors):
    for member, factor in zip(("chord", "vertical", "diagonal"), factors, strict=True):
        result = check(f"{NODE} hollow_shape={node} node_member={member} pin_jointed=yes", load(10))
        if factor is None:
            assert result.verdict == "invalid"
        else:
            assert result.checks[0].demand == pytest.approx(10 * factor)


def test_k1_is_not_dropped_for_want_of_a_word_on_the_analysis():
    assert check(CHORD, load(70)).missing == ("pin_jointed",)


@pytest.mark.parametrize(("brace", "warned"), [(60, False), (61, True), (30, False), (29, True)])
def test_k1_warns_outside_its_limits(brace, warned):
    node = f"{CHORD} pin_jointed=yes chord_thickness=4 chord_width=100 brace_width={brace}"
    result = check(node, load(10))
    assert ("k1" in cautions(result), "unconfirmed-rule" in codes(result)) == (warned, warned)


@pytest.mark.parametrize(
    ("node", "name", "inside", "outside"),
    [
        ("8.7/1", "chord_thickness", [8], [8.1]),
        ("8.7/1", "thickness", [8], [8.1]),
        ("8.7/1", "brace_angle", [35, 50], [34.9, 50.1]),
        ("8.7/1", "chord_width", [200], [201]),
        ("8.7/1 chord_width=200", "brace_width", [50, 200], [49, 201]),
        ("8.7/1 chord_width=200", "node_eccentricity", [-100, 50], [-101, 51]),
        ("8.7/1 chord_width=200", "out_of_plane_eccentricity", [4], [4.1]),
        ("8.7/2 chord_width=200", "brace_width", [80, 200], [79, 201]),
        ("8.7/2 chord_depth=100", "node_eccentricity", [-50, 25], [-51, 26]),
        ("8.7/2 chord_width=200 brace_width=100", "brace_gap", [50, 110], [49, 111]),
        ("8.7/2 chord_width=200 brace_width=180", "brace_gap", [16], [15.9]),
        ("8.7/3", "brace_overlap", [0.3, 1], [0.29, 1.01]),
        ("8.7/4 hollow_shape=rectangular chord_width=200", "brace_width", [80], [79]),
    ],
)
def test_a_node_outside_its_limits_has_no_class(node, name, inside, outside):
    for value in (*inside, *outside):
        joint = facts(f"chord_thickness=8 brace_thickness=8 detail={node} {name}={value}")
        assert audited(EC3, **joint).verdict == ("pass" if value in inside else "not_covered")


@pytest.mark.parametrize(
    ("thickness", "attachment", "fat"),
    [(30, 30, 45), (31, 30, 45), (31, 31, 40), (50, 50, 40), (51, 50, 40), (51, 51, 36)],
)
def test_a_squat_attachment_takes_the_lower_of_lap_and_cover_plate(thickness, attachment, fat):
    joint = f"thickness={thickness} attachment_thickness={attachment} attachment_length=90"
    for squat in ("pad", f"detail=8.4/1 attachment_height={attachment}"):
        result = audited(EC3, **facts(f"{joint} {squat}"))
        assert result.checks[0].fat == fat
        assert "8.5/5" in cautions(result)
    slender = audited(EC3, **facts(f"{joint} detail=8.4/1 attachment_height={attachment + 1}"))
    assert (slender.checks[0].fat, codes(slender)) == (63, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("detail=8.4/4 transition_radius=100 attachment_length=300", "both 90 and 71"),
        ("detail=8.4/4 transition_radius=151 attachment_length=900", "lower band"),
        ("detail=8.5/1 attachment_length=50", "exactly 50 mm"),
        ("detail=8.7/2 chord_thickness=8 brace_thickness=4", "misprint"),
        (f"{CRUCIFORM} welded_sides=1", "off centre"),
        (f"{LAP} single_lap=yes", "off centre"),
        ("detail=8.4/6 attachment_length=30 welds_carry_load=yes", "root"),
    ],
)
def test_an_unclear_reading_is_told(text, words):
    assert words in cautions(audited(EC3, **facts(text)))


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ({"improvement": "hfmi"}, "no credit"),
        ({"mean_stress_case": "II"}, "earns nothing"),
        ({"mean_stress_case": "I", "stress_relieved": True}, "earns nothing"),
    ],
)
def test_a_benefit_that_the_code_lacks_is_not_credited_and_is_told(claim, words):
    result = checked(STIFFENER, **claim, loading=load(40, stress_ratio=0))
    assert result.utilisation == pytest.approx(0.5)
    assert words in cautions(result)


@pytest.mark.parametrize(
    ("text", "loading", "verdict"),
    [
        ("stud temperature=150", load(10), "pass"),
        ("stud temperature=151", load(10), "not_covered"),
        ("stud environment=sea_water", load(10), "not_covered"),
        ("stud material=aluminium", load(10), "not_covered"),
        (f"{CRUCIFORM} attachment_thickness=20 axial_misalignment=3", load(10), "pass"),
        (f"{CRUCIFORM} attachment_thickness=20 axial_misalignment=3.1", load(10), "not_covered"),
        (f"{CRUCIFORM} axial_misalignment=3", load(10), "undecided"),
        (f"{CRUCIFORM} axial_misalignment=0", load(10), "pass"),
        ("detail=8.1/13", swing(0, 10), "pass"),
        ("detail=8.1/13", swing(-5, 10), "not_covered"),
        ("detail=8.1/13", {"spectrum": [swing(-5, 10), load(5)]}, "not_covered"),
        ("detail=8.1/13 load_reversal=no", swing(-5, 10), "invalid"),
        ("bolt bolting=clearance load_reversal=yes", shear(10), "not_covered"),
        ("bolt bolting=fitted load_reversal=yes", shear(10), "pass"),
        ("bolt bolting=fitted thread_in_shear_plane=yes", shear(10), "not_covered"),
        ("stud_connector", load(10), "invalid"),
    ],
)
def test_the_bounds_of_the_code(text, loading, verdict):
    assert check(text, loading).verdict == verdict


def test_a_kink_waits_for_its_factor():
    kinked = f"{GROUND_BUTT} thickness=20 angular_misalignment=2"
    assert check(kinked, load(80)).missing == ("misalignment_factor",)
    assert check(f"{kinked} misalignment_factor=1.4", load(80)).utilisation == pytest.approx(1)


@pytest.mark.parametrize(
    ("factor", "loading"),
    [
        ("stress_concentration=2", load(270, 10)),
        ("misalignment_factor=2", load(270, 10)),
        ("stress_concentration=2", shear(155, 10)),
    ],
)
def test_the_limit_of_the_range_holds_the_modified_stress(factor, loading):
    assert check(PLAIN, loading).verdict == "pass"
    assert "stress-limit-exceeded" in codes(check(f"{PLAIN} {factor}", loading))


def test_a_hot_spot_stress_takes_misalignment_but_no_size_effect_or_concentration():
    joint = facts(f"{GROUND_BUTT} thickness=50 misalignment_factor=1.2 stress_concentration=2")
    local = {"hot_spot_stress": "80 MPa"}
    result = checked(EC3, **joint, approach="hot_spot", local=local, loading={"cycles": 2e6})
    assert used(result, "fatigue") == pytest.approx({"weld": 80 * 1.2 / 112})
