"""A check's diagrams as inline SVG, styled by the page that holds them."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import accumulate, pairwise

from weldcheck.assessment.results import Check, Plot, Series
from weldcheck.reporting.html.notation import powers_of_ten
from weldcheck.units.numbers import format_number

_WIDTH, _HEIGHT = 440, 250
_LEFT, _RIGHT, _TOP, _BOTTOM = 54, 424, 24, 210
_MOST_TICKS, _MOST_LABELS = 8, 12
_COLOURS, _DEEPEST_FALL = 4, 50
_KEY_DOT, _KEY_LINE = '<circle cx="{}" cy="11" r="4"/>', '<path d="M{} 11m-8 0h16"/>'


class _Axis:
    """Runs between round values that enclose the data."""

    def __init__(self, values: Sequence[float], logarithmic: bool, start: int, end: int) -> None:
        self._scaled = math.log10 if logarithmic else float
        self.ticks = (_log_ticks if logarithmic else _even_ticks)(min(values), max(values))
        self._low, high = self._scaled(self.ticks[0]), self._scaled(self.ticks[-1])
        self._start, self._per_unit = start, (end - start) / (high - self._low)

    def at(self, value: float) -> float:
        return round(self._start + (self._scaled(value) - self._low) * self._per_unit, 1)


def plot_svg(plot: Plot) -> str:
    """Empty if no point can be drawn."""
    drawn = [(series, points) for series in plot.series if (points := _drawable(series, plot))]
    if not drawn:
        return ""
    xs, ys = zip(*(point for _, points in drawn for point in points), strict=True)
    x, y = _Axis(xs, plot.logarithmic, _LEFT, _RIGHT), _Axis(ys, plot.logarithmic, _BOTTOM, _TOP)
    parts = [_opening(f"{plot.y_label} against {plot.x_label}")]
    parts += _frame(plot.x_label, plot.y_label, x, y)
    key_at = _LEFT
    for index, (series, points) in enumerate(drawn):
        placed = [(x.at(along), y.at(up)) for along, up in points]
        key = _KEY_DOT if series.style == "points" else _KEY_LINE
        parts += [f'<g class="s{index % _COLOURS}">', _marks(series, placed)]
        parts += [key.format(key_at + 8), "</g>", _text(series.label, key_at + 20, 15, "start")]
        key_at += 36 + 6 * len(series.label)
    return "".join([*parts, "</svg>"])


def damage_svg(check: Check) -> str:
    """Each block's damage, stacked on that of the blocks before it, against the limit."""
    damages = [block.damage or 0.0 for block in check.blocks]
    if not (check.damage_limit and check.damage and check.damage < 1e100 and damages):
        return ""
    y = _Axis([check.damage * 1.02, check.damage_limit * 1.02], False, _BOTTOM, _TOP)
    width, sums = (_RIGHT - _LEFT) / (len(damages) + 1), [0.0, *accumulate(damages)]
    stride = math.ceil(len(damages) / _MOST_LABELS)

    def bar(index: int, low: float, high: float) -> str:
        place = f'x="{_LEFT + (index + 0.1) * width:.1f}" y="{y.at(high)}"'
        return f'<rect {place} width="{0.8 * width:.1f}" height="{y.at(low) - y.at(high):.1f}"/>'

    def label(index: int, text: str) -> str:
        return _text(text, round(_LEFT + (index + 0.5) * width, 1), _BOTTOM + 15)

    parts = [_opening("Damage of each block, and its sum"), *_frame("Block", "Damage", None, y)]
    parts += ['<g class="s1">', *(bar(n, *ends) for n, ends in enumerate(pairwise(sums))), "</g>"]
    parts += [f'<g class="s2">{bar(len(damages), 0, sums[-1])}</g>', label(len(damages), "Sum")]
    parts += [label(n, str(n + 1)) for n in range(0, len(damages) - stride + 1, stride)]
    line = f'<path d="M{_LEFT} {y.at(check.damage_limit)}H{_RIGHT}"/>'
    parts += [f'<g class="limit">{line}{_KEY_LINE.format(_LEFT + 8)}</g>']
    return "".join([*parts, _text("Limit", _LEFT + 20, 15, "start"), "</svg>"])


