"""Effective notch stress: the stress in a toe or root that is rounded with a reference radius."""

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.approaches.shared.notch_checks import (
    Demand,
    check_grade,
    check_other_sites,
    state,
)
from weldcheck.assessment.checks.verification import Measure
from weldcheck.assessment.ledger import Ledger, MissingFactError, Request
from weldcheck.assessment.resistance.classification import classify
from weldcheck.design.local.notches import read_fact, read_notch
from weldcheck.design.local.stresses import read_local, read_stress

_MEASURE = Measure("notch stress range")
_FACT_KEYS = ("reference_radius", "stress_measure")


def plan(task: Request) -> Calculation:
    local = read_local(task.joint, (*_FACT_KEYS, "site"), ("notch_stress", "hot_spot_stress"))
    reader = local.reader
    notch, facts = read_notch(reader), {key: read_fact(reader, key) for key in _FACT_KEYS}
    stress, hot_spot = read_stress(reader, "notch_stress"), read_stress(reader, "hot_spot_stress")
    if "notch_stress" in reader:
        reader.require("reference_radius", 'Give the radius of the model, such as "1 mm".')
    if hot_spot and notch.crack == "root":
        reader.refuse("hot_spot_stress", "a root has no hot_spot_stress", "Remove it.")
    local.finish()
    if stress and hot_spot:
        facts["notch_to_hot_spot"] = abs(stress / hot_spot)

    def demand(_: Ledger) -> Demand:
        if stress is None:
            raise MissingFactError("local")
        return Demand(stress, local.reference, _MEASURE, {})

    def assess(trial: Ledger) -> None:
        trial.world.known["stress_measure"] = "principal"
        state(trial, **facts)
        check_grade(trial, classify(trial, "notch", crack=notch.crack), demand)
        # With no site named, the stress is the highest of all the joint's notches.
        if "site" in reader:
            check_other_sites(trial, notch)

    return assess
