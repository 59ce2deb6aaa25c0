"""Bands such as ``> 50 mm, <= 80 mm``."""

import math
import re
from dataclasses import dataclass
from typing import Any

from weldcheck.rulebook.format.errors import RuleError
from weldcheck.units.dimensions import Dimension
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import parse_any_quantity

# Values this close to an edge are on it, so 0.08 m and 80 mm pick the same row.
_ON_EDGE = 1e-9
_BOUND = re.compile(r"\s*(<=|>=|≤|≥|<|>|=)(.+)")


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
            edge, dimension = parse_any_quantity(match[2])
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


def beside(edge: float) -> tuple[float, float]:
    """The values just under and just over an edge."""
    step = 1000 * _ON_EDGE * max(abs(edge), 1e-3)
    return edge - step, edge + step
