"""A history of normal stress, of shear, or one of each, counted by rainflow."""

from functools import lru_cache
from typing import TYPE_CHECKING

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.loading import LoadForm, Loading, LoadingStep, Repeats, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, read_repeats
from weldcheck.mechanics.cycles import Cycles, paired_by_rank

if TYPE_CHECKING:
    from weldcheck.design.loads.histories import History

_KEYS = ("history", "shear_history")


def _read(reader: ObjectReader, sources: Sources) -> Loading | None:
    from weldcheck.design.loads.histories import read_history
    from weldcheck.mechanics.rainflow import whole_passes

    read = {key: read_history(reader, key, sources) for key in _KEYS if key in reader}
    repeats, period = read_repeats(reader, sources.service.design_life)
    histories = {key: history for key, history in read.items() if history}
    if len(histories) < len(read):
        return None
    passes, (normal, shear) = whole_passes(repeats or 1), map(histories.get, _KEYS)

    # The life factor multiplies the counts later, but further passes also close more cycles.
    @lru_cache(maxsize=4)
    def recount(factor: float) -> Cycles:
        cycles, *shears = (h.cycles(whole_passes(passes * factor)) for h in histories.values())
        if shear:
            cycles = paired_by_rank(cycles if normal else None, shears[0] if normal else cycles)
        return cycles.repeated(1 / factor)

    needs = [history.needs for history in histories.values() if history.needs]
    return Loading(
        recount(sources.service.life_factor),
        True,
        # The cycles keep no mean of the shear, so only this can tell of a bolt that slips.
        {"load_reversal": True} if shear and shear.reverses else {},
        years=passes * period if period and repeats else None,
        needs=(*needs, *(["design_life"] if period and not repeats else [])),
        working=_working(histories, passes),
        recount=recount,
        unless_scaled=tuple(f for history in histories.values() for f in history.unless_scaled),
        repeats=Repeats(repeats, period) if repeats and period else None,
    )


def _working(histories: "dict[str, History]", passes: int) -> tuple[LoadingStep, ...]:
    steps = []
    for key, history in histories.items():
        closed, left_open = len(history.counted.closed.ranges), len(history.counted.residue) - 1
        one_pass = f"closed cycles: {closed}, half cycles left open: {left_open}"
        steps += [
            LoadingStep(key.replace("_", " ").capitalize(), history.source),
            *history.working,
            LoadingStep("Rainflow count of one pass (ASTM E1049, no bins, no filter)", one_pass),
        ]
    if passes > 1:
        seams = f"{passes}, laid end to end, so that open ranges close between them"
        steps.append(LoadingStep("Passes of the history", seams))
    if len(histories) > 1:
        paired = "the largest ranges of each act together, then the next largest, and so on"
        steps.append(LoadingStep("Normal stress and shear", paired))
    return tuple(steps)


FORM = LoadForm(_KEYS, frozenset({*REPEAT_KEYS, "dynamic_factor", *_KEYS}), _read)
