"""A solved cross-section as SVG, to scale: its mesh, its stresses and its critical point.

``section_svg`` needs no style sheet and no script, so any page can show it.
"""

import math
from typing import NamedTuple

import numpy as np
from markupsafe import escape
from numpy.typing import NDArray

from weldcheck.assessment.results import Check
from weldcheck.mechanics.section.pictures import SectionPicture
from weldcheck.units.numbers import format_number

_WIDTH, _PANEL, _GAP, _FOOT, _BAND = 900, 270, 12, 42, 40
# Whole numbers of tenths of a pixel keep the paths short.
_FINE = 10
_INK, _MARK = "#1b232d", "#000"
# From no stress to the highest. They darken steadily, so they read in grey too.
_TENSION = ("#f7f6ee", "#fdf0b8", "#fedb85", "#fdb863", "#f98f45", "#ee6130", "#cf3226", "#96101f")
_COMPRESSION = (
    "#f7f6ee",
    "#dcebf4",
    "#bcdaec",
    "#94c4df",
    "#69a9d3",
    "#428bc2",
    "#2468ac",
    "#0b4283",
)


class _Window(NamedTuple):
    """A panel from ``left``, with ``middle`` at its centre and ``scale`` pixels to the mm."""

    left: float
    width: float
    middle: complex
    scale: float

    def pixels(self, points: NDArray[np.complex128]) -> NDArray[np.complex128]:
        return np.asarray(
            (points - self.middle).conj() * self.scale + complex(self.width, _PANEL) / 2
        )


def section_figure(check: Check) -> str | None:
    """The content of a ``<figure>``, for a check that rests on the built-in model."""
    if check.section is None:
        return None
    caption = (
        f"The cross-section and the {check.site}, to scale: {check.section.caption}. Colours give "
        "the larger principal stress of each element over the nominal stress. The ring marks the "
        "critical point."
    )
    return f'{section_svg(check.section)}<figcaption class="aside">{escape(caption)}</figcaption>'


def section_svg(picture: SectionPicture) -> str:
    """The whole joint on the left, and on the right the surroundings of the critical point."""
    nodes, wide = picture.nodes, _WIDTH - _PANEL - _GAP
    low, high = (complex(end(nodes.real), end(nodes.imag)) for end in (np.min, np.max))
    span = high - low
    # A long joint is cut off at the left, so that its weld can still be seen.
    scale = 0.96 * min(wide / min(span.real, 16 * span.imag), _PANEL / span.imag)
    shown = min(wide / scale, span.real)
    centre = min(max(picture.point.real, low.real + shown / 2), high.real - shown / 2)
    whole = _Window(0, wide, complex(centre, (low.imag + high.imag) / 2), scale)
    close = _Window(wide + _GAP, _PANEL, picture.point, _PANEL / picture.reach)
    step = _round_step(_peak(picture) / len(_TENSION))
    bands = np.minimum(np.abs(picture.stresses) // step, len(_TENSION) - 1).astype(int)
    colours = np.where(picture.stresses < 0, np.take(_COMPRESSION, bands), np.take(_TENSION, bands))
    return (
        f'<svg class="section" viewBox="0 0 {_WIDTH} {_PANEL + _FOOT}" role="img" fill="{_INK}" '
        'font-size="12" aria-label="The mesh and the stresses of the cross-section">'
        f"{_panel(picture, colours, whole, close)}{_panel(picture, colours, close)}"
        f"{_legend(step, set(colours.tolist()))}</svg>"
    )


def _peak(picture: SectionPicture) -> float:
    """Near the point. At a sharp tip it has no bound, so what is too small to see is left out."""
    first, second = picture.nodes[picture.elements[:, :2]].T
    near = np.abs(first - picture.point) < picture.reach
    return float(
        np.abs(picture.stresses[near & (np.abs(second - first) > picture.reach / 100)]).max()
    )


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * n for n in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if decade * n >= least)


