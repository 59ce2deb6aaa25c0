"""Nominal stress: every crack site of the joint against its class in the catalogue."""

from contextlib import suppress

from weldcheck.assessment.approaches import Calculation, refuse_local
from weldcheck.assessment.checks.nominal_sites import (
    check_shear_alone,
    check_sites,
    nominal_cycles,
    sites_of,
)
from weldcheck.assessment.ledger import Ledger, MissingFactError, Request
from weldcheck.assessment.resistance.classification import classify
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.format.errors import NotCoveredError


def plan(task: Request) -> Calculation:
    refuse_local(task)
    return _assess


def _assess(trial: Ledger) -> None:
    cycles = nominal_cycles(trial)
    if cycles is None:
        _list_classes(trial)
        return
    in_shear = _shear_alone(trial, cycles)
    sites = list(sites_of(trial, "normal" if in_shear is None else "shear"))
    if not sites:
        raise NotCoveredError(f"{trial.rules.id} knows no crack site of this joint", fact="type")
    if in_shear is None:
        check_sites(trial, sites, cycles)
    else:
        check_shear_alone(trial, sites, in_shear)


def _list_classes(trial: Ledger) -> None:
    """The class of the site that claims refer to, and of other sites that the joint surely has."""
    taken = trial.task.taken
    if taken is not None:
        crack = next((site.crack for site in trial.rules.sites if site.site == taken.site), "toe")
        trial.add(classify(trial, taken.approach, taken.site, taken.stress, crack).check())
        return
    stress = "normal" if next(sites_of(trial), None) else "shear"
    first = next(sites_of(trial, stress), None)
    if first is None:
        raise NotCoveredError(f"{trial.rules.id} knows no crack site of this joint", fact="type")
    trial.add(classify(trial, "nominal", first.site, stress, first.crack).check())
    claimed = trial.rules.by_number.get(trial.task.claimed or "", ())[:1]
    for site in sites_of(trial, stress, surely=True):
        # No claim rests on the other sites, so one without a class does not spoil the audit.
        spared = (
            () if site.site in [d.site for d in claimed] else (NotCoveredError, MissingFactError)
        )
        if site.site != first.site:
            with suppress(*spared):
                trial.add(classify(trial, "nominal", site.site, stress, site.crack).check())


def _shear_alone(trial: Ledger, cycles: Cycles) -> Cycles | None:
    """The cycles of a joint that is loaded in shear only, under a set that has shear classes."""
    if cycles.shears is not None:
        has_classes = "shear" in trial.rules.curves
        return cycles.shear_part() if has_classes and not cycles.ranges.any() else None
    detail = trial.task.taken
    if detail is None or detail.stress != "shear":
        return None
    trial.warn(
        "range-taken-as-shear",
        f"detail {detail.number} is for shear, so the stress range is taken as a shear range",
        mend="Give it as shear_range.",
        fact="loading",
    )
    return cycles
