"""Units to factors and dimensions. pint knows the units; it is never given a number to read."""

import math
import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from weldcheck.units.numbers import QuantityError, tidy

if TYPE_CHECKING:
    import pint


class Dimension(NamedTuple):
    """Exponents of the checker's base units: N, mm, year, degree, °C and kg."""

    force: float = 0
    length: float = 0
    time: float = 0
    angle: float = 0
    temperature: float = 0
    mass: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        return Dimension(*(round(a + power * b, 9) for a, b in zip(self, other, strict=True)))


class Unit(NamedTuple):
    """A value in this unit is ``value * factor + offset`` in base units."""

    factor: float
    dimension: Dimension
    offset: float = 0.0


NONE = Dimension()
LENGTH = Dimension(length=1)
STRESS = Dimension(force=1, length=-2)
ANGLE = Dimension(angle=1)
TIME = Dimension(time=1)
TEMPERATURE = Dimension(temperature=1)

# Building pint's registry takes longer than a whole check, so the everyday units are held here.
# A test compares each with pint.
EVERYDAY = {
    "mm": Unit(1.0, LENGTH),
    "cm": Unit(10.0, LENGTH),
    "m": Unit(1000.0, LENGTH),
    "um": Unit(0.001, LENGTH),
    "inch": Unit(25.4, LENGTH),
    "N": Unit(1.0, Dimension(force=1)),
    "kN": Unit(1000.0, Dimension(force=1)),
    "MPa": Unit(1.0, STRESS),
    "GPa": Unit(1000.0, STRESS),
    "Pa": Unit(1e-6, STRESS),
    "kPa": Unit(1e-3, STRESS),
    "ksi": Unit(6.894757293168361, STRESS),
    "psi": Unit(6.894757293168361e-3, STRESS),
    "deg": Unit(1.0, ANGLE),
    "year": Unit(1.0, TIME),
    "day": Unit(1 / 365.25, TIME),
    "month": Unit(1 / 12, TIME),
    "week": Unit(7 / 365.25, TIME),
    "hour": Unit(1 / 8766, TIME),
    "minute": Unit(1 / (8766 * 60), TIME),
    "second": Unit(1 / (8766 * 3600), TIME),
    "degC": Unit(1.0, TEMPERATURE),
    "degF": Unit(5 / 9, TEMPERATURE, -160 / 9),
    "percent": Unit(0.01, NONE),
    "kg": Unit(1.0, Dimension(mass=1)),
}
# What people mean in any letter case. pint would read "MM" as megamolar and "C" as coulomb.
_SPELLINGS = {
    spelling: name
    for name, spellings in {
        "mm": "mm millimetre millimetres millimeter millimeters",
        "cm": "cm centimetre centimetres centimeter centimeters",
        "m": "metre metres meter meters",
        "um": "um µm μm micron microns",
        "inch": "in inch inches",
        "N": "n newton newtons",
        "kN": "kn",
        "kgf": "kgf kp",
        "Pa": "pa",
        "kPa": "kpa",
        "MPa": "mpa megapascal megapascals",
        "GPa": "gpa",
        "ksi": "ksi",
        "psi": "psi",
        "deg": "deg degree degrees",
        "year": "a y yr yrs year years",
        "month": "month months",
        "week": "wk week weeks",
        "day": "d day days",
        "hour": "h hr hrs hour hours",
        "minute": "min mins minute minutes",
        "second": "s sec secs second seconds",
        "degC": "degc c celsius",
        "degF": "degf f fahrenheit",
        "kelvin": "kelvin",
    }.items()
    for spelling in spellings.split()
}
# pint's names of the other units that engineers use. It knows thousands more, and would read a
# slip such as "20000 hs" as hectoseconds.
_IN_USE = frozenset(
    name
    for names in (
        "meter kilometer decimeter centimeter millimeter micrometer nanometer",
        "inch microinch milliinch thou foot yard mile liter cubic_centimeter cubic_foot cubic_inch",
        "newton decanewton kilonewton meganewton giganewton force_kilogram force_metric_ton",
        "force_pound kiloforce_pound kip force_ton force_long_ton",
        "pascal kilopascal megapascal gigapascal bar kilobar standard_atmosphere",
        "pound_force_per_square_inch kilopound_force_per_square_inch kip_per_square_inch",
        "megapound_force_per_square_inch joule millijoule kilojoule megajoule foot_pound",
        "degree arcminute arcsecond radian milliradian grade percent",
        "millisecond second minute hour day week month year decade century hertz",
        "kelvin degree_Celsius degree_Fahrenheit degree_Rankine",
        "gram kilogram megagram metric_ton pound slug ton long_ton",
    )
    for name in names.split()
)
_FACTOR = re.compile(
    r" *([*/]?) *([A-Za-zµμ_]+)(?: *\^? *\(?(-?[0-9]+(?:[.,][0-9]+)?)(?:/([1-9]))?\)?)?"
)


