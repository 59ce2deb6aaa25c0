"""Al Zamzami and Susmel 2017, Tables 8 to 12, against the built-in model of the cross-section."""

import csv

import pytest

from support import ALUMINIUM, ROOT, checked, load

with (ROOT / "rules/evidence/aluminium-series.csv").open(encoding="utf-8") as file:
    SERIES = {row["series"]: row for row in csv.DictReader(file)}
JOINTS = {
    "Ba": {"type": "transverse_attachment", "penetration": "full", "attachment_sides": 2},
    "Bb": {"type": "transverse_attachment", "penetration": "full", "attachment_sides": 1},
    "Ca": {"type": "cruciform", "penetration": "full"},
    "Cb": {"type": "cruciform", "penetration": "fillet"},
}
BASE = {"rules": "local-stress", **ALUMINIUM, "local": {"model": "section"}, "welded_sides": 2}


def modelled(approach, geometry, t, cross, leg, load_type="axial"):
    """The result for 1 MPa, at the toe; for the notch stress, at the worse site."""
    sizes = {"thickness": f"{t} mm", "attachment_thickness": f"{cross} mm", "leg": f"{leg} mm"}
    facts = BASE | JOINTS[geometry] | sizes | {"support": "backed", "approach": approach}
    result = checked(facts, loading=load(1, load_type=load_type))
    demands = {check.site: check.demand for check in result.checks if check.approach == approach}
    return max(demands.values()) if approach == "notch" else demands["toe"]


def ratio(name, approach, column):
    """The printed factor over the model's."""
    row = SERIES[name]
    sizes = (row[f"{size} [mm]"] for size in ("thickness", "attachment thickness", "leg"))
    printed = float(row[column]) / float(row["mean strength [MPa]"])
    return printed / modelled(approach, row["geometry"], *sizes, row["load type"])


@pytest.mark.parametrize("name", ["Ba-7", "Bb-27", "Ca-9", "Cb-10", "Cb-11", "Cb-16"])
def test_notch_stress_and_nsif_reproduce_and_the_point_stress_is_high(name):
    assert ratio(name, "nsif", "nsif mean [MPa*mm^0.326]") == pytest.approx(1, abs=0.012)
    assert ratio(name, "notch", "notch mean [MPa]") == pytest.approx(1, abs=0.025)
    assert 1.055 < ratio(name, "critical_distance", "critical distance mean [MPa]") < 1.095


def test_a_series_in_bending_has_its_own_nsif_but_the_notch_stress_of_tension():
    assert ratio("Ba-1", "nsif", "nsif mean [MPa*mm^0.326]") == pytest.approx(1, abs=0.012)
    assert ratio("Ba-1", "notch", "notch mean [MPa]") > 1.25


@pytest.mark.parametrize(("t", "strength"), [(8, 52.7), (12, 46.2), (16, 42.1), (20, 39.1)])
def test_table_12(t, strength):
    assert 124.5 / modelled("nsif", "Ba", t, t, t) == pytest.approx(strength, rel=0.005)
