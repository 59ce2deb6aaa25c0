"""DNV-RP-C203's design chart for air: the largest range in 1e8 cycles at which the damage is 1.

cases/dnv/chart-air.csv has it by class and Weibull shape, as copied in GitHub ATenaMesa/FLS-simple.
"""

import csv

import pytest

import weldcheck
from support import CASES, design, load

STEEL = {"rules": "dnv-2019", "material": "steel", "yield_strength": "355 MPa", "life_factor": 1}
CHART = list(csv.DictReader((CASES / "dnv" / "chart-air.csv").read_text().splitlines()))


@pytest.mark.parametrize("row", CHART, ids=lambda row: row["class"])
def test_the_chart_for_air_is_reproduced_within_two_thousandths(row):
    (_, name), *cells = row.items()
    joint = STEEL | {"assumed_fat": name, "thickness": "25 mm"}
    joints = [
        joint | {"loading": load(float(printed) * share, 1e8, weibull_shape=float(shape))}
        for shape, printed in cells
        for share in (0.998, 1.002)
    ]
    verdicts = [result.verdict for result in weldcheck.check(design(*joints)).joints]
    assert verdicts == ["pass", "fail"] * len(cells)
