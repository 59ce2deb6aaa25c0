"""Bands such as ``> 50 mm, <= 80 mm`` and ``>= 1/3``."""

import math
import re
from dataclasses import dataclass
from typing import Any

from weldcheck.rulebook.format.errors import RuleError
from weldcheck.units.dimensions import NONE, Dimension
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import parse_any_quantity

# Values this close to an edge are on it, so 0.08 m and 80 mm pick the same row.
_ON_EDGE = 1e-9
_BOUND = re.compile(r"\s*(<=|>=|≤|≥|<|>|=)(.+)")
_FRACTION = re.compile(r"\s*(-?[0-9]{1,9}) ?/ ?([1-9][0-9]{0,8})\s*")
_OPPOSITES = {
    "<": [">="],
    "<=": [">"],
    "≤": [">"],
    ">": ["<="],
    ">=": ["<"],
    "≥": ["<"],
    "=": ["<", ">"],
}


@dataclass(frozen=True, slots=True)
class Band:
    """``low`` and ``high`` already hold the tolerance; ``edges`` are the values as written."""

    text: str
    low: float
    high: float
    edges: tuple[float, ...]
    dimension: Dimension

    def contains(self, value: Any) -> Any:
        """Whether a float, or each float of an array, lies in the band."""
        return (value > self.low) & (value < self.high)


def parse_band(text: str) -> Band:
    low, high, edges, dimensions = -math.inf, math.inf, [], set()
    for bound in text.split(","):
        if not (match := _BOUND.fullmatch(bound)):
            raise RuleError(f"'{text}' is not a band such as '> 50 mm, <= 80 mm'")
        try:
            edge, dimension = _edge(match[2])
        except QuantityError as error:
            raise RuleError(f"band '{text}': {error.message}") from None
        if not math.isfinite(edge):
            raise RuleError(f"band '{text}': its edge is too large")
        slack = _ON_EDGE * max(abs(edge), 1e-3)
        if match[1] in (">", ">=", "≥", "="):
            low = max(low, edge + slack if match[1] == ">" else edge - slack)
        if match[1] in ("<", "<=", "≤", "="):
            high = min(high, edge - slack if match[1] == "<" else edge + slack)
        edges.append(edge)
        dimensions.add(dimension)
    if len(dimensions) > 1:
        raise RuleError(f"the ends of band '{text}' differ in dimension")
    if low >= high:
        raise RuleError(f"band '{text}' is empty")
    return Band(text, low, high, tuple(edges), dimensions.pop())


def outside(text: str) -> list[str]:
    """The bands that hold every value which this one does not."""
    parse_band(text)
    bounds = filter(None, map(_BOUND.fullmatch, text.split(",")))
    return [f"{sign} {bound[2].strip()}" for bound in bounds for sign in _OPPOSITES[bound[1]]]


def _edge(text: str) -> tuple[float, Dimension]:
    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1]) / int(fraction[2]), NONE
    return parse_any_quantity(text)


def beside(edge: float) -> tuple[float, float]:
    """The values just under and just over an edge."""
    step = 1000 * _ON_EDGE * max(abs(edge), 1e-3)
    return edge - step, edge + step
