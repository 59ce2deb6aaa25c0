"""N-SIF, critical distance, energy density and peak stress."""

import math

import pytest

from support import audited, checked, codes, load

STEEL = {
    "rules": "local-stress",
    "material": "steel",
    "gamma_m": 1,
    "thickness": "15 mm",
    "loading": {"cycles": 2e6},
}
ALUMINIUM = STEEL | {"material": "aluminium"}
TOE, ROOT = {"opening_angle": "135 deg"}, {"opening_angle": "0 deg"}
NSIF = {"nsif": "100 MPa*mm^0.326", **TOE}
PEAK = {"peak_stress": "100 MPa", "element_size": "1 mm"}
STIFFENER = {"type": "transverse_attachment", "attachment_thickness": "15 mm", "leg": "15 mm"}
CRUCIFORM = {"type": "cruciform", "penetration": "fillet", "welded_sides": 2, "throat": "5 mm"}


def run(approach, local, base=STEEL, **facts):
    return checked(base, approach=approach, local=local, explain=True, **facts)


def path(*points):
    return [{"distance": f"{r} mm", "stress": f"{stress:.6f} MPa"} for r, stress in points]


def singular_path(nsif, *distances):
    return path(*((r, nsif / (math.sqrt(2 * math.pi) * r**0.3264)) for r in distances))


@pytest.mark.parametrize(
    ("approach", "local", "told"),
    [
        ("nsif", {"nsif": "100 MPa*mm^0.326"}, "'opening_angle' is missing"),
        ("nsif", TOE | {"nsif": 100}, "not an N-SIF"),
        ("nsif", TOE | {"nsif": "100 mm"}, "not an N-SIF"),
        ("nsif", TOE | {"nsif": "100 MPa"}, "is in MPa*mm^0.326"),
        ("nsif", ROOT | {"nsif": "100 MPa*mm^0.326"}, "is in MPa*mm^0.5"),
        ("nsif", NSIF | {"opening_angle": "180 deg"}, "outside what can be meant"),
        ("nsif", NSIF | {"bisector_path": path((1, 9))}, "both nsif and bisector_path"),
        ("nsif", NSIF | {"nsif_iii": "9 MPa*mm^0.2"}, "not a known key"),
        ("nsif", NSIF | {"site": "top"}, "not a notch"),
        ("sed", NSIF | {"energy_density": "0.1 MPa"}, "both energy_density and nsif"),
        ("sed", {"energy_density": "-0.1 MPa"}, "above zero"),
        ("sed", TOE | {"notch_stress": "99 MPa"}, "'reference_radius' is missing"),
        ("peak_stress", TOE | {"peak_stress": "99 MPa"}, "'element_size' is missing"),
        ("peak_stress", PEAK | TOE | {"element_type": "hex20"}, "not one of its choices"),
        ("critical_distance", {"point_stress": "9 MPa", "distance_method": "line"}, "one point"),
        ("critical_distance", {"bisector_path": path((0.3, 9), (1, 8))}, "0.25 mm is needed"),
    ],
)
def test_bad_input_is_named(approach, local, told):
    result = run(approach, local, ALUMINIUM)
    assert result.verdict == "invalid"
    assert told in result.findings[0].message


