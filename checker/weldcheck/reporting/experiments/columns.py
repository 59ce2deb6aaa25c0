"""Figures in columns, for a terminal."""

from collections.abc import Iterator, Sequence

from weldcheck.experiments.results import ScatterIndex
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.styled_text import Line, fitted


def percent(probability: float) -> str:
    return f"{100 * probability:.6g} %"


def band_text(band: Sequence[float]) -> str:
    return f"{100 * band[0]:.6g}-{percent(band[1])}"


def scatter_basis(scatter: ScatterIndex) -> str:
    """What an index means nothing without."""
    return f"{band_text(scatter.band)}, by {scatter.basis}"


def figure(value: float | None, decimals: int = 2) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"


def columns(titles: Sequence[str], rows: Sequence[Sequence[str]], texts: int = 1) -> Iterator[Line]:
    """The first ``texts`` columns stand to the left, and the rest to the right."""
    cells = [[printable(cell) for cell in row] for row in (titles, *rows)]
    widths = [max(map(fitted, column)) for column in zip(*cells, strict=True)]
    for number, row in enumerate(cells):
        gaps = [" " * (width - fitted(cell)) for cell, width in zip(row, widths, strict=True)]
        padded = [c + gaps[i] if i < texts else gaps[i] + c for i, c in enumerate(row)]
        yield [("  " + "  ".join(padded), "" if number else "dim")]
