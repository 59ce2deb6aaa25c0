"""Published curves, refitted from their specimens. cases/published/README.md has the sources."""

import csv

import pytest
from scipy import stats

import weldcheck
from support import CASES, codes

PUBLISHED = CASES / "published"


def rows(name, **wanted):
    with (PUBLISHED / name).open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def label(row):
    return "-".join(list(row.values())[:2])


def hybrid(row, quantity=None):
    path = PUBLISHED / "aluminium-steel-specimens.csv"
    [fit] = weldcheck.fit(path, series=row["series"], quantity=quantity)
    return fit


def with_the_thesis_factor(fit):
    """The thesis interpolates its factor for 97.7 % between those for 90, 95 and 99 %."""
    root = fit.failures**0.5
    factor = sum(
        weight * stats.nct.ppf(0.95, fit.failures - 1, stats.norm.ppf(survival) * root) / root
        for weight, survival in ((-0.078, 0.9), (0.5005, 0.95), (0.5775, 0.99))
    )
    return fit.mean_strength * 10 ** (-factor * fit.deviation / fit.slope)


@pytest.mark.parametrize("row", rows("aluminium-steel-curves.csv", approach="nominal"), ids=label)
def test_the_eight_aluminium_to_steel_series(row):
    fit, design = hybrid(row), float(row["design strength"])
    # The printed slope of lap_R0.5 is that of its rounded N-SIF column.
    slope = hybrid(row, "nsif").slope if row["series"] == "lap_R0.5" else fit.slope
    assert slope == pytest.approx(float(row["slope"]), abs=0.006)
    assert fit.mean_strength == pytest.approx(float(row["mean strength"]), rel=3e-4)
    assert with_the_thesis_factor(fit) == pytest.approx(design, rel=3e-4)
    index = (fit.mean_strength / with_the_thesis_factor(fit)) ** 2
    misprinted = row["series"] in ("cruciform_R0.1", "lap_R0.5")
    assert (index == pytest.approx(float(row["scatter index"]), abs=0.006)) != misprinted
    assert 1.005 < fit.design_strength / design < 1.021


@pytest.mark.parametrize("row", rows("aluminium-steel-curves.csv", approach="notch"), ids=label)
def test_their_notch_stress_curves(row):
    fit = hybrid(row, "notch_stress")
    assert fit.mean_strength == pytest.approx(float(row["mean strength"]), rel=3e-4)
    assert with_the_thesis_factor(fit) == pytest.approx(float(row["design strength"]), rel=3e-4)


@pytest.mark.parametrize("row", rows("aluminium-steel-curves.csv", approach="nsif"), ids=label)
def test_their_mean_nsif_curves(row):
    assert hybrid(row, "nsif").mean_strength == pytest.approx(float(row["mean strength"]), rel=4e-3)


def test_the_nine_az31_strengths():
    fits = weldcheck.fit(PUBLISHED / "az31-specimens.csv", stress_on_life=True)
    printed = {row["series"]: float(row["mean strength [MPa]"]) for row in rows("az31-curves.csv")}
    assert len(printed) == 9
    assert {fit.series: fit.mean_strength for fit in fits} == pytest.approx(printed, rel=0.007)
    assert all(fit.regression == "stress_on_life" for fit in fits)
    assert all("not-a-design-curve" in codes(fit) for fit in fits)


def test_the_usual_regression_halves_one_of_them():
    [fit] = weldcheck.fit(PUBLISHED / "az31-specimens.csv", series="NP_R0")
    assert (fit.mean_strength, fit.slope) == pytest.approx((6.496, 2.359), rel=1e-3)


def test_the_five_complete_laser_series():
    complete = [row for row in rows("laser-curves.csv") if row["specimens"] == row["listed"]]
    assert len(complete) == 5
    for curve in complete:
        column = "cycles" if curve["life"] == "failure" else "cycles to initiation"
        tests = [
            {"stress_range": f"{row['stress range [MPa]']} MPa", "cycles": int(row[column])}
            for row in rows("laser-specimens.csv", series=curve["series"])
        ]
        [fit] = weldcheck.fit(tests, stress_on_life=True)
        assert fit.slope == pytest.approx(float(curve["slope"]), abs=0.1)
        assert fit.mean_strength == pytest.approx(float(curve["mean strength [MPa]"]), abs=1)
