"""Joints that AISC 360 and DNV-RP-C203 must not pass. Each figure is worked from their formulas."""

import pytest

from support import checked, codes, load

STEEL = {"material": "steel", "yield_strength": "355 MPa", "thickness": "20 mm"}
AISC = STEEL | {"rules": "aisc-2022"}
DNV = STEEL | {"rules": "dnv-2019", "life_factor": 1}
BUTT = {"type": "transverse_butt", "penetration": "full", "welded_sides": 2, "finish": "as_welded"}
COMPRESSION = {"stress_min": "-150 MPa", "stress_max": "-1 MPa", "cycles": 2e6}


def at_site(result, site, name="fatigue"):
    return next(c for c in result.checks if (c.site, c.name) == (site, name))


@pytest.mark.parametrize(
    ("facts", "peak"),
    [
        ({"axial_misalignment": "3 mm"}, 200 * 1.45),
        ({"misalignment_factor": 1.3}, 260),
        ({"static_bending_stress": "50 MPa"}, 250),
    ],
)
def test_the_peak_stress_holds_bending(facts, peak):
    result = checked(AISC | BUTT | facts, loading=load(200, 3e4, stress_ratio=0))
    assert "stress-limit-exceeded" in codes(result)
    assert result.utilisation == pytest.approx(peak / (0.66 * 355))


@pytest.mark.parametrize(
    ("facts", "exempt"),
    [
        ({}, True),
        ({"misalignment_factor": 1.2}, True),
        ({"misalignment_factor": 2.1}, False),
        ({"static_bending_stress": "100 MPa"}, False),
        ({"angular_misalignment": "5 deg"}, False),
    ],
)
def test_compression_is_exempt_only_where_no_face_is_in_tension(facts, exempt):
    result = checked(AISC | BUTT | facts, loading=COMPRESSION)
    assert (result.verdict == "pass", at_site(result, "toe").demand == 0) == (exempt, exempt)


def test_a_longitudinal_groove_weld_from_one_side_must_be_tested():
    seam = AISC | {"type": "longitudinal_weld", "penetration": "full", "welded_sides": 1}
    verdicts = [checked(seam, ndt=ndt, loading=load(80)).verdict for ndt in (True, False)]
    assert verdicts == ["pass", "not_covered"]


def test_a_thin_throat_outweighs_a_short_root_face():
    joint = AISC | BUTT | {"penetration": "partial", "throat": "3 mm", "unfused_length": "2 mm"}
    root = at_site(checked(joint, loading=load(40)), "root")
    factor = (1.12 - 1.01 * 14 / 20) / 20**0.167
    assert root.resistance == pytest.approx(factor * 6900 * (4.4 / 2e6) ** 0.333)


def test_no_class_of_the_ladder_is_offered_for_a_root():
    tee = {"type": "cruciform", "penetration": "fillet", "welded_sides": 2, "throat": "7 mm"}
    [note] = [f for f in checked(AISC | tee, loading=load(40)).findings if f.code == "would-pass"]
    assert "class" not in note.message


@pytest.mark.parametrize("rules", [AISC, DNV])
def test_shear_on_long_side_fillets_is_not_spread_along_them(rules):
    lap = {"type": "lap", "lap_welds": "longitudinal", "single_lap": False, "welded_sides": 2}
    sizes = {"throat": "5 mm", "side_weld_length": "400 mm", "width": "100 mm"}
    result = checked(rules | lap | sizes, loading=load(20, shear_range="30 MPa"))
    assert at_site(result, "root").demand == pytest.approx(
        20 * 20 * 100 / (4 * 5 * 400) + 30 * 20 / (2 * 5)
    )


@pytest.mark.parametrize("rules", ["dnv-2019", "dnv-2024"])
def test_lambda_stands_for_two_million_cycles_in_seawater_too(rules):
    joint = DNV | {"rules": rules, "assumed_fat": "D", "cathodic_protection": True}
    [check] = checked(joint, loading={"stress_range": "80 MPa", "lambda": 1}).checks
    assert check.resistance == pytest.approx((10**11.764 / 2e6) ** (1 / 3))


def test_a_short_weibull_distribution_meets_the_bound_of_low_cycles():
    result = checked(DNV, assumed_fat="D", loading=load(1500, 100, weibull_shape=10))
    assert result.verdict == "not_covered"


