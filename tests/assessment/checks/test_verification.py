"""Expected values are the formulas of EN 1993-1-9, 7.1 and Annex A, and IIW, 4.3, written out."""

import random

import pytest

import weldcheck
from drawn_joints import drawn_joint
from rule_support import entry, write_set
from support import STIFFENER, checked, codes, design, load

IIW = STIFFENER | {"rules": "iiw-2008"}
KNEE = 80 * 0.4 ** (1 / 3)


def spectrum(*blocks, **more):
    return {"spectrum": [load(*block) for block in blocks], **more}


def test_constant_amplitude_with_both_partial_factors():
    check = checked(STIFFENER, gamma_m=1.35, gamma_f=1.1, loading=load(70, 5e5)).checks[0]
    assert check.demand == pytest.approx(77)
    assert check.resistance == pytest.approx(80 / 1.35 * 4 ** (1 / 3))
    assert check.life == pytest.approx(2e6 * (80 / 1.35 / 77) ** 3)
    assert check.damage == pytest.approx(5e5 / check.life)


def test_exactly_on_the_limit_passes_and_just_over_fails():
    assert checked(STIFFENER, loading=load(80)).verdict == "pass"
    assert checked(STIFFENER, loading=load(80.001)).verdict == "fail"


def test_life_is_unlimited_under_the_fatigue_limit():
    check = checked(STIFFENER, loading=load(58, 1e10)).checks[0]
    assert (check.life, check.damage) == (None, 0)
    assert check.utilisation == pytest.approx(58 / KNEE)


def test_a_spectrum_uses_both_slopes_and_the_cut_off():
    check = checked(STIFFENER, loading=spectrum((110, 1e5), (45, 5e6), (32, 1e9))).checks[0]
    high, low = 1e5 / 2e6 * (110 / 80) ** 3, (45 / KNEE) ** 5
    assert check.damage == pytest.approx(high + low)
    assert check.utilisation == pytest.approx((high + low) ** (1 / 3))
    assert (check.demand, check.cycles) == (pytest.approx(80 * check.utilisation), 2e6)
    assert [(share.range, share.damage) for share in check.shares] == [
        (45, pytest.approx(low)),
        (110, pytest.approx(high)),
    ]


def test_the_partial_factor_lowers_the_knee_too():
    blocks = spectrum((55, 1e8))
    assert checked(STIFFENER, loading=blocks).checks[0].damage == 0
    factored = checked(STIFFENER, gamma_m=1.15, loading=blocks).checks[0]
    assert factored.damage == pytest.approx(50 * (55 * 1.15 / 80) ** 3)


def test_a_block_of_no_cycles_wakes_nothing():
    assert checked(STIFFENER, loading=spectrum((100, 0), (55, 1e9))).checks[0].damage == 0


@pytest.mark.parametrize(("fluctuating", "limit"), [(False, 0.5), (True, 0.2)])
def test_the_damage_limit_is_the_codes(fluctuating, limit):
    check = checked(IIW, loading=spectrum((80, 5e5), fluctuating_mean=fluctuating)).checks[0]
    assert check.utilisation == pytest.approx((0.25 / limit) ** (1 / 3))
    assert check.life == pytest.approx(2e6 * limit)


def test_each_block_has_its_own_mean_stress_factor():
    blocks = [load(128, 2e5, stress_ratio=-1), load(96, 2e5, stress_ratio=0)]
    blocks.append(load(80, 2e5, stress_ratio=0.5))
    joint = IIW | {"stress_relieved": True, "mean_stress_case": "I"}
    assert checked(joint, loading={"spectrum": blocks}).checks[0].damage == pytest.approx(0.3)


def test_load_cases_are_summed():
    result = checked(STIFFENER, loading=[load(80, 1.2e6), spectrum((80, 1e6))])
    assert (result.verdict, result.checks[0].damage) == ("fail", pytest.approx(1.1))


def test_life_in_years():
    loading = spectrum((80, 1e5), period="1 year")
    check = checked(STIFFENER, design_life="10 years", loading=loading).checks[0]
    assert (check.damage, check.life_years) == pytest.approx((0.5, 20))


def test_lambda_factors_give_the_range_at_two_million_cycles():
    loading = {"stress_range": "100 MPa", "lambda": [0.8, 0.9]}
    assert checked(STIFFENER, loading=loading).utilisation == pytest.approx(72 / 80)


