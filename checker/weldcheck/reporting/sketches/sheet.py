"""The sheet that a joint is drawn on, and its strokes. The y axis points down."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from html import escape
from typing import Any

from weldcheck.rulebook.format.vocabulary import design_facts

Point = tuple[float, float]

WIDTH, HEIGHT = 480, 240
_LETTER_WIDTH = 6.7
_ROOM_FOR_HEADS = 17


def rectangle(left: float, top: float, right: float, bottom: float) -> str:
    return f"M{left:g} {top:g}H{right:g}V{bottom:g}H{left:g}Z"


def circle(x: float, y: float, radius: float) -> str:
    half = f"a{radius:g} {radius:g} 0 1 0"
    return f"M{x - radius:g} {y:g}{half} {2 * radius:g} 0{half} {-2 * radius:g} 0Z"


class Sheet:
    """Strokes lie over those before them, and dimensions over all."""

    def __init__(self, facts: Mapping[str, Any], stated_only: bool) -> None:
        self.facts = facts
        self._stated_only = stated_only
        self._strokes: list[str] = []
        self._dimensions: list[str] = []

    def svg(self) -> str:
        title = f"Sketch of a joint of the type {self.facts['type']}"
        opening = f'<svg class="sketch" viewBox="0 0 {WIDTH} {HEIGHT}" role="img"'
        return "\n".join(
            [f'{opening} aria-label="{title}">', *self._strokes, *self._dimensions, "</svg>"]
        )

    def has(self, fact: str, *values: object) -> bool:
        """Whether the fact is one of the values; with none, whether it is true or above zero."""
        return self.facts.get(fact) in values if values else bool(self.facts.get(fact))

    def draw(self, style: str, *paths: str) -> None:
        """``style`` is a class of sketch.css; any other gives a plain line."""
        self._strokes += (f'<path class="{style}" d="{path}"/>' for path in paths)

    def plate(self, left: float, top: float, right: float, bottom: float) -> None:
        self.draw("metal", rectangle(left, top, right, bottom))

    def crack(self, x: float, y: float, turn: float = 0, scale: float = 1) -> None:
        """It starts at ``x, y`` and runs down, or turned clockwise from that."""
        with self.placed(x, y, f"rotate({turn:g})"):
            self.draw("crack", "M0 0l" + " ".join(f"{d * scale:g}" for d in (2, 4, -3, 4, 2, 5)))

    def force(self, tail: Point, tip: Point, name: str = "") -> None:
        self.draw("load", _line(tail, tip) + _head(tail, tip, 7))
        if name and tail[1] == tip[1]:
            self._strokes.append(_text(name, (tail[0] + tip[0]) / 2, tip[1] - 9, 0.5, "load"))
        elif name:
            x, y = max(tail[0], tip[0]) + 8, (tail[1] + tip[1]) / 2 + 4
            self._strokes.append(_text(name, x, y, 0, "load"))

    def pull(self, y: float, left: float = 60, right: float = 420) -> None:
        """The nominal stress, on both ends of a member."""
        self.force((left - 6, y), (left - 38, y), "Δσ")
        self.force((right + 6, y), (right + 38, y), "Δσ")

    def note(self, text: str, x: float, y: float) -> None:
        self._strokes.append(_text(text, x, y, 0.5, "note"))

    def view(self, name: str) -> None:
        self._strokes.append(_text(name, WIDTH - 6, HEIGHT - 7, 1, "note"))

    @contextmanager
    def placed(self, x: float, y: float, transform: str = "") -> Iterator[None]:
        """Strokes within have their origin at ``x, y``."""
        self._strokes.append(f'<g transform="translate({x:g} {y:g}){transform}">')
        yield
        self._strokes.append("</g>")

    @contextmanager
    def mirrored(self, *, x: float | None = None, y: float | None = None) -> Iterator[None]:
        """Strokes within are drawn again, on the other side of an upright or a level line."""
        start = len(self._strokes)
        yield
        strokes = self._strokes[start:]
        flip = f"scale({1 if x is None else -1} {1 if y is None else -1})"
        with self.placed(2 * (x or 0), 2 * (y or 0), flip):
            self._strokes += strokes

    def across(self, fact: str, left: float, right: float, from_y: float, y: float) -> None:
        """A level dimension at ``y``, with witness lines from ``from_y``."""
        beyond = math.copysign(4, y - from_y)
        witnesses = "".join(_line((x, from_y), (x, y + beyond)) for x in (left, right))
        at = (left + right) / 2, y + (17 if beyond > 0 else -8)
        self._dimension(fact, witnesses + _span((left, y), (right, y)), at, 0.5)

    def upright(
        self, fact: str, x: float, start: float, end: float, from_x: float | None = None
    ) -> None:
        """An upright dimension, with its name past ``end`` and witness lines from ``from_x``."""
        path = _span((x, start), (x, end))
        if from_x is not None:
            beyond = x + math.copysign(4, x - from_x)
            path += "".join(_line((from_x, y), (beyond, y)) for y in (start, end))
        self._dimension(fact, path, (x, end + (21 if end > start else -12)), 0.5)

    def span(self, fact: str, start: Point, end: Point, at: Point) -> None:
        """A dimension at any angle, with a leader from its end to its name."""
        self._led(fact, _span(start, end), end, at)

    def pointer(self, fact: str, tip: Point, at: Point) -> None:
        self._led(fact, _head(at, tip), tip, at)

    def _led(self, fact: str, path: str, start: Point, at: Point) -> None:
        """The name stands beside the leader's end; over or under it, if the leader is upright."""
        side = (at[0] > start[0]) - (at[0] < start[0])
        y = at[1] + (4 if side else 13 if at[1] > start[1] else -4)
        self._dimension(fact, path + _line(start, at), (at[0] + 3 * side, y), (1 - side) / 2)

    def _dimension(self, fact: str, path: str, at: Point, anchor: float) -> None:
        label = fact
        if fact in self.facts:
            known = design_facts()[fact]
            shown = {"true": "yes", "false": "no"}.get(text := known.show(self.facts[fact]), text)
            label += f"{' ' if known.numeric else ': '}{shown}"
        elif self._stated_only:
            return
        text = _text(label.replace("_", " ").replace(" deg", "°"), *at, anchor)
        self._dimensions.append(f'<g class="size" data-fact="{fact}"><path d="{path}"/>{text}</g>')


