"""The nominal stress of each case of a model, from which a joint's other sites are checked."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from weldcheck.design.files.object_reader import ObjectReader, is_free
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Cycles, joined


def read_references(local: ObjectReader) -> dict[str, float]:
    """By case, where ``reference`` is an object."""
    if not isinstance(local.values.get("reference"), Mapping):
        return {}
    reader, found = local.child("reference") or local, {}
    reader.allow_only(reader.values)
    for case in reader.values:
        stress = None if is_free(str(case)) else reader.quantity(case, "stress")
        if stress is not None and abs(stress) > HIGHEST_STRESS:
            reader.refuse(case, f"{case}: it is too large to be meant", "Check its unit.")
        elif stress is not None:
            found[str(case)] = stress
    return found


def with_nominal_stress(
    loading: Loading, references: Mapping[str, float], life_factor: float
) -> Loading:
    """A loading of combined cases, with cycles of nominal stress if each case has a reference."""
    if not references.keys() >= set(loading.cases):
        return loading

    @lru_cache(maxsize=4)
    def recount(factor: float) -> Cycles:
        return joined([each.nominal(references, factor) for each in loading.combinations])

    again = None if all(each.closed for each in loading.combinations) else recount
    return replace(loading, cycles=recount(life_factor), has_stress=True, recount=again)
