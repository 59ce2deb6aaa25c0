"""Fatigue classes as they are written: ``80``, ``80 MPa``, ``36*``, ``32-3.4``, ``E'``."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from weldcheck.findings import quoted
from weldcheck.units.numbers import QuantityError, format_number, split_number, tidy
from weldcheck.units.quantities import parse_quantity

_HOW_TO_WRITE = 'Write a class such as 80, "36*" or "32-3.4".'
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_.'-]{0,19}")
_PRIMES = str.maketrans(
    dict.fromkeys("\u2032\u00b4\u2018`", "'") | dict.fromkeys('\u2033\u201d"', "''")
)


class FatClass(NamedTuple):
    """A strength at the curve's reference life, with its slope where the class names one.

    A named class may have a fatigue limit (``threshold``) and a first ``knee`` of its own.
    ``life_gain`` is the factor by which an improvement has moved every knee.
    """

    strength: float
    slope: float | None = None
    starred: bool = False
    name: str | None = None
    threshold: float | None = None
    knee: float | None = None
    life_gain: float = 1.0

    def __str__(self) -> str:
        return self.name or _as_written(self.strength, self.slope, self.starred)

    @property
    def rank(self) -> tuple[float, float]:
        """Of two classes on one line, that with the lower threshold is the lower."""
        return self.strength, self.threshold or 0.0

    def lasting(self, gain: float, slope: float) -> "FatClass":
        """The class with every life times ``gain``. Its name and its threshold stay."""
        strength = self.strength * gain ** (1 / slope)
        return self._replace(strength=strength, life_gain=self.life_gain * gain)

    def moved_to(self, strength: float) -> "FatClass":
        """The same shape of curve through another strength, which the name no longer means."""
        if strength == self.strength:
            return self
        threshold = self.threshold and self.threshold * strength / self.strength
        return self._replace(strength=strength, name=None, threshold=threshold)


@lru_cache(maxsize=1024)
def _as_written(strength: float, slope: float | None, starred: bool) -> str:
    return format_number(strength) + ("" if slope is None else f"-{slope:g}") + "*" * starred


def read_class(written: object) -> FatClass | str:
    """A class, or a name that only a rule set can give a meaning."""
    if isinstance(written, str) and not re.match(r"(?i)\s*fat\s*[0-9]", written):
        text = re.sub(r"(?i)^(fat|class|category|cat\.?|curve)\s+", "", tidy(written))
        if _NAME.fullmatch(name := text.translate(_PRIMES)):
            return name
    return parse_class(written)


def class_among(named: Mapping[str, FatClass], name: str) -> FatClass:
    """The class of that name, in any letter case."""
    for own, fat in named.items():
        if own.lower() == name.lower():
            return fat
    mend = f"Use one of: {', '.join(named)}." if named else _HOW_TO_WRITE
    raise QuantityError(f"{quoted(name)} is not a class of the rule set", mend)


def parse_class(written: object) -> FatClass:
    """A class that is written as a number."""
    if isinstance(written, str):
        text = re.sub(r"(?i)^fat\s*", "", tidy(written))
        starred, text = text.endswith("*"), text.removesuffix("*")
        if pair := re.fullmatch(r"([0-9.]+) ?- ?([0-9.,]+)", text):
            found = FatClass(split_number(pair[1])[0], split_number(pair[2])[0], starred)
        else:
            number, unit = split_number(text)
            found = FatClass(parse_quantity(text, "stress") if unit else number, None, starred)
    else:
        found = FatClass(parse_quantity(written, "number"))
    if not 0 < found.strength < 1e5 or not (found.slope is None or 1 <= found.slope <= 50):
        raise QuantityError(f"{quoted(written)} is not a class", _HOW_TO_WRITE)
    return found