@lru_cache(maxsize=512)
def parse_unit(text: str) -> Unit:
    """Read a unit such as ``N/mm²``, ``MPa√m`` or ``MPa*mm^0.326``."""
    written = _in_ascii(text)
    factor, dimension, offset, end = 1.0, NONE, 0.0, 0
    while end < len(written):
        match = _FACTOR.match(written, end)
        if not match or (end == 0 and match[1]):
            raise _unknown(text)
        power = float((match[3] or "1").replace(",", ".")) / int(match[4] or 1)
        if abs(power) > 9 or len(written) > 60:
            raise _unknown(text)
        unit = _named(match[2], text)
        power = -power if match[1] == "/" else power
        if abs(math.log10(factor) + power * math.log10(unit.factor)) > 100:
            raise _unknown(text)
        factor, dimension = factor * unit.factor**power, dimension.times(unit.dimension, power)
        offset, end = unit.offset, match.end()
    return Unit(factor, dimension, offset)


def is_unit(text: str) -> bool:
    try:
        parse_unit(text)
    except QuantityError:
        return False
    return True


def _in_ascii(text: str) -> str:
    text = tidy(text).replace("**", "^").replace("℃", "°C").replace("℉", "°F").rstrip(".")
    text = text.replace("㎜", "mm").replace("㎫", "MPa").replace("½", "^0.5")
    text = re.sub(r"(?i)(?:[°º˚]|deg(?:rees?|\.)?[ _]) ?(C|F|K|celsius|fahrenheit)\b", r" \1", text)
    text = re.sub(r"(?i)\blbs?(?= ?/ ?(?:in|sq))", "lbf", text.replace(" per ", "/"))
    text = re.sub(r"(?i)\bsq\.? ?(mm|cm|m|in)\b", r"\1^2", text)
    text = re.sub(r"\b([kKM]?N|MPa)(?=[cm]?m(?![A-Za-z]))", r"\1 ", text)
    text = re.sub(r"\b([kKM]?N|kips?|lbf|ft|in)-(?=(?:[cm]?m|ft|in|kips?|lbf)\b)", r"\1 ", text)
    text = re.sub(r"^\[(.*)\]$|^\(([^()]*)\)$|(?<=/)\(([a-z]+\^?[0-9])\)", r"\1\2\3", text)
    text = re.sub(r"(?:√|sqrt) ?\(?([A-Za-z]+)\)?", r" \1^0.5", text)
    for sign, word in (("°", "deg"), ("º", "deg"), ("%", "percent"), ("˚", "deg")):
        text = text.replace(sign, word)
    text = re.sub("[\"″”]|''", "in", text)
    return re.sub(r"[·×]|(?<=[A-Za-z])\.(?=[A-Za-z])", "*", text).strip()


def _named(name: str, text: str) -> Unit:
    if name == "mPa":
        raise QuantityError(
            "'mPa' is millipascals, which cannot be meant", "Write MPa, with a capital M."
        )
    if name.lower() == "grad":
        raise QuantityError("'grad' may be degrees or gradians", "Write deg.")
    name = _SPELLINGS.get(name.lower(), name)
    unit = EVERYDAY.get(name) or unit_from_pint(name)
    if unit is None:
        raise _unknown(text)
    if name not in EVERYDAY and (meant := _registry().get_name(name)) not in _IN_USE:
        raise QuantityError(
            f"'{name}' is read as the unit {meant.replace('_', ' ')}, which cannot be meant",
            "Use a unit such as mm, in, MPa, ksi, h or years.",
        )
    return unit


def unit_from_pint(name: str) -> Unit | None:
    """pint's word on one unit's name, or None if it is no mechanical unit."""
    import pint

    registry = _registry()
    try:
        one = registry.Quantity(1.0, registry.get_name(name))
    except (pint.PintError, ValueError):
        return None
    powers = {key: float(str(value)) for key, value in one.dimensionality.items()}
    if powers == {"[temperature]": 1} and "delta" not in str(one.units):
        zero = float(registry.Quantity(0.0, one.units).to("degC").magnitude)
        return Unit(float(one.to("degC").magnitude) - zero, TEMPERATURE, zero)
    if not powers:
        if str(one.to_root_units().units) == "radian":
            return Unit(float(one.to("degree").magnitude), ANGLE)
        return Unit(0.01, NONE) if str(one.units) == "percent" else None
    mass, length, time = (powers.pop(key, 0.0) for key in ("[mass]", "[length]", "[time]"))
    if powers:
        return None
    force = mass if time else 0.0
    dimension = Dimension(force, length - force, time + 2 * force, mass=mass - force)
    base = f"N**{force} * mm**{dimension.length} * year**{dimension.time} * kg**{dimension.mass}"
    return Unit(float(one.to(base).magnitude), dimension)


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry()


def _unknown(text: str) -> QuantityError:
    return QuantityError(f"'{text}' is not a known unit", "Use a unit such as mm, in, MPa or ksi.")
