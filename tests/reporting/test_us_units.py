import pytest

import weldcheck
from support import design
from weldcheck.reporting import FORMATS, render
from weldcheck.reporting.us_units import in_us_units

JOINT = {"rules": "aisc-2022", "material": "steel", "yield_strength": "50 ksi", "type": "stud"}
JOINT["loading"] = {"stress_range": "12 ksi", "cycles": 1e8, "stress_ratio": 0}


def test_figures_and_findings_are_in_ksi_and_the_verdict_stays():
    report = in_us_units(weldcheck.check(design(JOINT), explain=True))
    [joint] = report.joints
    check = joint.checks[0]
    assert (check.unit, check.demand) == ("ksi", pytest.approx(12))
    assert (joint.verdict, check.utilisation) == ("fail", pytest.approx(12 * 6.894757 / 69))
    assert "is 12 ksi (82.74 MPa), and at most 10.01 ksi (69 MPa)" in joint.findings[0].message
    assert check.plot.series[1].points[0][1] == pytest.approx(12)
    assert all("ksi" in render(report, name) for name in FORMATS)


def test_a_figure_that_has_its_inches_already_is_left():
    joint = JOINT | {"type": "reentrant_corner", "edge": "machine_cut"}
    [result] = in_us_units(weldcheck.audit(design(joint))).joints
    assert result.requirements == ("Corner radius of at least 10 mm (3/8 in)",)
