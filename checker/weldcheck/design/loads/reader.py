"""Reading a joint's ``loading``: its load cases, each in one of the forms."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from weldcheck.design.files.named_files import ReadOnce
from weldcheck.design.files.object_reader import ObjectReader, is_free
from weldcheck.design.loads.blocks import (
    highest,
)
from weldcheck.design.loads.forms import FORMS
from weldcheck.design.loads.loading import LoadForm, Loading, Service, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS
from weldcheck.findings import Finding, did_you_mean, quoted
from weldcheck.mechanics.cycles import Cycles, joined
from weldcheck.rulebook.format.vocabulary import vocabulary

FACT_KEYS = ("proportional", "load_type", "fluctuating_mean")
_OF_EVERY_FORM = frozenset({*FACT_KEYS, "scale"})
LOADING_KEYS = _OF_EVERY_FORM.union(["use"], *(form.keys for form in FORMS))
_ONE_FORM = dict.fromkeys(LOADING_KEYS, "It does not go with this form of loading; remove it.")
_NORMAL_STRESS_KEYS = ("stress_range", "stress_amplitude", "stress_min", "stress_max")
MEAN_KEYS = ("stress_ratio", "stress_mean", "stress_min", "stress_max")
_FORM_KEYS = (*_NORMAL_STRESS_KEYS, *(mark for form in FORMS for mark in form.marks), "use")
# Keys that say one thing in different ways: where a loading has one, no other is supplied.
_RIVALS = (_FORM_KEYS, MEAN_KEYS, REPEAT_KEYS, ("cycles", "lambda"))
_LOAD_KEYS = frozenset({*_FORM_KEYS, "shear_range"})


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
        else:
            loading = _form_of(reader).read(reader, Sources(service, self._files, self._supplied))
        facts = {k: reader.read(k, vocabulary()[k].parse) for k in FACT_KEYS if k in reader}
        scale = reader.quantity("scale", "number")
        if loading and "scale" in reader:
            loading = replace(loading, unless_scaled=())
        elif loading and reader.keys[:1] != ("loadings",):
            reader.faults += loading.unless_scaled
        if scale is not None and not 1e-9 < abs(scale) < 1e9:
            reader.refuse("scale", f"scale: {scale:g} cannot be meant", "Check the number.")
        elif scale is not None and loading and not loading.has_stress:
            reader.refuse("scale", "scale: there is no stress to scale", "Remove it.")
        elif loading and (facts or scale):
            parts = ((loading, scale or 1),)
            return replace(
                loading.scaled(scale or 1), facts={**loading.facts, **facts}, parts=parts
            )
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
            loading = loading and replace(loading, shared=(name, shared.values[name]))
            self._read[name, service] = loading, faults
        return self._read[name, service]


def _names_used(loadings: Iterable[object]) -> Iterator[str]:
    for loading in loadings:
        for case in loading if isinstance(loading, list | tuple) else (loading,):
            if isinstance(case, Mapping) and isinstance(name := case.get("use"), str):
                yield name


def _form_of(reader: ObjectReader) -> LoadForm:
    return next((form for form in FORMS if any(map(reader.__contains__, form.marks))), FORMS[-1])


def _keys_of_form(reader: ObjectReader) -> frozenset[str]:
    return _OF_EVERY_FORM.union(["use"] if "use" in reader else _form_of(reader).keys)


def filled_case(reader: ObjectReader, supplied: ObjectReader) -> ObjectReader:
    """A load case with those supplied keys that go with its form and contradict nothing."""
    barred = {key for rivals in _RIVALS if any(k in reader for k in rivals) for key in rivals}
    # A shared loading is filled where it is defined, but is scaled once, where it is used.
    if "use" in reader:
        barred |= LOADING_KEYS - {"scale"}
    elif reader.keys[:1] == ("loadings",):
        barred.add("scale")
    if "lambda" in reader and "cycles" not in reader:
        barred.update(REPEAT_KEYS)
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
    working = tuple(line for case in cases for line in case.working)

    def recount(life_factor: float) -> Cycles:
        return joined([case.cycles_for(life_factor) for case in cases])

    cycles, counted = joined([case.cycles for case in cases]), any(c.recount for c in cases)
    again = recount if counted else None
    doubts = tuple(fault for case in cases for fault in case.unless_scaled)
    parts = tuple((case, 1.0) for case in cases)
    return Loading(
        cycles, True, facts, True, years, needs, ratio, working, again, doubts, parts=parts
    )