@pytest.mark.parametrize(
    ("approach", "local", "facts", "told"),
    [
        ("nsif", NSIF, {"thickness": "12 mm"}, "thickness is 12 mm"),
        ("nsif", NSIF, {"material": "aluminium", "thickness": "25 mm"}, "thickness is 25 mm"),
        ("nsif", ROOT | {"nsif": "9 MPa*mm^0.5"}, {}, "opening_angle is 0 deg"),
        ("nsif", TOE | {"bisector_path": path((0, 90), (2, 50))}, {}, "within 1.5 mm"),
        ("critical_distance", {"point_stress": "9 MPa"}, {}, "aluminium only"),
        ("sed", NSIF, {"thickness": "5 mm"}, "thickness is 5 mm"),
        ("sed", {"energy_density": "0.01 MPa", "opening_angle": "160 deg"}, {}, "flatter"),
        ("sed", TOE | {"nsif_ii": "9 MPa*mm^-0.302"}, {}, "no other mode"),
        ("sed", TOE | {"notch_stress": "99 MPa", "reference_radius": "0.05 mm"}, {}, "too sharp"),
        ("peak_stress", PEAK | TOE | {"element_size": "5.1 mm"}, {}, "too coarse"),
        ("peak_stress", PEAK | ROOT | {"notch_size": "2.9 mm"}, {}, "too coarse"),
        ("peak_stress", PEAK | ROOT | {"peak_stress_ii": "9 MPa"}, {}, "must hold 14"),
        ("peak_stress", PEAK | {"opening_angle": "150 deg"}, {}, "no element is calibrated"),
        ("peak_stress", PEAK | TOE, {"material": "aluminium", "thickness": "4 mm"}, "thinnest"),
    ],
)
def test_what_was_not_tested_is_not_covered(approach, local, facts, told):
    result = run(approach, local, **facts)
    assert result.verdict == "not_covered"
    assert any(told in finding.message for finding in result.findings)


@pytest.mark.parametrize("exponent", ["0.326", "0.3264"])
def test_an_nsif_is_converted_by_its_own_exponent(exponent):
    [check] = run("nsif", TOE | {"nsif": f"10 MPa*m^{exponent}"}).checks
    assert check.demand == pytest.approx(10 * 1000 ** float(exponent))
    assert check.resistance == pytest.approx(155 * 2.5 ** (1 / 3.2))


def test_a_path_gives_its_nsif_from_the_points_near_the_tip():
    far = path((0, 999), (8, 60))
    result = run("nsif", TOE | {"bisector_path": singular_path(120, 0.01, 0.1, 1) + far})
    assert result.checks[0].demand == pytest.approx(120, rel=1e-3)
    assert "nsif-not-level" not in codes(result)


def test_a_path_that_is_not_level_gives_its_largest_nsif_and_a_warning():
    result = run("nsif", TOE | {"bisector_path": singular_path(90, 0.01) + singular_path(120, 1)})
    assert result.checks[0].demand == pytest.approx(120, rel=1e-3)
    assert "nsif-not-level" in codes(result)


def test_the_closed_form_takes_the_worse_load_type_unless_one_is_named():
    demands = [
        run("nsif", None, **STIFFENER, loading=load(10, load_type=kind)).checks[0].demand
        for kind in ("axial", "bending", None)
    ]
    assert demands == pytest.approx([k * 10 * 15**0.3264 for k in (1.1985, 0.8998, 1.1985)], 1e-3)


@pytest.mark.parametrize(
    ("facts", "local", "missing"),
    [
        (STIFFENER | {"leg": None}, None, "leg"),
        (STIFFENER | {"flank_angle": "60 deg"}, None, "nsif"),
        (STIFFENER | {"welded_sides": 1}, None, "nsif"),
        (CRUCIFORM, None, "nsif"),
        ({}, None, "nsif"),
    ],
)
def test_the_closed_form_serves_only_its_own_joint(facts, local, missing):
    result = run("nsif", local, **facts, loading=load(10))
    assert (result.verdict, result.missing) == ("undecided", (missing,))


def test_point_and_line_methods():
    def demand(**local):
        return run("critical_distance", local, ALUMINIUM).checks[0].demand

    points = path((0, 80), (0.5, 40), (2, 10))
    assert demand(bisector_path=points) == pytest.approx(60)
    assert demand(bisector_path=points, distance_method="line") == pytest.approx((60 + 35) / 2)
    assert demand(**NSIF) == pytest.approx(62.7, abs=0.05)
    assert demand(**NSIF, distance_method="line") == pytest.approx(39.894 / 0.6736, rel=1e-3)