def _panel(
    picture: SectionPicture,
    colours: NDArray[np.str_],
    window: _Window,
    inset: _Window | None = None,
) -> str:
    pixels = window.pixels(picture.nodes)
    corners = pixels[picture.elements[:, :3]]
    size = np.abs(corners[:, 1] - corners[:, 0])
    seen = _in_view(corners, window) & (size > 0.5)
    parts = []
    for colour in np.unique(colours[seen]).tolist():
        # Lines round small elements would hide their colour.
        for chosen, line in ((size < 4, colour), (size >= 4, "#0003")):
            if path := _path(corners[seen & chosen & (colours == colour)], "z"):
                parts.append(f'<path d="{path}" fill="{colour}" stroke="{line}"/>')
    edges = pixels[picture.edges]
    outline = _path(edges[_in_view(edges, window)], "")
    point = window.pixels(np.array([picture.point])).item()
    if inset is None:
        mark = f'<circle cx="{point.real:.1f}" cy="{point.imag:.1f}" r="6"/>'
    else:
        side = _PANEL / inset.scale * window.scale
        box = f'x="{point.real - side / 2:.1f}" y="{point.imag - side / 2:.1f}"'
        mark = f'<rect {box} width="{side:.1f}" height="{side:.1f}"/>'
    frame = f'width="{window.width}" height="{_PANEL}"'
    return (
        f'<svg x="{window.left}" {frame}><g transform="scale({1 / _FINE})" stroke-width="5" '
        f'stroke-linejoin="round">{"".join(parts)}'
        f'<path d="{outline}" fill="none" stroke="{_INK}" stroke-width="10"/></g>'
        f'<g fill="none" stroke="{_MARK}" stroke-width="1.5">{mark}</g>'
        f'<rect {frame} fill="none" stroke="#d3d9e0"/></svg>{_scale_bar(window)}'
    )


def _in_view(shapes: NDArray[np.complex128], window: _Window) -> NDArray[np.bool_]:
    across = (shapes.real.max(axis=1) > 0) & (shapes.real.min(axis=1) < window.width)
    return np.asarray(across & (shapes.imag.max(axis=1) > 0) & (shapes.imag.min(axis=1) < _PANEL))


def _path(shapes: NDArray[np.complex128], end: str) -> str:
    """Each shape has three points."""
    steps = np.diff(np.round(shapes * _FINE), axis=1, prepend=0)
    rows = np.stack([steps.real, steps.imag], axis=2).astype(int).reshape(-1, 6).tolist()
    return "".join("M{} {}l{} {} {} {}".format(*row) + end for row in rows).replace(" -", "-")


def _scale_bar(window: _Window) -> str:
    length = _round_step(50 / window.scale)
    bar, y = length * window.scale, _PANEL + 18
    return (
        f'<path d="M{window.left + 1} {y - 6}v6h{bar:.1f}v-6" fill="none" stroke="{_INK}"/>'
        f'<text x="{window.left + bar + 7:.0f}" y="{y + 1}">{format_number(length)} mm</text>'
    )


def _legend(step: float, used: set[str]) -> str:
    """Only the bands that occur, with the edges between them."""
    bands = [*_COMPRESSION[::-1], *_TENSION]
    occurring = [n for n, colour in enumerate(bands) if colour in used]
    first, last, y = min(occurring), max(occurring), _PANEL + 10
    side = min(_BAND, 460 // (last - first + 1))
    left = _WIDTH - _PANEL - _GAP - side * (last - first + 1) - 14
    parts = []
    for place, n in enumerate(range(first, last + 2)):
        x = left + side * place
        if n <= last:
            parts.append(f'<rect x="{x}" y="{y}" width="{side}" height="12" fill="{bands[n]}"/>')
        if 0 < n < len(bands) and (side == _BAND or n % 2 == 0):
            label = format_number((n - len(_TENSION)) * step)
            parts.append(f'<text x="{x}" y="{y + 26}" text-anchor="middle">{label}</text>')
    return "".join(parts)
