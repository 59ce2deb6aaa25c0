"""Reading a joint's ``loading``: its load cases, each in one of the forms."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from weldcheck.design.files.named_files import ReadOnce
from weldcheck.design.files.object_reader import ObjectReader, is_free
from weldcheck.design.loads.blocks import FORCE_KINDS, NORMAL_FORCES, SHEAR_FORCES
from weldcheck.design.loads.forms import FORMS, equivalent, weibull
from weldcheck.design.loads.loading import LoadForm, Loading, LoadingStep, Section, Service, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS
from weldcheck.design.loads.sums import summed
from weldcheck.findings import Finding, did_you_mean, quoted
from weldcheck.rulebook.format.vocabulary import vocabulary

FACT_KEYS = ("proportional", "load_type", "fluctuating_mean")
_OF_EVERY_FORM = frozenset({*FACT_KEYS, "scale"})
LOADING_KEYS = _OF_EVERY_FORM.union(["use"], *(form.keys for form in FORMS))
_ONE_FORM = dict.fromkeys(LOADING_KEYS, "It does not go with this form of loading; remove it.")
_NORMAL_STRESS_KEYS = (
    "stress_range",
    "stress_amplitude",
    "stress_min",
    "stress_max",
    *NORMAL_FORCES,
)
_SHEAR_KEYS = ("shear_range", *SHEAR_FORCES)
MEAN_KEYS = ("stress_ratio", "stress_mean", "stress_min", "stress_max")
# The marks of a form that takes a block only qualify it.
_OWN_LOADS = [mark for form in FORMS if "stress_range" not in form.keys for mark in form.marks]
_FORM_KEYS = (*_NORMAL_STRESS_KEYS, *_OWN_LOADS, "use")
# Keys that say one thing in different ways: where a loading has one, no other is supplied.
_RIVALS = (
    _FORM_KEYS,
    MEAN_KEYS,
    REPEAT_KEYS,
    _SHEAR_KEYS,
    ("dynamic_factor", "determinant_length"),
)
# Ways to say how often the load comes: where a loading takes one, no key of another is supplied.
_COUNTS = (("cycles", *weibull.KINDS), *equivalent.WAYS)
_LOAD_KEYS = frozenset({*_FORM_KEYS, *_SHEAR_KEYS, *FORCE_KINDS})


QUALIFIER_KINDS = {
    **weibull.KINDS,
    **dict.fromkeys(equivalent.STATED, "number"),
    **{key: vocabulary()[key].kind for keys in equivalent.WORKED_OUT.values() for key in keys},
    "dynamic_factor": "number",
}
"""The keys that say how often, or how hard, a block's load comes; each with its kind."""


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
        loading = summed([case for case in cases if case], owner, key)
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
        dynamic = reader.read("dynamic_factor", vocabulary()["dynamic_factor"].parse)
        if loading and dynamic:
            loading = _with_dynamic_factor(loading, dynamic)
        scale = reader.quantity("scale", "number")
        if loading and "scale" in reader:
            loading = replace(loading, unless_scaled=())
        elif loading and reader.keys[:1] != ("loadings",):
            reader.faults += loading.unless_scaled
        if scale is not None and not 1e-9 < abs(scale) < 1e9:
            reader.refuse("scale", f"scale: {scale:g} cannot be meant", "Check the number.")
        elif scale is not None and loading and not (loading.has_stress or loading.cases):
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
        # Most loadings are the same on any section, and are then read once for all.
        loading, faults = self._read_shared(shared, name, service._replace(section=Section()))
        if loading and loading.lacks_section:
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


def _with_dynamic_factor(loading: Loading, factor: float) -> Loading:
    """It raises the real stresses. The rule set's tables are told, so that they add none."""
    told = (e._replace(facts={**e.facts, "dynamic_factor": factor}) for e in loading.equivalents)
    line = LoadingStep("Dynamic factor", f"every stress and load × {factor:g}")
    return replace(
        loading.scaled(factor), working=(*loading.working, line), equivalents=tuple(told)
    )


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
    if taken := [way for way in _COUNTS if any(key in reader for key in way)]:
        barred.update(key for way in _COUNTS if way not in taken for key in way)
        barred.update(REPEAT_KEYS if _COUNTS[0] not in taken else ())
    for key in ("history", "shear_history"):
        if key not in reader and not _names_samples(supplied.values.get(key)):
            barred.add(key)
    if "wheel_load" not in reader and "wheel_load" not in supplied:
        barred.add("wheel_count")
    offered = [key for key in supplied.values if key not in barred]
    form = _keys_of_form(reader.filled(supplied, offered))
    # A shear range that does not go with the form is refused later, never dropped.
    return reader.filled(supplied, [key for key in offered if key in form or key in _SHEAR_KEYS])


def _names_samples(history: object) -> bool:
    return not (isinstance(history, Mapping) and history.keys() <= {"column", "unit"})


def states_a_load(loading: Mapping[str, Any]) -> bool:
    """Whether these keys give a load, and do not just qualify one that is given elsewhere."""
    return any(key in _LOAD_KEYS and _names_samples(value) for key, value in loading.items())