@pytest.mark.parametrize(
    ("facts", "factor"),
    [
        ({"axial_misalignment": "2 mm"}, 1.3),
        ({"thicker_plate": "40 mm"}, 1 + 6 * 10 / (20 * (1 + 2**1.5))),
        ({"bolt_diameter": "64 mm"}, (64 / 25) ** 0.2),
    ],
)
def test_an_assumed_class_takes_each_stated_size_once(facts, factor):
    result = checked(DNV | facts, assumed_fat="D", loading=load(40))
    assert (result.verdict, result.checks[0].demand) == ("pass", pytest.approx(40 * factor))


@pytest.mark.parametrize(("offset", "warned"), [("2 mm", True), ("10 mm", False)])
def test_an_offset_under_that_of_the_step_draws_a_warning(offset, warned):
    step = {"thicker_plate": "40 mm", "axial_misalignment": offset}
    result = checked(DNV | step, assumed_fat="D", loading=load(20))
    assert any("half the step" in f.message for f in result.findings) == warned


def test_a_hot_spot_in_a_chord_takes_the_chords_thickness():
    node = {"type": "lattice_node", "penetration": "full", "node_member": "chord"}
    local = {"approach": "hot_spot", "local": {"hot_spot_stress": "100 MPa"}}
    result = checked(DNV | node | local, chord_thickness="50 mm", loading={"cycles": 2e6})
    assert result.checks[0].demand == pytest.approx(100 * (50 / 16) ** 0.25)


@pytest.mark.parametrize(
    ("joint", "log_a"),
    [
        ({"assumed_fat": "F3", "welded_sides": 1}, 11.546),
        ({"type": "cover_plate", "cover_thickness": "15 mm", "cover_wider": False}, 11.398),
    ],
)
def test_peening_does_not_lift_a_class_that_stands_for_a_root(joint, log_a):
    [check] = checked(DNV | joint, improvement="hammer_peening", loading=load(70)).checks
    assert check.life == pytest.approx(10**log_a / 70**3)


def test_a_stud_connector_and_its_flange_each_have_their_class():
    stud = DNV | {"type": "stud_connector", "clear_of_edge": False}
    both = checked(stud, loading=load(70, shear_range="10 MPa"))
    found = [(c.detail, c.fat_label, c.demand) for c in both.checks[:2]]
    assert (both.verdict, found) == ("fail", [("A-7/10", "G", 70), ("A-8/8", "E", 10)])
    alone = checked(stud, loading={"shear_range": "70 MPa", "cycles": 2e6})
    assert (alone.verdict, [c.detail for c in alone.checks]) == ("pass", ["A-8/8"])


def test_a_loaded_fillet_on_one_side_draws_a_warning():
    tee = {"type": "cruciform", "penetration": "fillet", "welded_sides": 1, "throat": "7 mm"}
    assert any("off centre" in f.message for f in checked(DNV | tee, loading=load(10)).findings)


@pytest.mark.parametrize(("facts", "demand"), [({}, 120), ({"penetration": "full"}, 150)])
def test_a_weld_with_a_class_of_base_metal_keeps_its_compression(facts, demand):
    [check] = checked(DNV | facts, assumed_fat="B2", loading=load(150, stress_ratio=-1)).checks
    assert check.demand == pytest.approx(demand)


def test_a_cruciform_joint_on_backing_has_no_class():
    tee = {"type": "cruciform", "penetration": "full", "welded_sides": 2, "backing": "permanent"}
    assert checked(DNV | tee, loading=load(10)).verdict == "not_covered"


@pytest.mark.parametrize(
    ("with_mean", "bare", "peak", "verdict"),
    [(100, 40, 100, "pass"), (300, 40, 300, "fail"), (100, 250, 250, "undecided")],
)
def test_a_load_case_with_no_mean_peaks_at_its_range(with_mean, bare, peak, verdict):
    cases = [
        {"stress_max": f"{with_mean} MPa", "stress_ratio": 0.8, "cycles": 1e4},
        load(bare, 3e4),
    ]
    result = checked(AISC | BUTT, loading=cases)
    assert result.verdict == verdict
    assert at_site(result, "toe", "stress_limit").demand == pytest.approx(peak)
    assert any("no mean stress" in finding.message for finding in result.findings)