def _opening(title: str) -> str:
    box = f"0 0 {_WIDTH} {_HEIGHT}"
    return f'<svg class="plot" viewBox="{box}" role="img" aria-label="{escape(title)}">'


def _drawable(series: Series, plot: Plot) -> list[tuple[float, float]]:
    """The faintest ranges of a spectrum are left off, since they would squeeze the rest."""
    least = 1e-100 if plot.logarithmic else -1e100
    points = [point for point in series.points if all(least < value < 1e100 for value in point)]
    if series.style == "steps" and plot.logarithmic:
        return [(x, y) for x, y in points if y * _DEEPEST_FALL >= points[0][1]]
    return points


def _frame(x_label: str, y_label: str, x: _Axis | None, y: _Axis) -> Iterator[str]:
    along = {tick: x.at(tick) for tick in x.ticks} if x else {}
    grid = [f"M{at} {_TOP}V{_BOTTOM}" for at in along.values()]
    grid += [f"M{_LEFT} {y.at(tick)}H{_RIGHT}" for tick in y.ticks]
    yield f'<path class="grid" d="{"".join(grid)}"/>'
    for tick, at in along.items():
        yield _text(_tick(tick), at, _BOTTOM + 15)
    for tick in y.ticks:
        yield _text(_tick(tick), _LEFT - 5, round(y.at(tick) + 4, 1), "end")
    yield _text(x_label, (_LEFT + _RIGHT) / 2, _HEIGHT - 7)
    yield f'<g transform="rotate(-90)">{_text(y_label, -(_TOP + _BOTTOM) / 2, 12)}</g>'


def _marks(series: Series, placed: Sequence[tuple[float, float]]) -> str:
    if series.style == "points":
        return "".join(f'<circle cx="{x}" cy="{y}" r="4"/>' for x, y in placed)
    if series.style == "steps":
        # Each level holds up to its cumulative count.
        steps = "".join(f"V{y}H{x}" for x, y in placed)
        return f'<path d="M{_LEFT} {placed[0][1]}{steps}V{_BOTTOM}"/>'
    return f'<path d="M{"L".join(f"{x} {y}" for x, y in placed)}"/>'


def _tick(value: float) -> str:
    power = round(math.log10(value)) if value > 0 else 0
    return powers_of_ten(
        f"1e{power}" if power > 3 and value == 10.0**power else format_number(value, 3)
    )


def _text(text: str, x: float, y: float, anchor: str = "middle") -> str:
    anchored = f' class="{anchor}"' * (anchor != "middle")
    return f'<text x="{x}" y="{y}"{anchored}>{escape(text)}</text>'


def _log_ticks(low: float, high: float) -> list[float]:
    """1, 2, 5 over a few decades; else whole decades."""
    low, high = (low / 1.5, high * 1.5) if high < low * 1.01 else (low * 1.0001, high / 1.0001)
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    ticks = [digit * 10.0**power for power in range(first, last + 1) for digit in (1, 2, 5)]
    start, end = max(t for t in ticks if t <= low), min(t for t in ticks if t >= high)
    if len(ticks := [tick for tick in ticks if start <= tick <= end]) <= _MOST_TICKS + 1:
        return ticks
    stride = math.ceil((last - first) / _MOST_TICKS)
    return [10.0**power for power in range(first, last + stride, stride)]


def _even_ticks(low: float, high: float) -> list[float]:
    """From zero, in steps of 1, 2 or 5 times a power of ten."""
    low, high = min(low, 0), max(high, 0)
    rough = max(high - low, 1e-100) / 6 if high > low else 1
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power >= rough)
    first = math.floor(low / step)
    return [count * step for count in range(first, max(math.ceil(high / step), first + 1) + 1)]
