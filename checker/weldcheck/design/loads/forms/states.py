"""States: a closed sequence of a model's cases, or of sums of them."""

from collections.abc import Mapping

import numpy as np

from weldcheck.design.files.object_reader import ObjectReader, is_free
from weldcheck.design.loads.blocks import MOST_CYCLES
from weldcheck.design.loads.combinations import Combination
from weldcheck.design.loads.loading import LoadForm, Loading, LoadingStep, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, repeated
from weldcheck.findings import quoted
from weldcheck.mechanics.cycles import Cycles

LARGEST_FACTOR = 1e12

_EXAMPLE = 'Write at least two, as in [{}, {"tension": 0.6}]; {} is the unloaded state.'


def _read(reader: ObjectReader, sources: Sources) -> Loading | None:
    before, written = len(reader.faults), reader.values["states"]
    reader.require("cycles", "Say how often the sequence is gone through, such as 2e6.")
    rounds = reader.positive("cycles", "count", or_zero=True) or 0.0
    if rounds > MOST_CYCLES:
        reader.refuse("cycles", "cycles: the count is too large", "Check the number.")
    if not isinstance(written, list | tuple) or len(written) < 2:
        reader.refuse("states", "states: there is no list of states", _EXAMPLE)
        return None
    states = [_state(reader, index) for index in range(len(written))]
    cases = tuple({case: None for state in states for case in state})
    factors = np.array([[state.get(case, 0.0) for case in cases] for state in states])
    if len(reader.faults) == before and not np.ptp(factors, axis=0).any():
        reader.refuse("states", "states: they are all the same, so there is no range", _EXAMPLE)
    if len(reader.faults) > before:
        return None
    counted = "the range between two" if len(states) == 2 else f"a rainflow count of {len(states)}"
    line = LoadingStep("States", f"{counted}, after the signed stresses of each are summed")
    unit = Cycles(np.ones(1), np.full(1, np.nan), np.full(1, rounds))
    once = Loading(unit, len(states) > 2, {}, has_stress=False, working=(line,))
    loading = repeated(once, reader, sources.service.design_life)
    return loading.combining(Combination(cases, factors, loading.cycles.summary.total, True))


def _state(reader: ObjectReader, index: int) -> Mapping[str, float]:
    written = reader.values["states"][index]
    if isinstance(written, str):
        return {written: 1.0}
    if not isinstance(written, Mapping):
        reader.refuse("states", f"states: {quoted(written)} is not a state", _EXAMPLE)
        return {}
    state = ObjectReader(written, reader.origin, (*reader.keys, "states", index), reader.faults)
    state.allow_only(written)
    return {str(case): read_factor(state, case) for case in written if not is_free(str(case))}


def read_factor(reader: ObjectReader, case: str) -> float:
    reader.require(case, "Give the factor on this case, such as 0.6.")
    factor = reader.quantity(case, "number") or 0.0
    if abs(factor) > LARGEST_FACTOR:
        reader.refuse(case, f"{case}: the factor is too large to be meant", "Check the number.")
    return factor


FORM = LoadForm(("states",), frozenset({*REPEAT_KEYS, "states", "cycles"}), _read)
