import pytest
from hypothesis import given
from hypothesis import strategies as st

import weldcheck
from support import CASES, codes

HYBRID = CASES / "published" / "aluminium-steel-specimens.csv"
METHODS = ["tolerance", "iiw", "likelihood"]


def specimens(*tests, **facts):
    keys = ("stress_range", "cycles", "runout")
    return [dict(zip(keys, (f"{s} MPa", *rest), strict=False)) | facts for s, *rest in tests]


def around(strength, slope=3, levels=(110, 130, 150, 180, 220), **facts):
    """Ten tests, 0.1 decades to either side of a mean curve."""
    lives = [(s, 2e6 * (strength / s) ** slope * 10**side) for s in levels for side in (-0.1, 0.1)]
    return specimens(*lives, **facts)


def fitted(tests, **options):
    [fit] = weldcheck.fit(tests, **options)
    return fit


@pytest.mark.parametrize(("method", "factor"), [("tolerance", 3.458), ("iiw", 2.714)])
def test_the_design_curve_lies_the_methods_factor_under_the_mean(method, factor):
    fit = fitted(around(100), method=method)
    deviation = 0.1 * (10 / 9) ** 0.5
    assert (fit.slope, fit.mean_strength, fit.deviation) == pytest.approx((3, 100, deviation))
    assert fit.design_strength == pytest.approx(100 * 10 ** (-factor * deviation / 3), rel=5e-4)
    assert fit.strength(2e6 / 8, design=False) == pytest.approx(200)
    assert (fit.verdict, codes(fit)) == ("fitted", ["strength-extrapolated"])


def test_levels_can_be_chosen():
    assert fitted(around(100), survival=0.99).factor == pytest.approx(3.981, abs=1e-3)


def test_scatter_is_compared_in_the_band_and_basis_of_each_published_index():
    fit = fitted(around(100))
    steel, aluminium = fit.published_scatter
    assert fit.scatter.band == steel.published.band == (0.1, 0.9)
    assert fit.scatter.index == pytest.approx(10 ** (2 * 1.28155 * fit.deviation / 3), rel=1e-5)
    assert steel.tests == pytest.approx(fit.scatter.index)
    assert aluminium.published.index == 2.2
    assert aluminium.tests == pytest.approx((fit.mean_strength / fit.design_strength) ** 2)


def test_an_energy_is_compared_with_energy_bands_alone():
    tests = [{"energy_density": t.pop("stress_range"), **t} for t in around(100)]
    compared = fitted(tests, rules="local-stress").published_scatter
    assert [found.published.index for found in compared] == [3.3, 3.2]
    assert all("Energy" in found.title for found in fitted(tests).published_scatter)


def test_likelihood_uses_the_runouts_and_gives_intervals():
    fit = fitted(HYBRID, series="butt_R0.1", method="likelihood")
    assert (fit.slope, fit.mean_strength) == pytest.approx((9.00995, 37.0515), rel=1e-4)
    assert set(fit.intervals) == {"slope", "mean_strength", "deviation"}
    assert all(low < getattr(fit, name) < high for name, (low, high) in fit.intervals.items())


def test_likelihood_gives_no_design_strength_where_the_slope_is_in_doubt():
    options = {"series": "tee_R0.1", "method": "likelihood"}
    fit = fitted(HYBRID, **options, assumed_fat=36, rules="ec3-2005")
    assert (fit.design_strength, fit.verdict) == (None, "undecided")
    assert "slope-uncertain" in codes(fit)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("tests", "says"),
    [
        (specimens((100, 2e6, True), (90, 2e6, True), (80, 2e6, True)), "run-out"),
        (specimens((100, 1e5), (90, 3e5), (80, 2e6, True)), "too few"),
        (specimens((100, 1e5), (100, 3e5), (100, 2e5), (60, 2e6, True)), "slope"),
        (specimens((100, 9e5), (90, 3e5), (80, 2e5), (70, 1e5)), "rises"),
        (specimens((100, 1e3), (100.5, 2e2), (99.5, 9e5), (100, 1e4)), "no S-N curve"),
    ],
)
def test_tests_that_give_no_curve_give_no_number(tests, says, method):
    fit = fitted(tests, method=method)
    assert (fit.verdict, fit.slope, fit.mean_strength) == ("invalid", None, None)
    assert says in fit.findings[0].message
    with pytest.raises(ValueError, match="no curve"):
        fit.strength(2e6)


