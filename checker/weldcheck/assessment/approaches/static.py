"""Static strength of the weld metal and the heat-affected zone, from a joint's ``static``."""

from functools import partial
from typing import NamedTuple

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.checks.verification import explain_utilisation
from weldcheck.assessment.ledger import Ledger, MissingFactError, Request, Working
from weldcheck.assessment.resistance.classification import is_described
from weldcheck.assessment.results import Check
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.findings import Finding, InputError
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.units.numbers import format_number as shown

_FACT_OF_KEY = {"normal_stress": "static_normal", "shear_stress": "static_shear"}


class _Site(NamedTuple):
    """``demand`` and ``resistance`` name tables of the rule set."""

    name: str
    demand: str
    resistance: str


_SITES = (
    _Site("weld", "static_weld_stress", "static_weld_resistance"),
    _Site("fusion_boundary", "static_fusion_stress", "static_haz_resistance"),
    _Site("toe", "static_toe_stress", "static_haz_resistance"),
)


def plan(task: Request) -> Calculation | None:
    """None if the joint has no ``static``. Raises ``InputError`` if that is wrong."""
    faults: list[Finding] = []
    reader = task.joint.reader("static", faults)
    stresses = {}
    if reader is not None:
        reader.allow_only(_FACT_OF_KEY)
        if "shear_stress" not in reader:
            reader.require("normal_stress", "Give it, shear_stress or both, as design values.")
        for key, fact in _FACT_OF_KEY.items():
            stresses[fact] = abs(reader.quantity(key, "stress") or 0.0)
            if stresses[fact] > HIGHEST_STRESS:
                reader.refuse(key, f"{key}: it is too large to be meant", "Check its unit.")
    if faults:
        raise InputError(*faults)
    return partial(_assess, stresses) if stresses else None


def _assess(stresses: dict[str, float], trial: Ledger) -> None:
    if trial.task.audit:
        return
    tables = trial.rules.tables
    if any(site.demand not in tables or site.resistance not in tables for site in _SITES):
        raise NotCoveredError(
            f"{trial.rules.id} has no static checks",
            fact="static",
            mend="Remove static, and check the static strength by other means.",
        )
    if not is_described(trial):
        raise MissingFactError("type")
    trial.world.known.update(stresses)
    sites = [site for site in _SITES if trial.world.holds(tables[site.demand].when)]
    if not sites:
        raise NotCoveredError(f"{trial.rules.id} has no static check of this joint", fact="type")
    for site in sites:
        trial.run_aside(partial(_check, site))


def _check(site: _Site, trial: Ledger) -> None:
    trial.working = Working()
    table = trial.rules.tables[site.demand]
    demand, resistance = trial.constant(site.demand), trial.constant(site.resistance)
    if resistance <= 0:
        raise RuleError(f"'{site.resistance}' gives a strength that is not above zero")
    check = Check(name="static", site=site.name, approach="nominal", title=table.title, unit="MPa")
    check.demand, check.resistance, check.utilisation = demand, resistance, demand / resistance
    if trial.explain:
        explain_utilisation(trial, check)
    trial.judge(
        check,
        "static-exceeded",
        lambda: f"{table.title}: it is {shown(demand)} MPa, and {shown(resistance)} MPa is allowed",
        mend="Lower the load, or use a larger weld, a thicker plate or a stronger alloy.",
        clause=table.clause,
        fact="static",
    )