def test_a_life_factor_multiplies_the_cycles():
    assert checked(STIFFENER, life_factor=8, loading=load(80, 2.5e5)).utilisation == pytest.approx(
        1
    )


def test_the_stress_limit_takes_the_largest_range_however_rare():
    result = checked(STIFFENER, loading=spectrum((540, 1), (20, 1e5)))
    assert codes(result) == ["stress-limit-exceeded", "would-pass"]
    assert result.utilisation == pytest.approx(540 / 532.5)


def test_eurocode_3_sums_the_cube_and_the_fifth_power():
    result = checked(STIFFENER, loading=load(68, shear_range="85 MPa"))
    assert codes(result) == ["interaction-exceeded", "would-pass"]
    assert result.utilisation == pytest.approx(0.85**3 + 0.85**5)


@pytest.mark.parametrize(("proportional", "limit"), [(True, 1), (False, 0.5)])
def test_iiw_sums_the_squares(proportional, limit):
    result = checked(IIW, loading=load(48, shear_range="40 MPa", proportional=proportional))
    [interaction] = [check for check in result.checks if check.name == "interaction"]
    assert interaction.utilisation == pytest.approx((0.6**2 + 0.5**2) / limit)


def test_an_unstated_phase_decides():
    assert checked(IIW, loading=load(48, shear_range="40 MPa")).missing == ("proportional",)


def test_the_throat_of_a_weld_along_the_stress_is_checked_in_shear():
    joint = STIFFENER | {"type": "longitudinal_weld", "throat": "4 mm", "automatic": False}
    result = checked(joint, loading=load(20, shear_range="40 MPa"))
    root = next(c for c in result.checks if (c.name, c.site) == ("shear", "root"))
    assert (result.verdict, root.utilisation) == ("fail", pytest.approx(40 * 20 / 8 / 80))


def test_a_shear_number_does_not_excuse_a_described_joint_from_its_normal_check():
    joint = STIFFENER | {"type": "longitudinal_weld", "throat": "10 mm", "detail": "8.5/8"}
    assert checked(joint, automatic=False, loading=load(50)).checks[0].name == "fatigue"


def test_the_working_can_be_redone():
    joint = IIW | {"thickness": "40 mm", "gamma_m": 1.3}
    steps = checked(joint, loading=load(50, 1e6), explain=True).checks[0].steps
    redone = 0
    for step in steps:
        if step.substituted:
            sum_ = step.substituted.replace("×", "*").replace("^", "**").replace(" mm", "")
            figure = next(w for w in step.result.split() if w[0].isdigit())
            assert eval(sum_) == pytest.approx(float(figure), rel=1e-3), step
            redone += 1
    assert redone >= 5


def test_a_life_factor_closes_a_history_as_repeats_do():
    history = {"history": {"values": [0, 120, -60, 0], "unit": "MPa"}}
    damage = checked(STIFFENER, life_factor=1000, loading=history).checks[0].damage
    assert damage == pytest.approx(1000 / 2e6 * (180 / 80) ** 3, rel=0.001)


def test_the_working_shows_each_factor_and_a_cap_that_governs():
    joint = STIFFENER | {"rules": "iiw-2008", "gamma_m": 1.3, "gamma_f": 1.1}
    steps = checked(joint, loading=load(300, 5e3), explain=True).checks[0].steps
    assert {"80 / 1.3", "300 × 1.1", "160 × 0.76923"} <= {s.substituted for s in steps}


def under_own_table(folder, name, body, **facts):
    write_set(folder, entry("table", name, body), extends="ec3-2005")
    joint = STIFFENER | {"rules": "ours", "loading": load(30)} | facts
    return weldcheck.check(design(joint), rules=[folder]).joints[0]


def test_a_harmless_spectrum_shows_the_smaller_of_its_two_margins():
    long, short = (checked(STIFFENER, loading=spectrum((58, n))) for n in (1e9, 2e5))
    assert long.utilisation == pytest.approx(58 / KNEE)
    assert short.utilisation == pytest.approx((2e5 / 5e6 * (58 / KNEE) ** 5) ** (1 / 3))
    assert [(r.checks[0].damage, r.checks[0].life) for r in (long, short)] == [(0, None)] * 2


def test_a_harmless_spectrum_of_shear_shows_its_margin():
    loading = {"spectrum": [{"shear_range": "35 MPa", "cycles": 1e9}]}
    assert checked(IIW, loading=loading).utilisation == pytest.approx(35 / (80 * 0.02**0.2))


