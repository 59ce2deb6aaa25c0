"""Inequalities that a rule set sets beside the curves: stress limits and interactions."""

import numpy as np

from weldcheck.assessment.checks.load_corrections import CycleValues, at
from weldcheck.assessment.ledger import Ledger, Working
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.assessment.results import Check, CheckName
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.compile.rules import CYCLE_NAMES, Limit
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.format.formula import Lookup
from weldcheck.units.numbers import format_number as shown


def check_stress_limits(trial: Ledger, grade: SiteClass | Check, cycles: Cycles) -> None:
    """Hold the site's own stress cycles, before any factor, against each limit that applies."""

    listed = trial.world.shortlist(trial.rules.limits)

    def check_all(trial: Ledger) -> None:
        for limit, when, _ in listed:
            if trial.world.holds(when):
                _check(trial, grade, limit, cycles, "stress_limit")

    if all(each.rule.names <= trial.world.known.keys() for each in listed):
        check_all(trial)
    else:
        trial.run_aside(check_all)


def check_interaction(
    trial: Ledger, grade: SiteClass, cycles: Cycles, normal: Check, shear: Check
) -> None:
    if not trial.rules.interactions:
        message = f"{trial.rules.id} has no rule for normal stress and shear together"
        raise NotCoveredError(message, fact="shear_range")
    grade.enter(trial)
    for name, check in (("normal", normal), ("shear", shear)):
        trial.world.known[f"{name}_utilisation"] = check.utilisation
        trial.world.known[f"{name}_demand"] = check.demand
    for interaction in trial.rules.interactions:
        if trial.world.holds(interaction.when):
            _check(trial, grade, interaction, cycles, "interaction")


def _check(
    trial: Ledger, grade: SiteClass | Check, limit: Limit, cycles: Cycles, name: CheckName
) -> None:
    site = grade.crack if isinstance(grade, SiteClass) else grade.site
    trial.working = Working()
    trial.cite(limit)
    values = _at_worst_cycle(trial, limit, cycles)
    demand, allowed = limit.demand.number(values), limit.allowed.number(values)
    if allowed <= 0:
        raise RuleError(f"'{limit.id}' allows nothing for this joint")
    check = Check(name=name, site=site, approach=grade.approach, title=limit.title)
    check.demand, check.resistance, check.utilisation = demand, allowed, max(demand / allowed, 0.0)
    check.unit = "MPa" if name == "stress_limit" else None
    unit = f" {check.unit}" if check.unit else ""
    if trial.explain:
        sides = [side.substituted(values) for side in (limit.demand, limit.allowed)]
        trial.step(
            limit.title,
            f"{shown(demand)} / {shown(allowed)} = {check.utilisation:.3f}",
            limit,
            f"{limit.demand.text} ≤ {limit.allowed.text}",
            " ≤ ".join(sides),
        )
    trial.judge(
        check,
        f"{name.replace('_', '-')}-exceeded",
        lambda: (
            f"{limit.title}: {limit.demand.text} at the {site} is {shown(demand)}{unit}, "
            f"and at most {shown(allowed)}{unit} is allowed"
        ),
        mend="Lower the stresses" + (", or use a stronger material." if unit else "."),
        clause=limit.clause,
        fact="loading",
    )


def _at_worst_cycle(trial: Ledger, limit: Limit, cycles: Cycles) -> Lookup:
    """The values of the cycle nearest the limit: for a limit on the range, the largest."""
    if CYCLE_NAMES.intersection(limit.demand.names) <= {"stress_range"} and CYCLE_NAMES.isdisjoint(
        limit.allowed.names
    ):
        largest, value = cycles.summary.largest, trial.world.value
        return lambda name: largest if name == "stress_range" else value(name)
    values = CycleValues(trial, cycles)
    with np.errstate(all="ignore"):
        ratios = limit.demand.evaluate(values) / limit.allowed.evaluate(values)
    # A NaN wins this search, and is then refused.
    index = int(np.where(cycles.counts > 0, ratios, -np.inf).argmax())
    return lambda name: at(values(name), index)
