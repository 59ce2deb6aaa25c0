import numpy as np
import pytest

from weldcheck.rulebook.format.bands import beside, parse_band
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.lint.spans import Spans


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("> 50 mm, <= 80 mm", [50.001, 80], [50, 80.001]),
        (">= 50 mm, < 80 mm", [50, 79.999], [49.999, 80]),
        ("≥ 0.05 m, ≤ 8 cm", [50, 80], [49.999, 80.001]),
        ("= 0", [0], [-1e-6, 1e-6]),
        ("< -1", [-1.001], [-1]),
        ("<= 15 %", [0.15], [0.1501]),
        ("<= 212 degF", [100], [100.01]),
    ],
)
def test_an_edge_belongs_to_the_side_that_says_so(text, inside, outside):
    band = parse_band(text)
    assert band.contains(np.array(inside)).all()
    assert not band.contains(np.array(outside)).any()


def test_rounding_does_not_move_a_value_over_an_edge():
    assert parse_band("<= 0.3").contains(0.1 + 0.2)
    assert not parse_band("> 0.3").contains(0.1 + 0.2)


@pytest.mark.parametrize("edge", [-40.0, 0.0, 0.6, 2e6])
def test_the_values_beside_an_edge_are_off_it(edge):
    under, over = beside(edge)
    assert parse_band(f"< {edge}").contains(under)
    assert parse_band(f"> {edge}").contains(over)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("50 mm", "not a band"),
        ("50..80 mm", "not a band"),
        ("> 1,5 mm", "not a band"),
        ("> 80 mm, < 50 mm", "empty"),
        ("> 5, < 5", "empty"),
        ("> 50, <= 80 mm", "differ in dimension"),
        ("> 5 blorps", "not a known unit"),
        ("> 1e999 mm", "band"),
        ("> 1e308 m", "too large"),
    ],
)
def test_a_bad_band_is_refused(text, message):
    with pytest.raises(RuleError, match=message):
        parse_band(text)


def spans(text):
    return Spans.of(parse_band(text))


def test_bands_that_meet_leave_nothing_between_them():
    low, high = spans("<= 3 inch"), spans("> 76.2 mm")
    assert not low & high
    assert not Spans() - low - high


def test_an_edge_that_two_bands_share_or_both_lack_is_found():
    assert (spans("<= 50") & spans(">= 50")).plain_value(20) == 50
    assert (Spans() - spans("< 0.35") - spans("> 0.35")).plain_value(1) == 0.35


@pytest.mark.parametrize(
    ("text", "expected"), [("> 10, < 30", 20), ("> 50, < 80", 60), ("> 50, < 52", 51), ("< -3", -4)]
)
def test_an_example_is_a_round_number(text, expected):
    assert spans(text).plain_value(20) == expected
