"""A history: samples of stress, counted by rainflow."""

from functools import lru_cache

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.histories import History, read_history
from weldcheck.design.loads.loading import LoadForm, Loading, LoadingStep, Repeats, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, read_repeats
from weldcheck.mechanics.cycles import Cycles
from weldcheck.mechanics.rainflow import whole_passes


def _read(reader: ObjectReader, sources: Sources) -> Loading | None:
    history = read_history(reader, sources.files, sources.supplied)
    repeats, period = read_repeats(reader, sources.service.design_life)
    if history is None:
        return None
    counted, passes = history.counted, whole_passes(repeats or 1)

    # The life factor multiplies the counts later, but further passes also close more cycles.
    @lru_cache(maxsize=4)
    def recount(factor: float) -> Cycles:
        return counted.laid_end_to_end(whole_passes(passes * factor)).repeated(1 / factor)

    years = passes * period if period and repeats else None
    needs = ("design_life",) if period and not repeats else ()
    cycles = recount(sources.service.life_factor)
    working = _working(history, passes)
    return Loading(
        cycles,
        True,
        {},
        True,
        years,
        needs,
        None,
        working,
        recount,
        history.unless_scaled,
        Repeats(repeats, period) if repeats and period else None,
    )


def _working(history: History, passes: int) -> tuple[LoadingStep, ...]:
    closed, left_open = len(history.counted.closed.ranges), len(history.counted.residue) - 1
    one_pass = f"closed cycles: {closed}, half cycles left open: {left_open}"
    steps = (
        LoadingStep("History", history.source),
        LoadingStep("Rainflow count of one pass (ASTM E1049, no bins, no filter)", one_pass),
    )
    if passes == 1:
        return steps
    seams = f"{passes}, laid end to end, so that open ranges close between them"
    return (*steps, LoadingStep("Passes of the history", seams))


FORM = LoadForm(("history",), frozenset({*REPEAT_KEYS, "history"}), _read)
