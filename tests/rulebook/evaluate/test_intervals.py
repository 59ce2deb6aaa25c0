"""The span of a formula against its values at points within the spans of its names."""

import random

import pytest

from weldcheck.rulebook.evaluate.intervals import span_of
from weldcheck.rulebook.format.formula import Formula

FORMULAS = ["a / b", "a - 2 * b", "-a * b", "max(a, b / 2, 1 mm)", "min(a, b)", "sqrt(a) + b"]
FORMULAS += ["a^2", "a^b", "(a - b)^0.5", "sin(90 * a)", "abs(a) / (a + b)"]


@pytest.mark.parametrize("text", FORMULAS)
def test_a_span_holds_every_value(text):
    draw, formula = random.Random(1), Formula(text)
    for _ in range(200):
        spans = {name: tuple(sorted(draw.uniform(-2, 5) for _ in "12")) for name in "ab"}
        low, high = span_of(formula, spans.get)
        value = formula.scalar({name: draw.uniform(*span) for name, span in spans.items()}.get)
        assert value != value or low <= value <= high


def test_a_span_is_tight_where_each_name_comes_once():
    spans = {"a": (2, 6), "b": (10, 20)}
    assert span_of(Formula("max(a / b, 0.2) + 1"), spans.get) == (1.2, 1.6)
