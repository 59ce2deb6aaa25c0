"""What the approaches that judge one notch share: its class, its check, and the other sites."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from weldcheck.assessment.approaches.shared.local_cycles import local_cycles
from weldcheck.assessment.approaches.shared.nominal_stress import as_nominal, check_nominal_limits
from weldcheck.assessment.checks.nominal_sites import check_site, sites_of
from weldcheck.assessment.checks.verification import Measure, loading_of, verify
from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.design.local.notches import Notch
from weldcheck.mechanics.notch_fields import singularity
from weldcheck.rulebook.format.errors import NotCoveredError


class Demand(NamedTuple):
    """A result at the nominal stress ``reference``, and figures for the report."""

    value: float
    reference: float | None
    measure: Measure
    figures: dict[str, float]


def state(trial: Ledger, **facts: Any) -> None:
    """Let rules ask about values from ``local``; those that are None stay unstated."""
    given = {name: value for name, value in facts.items() if value is not None}
    trial.world.known.update(given)
    trial.world.stated |= set(given)


def assess_notch(
    trial: Ledger, approach: str, notch: Notch, demand_of: Callable[[Ledger], Demand]
) -> None:
    """The notch's own check, then the joint's other sites. An audit takes only the class."""
    notch = located(trial, notch)
    state(trial, opening_angle=notch.opening)
    grade = classify(trial, approach, crack=notch.crack)
    check_grade(trial, grade, demand_of)
    check_other_sites(trial, notch)


def located(trial: Ledger, notch: Notch) -> Notch:
    """A result that names no notch is a toe's, unless the joint cracks only from its root."""
    if notch.named or [site.crack for site in sites_of(trial)] != ["root"]:
        return notch
    if not trial.task.audit:
        message = "this joint cracks from its root, so the local result is taken to be the root's"
        trial.warn("site-not-checked", message, mend='State "site": "root" if so.', fact="local")
    return notch._replace(crack="root")


def check_grade(trial: Ledger, grade: SiteClass, demand_of: Callable[[Ledger], Demand]) -> None:
    """Check a class against its demand. If that cannot be done, the class is still reported."""
    before = len(trial.checks)
    if not trial.task.audit:
        with trial.attempt():
            demand = demand_of(trial)
            cycles = local_cycles(trial, demand.value, demand.reference, demand.measure.power)
            verify(trial, grade, cycles, demand.measure).figures = demand.figures or None
            check_nominal_limits(trial, grade)
    if len(trial.checks) == before:
        trial.add(grade.check())


def check_other_sites(trial: Ledger, notch: Notch) -> None:
    """A toe's result says nothing of the root, which is then checked by nominal stress."""
    if trial.task.audit:
        return
    open_root = trial.world.known.get("open_root")
    for site in sites_of(trial):
        site = replace(site, crack="root") if open_root and site.site == "plate" else site
        if site.crack == notch.crack:
            continue
        told = f"the local result is the {notch.crack}'s, and the joint's {site.crack}"
        if site.crack == "toe":
            mend = "Check the toe as an entry of its own."
            trial.warn("site-not-checked", f"{told} is not checked", mend=mend, fact="local")
            continue
        with trial.attempt(), as_nominal(trial):
            if not loading_of(trial, needs_stress=False).has_stress:
                mend = 'Give "reference" and a nominal stress_range.'
                message = f"{told} cannot be checked without a nominal stress"
                trial.warn("site-not-checked", message, mend=mend, fact="local")
            check_site(trial, site, loading_of(trial).cycles)


def singular_modes(trial: Ledger, values: dict[int, float], opening: float) -> dict[int, float]:
    """The values by mode, less those that raise no singular stress at this angle."""
    kept = {mode: value for mode, value in values.items() if singularity(mode, opening) > 0}
    if any(values[mode] for mode in values.keys() - kept.keys()):
        message = f"mode II is not singular at {opening:g} deg, and is left out"
        if not any(kept.values()):
            raise NotCoveredError(f"{message}; no other mode is given", fact="local")
        trial.note("mode-not-singular", message, fact="local")
    return kept


def rule_value(trial: Ledger, name: str) -> float:
    """A table that an approach needs. A set of the user's own may lack it."""
    if name not in trial.rules.tables:
        raise NotCoveredError(f"{trial.rules.id} has no table '{name}'", fact="approach")
    return trial.constant(name)