@pytest.mark.parametrize("method", METHODS)
def test_one_level_will_do_with_a_fixed_slope(method):
    fit = fitted(specimens((200, 125e3), (200, 250e3), (200, 500e3)), slope=3, method=method)
    assert fit.mean_strength == pytest.approx(100)


@pytest.mark.parametrize(
    ("tests", "options", "code"),
    [
        (around(100)[:9], {}, "few-failures"),
        (around(100, levels=(148, 149, 150, 151, 152)), {}, "slope-uncertain"),
        (around(100), {"slope": 6}, "slope-contradicted"),
        (around(100), {"stress_on_life": True}, "not-a-design-curve"),
        (around(100), {"survival": 0.5}, "not-a-design-curve"),
        (around(100), {"confidence": 0.5}, "not-a-design-curve"),
        (around(100) + specimens((90, 2e6), (85, 2e6)), {}, "runouts-not-marked"),
        (specimens((100, 2e6), (200, 25e4), (400, 31250)), {"slope": 3}, "no-scatter"),
        (around(100, stress_ratio=-1), {}, "mild-stress-ratio"),
        (around(100) + around(100, stress_ratio=-1), {}, "mild-stress-ratio"),
    ],
)
def test_a_doubtful_curve_warns_and_supports_no_class(tests, options, code):
    fit = fitted(tests, assumed_fat=20, rules="iiw-2008", **options)
    assert code in [finding.code for finding in fit.findings if finding.severity == "warning"]
    assert fit.support.ratio > 1
    assert fit.verdict == "undecided"


@pytest.mark.parametrize(
    ("fat", "ratio", "factor", "verdict"),
    [
        (71, 0.5, 1, "supported"),
        (80, 0.5, 1, "not_supported"),
        (71, 0, 0.8, "not_supported"),
        (56, 0.1, 0.8, "supported"),
    ],
)
def test_a_class_is_supported_up_to_the_design_strength(fat, ratio, factor, verdict):
    fit = fitted(around(100, stress_ratio=ratio), assumed_fat=fat, rules="ec3-2005")
    assert fit.support.ratio == pytest.approx(75.6 * factor / fat, rel=1e-3)
    assert fit.verdict == verdict


def test_a_flat_curve_that_clears_a_class_only_at_long_lives_does_not_support_it():
    fit = fitted(HYBRID, series="butt_R0.1", assumed_fat=12, rules="iiw-2008")
    assert fit.design_strength * fit.support.factor > 12
    assert (fit.verdict, fit.support.cycles) == ("not_supported", 14380)


def test_a_wholly_compressive_ratio_is_not_taken_for_a_severe_one():
    fit = fitted(around(100, stress_ratio=10), assumed_fat=20, rules="iiw-2008")
    assert (fit.verdict, fit.findings[0].fact) == ("invalid", "stress_ratio")


def test_a_class_with_its_own_slope():
    fit = fitted(around(100, slope=4.3), assumed_fat="50-4.3", rules="ec9-2007")
    assert fit.support.ratio == pytest.approx(fit.design_strength / 50)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"method": "guess"}, "not known"),
        ({"quantity": "force"}, "not known"),
        ({"slope": -3}, "not a slope"),
        ({"slope": float("nan")}, "not a slope"),
        ({"survival": 97.7}, "level"),
        ({"stress_on_life": True, "slope": 3}, "free slope"),
        ({"assumed_fat": 80}, "rule set"),
        ({"assumed_fat": "high", "rules": "ec3-2005"}, "not a class"),
        ({"assumed_fat": 32, "rules": "ec9-2007"}, "slope of its own"),
        ({"rules": "ec7"}, "no rule set"),
        ({"rules": ["ec3-2005", "iiw-2008"]}, "one rule set"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, says):
    fit = fitted(around(100), **options)
    assert fit.verdict == "invalid"
    assert says in fit.findings[0].message


def test_a_local_quantity_is_not_held_against_a_nominal_class():
    options = {"quantity": "notch_stress", "assumed_fat": 12, "rules": "iiw-2008"}
    assert fitted(HYBRID, series="lap_R0.1", **options).verdict == "invalid"


@given(
    st.lists(st.tuples(st.integers(1, 2000), st.integers(1, 10**9), st.booleans()), max_size=9),
    st.sampled_from(METHODS),
    st.sampled_from([None, 3]),
)
def test_any_tests_give_a_design_curve_under_the_mean_or_a_reason(tests, method, slope):
    fit = fitted(specimens(*tests), method=method, slope=slope)
    if fit.design_strength is None:
        assert {"no-curve", "slope-uncertain"} & set(codes(fit))
    else:
        assert 0 < fit.design_strength <= fit.mean_strength
