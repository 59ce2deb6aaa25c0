"""Sets of numbers, with the operators that sets of choices have."""

import math
from dataclasses import dataclass

from weldcheck.rulebook.format.bands import Band

# One edge written in two units differs in its last bits, and that is no gap.
_SLIVER = 1e-13


@dataclass(frozen=True, slots=True)
class Spans:
    """Open intervals, apart and in order."""

    parts: tuple[tuple[float, float], ...] = ((-math.inf, math.inf),)

    @classmethod
    def of(cls, band: Band) -> "Spans":
        return cls(((band.low, band.high),))

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __and__(self, other: "Spans") -> "Spans":
        shared = ((max(a, c), min(b, d)) for a, b in self.parts for c, d in other.parts)
        return Spans(
            tuple((a, b) for a, b in shared if b - a > _SLIVER * min(abs(a), abs(b), 1e99))
        )

    def __sub__(self, other: "Spans") -> "Spans":
        ends = [-math.inf, *(end for part in other.parts for end in part), math.inf]
        return self & Spans(tuple(zip(ends[::2], ends[1::2], strict=True)))

    def plain_value(self, near: float) -> float:
        """A member with few digits, as close to ``near`` as that allows."""
        low, high = min(self.parts, key=lambda part: max(part[0] - near, near - part[1]))
        if low < near < high:
            return near
        edge, inward = (low, 1) if near <= low else (high, -1)
        largest = math.floor(math.log10(max(abs(edge), 1e-3)))
        for exponent in range(largest, largest - 14, -1):
            step = 10.0**exponent
            value = round(inward * math.ceil(inward * edge / step) * step, -exponent)
            if low < value < high:
                return value + 0.0
        return (low + high) / 2
