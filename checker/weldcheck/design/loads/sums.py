"""Several load cases as one loading, whose damage is the sum of theirs."""

from dataclasses import replace

import numpy as np

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import highest
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Array, Cycles, joined


def summed(cases: list[Loading], owner: ObjectReader, key: str) -> Loading:
    if len(cases) == 1:
        return cases[0]
    _refuse_unlike(cases, owner, key)
    # A fact on which the cases differ is left open, so that the worse value decides.
    facts = {n: v for n, v in cases[0].facts.items() if all(c.facts.get(n) == v for c in cases)}
    for name in ("fluctuating_mean", "load_reversal", "damage_equivalent_factor"):
        if stated := [case.facts[name] for case in cases if case.facts.get(name)]:
            facts[name] = max(stated)
    years, ratio = highest(c.years for c in cases), highest(c.shear_ratio for c in cases)
    needs = tuple({name: None for case in cases for name in case.needs})
    working = tuple(line for case in cases for line in case.working)

    def recount(life_factor: float) -> Cycles:
        return joined([case.cycles_for(life_factor) for case in cases])

    cycles, counted = joined([case.cycles for case in cases]), any(c.recount for c in cases)
    again = recount if counted else None
    doubts = tuple(fault for case in cases for fault in case.unless_scaled)
    loading = Loading(
        cycles, True, facts, cases[0].has_stress, years, needs, ratio, working, again, doubts
    )
    loading = loading.combining(*(each for case in cases for each in case.combinations))
    equivalents = tuple(each for case in cases for each in case.equivalents)
    parts = tuple((case, 1.0) for case in cases)
    return replace(loading, parts=parts, equivalents=equivalents, wheel_loads=_wheel_loads(cases))


def _refuse_unlike(cases: list[Loading], owner: ObjectReader, key: str) -> None:
    if len({bool(case.combinations) for case in cases}) > 1:
        message = f"{key}: some load cases combine the cases of a model, and others do not"
        mend = 'Give each states or channels. For nominal stresses, give "local" a reference.'
        owner.refuse(key, message, mend)
    elif not all(case.has_stress or case.combinations for case in cases):
        message = f"{key}: each of several load cases needs its own stresses and cycles"
        owner.refuse(key, message, "Give both.")
    elif len({bool(case.equivalents) for case in cases}) > 1:
        message = f"{key}: some load cases have a damage-equivalent factor, and others real cycles"
        owner.refuse(key, message, "Give each case a lambda, or each its cycles.")
    elif any(c.wheel_loads is not None for c in cases) and any(c.recount for c in cases):
        message = f"{key}: a wheel_load cannot be summed with a history"
        owner.refuse(key, message, "Give the local stresses in place of the wheel_load.")


def _wheel_loads(cases: list[Loading]) -> Array | None:
    if all(case.wheel_loads is None for case in cases):
        return None
    return np.concatenate(
        [np.zeros_like(c.cycles.ranges) if c.wheel_loads is None else c.wheel_loads for c in cases]
    )