@pytest.mark.parametrize("cycles", [1e4, 1e10])
def test_a_crack_at_rest_has_one_margin_as_a_block_and_as_a_spectrum(cycles):
    joint = IIW | {"approach": "crack_growth", "geometry_factor": 1.12}
    joint |= {"initial_crack": "1 mm", "final_crack": "10 mm"}
    block = checked(joint, loading=load(20, cycles, stress_ratio=0.5))
    row = checked(joint, loading=spectrum((20, cycles), stress_ratio=0.5))
    assert row.checks[0].damage == 0
    assert row.checks[0].utilisation == pytest.approx(block.checks[0].utilisation)


def test_gough_pollard_fails_a_spectrum_just_under_both_limits():
    loading = {"spectrum": [load(45, 1e8, shear_range="35 MPa")], "proportional": True}
    expected = (45 / (80 * 0.2 ** (1 / 3))) ** 2 + (35 / (80 * 0.02**0.2)) ** 2
    assert checked(IIW, loading=loading).utilisation == pytest.approx(expected)


@pytest.mark.parametrize(
    ("joint", "normal", "shear", "cycles", "proportional"),
    [(STIFFENER, 47, 74, 5e6, True), (IIW, 42, 6.5, 1e7, False), (IIW, 35, 42, 1e7, True)],
)
def test_no_spectrum_passes_an_interaction_that_its_block_fails(
    joint, normal, shear, cycles, proportional
):
    block = load(normal, cycles, shear_range=f"{shear} MPa")
    halves = [block | {"cycles": cycles / 2}] * 2
    failed = checked(joint, loading=block | {"proportional": proportional})
    assert "interaction-exceeded" in codes(failed)
    for rows in ([block], halves):
        result = checked(joint, loading={"spectrum": rows, "proportional": proportional})
        assert result.utilisation >= failed.utilisation * (1 - 1e-9)


def test_load_cases_with_and_without_a_mean_are_summed():
    result = checked(IIW, loading=[load(60, 1e5, stress_ratio=0), load(100, 1e4)])
    damage = (1e5 * (60 / 80) ** 3 + 1e4 * (100 / 80) ** 3) / 2e6
    assert (result.verdict, result.checks[0].damage) == ("pass", pytest.approx(damage))


def test_a_known_peak_still_fails_beside_a_case_without_a_mean():
    result = checked(IIW, loading=[load(40, 1e5, stress_ratio=0.9), load(100, 1e4)])
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(400 / 355))


@pytest.mark.parametrize("name", ["gamma_m", "gamma_f", "life_factor", "stress_concentration"])
@pytest.mark.parametrize(
    "body",
    [
        "value = 1.5",
        'value = "1.5 * thickness / 20 mm"',
        'rows = [{ consequence = "low", value = 1.5 }, { consequence = "high", value = 2 }]',
    ],
)
def test_a_stated_factor_under_the_sets_own_draws_a_warning(tmp_path, name, body):
    assert "partial-factor-low" in codes(under_own_table(tmp_path, name, body, **{name: 1.4}))
    assert "partial-factor-low" not in codes(under_own_table(tmp_path, name, body, **{name: 1.5}))


def test_a_sets_life_factor_closes_a_history_as_the_joints_does(tmp_path):
    history = {"history": {"values": [0, 120, -60, 0], "unit": "MPa"}}
    result = under_own_table(tmp_path, "life_factor", "value = 1000", loading=history)
    assert result.checks[0].damage == pytest.approx(1000 / 2e6 * (180 / 80) ** 3, rel=0.001)


def test_no_joint_passes_as_a_one_row_spectrum_that_fails_as_a_block():
    draw, failed = random.Random(2), 0
    for _ in range(20):
        joint, cycles = drawn_joint(draw), draw.choice([1e5, 5e6, 3e7, 1e9])
        shear = 0 if "approach" in joint else draw.choice([0, 0.2, 1])

        def block(stress, cycles=cycles, shear=shear):
            return load(stress, cycles, shear_range=f"{stress * shear} MPa")

        phase = {"proportional": draw.random() < 0.5}
        stress, step = 4.0, 1.5
        while stress < 500 and step > 1.01:
            if checked(joint, loading=block(stress * step) | phase).verdict == "pass":
                stress *= step
            else:
                over, step = block(stress * step), step**0.4
        if stress < 500 and checked(joint, loading=over | phase).verdict == "fail":
            failed += 1
            assert checked(joint, loading={"spectrum": [over]} | phase).verdict != "pass", joint
    assert failed > 10
