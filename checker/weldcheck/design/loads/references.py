"""The nominal stress of each case of a model, from which a joint's other sites are checked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from weldcheck.design.files.object_reader import ObjectReader, is_free
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Cycles, joined

ONE_CASE = 'Give the nominal stress of a case, as in "reference": {"tension": "100 MPa"}.'


def read_references(local: ObjectReader, cases: Sequence[str]) -> dict[str, float]:
    """By case. Where only one of ``cases`` can be meant, it need not be named."""
    if "reference" not in local:
        return {}
    if not isinstance(local.values["reference"], Mapping):
        if len(cases) != 1:
            local.refuse("reference", "reference: it does not say which case it is for", ONE_CASE)
            return {}
        return {} if (stress := _stress(local, "reference")) is None else {cases[0]: stress}
    reader = local.child("reference") or local
    reader.allow_only(reader.values)
    found = {str(case): _stress(reader, case) for case in reader.values if not is_free(str(case))}
    return {case: stress for case, stress in found.items() if stress is not None}


def _stress(reader: ObjectReader, key: str) -> float | None:
    stress = reader.quantity(key, "stress")
    if stress and not 1 / HIGHEST_STRESS <= abs(stress) <= HIGHEST_STRESS:
        reader.refuse(key, f"{key}: its size cannot be meant", "Check it and its unit.")
        return None
    return stress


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
