"""Figures of fits, in words."""

from collections.abc import Sequence

from weldcheck.experiments.results import ScatterIndex


def percent(probability: float) -> str:
    return f"{100 * probability:.6g} %"


def band_text(band: Sequence[float]) -> str:
    return f"{100 * band[0]:.6g}-{percent(band[1])}"


def scatter_basis(scatter: ScatterIndex) -> str:
    """What an index means nothing without."""
    return f"{band_text(scatter.band)}, by {scatter.basis}"


def figure(value: float | None, decimals: int = 2) -> str:
    return "-" if value is None else f"{value:.{decimals}f}"
