"""DNV-RP-C203's design chart for air: the largest range in 1e8 cycles at which the damage is 1.

cases/dnv/chart-air.csv has it by class and Weibull shape, as copied in GitHub ATenaMesa/FLS-simple.
"""

import csv
import math

import numpy as np
import pytest

from support import CASES
from weldcheck.assessment.resistance.design_curves import curves_through
from weldcheck.rulebook.library import Library

CHART = list(csv.DictReader((CASES / "dnv" / "chart-air.csv").read_text().splitlines()))


def damage(name, largest, shape):
    rules = Library().get("dnv-2019")
    row = rules.named_classes[name].rows[0]
    form, fat = rules.curves[row.curve][0], row.fat
    curve = curves_through(form, fat.strength, fat.slope, knee=fat.knee).variable
    edges = np.linspace(0, 60, 20_001)
    ranges = largest * ((edges[1:] + edges[:-1]) / 2 / math.log(1e8)) ** (1 / shape)
    return -1e8 * np.diff(np.exp(-edges)) @ curve.damage_per_cycle(ranges)


@pytest.mark.parametrize("row", CHART, ids=lambda row: row["class"])
def test_the_chart_for_air_is_reproduced_within_two_thousandths(row):
    (_, name), *cells = row.items()
    for shape, printed in ((float(shape), float(cell)) for shape, cell in cells):
        assert damage(name, printed * 0.998, shape) < 1 < damage(name, printed * 1.002, shape)