def test_the_energies_of_the_modes_add():
    keys = ("nsif", "nsif_ii", "nsif_iii")
    result = run("sed", ROOT | dict.fromkeys(keys, "50 MPa*mm^0.5"))
    expected = (0.1345 + 0.3414 + 0.4138) * 50**2 / 0.28 / 206000
    assert (result.checks[0].demand, result.checks[0].site) == (
        pytest.approx(expected, 1e-3),
        "root",
    )


def test_sliding_is_left_out_at_a_toe():
    result = run("sed", NSIF | {"nsif_ii": "50 MPa*mm^-0.302"})
    assert result.utilisation == run("sed", NSIF).utilisation
    assert "mode-not-singular" in codes(result)


def test_an_energy_grows_as_the_load_squared_and_its_utilisation_as_the_load():
    local = {"energy_density": "0.058 MJ/m^3", "reference": "100 MPa"}
    result = run("sed", local, loading=load(50), gamma_m=1.2)
    assert (result.checks[0].demand, result.utilisation) == pytest.approx((0.058 / 4, 0.6))


def test_a_spectrum_of_energies():
    local = {"energy_density": "0.058 MJ/m^3", "reference": "100 MPa"}
    result = run("sed", local, loading={"spectrum": [load(100, 5e5), load(50, 4e6)]})
    assert result.checks[0].damage == pytest.approx(0.25 + 2 / 8)
    assert "rule-caution" in codes(result)


@pytest.mark.parametrize(("ratio", "factor"), [(-3, 1), (-1, 0.5), (0, 1), (0.5, 3)])
def test_c_w_counts_only_after_stress_relief(ratio, factor):
    loading = {"cycles": 2e6, "stress_ratio": ratio}
    for relieved, expected in ((True, factor), (False, 1)):
        result = run("sed", {"energy_density": "1 MPa"}, loading=loading, stress_relieved=relieved)
        assert result.checks[0].demand == pytest.approx(expected)


@pytest.mark.parametrize(
    ("base", "angle", "weights"),
    [
        (STEEL, ROOT, {1: 1.418, 2: 5.533, 3: 3.478}),
        (STEEL, TOE, {1: 1.061, 3: 1.877}),
        (ALUMINIUM, ROOT, {1: 2.109, 2: 8.480, 3: 5.431}),
        (ALUMINIUM, TOE, {1: 1.387, 3: 2.273}),
    ],
)
def test_peak_stress_weights_against_a_separate_calculation(base, angle, weights):
    shears = {"peak_stress_ii": "10 MPa", "peak_stress_iii": "10 MPa", "notch_size": "14 mm"}
    opening, mixed = run("peak_stress", PEAK | angle | shears, base).checks
    assert mixed.figures == pytest.approx({f"peak_weight_{m}": w for m, w in weights.items()}, 1e-3)
    assert opening.demand == pytest.approx(100 * weights[1], 1e-3)
    parts = [weight * (100 if mode == 1 else 10) for mode, weight in weights.items()]
    assert mixed.demand == pytest.approx(math.hypot(*parts), 1e-3)


def test_a_trace_of_shear_does_not_earn_the_higher_curve():
    local = PEAK | TOE | {"peak_stress": "160 MPa", "peak_stress_iii": "0.1 MPa"}
    assert run("peak_stress", local).verdict == "fail"


def test_a_mesh_of_exactly_three_elements_holds_and_tetrahedra_have_their_own_factor():
    [check] = run("peak_stress", PEAK | TOE | {"element_size": "5 mm"}).checks
    assert check.demand == pytest.approx(106.1 * 5**0.3264, 1e-3)
    [check] = run("peak_stress", PEAK | TOE | {"element_type": "tetra10"}).checks
    assert check.demand == pytest.approx(106.1 * 1.21 / 1.38, 1e-3)


