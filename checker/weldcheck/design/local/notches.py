"""The keys of ``local`` that describe one sharp or rounded notch."""

from functools import partial
from typing import NamedTuple

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.findings import quoted
from weldcheck.mechanics.notch_fields import singularity
from weldcheck.rulebook.format.vocabulary import as_word
from weldcheck.units.dimensions import STRESS
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import parse_any_quantity

NSIF_KEYS = {1: "nsif", 2: "nsif_ii", 3: "nsif_iii"}

# An exponent typed to three figures is still the notch's own.
_EXPONENT_ROUNDING = 1e-3
# A notch that is more closed than open lies inside the weld.
_WIDEST_ROOT = 90


class Notch(NamedTuple):
    """Which notch a result is for. It is ``named`` if the design gives its site or its angle."""

    crack: str
    opening: float | None
    named: bool


def read_notch(reader: ObjectReader, opening: float | None) -> Notch:
    crack, closed = reader.read("site", _crack), opening is not None and opening < _WIDEST_ROOT
    named = bool(crack) or opening is not None
    return Notch(crack or ("root" if closed else "toe"), opening, named)


def read_nsifs(reader: ObjectReader, opening: float | None) -> dict[int, float]:
    """By mode. Their unit depends on the angle."""
    given = {
        mode: reader.read(key, partial(_nsif, mode, opening))
        for mode, key in NSIF_KEYS.items()
        if opening is not None
    }
    return {mode: value for mode, value in given.items() if value is not None}


def nsif_unit(mode: int, opening: float) -> str:
    return f"MPa*mm^{round(singularity(mode, opening), 3):g}"


def _crack(written: object) -> str:
    if (word := as_word(str(written))) not in ("toe", "root"):
        raise QuantityError(f"{quoted(written)} is not a notch", "Write toe or root.")
    return word


def _nsif(mode: int, opening: float, written: object) -> float:
    unit = nsif_unit(mode, opening)
    value, dimension = parse_any_quantity(written) if isinstance(written, str) else (0.0, STRESS)
    power = dimension.length - STRESS.length
    if not isinstance(written, str) or dimension._replace(length=STRESS.length) != STRESS:
        raise QuantityError(
            f"{quoted(written)} is not an N-SIF", f'Write it with its unit, such as "80 {unit}".'
        )
    if abs(power - singularity(mode, opening)) > _EXPONENT_ROUNDING:
        raise QuantityError(
            f"{quoted(written)} has length to the power {power:g}, "
            f"but an N-SIF at {opening:g} deg is in {unit}",
            "Check the unit and opening_angle. An N-SIF of one angle cannot stand for another's.",
        )
    if not abs(value) < 1e9:
        raise QuantityError(f"{quoted(written)} is too large to be meant", "Check its unit.")
    return value
