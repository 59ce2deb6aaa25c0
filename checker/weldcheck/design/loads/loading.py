"""A joint's ``loading``, in each of its forms, as counted cycles over the design life."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from weldcheck.design.files.named_files import ReadOnce
from weldcheck.design.files.object_reader import ObjectReader, is_free
from weldcheck.design.loads.blocks import (
    BLOCK_KEYS,
    MOST_CYCLES,
    STRESS_KEYS,
    highest,
    read_block,
    read_ratio,
    together,
)
from weldcheck.design.loads.histories import read_history
from weldcheck.design.loads.spectra import read_spectrum
from weldcheck.findings import Finding, did_you_mean, quoted
from weldcheck.mechanics.cycles import Cycles, joined
from weldcheck.mechanics.rainflow import Counted, whole_passes
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import parse_quantity

FACT_KEYS = ("proportional", "load_type", "fluctuating_mean")
_REPEAT_KEYS = ("repeats", "period")
_CONSTANT_KEYS = frozenset({*BLOCK_KEYS, *FACT_KEYS, *_REPEAT_KEYS, "lambda", "scale"})
_SPECTRUM_KEYS = frozenset({*FACT_KEYS, *_REPEAT_KEYS, "spectrum", "stress_ratio", "scale"})
_HISTORY_KEYS = frozenset({*FACT_KEYS, *_REPEAT_KEYS, "history", "scale"})
_USE_KEYS = frozenset({*FACT_KEYS, "use", "scale"})
LOADING_KEYS = _CONSTANT_KEYS | _SPECTRUM_KEYS | _HISTORY_KEYS | _USE_KEYS
_ONE_FORM = dict.fromkeys(LOADING_KEYS, "It does not go with this form of loading; remove it.")
_NORMAL_STRESS_KEYS = ("stress_range", "stress_amplitude", "stress_min", "stress_max")
MEAN_KEYS = ("stress_ratio", "stress_mean", "stress_min", "stress_max")
_FORM_KEYS = (*_NORMAL_STRESS_KEYS, "spectrum", "history", "use")
# Keys that say one thing in different ways: where a loading has one, no other is supplied.
_RIVALS = (_FORM_KEYS, MEAN_KEYS, _REPEAT_KEYS, ("cycles", "lambda"))
_LOAD_KEYS = frozenset({*_FORM_KEYS, "shear_range"})


@dataclass(frozen=True, slots=True)
class Loading:
    """``facts`` are those of the vocabulary that a loading states.

    Without ``has_stress`` the design gave only cycles, and the range is 1. ``years`` is the time
    that the cycles stand for. ``needs`` names facts without which they are not known.
    ``shear_ratio`` is as in ``Blocks``.
    """

    cycles: Cycles
    variable: bool
    facts: Mapping[str, Any]
    has_stress: bool = True
    years: float | None = None
    needs: tuple[str, ...] = ()
    shear_ratio: float | None = None


class Service(NamedTuple):
    """The facts of a joint that its cycles depend on."""

    design_life: float | None = None
    life_factor: float = 1.0


class LoadingReader:
    """Reads the loadings of one design; ``shared`` is its ``loadings`` object.

    ``supplied`` holds keys from outside the file, which fill what each load case lacks.
    """

    def __init__(
        self,
        shared: ObjectReader | None,
        supplied: ObjectReader | None = None,
        files: ReadOnce | None = None,
    ) -> None:
        self._shared, self._supplied, self._files = shared, supplied, files or ReadOnce()
        self._read: dict[tuple[str, Service], tuple[Loading | None, list[Finding]]] = {}

    def read(self, owner: ObjectReader, key: str, service: Service) -> Loading | None:
        """The loading under a key: one load case, or a list whose damage is summed."""
        before = len(owner.faults)
        if isinstance(owner.values[key], list | tuple):
            readers = owner.children(key)
            if not owner.values[key]:
                owner.refuse(key, f"{key}: the list is empty", "Give at least one load case.")
        else:
            readers = [reader] if (reader := owner.child(key)) else []
        cases = [self._case(reader, service) for reader in readers]
        if len(owner.faults) > before:
            return None
        loading = _summed([case for case in cases if case], owner, key)
        if "damage_equivalent_factor" not in loading.facts and not loading.cycles.summary.total:
            owner.refuse(key, f"{key}: there are no cycles", "Give the cycles of the design life.")
        if loading.shear_ratio is not None and not np.isnan(loading.cycles.means).any():
            ratio = max(loading.shear_ratio, float(loading.cycles.ratios.max()))
            return replace(loading, facts={**loading.facts, "stress_ratio": ratio})
        return loading

    def check_unused(self, loadings: Iterable[object]) -> None:
        """Report the faults of the shared loadings that none of these, as written, uses."""
        if self._shared is None:
            return
        used = set(_names_used(loadings))
        for name in self._shared.values:
            if name in self._shared and name not in used and not is_free(str(name)):
                self._shared.faults += self._read_shared(self._shared, name, Service())[1]

    def _case(self, reader: ObjectReader, service: Service) -> Loading | None:
        if self._supplied is not None:
            reader = filled_case(reader, self._supplied)
        reader.allow_only(_keys_of_form(reader), _ONE_FORM)
        if "use" in reader:
            loading = self._used(reader, service)
        elif "history" in reader:
            counted = read_history(reader, self._files, self._supplied)
            loading = _history(counted, reader, service)
        else:
            once = _spectrum(reader, self._files) if "spectrum" in reader else _constant(reader)
            loading = once and _repeated(once, reader, service.design_life)
        facts = {k: reader.read(k, vocabulary()[k].parse) for k in FACT_KEYS if k in reader}
        scale = reader.quantity("scale", "number")
        if scale is not None and not 1e-9 < abs(scale) < 1e9:
            reader.refuse("scale", f"scale: {scale:g} cannot be meant", "Check the number.")
        elif scale is not None and loading and not loading.has_stress:
            reader.refuse("scale", "scale: there is no stress to scale", "Remove it.")
        elif loading and (facts or scale):
            cycles = loading.cycles.scaled(scale or 1)
            return replace(loading, cycles=cycles, facts={**loading.facts, **facts})
        return loading

    def _used(self, reader: ObjectReader, service: Service) -> Loading | None:
        name, shared = reader.values["use"], self._shared
        if shared is None or not isinstance(name, str) or name not in shared:
            known = list(shared.values) if shared else []
            mend = did_you_mean(str(name), known) or 'Define it under the design\'s "loadings".'
            if reader.keys[:1] == ("loadings",):
                mend = "A shared loading cannot use another; write it out."
            reader.refuse("use", f"use: there is no loading {quoted(name)}", mend)
            return None
        loading, faults = self._read_shared(shared, name, service)
        reader.faults += faults
        return loading

    def _read_shared(
        self, shared: ObjectReader, name: str, service: Service
    ) -> tuple[Loading | None, list[Finding]]:
        if (name, service) not in self._read:
            faults: list[Finding] = []
            loading = LoadingReader(None, self._supplied, self._files).read(
                shared.reporting_to(faults), name, service
            )
            self._read[name, service] = loading, faults
        return self._read[name, service]


def _names_used(loadings: Iterable[object]) -> Iterator[str]:
    for loading in loadings:
        for case in loading if isinstance(loading, list | tuple) else (loading,):
            if isinstance(case, Mapping) and isinstance(name := case.get("use"), str):
                yield name


def _keys_of_form(reader: ObjectReader) -> frozenset[str]:
    if "use" in reader:
        return _USE_KEYS
    if "history" in reader:
        return _HISTORY_KEYS
    return _SPECTRUM_KEYS if "spectrum" in reader else _CONSTANT_KEYS


def filled_case(reader: ObjectReader, supplied: ObjectReader) -> ObjectReader:
    """A load case with those supplied keys that go with its form and contradict nothing."""
    barred = {key for rivals in _RIVALS if any(k in reader for k in rivals) for key in rivals}
    # A shared loading is filled where it is defined, but is scaled once, where it is used.
    if "use" in reader:
        barred |= LOADING_KEYS - {"scale"}
    elif reader.keys[:1] == ("loadings",):
        barred.add("scale")
    if "lambda" in reader and "cycles" not in reader:
        barred.update(_REPEAT_KEYS)
    if "history" not in reader and not _names_samples(supplied.values.get("history")):
        barred.add("history")
    offered = [key for key in supplied.values if key not in barred]
    form = _keys_of_form(reader.filled(supplied, offered))
    # A shear range that does not go with the form is refused later, never dropped.
    return reader.filled(supplied, [key for key in offered if key in form or key == "shear_range"])


def _names_samples(history: object) -> bool:
    return not (isinstance(history, Mapping) and history.keys() <= {"column", "unit"})


def states_a_load(loading: Mapping[str, Any]) -> bool:
    """Whether these keys give a load, and do not just qualify one that is given elsewhere."""
    return any(key in _LOAD_KEYS and _names_samples(value) for key, value in loading.items())


def _constant(reader: ObjectReader) -> Loading:
    factor = reader.read("lambda", _product)
    # With lambda factors the cycles are those at which the class is defined.
    block = read_block(reader, 0.0 if "lambda" in reader else None, unit_range=True)
    facts = {} if factor is None else {"damage_equivalent_factor": factor}
    if factor is not None and "cycles" not in reader:
        for key in filter(reader.__contains__, _REPEAT_KEYS):
            message = (
                f"{key}: there are no cycles to repeat, since lambda stands for the whole life"
            )
            reader.refuse(key, message, "Remove it, or give cycles.")
    cycles, shear_ratio = together([block])
    has_stress = any(key in reader for key in STRESS_KEYS)
    return Loading(cycles, False, facts, has_stress, shear_ratio=shear_ratio)


def _product(written: object) -> float:
    factors = written if isinstance(written, list) else [written]
    numbers = [parse_quantity(factor, "number") for factor in factors]
    if not numbers or not all(0 < number <= 100 for number in numbers) or len(numbers) > 20:
        raise QuantityError("each factor must be above zero, and at most 100", "Check them.")
    return math.prod(numbers)


def _spectrum(reader: ObjectReader, files: ReadOnce) -> Loading | None:
    blocks, ratio = read_spectrum(reader, files), read_ratio(reader)
    if blocks is None:
        return None
    cycles, shear_ratio = blocks if ratio is None else blocks.with_ratio(ratio)
    return Loading(cycles, True, {}, shear_ratio=shear_ratio)


def _history(counted: Counted | None, reader: ObjectReader, service: Service) -> Loading | None:
    repeats, period = _repeats(reader, service.design_life)
    if counted is None:
        return None
    passes = whole_passes(repeats or 1)
    years = passes * period if period and repeats else None
    needs = ("design_life",) if period and not repeats else ()
    # The life factor multiplies the counts later, but further passes also close more cycles.
    factor = service.life_factor
    cycles = counted.laid_end_to_end(whole_passes(passes * factor)).repeated(1 / factor)
    return Loading(cycles, True, {}, years=years, needs=needs)


def _repeated(loading: Loading, reader: ObjectReader, design_life: float | None) -> Loading:
    repeats, period = _repeats(reader, design_life)
    if repeats is None:
        return replace(loading, needs=("design_life",)) if period else loading
    years = design_life if period else None
    return replace(loading, cycles=loading.cycles.repeated(repeats), years=years)


def _repeats(reader: ObjectReader, design_life: float | None) -> tuple[float | None, float | None]:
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


def _summed(cases: list[Loading], owner: ObjectReader, key: str) -> Loading:
    if len(cases) == 1:
        return cases[0]
    if any(not case.has_stress or "damage_equivalent_factor" in case.facts for case in cases):
        message = f"{key}: each of several load cases needs its own stresses and cycles"
        owner.refuse(key, message, "Give both, and no lambda.")
    # A fact on which the cases differ is left open, so that the worse value decides.
    facts = {n: v for n, v in cases[0].facts.items() if all(c.facts.get(n) == v for c in cases)}
    if any(case.facts.get("fluctuating_mean") for case in cases):
        facts["fluctuating_mean"] = True
    years, ratio = highest(c.years for c in cases), highest(c.shear_ratio for c in cases)
    needs = tuple({name: None for case in cases for name in case.needs})
    return Loading(joined([case.cycles for case in cases]), True, facts, True, years, needs, ratio)
