import pytest

from weldcheck.units.dimensions import EVERYDAY, Dimension, parse_unit, unit_from_pint
from weldcheck.units.numbers import QuantityError


@pytest.mark.parametrize("name", EVERYDAY)
def test_an_everyday_unit_equals_pints(name):
    ours, pints = EVERYDAY[name], unit_from_pint(name)
    assert ours.dimension == pints.dimension
    assert ours.factor == pytest.approx(pints.factor, rel=1e-12)
    assert ours.offset == pytest.approx(pints.offset, rel=1e-12, abs=1e-12)


@pytest.mark.parametrize(
    "text", ["MPa√m", "MPa*m^0.5", "MPa·m½", "MPa sqrt(m)", "MPa m^(1/2)", "MPam^0,5", "MN/m^1.5"]
)
def test_a_stress_intensity(text):
    unit = parse_unit(text)
    assert unit.dimension == Dimension(force=1, length=-1.5)
    assert unit.factor == pytest.approx(1000**0.5)


@pytest.mark.parametrize("text", ["volt", "/mm", "mm^99", "MPa)", "__import__", "m^9" * 19])
def test_what_is_no_mechanical_unit_is_refused(text):
    with pytest.raises(QuantityError, match="not a known unit"):
        parse_unit(text)


@pytest.mark.parametrize(
    ("text", "same", "times"),
    [
        ("feet", "mm", 304.8),
        ("kgf/mm2", "MPa", 9.80665),
        ("daN/mm²", "MPa", 10),
        ("kips", "kN", 4.448222),
        ("MN", "kN", 1000),
        ("bar", "MPa", 0.1),
        ("mrad", "deg", 0.0572958),
        ("tonne", "kg", 1000),
        ("lb/ft3", "kg/m3", 16.01846),
        ("g/cm3", "kg/m3", 1000),
        ("MJ/m^3", "MPa", 1),
        ("ms", "s", 0.001),
        ("ｋＮ／ｃｍ２", "MPa", 10),
    ],
)
def test_the_rarer_units_of_engineers(text, same, times):
    unit, other = parse_unit(text), parse_unit(same)
    assert unit.dimension == other.dimension
    assert unit.factor / other.factor == pytest.approx(times, rel=1e-5)


@pytest.mark.parametrize(
    "text", ["hs", "ds", "ys", "Ms", "ka", "hPa", "PPa", "pm", "cN", "fortnight"]
)
def test_a_unit_that_nobody_means_is_refused(text):
    with pytest.raises(QuantityError, match="cannot be meant"):
        parse_unit(text)
