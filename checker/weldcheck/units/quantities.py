"""A user's value, text or number, to a float of a known kind."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from weldcheck.findings import quoted
from weldcheck.units.dimensions import NONE, STRESS, Dimension, Unit, parse_unit
from weldcheck.units.numbers import (
    MaybeThousands,
    QuantityError,
    format_number,
    parse_number,
    split_number,
    tidy,
)


@dataclass(frozen=True, slots=True)
class Kind:
    """What a value measures, and the unit in which it is shown."""

    name: str
    unit: str

    @property
    def dimension(self) -> Dimension:
        return parse_unit(self.unit).dimension

    def show(self, value: float) -> str:
        return f"{format_number(value / parse_unit(self.unit).factor)} {self.unit}".strip()


KINDS = {
    kind.name: kind
    for kind in (
        Kind("length", "mm"),
        Kind("area", "mm^2"),
        Kind("stress", "MPa"),
        Kind("force", "N"),
        Kind("moment", "N*mm"),
        Kind("shear flow", "N/mm"),
        Kind("section modulus", "mm^3"),
        Kind("second moment", "mm^4"),
        Kind("angle", "deg"),
        Kind("temperature", "degC"),
        Kind("time", "year"),
        Kind("density", "kg/m^3"),
        Kind("number", ""),
        Kind("count", ""),
    )
}
_COUNT_WORDS = {
    "": 1.0,
    **dict.fromkeys(("thousand", "thousands", "x1000", "×1000"), 1e3),
    **dict.fromkeys(("million", "millions", "mio"), 1e6),
}
# The common case: no mark in it could be a thousands mark.
PLAIN_NUMBER = r"-?[0-9]{1,15}(?:\.[0-9]{1,20})?"
_SIMPLE = re.compile(rf"({PLAIN_NUMBER}) (?:mm|MPa)")


def parse_quantity(value: object, kind: str) -> float:
    """``value`` in base units. ``kind`` is a key of ``KINDS``."""
    if isinstance(value, str):
        match = _SIMPLE.fullmatch(value)
        if match and kind == ("length" if value[-1] == "m" else "stress"):
            return float(match[1])
        return _from_text(value, KINDS[kind])
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise QuantityError(f"{quoted(value)} is not a {kind}", _example(KINDS[kind], "12"))
    if not -1e300 < value < 1e300:
        raise QuantityError(f"{quoted(value)} is not a finite number", "Write a number.")
    if KINDS[kind].unit:
        raise QuantityError(f"{value} has no unit", _example(KINDS[kind], f"{value:g}"))
    if kind == "count" and type(value) is MaybeThousands:
        return parse_number(f"{value:.3f}", whole=True)
    return float(value)


def parse_any_quantity(text: str) -> tuple[float, Dimension]:
    """A value in base units with its dimension, where that is not known beforehand."""
    number, written = split_number(text)
    unit = parse_unit(written)
    return number * unit.factor + unit.offset, unit.dimension


@lru_cache(maxsize=256)
def unit_of_kind(written: str, kind: str) -> Unit:
    """A unit, which must measure that kind of value."""
    unit, wanted = parse_unit(written), KINDS[kind]
    if unit.dimension != wanted.dimension:
        found = [k.name for k in KINDS.values() if k.dimension == unit.dimension != NONE]
        measures = f"measures {found[0]}, not" if found else "does not measure"
        mend = f"Use a unit such as {wanted.unit}." if wanted.unit else "Write the number alone."
        raise QuantityError(f"'{written}' {measures} {'a plain ' * (not wanted.unit)}{kind}", mend)
    return unit


@lru_cache(maxsize=64)
def count_factor(written: str) -> float:
    """What the unit of a count stands for: ``cycles``, ``million``, or a header's ``×10^6``."""
    word = re.sub(r"(?:of )?(?:cycles?|times|^n)$", "", tidy(written).lower()).strip(" .")
    if power := re.fullmatch(r"[x×*·]? ?(?:10\^|1e\+?)([0-9]{1,2})", word):
        return float(f"1e{power[1]}")
    if word not in _COUNT_WORDS:
        raise QuantityError(f"'{written}' is no unit of a count", "Write a number such as 2e6.")
    return _COUNT_WORDS[word]


def refuse_slip_of_unit(number: float, unit: Unit, text: str) -> None:
    """Refuse ``55 Pa`` and ``8 psi``: the figure suits a larger unit, and would pass any check."""
    if unit.dimension == STRESS and unit.factor < 0.011:
        stress = abs(number) * unit.factor
        if 0 < stress < 1 and (abs(number) < 1000 or unit.factor < 9e-7):
            raise QuantityError(
                f"'{text}' is only {format_number(stress)} MPa, which cannot be meant",
                "Check the unit. If the stress really is so small, write it in MPa.",
            )


def _from_text(text: str, kind: Kind) -> float:
    if kind.name == "number" and text.count(":") == 1:
        rise, run = (parse_number(part) for part in text.split(":"))
        if run > 0:
            return rise / run
    number, written = split_number(text, whole=kind.name == "count")
    if kind.name == "count":
        if not written[:1].isalpha() and written:
            raise QuantityError(f"'{text}' is not a count", "Write a number such as 2e6.")
        return number * count_factor(written)
    if kind.unit and not written:
        raise QuantityError(f"'{text}' has no unit", _example(kind, text.strip()))
    unit = unit_of_kind(written, kind.name)
    refuse_slip_of_unit(number, unit, text)
    result = number * unit.factor + unit.offset
    if not math.isfinite(result):
        raise QuantityError(f"'{text}' is too large", _example(kind, "12"))
    return result


def _example(kind: Kind, number: str) -> str:
    if not kind.unit:
        return "Write a number."
    return f'Write it with its unit, such as "{number} {kind.unit}".'
