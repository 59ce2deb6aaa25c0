"""How often a load case comes in the design life."""

from dataclasses import replace

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import (
    MOST_CYCLES,
)
from weldcheck.design.loads.loading import Loading, Repeats

REPEAT_KEYS = ("repeats", "period")


def repeated(loading: Loading, reader: ObjectReader, design_life: float | None) -> Loading:
    repeats, period = read_repeats(reader, design_life)
    if repeats is None:
        return replace(loading, needs=(*loading.needs, "design_life")) if period else loading
    years = design_life if period else None
    cycles = loading.cycles.repeated(repeats)
    return replace(loading, cycles=cycles, years=years, repeats=Repeats(repeats, period))


def read_repeats(
    reader: ObjectReader, design_life: float | None
) -> tuple[float | None, float | None]:
    """How often the loading comes in the design life, if that is known, and its period."""
    repeats, period = reader.positive("repeats", "count"), reader.positive("period", "time")
    if repeats and period:
        reader.refuse("period", "both repeats and period are given", "Keep one.")
    if period:
        repeats = design_life / period if design_life else None
    if repeats is not None and not 1 / MOST_CYCLES <= repeats <= MOST_CYCLES:
        key = "period" if period else "repeats"
        reader.refuse(key, f"{key}: {repeats:.3g} repeats cannot be meant", "Check the number.")
        return None, None
    return repeats, period
