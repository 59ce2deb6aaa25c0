"""A history: samples of stress, counted by rainflow."""

from functools import lru_cache

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.histories import read_history
from weldcheck.design.loads.loading import LoadForm, Loading, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, read_repeats
from weldcheck.mechanics.cycles import Cycles
from weldcheck.mechanics.rainflow import whole_passes


def _read(reader: ObjectReader, sources: Sources) -> Loading | None:
    counted = read_history(reader, sources.files, sources.supplied)
    repeats, period = read_repeats(reader, sources.service.design_life)
    if counted is None:
        return None
    passes = whole_passes(repeats or 1)

    # The life factor multiplies the counts later, but further passes also close more cycles.
    @lru_cache(maxsize=4)
    def recount(factor: float) -> Cycles:
        return counted.laid_end_to_end(whole_passes(passes * factor)).repeated(1 / factor)

    years = passes * period if period and repeats else None
    needs = ("design_life",) if period and not repeats else ()
    cycles = recount(sources.service.life_factor)
    return Loading(cycles, True, {}, years=years, needs=needs, recount=recount)


FORM = LoadForm(("history",), frozenset({*REPEAT_KEYS, "history"}), _read)
