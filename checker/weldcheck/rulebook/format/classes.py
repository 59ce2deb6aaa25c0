"""Fatigue classes as they are written: ``80``, ``80 MPa``, ``36*``, ``32-3.4``."""

import re
from functools import lru_cache
from typing import NamedTuple

from weldcheck.findings import quoted
from weldcheck.units.numbers import QuantityError, format_number, split_number, tidy
from weldcheck.units.quantities import parse_quantity


class FatClass(NamedTuple):
    """A strength at the curve's reference life, with its slope where the class names one."""

    strength: float
    slope: float | None = None
    starred: bool = False

    def __str__(self) -> str:
        return _as_written(*self)


@lru_cache(maxsize=1024)
def _as_written(strength: float, slope: float | None, starred: bool) -> str:
    return format_number(strength) + ("" if slope is None else f"-{slope:g}") + "*" * starred


def parse_class(written: object) -> FatClass:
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
        raise QuantityError(
            f"{quoted(written)} is not a class", 'Write a class such as 80, "36*" or "32-3.4".'
        )
    return found
