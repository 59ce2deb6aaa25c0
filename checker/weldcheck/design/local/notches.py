"""The keys of ``local`` that describe one sharp or rounded notch."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.local.stresses import StressPath, read_path
from weldcheck.findings import quoted
from weldcheck.mechanics.notch_fields import singularity
from weldcheck.rulebook.format.vocabulary import as_word, vocabulary
from weldcheck.units.dimensions import STRESS
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import parse_any_quantity

NOTCH_KEYS = ("opening_angle", "site")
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


class NsifSource(NamedTuple):
    """N-SIFs by mode, or a path that gives the first; with neither, the geometry must."""

    given: dict[int, float]
    path: StressPath | None

    def __bool__(self) -> bool:
        return bool(self.given) or self.path is not None


def read_fact(reader: ObjectReader, key: str) -> Any:
    """A key that the vocabulary declares; None if it is absent or faulty."""
    return reader.read(key, vocabulary()[key].parse)


def read_notch(reader: ObjectReader, need_angle: Sequence[str] = ()) -> Notch:
    """``need_angle`` names the results that mean nothing without the opening angle."""
    if any(key in reader for key in need_angle):
        reader.require("opening_angle", 'Give it: "135 deg" at a 45 deg toe, "0 deg" at a root.')
    opening, crack = read_fact(reader, "opening_angle"), reader.read("site", _crack)
    closed = opening is not None and opening < _WIDEST_ROOT
    return Notch(
        crack or ("root" if closed else "toe"), opening, bool(crack) or opening is not None
    )


def allow_one_result(reader: ObjectReader, *groups: Sequence[str]) -> None:
    """Refuse results from more than one group, since all but one would be lost."""
    given = [key for group in groups for key in [k for k in group if k in reader][:1]]
    if len(given) > 1:
        reader.refuse(given[1], f"both {given[0]} and {given[1]} are given", "Keep one.")


def read_nsifs(reader: ObjectReader, notch: Notch) -> NsifSource:
    given: dict[int, float] = {}
    if notch.opening is not None:
        for mode, key in NSIF_KEYS.items():
            value = reader.read(key, partial(_nsif, mode, notch.opening))
            given |= {} if value is None else {mode: value}
    return NsifSource(given, read_path(reader, "bisector_path"))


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
