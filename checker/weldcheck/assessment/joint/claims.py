"""The audit of what the designer claimed: the detail number and the class."""

from functools import cache

from weldcheck.assessment.approaches.shared.nominal_stress import as_nominal
from weldcheck.assessment.checks.nominal_sites import sites_of
from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.classification import (
    audit_claimed_benefits,
    class_of,
    classify,
    is_described,
)
from weldcheck.assessment.resistance.design_curves import curves_through
from weldcheck.assessment.resistance.near_misses import obstacle
from weldcheck.assessment.resistance.site_classes import SiteClass, shape_of
from weldcheck.rulebook.compile.rules import Detail, RuleSet
from weldcheck.rulebook.evaluate.scenarios import Scenario
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.errors import NotCoveredError

_SAME = 1e-6
# A class typed with a unit, or worked out by hand, is rounded.
_ROUNDING = 1e-3


def audit_claims(trial: Ledger) -> None:
    """Run after the approach, whose classes it reads."""
    grades = [grade for grade in trial.gradings.values() if grade is not None]
    first = next(iter(trial.gradings.values()), None)
    if trial.task.claimed is not None:
        named = _audit_detail(trial, trial.rules.by_number[trial.task.claimed])
        if named is not None and (not grades or named.approach == grades[0].approach):
            first = named
    assumed: FatClass | None = trial.world.known.get("assumed_fat")
    if assumed is not None and not trial.gradings and trial.verdict != "not_covered":
        first = _nominal_class(trial)
    if assumed is not None and first is not None:
        _audit_class(trial, assumed, first)
    if not trial.gradings and trial.verdict != "not_covered":
        _audit_benefits_unclassified(trial)


def _audit_benefits_unclassified(trial: Ledger) -> None:
    """Benefits are audited as a site is classified, which not every approach does."""
    world = trial.world
    trial.enter_unclassified("plate", "normal", "toe")
    # Only if an ordinary weld would not earn the claim does it matter what the joint is.
    doubted = any(
        world.peek(claim.when) and not world.peek(claim.holds) for claim in trial.rules.claims
    )
    if doubted and is_described(trial) and "nominal" in (trial.rules.manifest.approaches or ()):
        _nominal_class(trial)
    elif doubted:
        audit_claimed_benefits(trial)


def _nominal_class(trial: Ledger) -> SiteClass:
    """For an approach that has no classes of its own."""
    with as_nominal(trial):
        site = next(sites_of(trial), None)
        if site is None:
            message = f"{trial.rules.id} has no class to hold the claims against"
            raise NotCoveredError(message, fact="type")
        return classify(trial, "nominal", site.site, "normal", site.crack)


def _audit_detail(trial: Ledger, entries: tuple[Detail, ...]) -> SiteClass | None:
    """The class of the site that the claimed detail speaks of."""
    task, world = trial.task, trial.world
    claimed = task.taken or next(
        (d for d in entries if world.peek(d.when) is not False), entries[0]
    )
    number, key = claimed.number, (claimed.approach, claimed.site, claimed.stress)
    grade: SiteClass | None = trial.gradings.get(key)
    if key not in trial.gradings and world.holds(claimed.when):
        sites = {site.site: site.crack for site in sites_of(trial, claimed.stress)}
        if claimed.approach in ("nominal", world.known["approach"]) and claimed.site in sites:
            grade = classify(trial, *key, sites[claimed.site])
    elif grade is None and trial.verdict != "pass" and world.holds(claimed.when):
        return None
    rows = [row for detail, row in grade.matches if detail.number == number] if grade else []
    if grade is not None and grade.detail is not None and rows:
        own = next(row for detail, row in grade.matches if detail is grade.detail)
        lowest = min(class_of(trial, row).strength for row in rows)
        if grade.detail.number == number or lowest <= class_of(trial, own).strength:
            return grade
        reason = f"detail {grade.detail.number} also does, and is lower"
    elif claimed.approach not in ("nominal", world.known["approach"]):
        reason = f"it belongs to the approach {claimed.approach}"
    else:
        reason = obstacle(world, claimed)[1]
    derived = grade or next((g for g in trial.gradings.values() if g is not None), None)
    right = derived.detail.number if derived and derived.detail else number
    trial.fail(
        "detail-mismatch",
        f"detail {number} ({claimed.title}) is not this joint's: {reason}",
        mend=f"Use detail {right}, or correct the description."
        if right != number
        else "Correct the detail, or the description.",
        clause=claimed.clause,
        fact="detail",
    )
    return grade


def _audit_class(trial: Ledger, assumed: FatClass, grade: SiteClass) -> None:
    if grade.detail is None:
        highest = _highest_class(trial, grade) or assumed.strength
        if assumed.strength > highest:
            message = f"class {assumed} is assumed, but the highest class is {highest:g}"
            trial.fail("fat-overclaimed", message, mend="Describe the joint.", fact="assumed_fat")
        return
    grade.enter(trial)
    lowest, highest = _strength_ratios(trial, assumed, grade)
    earned = f"detail {grade.detail.number} earns {grade.fat}"
    if highest > 1 + _ROUNDING:
        at_some = " (the assumed curve is higher at some lives)" if lowest < 1 + _SAME else ""
        trial.fail(
            "fat-overclaimed",
            f"class {assumed} is assumed, but {earned}{at_some}",
            mend=f"Assume {grade.fat}, or change the joint until it earns {assumed}.",
            clause=grade.detail.clause,
            fact="assumed_fat",
        )
    elif lowest < 1 - _ROUNDING:
        message = f"class {assumed} is assumed, and {earned}"
        trial.note("fat-underclaimed", message, clause=grade.detail.clause, fact="assumed_fat")


def _highest_class(trial: Ledger, grade: SiteClass) -> float | None:
    """The best that any detail gives a joint of this material, in this approach and stress."""
    return _highest_of(
        trial.rules, grade.approach, grade.facts["stress"], trial.world.known.get("material")
    )


@cache
def _highest_of(rules: RuleSet, approach: str, stress: str, material: str | None) -> float | None:
    world = Scenario(rules, {"material": material} if material else {})
    return max(
        (
            row.fat.strength
            for detail in rules.details
            if (detail.approach, detail.stress) == (approach, stress)
            for row in detail.rows
            if row.fat and world.peek((row.tests,)) is not False
        ),
        default=None,
    )


def _strength_ratios(trial: Ledger, assumed: FatClass, grade: SiteClass) -> tuple[float, float]:
    """The least and greatest of assumed over earned strength. With another slope they differ."""
    slope = grade.facts["slope"]
    if assumed.slope in (None, slope):
        return (assumed.strength / grade.fat.strength,) * 2
    shape = shape_of(trial, grade.curve)
    theirs = curves_through(shape, assumed.strength, assumed.slope or slope).variable
    ours = curves_through(shape, grade.fat.strength, slope).variable
    reference = shape.spec.reference_cycles
    lives = [shape.spec.least_cycles or reference / 100, reference, reference * 100]
    ratios = [theirs.strength(life) / ours.strength(life) for life in lives]
    return min(ratios), max(ratios)