def _line(start: Point, end: Point) -> str:
    return f"M{start[0]:.4g} {start[1]:.4g}L{end[0]:.4g} {end[1]:.4g}"


def _span(start: Point, end: Point) -> str:
    size = 6 if math.dist(start, end) >= _ROOM_FOR_HEADS else -6
    return _line(start, end) + _head(start, end, size) + _head(end, start, size)


def _head(start: Point, tip: Point, size: float = 6) -> str:
    """An arrow's head. One of negative size points back at the line, from beyond its tip."""
    x, y = ((a - b) * size / math.dist(start, tip) for a, b in zip(start, tip, strict=True))
    barbs = f"{x - y / 3:.1f} {y + x / 3:.1f} {y / 1.5:.1f} {-x / 1.5:.1f}"
    return f"M{tip[0]:.4g} {tip[1]:.4g}l{barbs}Z"


def _text(text: str, x: float, y: float, anchor: float, style: str = "") -> str:
    """``anchor`` is the share of the text to the left of ``x``. It never leaves the sheet."""
    width = len(text) * _LETTER_WIDTH
    x = min(max(x, 3 + anchor * width), WIDTH - 3 - (1 - anchor) * width)
    attributes = f' class="{style}"' * bool(style)
    attributes += {0: "", 0.5: ' text-anchor="middle"', 1: ' text-anchor="end"'}[anchor]
    return f'<text x="{x:.0f}" y="{y:.0f}"{attributes}>{escape(text)}</text>'