@pytest.mark.parametrize(
    ("approach", "local"), [("nsif", NSIF), ("sed", NSIF), ("peak_stress", PEAK | TOE)]
)
def test_a_toes_result_never_passes_a_root(approach, local):
    unloaded = run(approach, local, **CRUCIFORM)
    assert (unloaded.verdict, unloaded.missing) == ("undecided", ("stress_range",))
    loaded = run(approach, local | {"reference": "30 MPa"}, **CRUCIFORM, loading=load(30))
    assert [(check.site, check.utilisation > 1) for check in loaded.checks] == [
        ("toe", False),
        ("root", True),
    ]
    assert loaded.utilisation == pytest.approx(30 * 1.5 / 36)


def test_a_roots_result_does_not_pass_a_toe_that_is_not_checked():
    result = run("sed", ROOT | {"nsif": "50 MPa*mm^0.5"}, **CRUCIFORM)
    assert result.verdict == "not_covered"
    assert "site-not-checked" in codes(result)


@pytest.mark.parametrize(
    ("approach", "fat"),
    [("nsif", 74), ("critical_distance", 55), ("sed", 0.058), ("peak_stress", 92)],
)
def test_an_audit_needs_no_result_and_judges_the_assumed_class(approach, fat):
    joint = {"rules": "local-stress", "material": "aluminium", "approach": approach}
    result = audited(joint, assumed_fat=fat)
    assert (result.verdict, result.checks[0].fat) == ("pass", fat)
    assert "fat-overclaimed" in codes(audited(joint, assumed_fat=fat * 1.1))


@pytest.mark.parametrize(("cycles", "slope"), [(1e5, 3.2), (5e7, 3)])
def test_steels_nsif_takes_the_more_severe_of_its_two_slopes(cycles, slope):
    [check] = run("nsif", NSIF, loading={"cycles": cycles}).checks
    assert check.resistance == pytest.approx(155 * (5e6 / cycles) ** (1 / slope))


@pytest.mark.parametrize(("cycles", "slope"), [(1e5, 5), (5e7, 3)])
def test_thin_sheet_takes_the_more_severe_of_its_two_slopes(cycles, slope):
    local = {"notch_stress": "9 MPa", "reference_radius": "0.05 mm"}
    [check] = run("notch", local, ALUMINIUM, thickness="3 mm", loading={"cycles": cycles}).checks
    assert check.resistance == pytest.approx(180 * (2e6 / cycles) ** (1 / slope))


def test_a_path_with_no_angle_is_a_fillet_toes_and_never_a_roots():
    local = {"bisector_path": singular_path(120, 0.01, 0.1)}
    assert run("nsif", local).checks[0].demand == pytest.approx(120, rel=1e-3)
    assert run("nsif", local | {"site": "root"}).checks[0].demand is None


@pytest.mark.parametrize(
    ("approach", "local", "facts", "told"),
    [
        ("nsif", {"bisector_path": singular_path(120, 0.1)}, {}, "opens 135 deg"),
        ("nsif", None, STIFFENER | {"loading": load(10)}, "no steeper than 45 deg"),
        ("sed", {"energy_density": "0.01 MPa"}, {}, "opening_angle <= 150 deg"),
        (
            "sed",
            {"energy_density": "0.01 MPa"},
            {"rules": "adi-steel", "material": None, "thickness": "10 mm"},
            "opening_angle >= 130 deg",
        ),
    ],
)
def test_an_unstated_angle_is_listed_as_presumed(approach, local, facts, told):
    result = run(approach, local, **facts)
    assert result.verdict == "pass"
    assert any(told in presumption for presumption in result.presumed)


@pytest.mark.parametrize(
    ("backing", "ndt", "fat"),
    [("none", False, 36), ("none", True, 71), ("removable", None, 80), ("permanent", None, 63)],
)
def test_a_toes_result_does_not_pass_the_root_of_a_one_sided_butt(backing, ndt, fat):
    butt = {"type": "transverse_butt", "penetration": "full", "welded_sides": 1}
    local = NSIF | {"reference": "90 MPa"}
    result = run("nsif", local, **butt, backing=backing, ndt=ndt, loading=load(90))
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(90 / fat))
