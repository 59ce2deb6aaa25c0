"""Inequalities that a rule set sets beside the curves: stress limits and interactions."""

from collections.abc import Hashable, Iterator

import numpy as np

from weldcheck.assessment.checks.load_corrections import CycleValues, of_cycle
from weldcheck.assessment.results import HOLDS_UP_TO, Check, CheckName, Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.assessment.working import step
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.compile.rules import CYCLE_NAMES, MEAN_NAMES, Limit
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.format.formula import Lookup
from weldcheck.units.numbers import format_number as shown


def check_stress_limits(at: SiteView, approach: str, cycles: Cycles, once: Hashable = None) -> None:
    """Hold the site's own stress cycles, before any factor, against each limit that applies.

    ``once`` is the same wherever the site's facts and its cycles are.
    """

    def check_all(at: SiteView) -> None:
        for view, limit, held in _limits_with_cycles(at, cycles):
            _check(view.with_working(), approach, limit, held, "stress_limit")

    listed = at.shortlist(at.rules.limits)
    if all(each.rule.names <= at.facts.pattern.names for each in listed):
        check_all(at)
    else:
        aside(at, check_all, once)


def check_interaction(at: SiteView, cycles: Cycles, normal: Check, shear: Check) -> None:
    """``at`` is the site of the normal stress."""
    if not at.rules.interactions:
        message = f"{at.rules.id} has no rule for normal stress and shear together"
        raise NotCoveredError(message, fact="shear_range")
    raised = []
    for name, check in (("normal", normal), ("shear", shear)):
        figures, used = check.figures or {}, check.utilisation or 0.0
        if (as_block := figures.get("block_utilisation") or 0.0) > used * HOLDS_UP_TO:
            raised.append((name, as_block))
        demand = figures.get("equivalent_range", check.demand)
        at = at.given({f"{name}_utilisation": max(used, as_block), f"{name}_demand": demand})
    for interaction in at.applying(at.rules.interactions):
        view = at.with_working()
        view.show(lambda: (_block_step(*each) for each in raised))
        _check(view, normal.approach, interaction, cycles, "interaction")


def _block_step(stress: str, utilisation: float) -> Step:
    return step(
        "A block of the spectrum, at constant amplitude, is more severe than its damage sum",
        f"{stress}_utilisation = {shown(utilisation)}",
        formula="the largest of range / strength at the number of cycles that reach that range",
    )


def _limits_with_cycles(at: SiteView, cycles: Cycles) -> Iterator[tuple[SiteView, Limit, Cycles]]:
    """Where only some cycles have a mean, each kind meets the limits that it would meet alone."""
    limits = at.applying(at.rules.limits)
    mixed = "stress_ratio" in at.facts.stated and not at.knows("stress_ratio")
    if not mixed or not (unknown := np.isnan(cycles.means)).any() or unknown.all():
        yield from ((at, limit, cycles) for limit in limits)
        return
    bare = at.with_facts(Facts.of(at.rules, at.facts.known, at.facts.stated - MEAN_NAMES))
    with_mean, without = list(limits), list(bare.applying(at.rules.limits))
    for limit in with_mean:
        yield at, limit, cycles if limit in without else cycles.where(~unknown)
    yield from ((bare, each, cycles.where(unknown)) for each in without if each not in with_mean)


def _check(at: SiteView, approach: str, limit: Limit, cycles: Cycles, name: CheckName) -> None:
    site = at.get("crack")
    at.cite(limit)
    values = _at_worst_cycle(at, limit, cycles)
    demand, allowed = limit.demand.number(values), limit.allowed.number(values)
    if allowed <= 0:
        raise RuleError(f"'{limit.id}' allows nothing for this joint")
    check = Check(name=name, site=site, approach=approach, title=limit.title)
    check.demand, check.resistance, check.utilisation = demand, allowed, max(demand / allowed, 0.0)
    check.unit = "MPa" if name == "stress_limit" else None
    unit = f" {check.unit}" if check.unit else ""

    def inequality() -> Step:
        result = f"{shown(demand)} / {shown(allowed)} = {check.utilisation:.3f}"
        sides = " ≤ ".join(side.substituted(values) for side in (limit.demand, limit.allowed))
        return step(
            limit.title, result, limit, f"{limit.demand.text} ≤ {limit.allowed.text}", sides
        )

    at.show(inequality)
    at.judge(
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


def _at_worst_cycle(at: SiteView, limit: Limit, cycles: Cycles) -> Lookup:
    """The values of the cycle nearest the limit: for a limit on the range, the largest."""
    on_range = CYCLE_NAMES.intersection(limit.demand.names) <= {"stress_range"}
    if on_range and CYCLE_NAMES.isdisjoint(limit.allowed.names):
        largest = cycles.summary.largest
        return lambda name: largest if name == "stress_range" else at.value(name)
    if limit.demand.is_largest_at_an_end and CYCLE_NAMES.isdisjoint(limit.allowed.names):
        cycles = cycles.extremes
    values = CycleValues(at, cycles)
    with np.errstate(all="ignore"):
        ratios = limit.demand.evaluate(values) / limit.allowed.evaluate(values)
    # A NaN wins this search, and is then refused.
    index = int(np.where(cycles.counts > 0, ratios, -np.inf).argmax())
    return lambda name: of_cycle(values(name), index)
