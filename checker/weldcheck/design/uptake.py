"""Whether a joint takes a value from outside its design, told without reading any load."""

from collections.abc import Iterator, Mapping
from enum import Enum, auto
from typing import Any

from weldcheck.design.designs import Design
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.reader import MEAN_KEYS, filled_case, states_a_load
from weldcheck.design.outside_facts import KeyPath


class Uptake(Enum):
    TAKEN = auto()
    HAS_ITS_OWN = auto()
    UNFIT = auto()


def uptake(design: Design, row: ObjectReader, path: KeyPath) -> set[Uptake]:
    """For a key of the loading, that of each load case. Empty if there is nothing to fill."""
    defaults = design.top.values.get("defaults")
    stated = {**(defaults if isinstance(defaults, Mapping) else {}), **row.values}
    key, *within = path
    if key not in stated:
        loading = design.supplied.values[key] if key == "loading" else None
        only_qualifies = isinstance(loading, Mapping) and not states_a_load(loading)
        return set() if only_qualifies and "local" not in stated else {Uptake.TAKEN}
    if not within:
        given = design.supplied.values[key]
        keys = given if isinstance(given, Mapping) else ()
        parts = [each for name in keys for each in uptake(design, row, (key, name))]
        return {Uptake.HAS_ITS_OWN, *parts}
    if key != "loading":
        return {_of_object(stated[key], within[0])} - {Uptake.UNFIT}
    cases = list(_cases(design, stated[key], within[0]))
    found = {_of_case(design, case, *within) for case in cases}
    if within == ["stress_ratio"] and any(map(_may_have_means, cases)):
        found.add(Uptake.UNFIT)
    return found


def _may_have_means(case: Mapping[str, Any]) -> bool:
    """A spectrum's stress ratio is only for those of its blocks that give no mean."""
    spectrum = case.get("spectrum")
    return isinstance(spectrum, str) or any(k in b for b in _listed(spectrum) for k in MEAN_KEYS)


def _cases(design: Design, loading: Any, key: str) -> Iterator[Mapping[str, Any]]:
    shared = design.top.values.get("loadings")
    for case in _listed(loading):
        # A shared loading is scaled where it is used, and is otherwise filled where it is defined.
        if key != "scale" and isinstance(case.get("use"), str) and isinstance(shared, Mapping):
            yield from _listed(shared.get(case["use"]))
        else:
            yield case


def _listed(loading: Any) -> list[Mapping[str, Any]]:
    cases = loading if isinstance(loading, list | tuple) else [loading]
    return [case for case in cases if isinstance(case, Mapping)]


def _of_case(design: Design, case: Mapping[str, Any], key: str, *within: str) -> Uptake:
    if key in case:
        return _of_object(case[key], within[0]) if within else Uptake.HAS_ITS_OWN
    origin = design.supplied.origin
    supplied = ObjectReader(design.supplied.values["loading"], origin, (), [])
    filled = filled_case(ObjectReader(case, origin, (), []), supplied)
    return Uptake.TAKEN if key in filled.values else Uptake.UNFIT


def _of_object(written: object, key: str) -> Uptake:
    if not isinstance(written, Mapping):
        return Uptake.UNFIT
    return Uptake.HAS_ITS_OWN if key in written else Uptake.TAKEN
