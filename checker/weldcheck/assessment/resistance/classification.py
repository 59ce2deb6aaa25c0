"""From a joint's description to the class of one crack site."""

from weldcheck.assessment.ledger import Ledger, MissingFactError, Working
from weldcheck.assessment.resistance.class_corrections import correct_class
from weldcheck.assessment.resistance.near_misses import no_detail_error
from weldcheck.assessment.resistance.scope import enforce_scope
from weldcheck.assessment.resistance.site_classes import SiteClass, shape_of
from weldcheck.rulebook.compile.rules import Detail, Row
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError

Match = tuple[Detail, Row]


def classify(
    trial: Ledger, approach: str, site: str = "plate", stress: str = "normal", crack: str = "toe"
) -> SiteClass:
    """The site's class, after corrections; the trial is left at that site.

    Of the details that describe it, the lowest class holds, unless one overrides another.
    ``crack`` names the site where the detail does not.
    """
    key = (approach, site, stress)
    if key not in trial.gradings:
        trial.working = Working()
        place = {"site": site, "stress": stress, "crack": crack}
        trial.world.known.update(trial.rules.traits, **place)
        trial.gradings[key] = None
        grade = _graded(trial, approach, place)
        trial.world.known.update(grade.facts)
        enforce_scope(trial, classified=True)
        audit_claimed_benefits(trial)
        correct_class(trial, grade)
        if trial.explain:
            from weldcheck.experiments.precedent import cite_published_tests

            cite_published_tests(trial, grade)
        trial.gradings[key] = grade
    found: SiteClass | None = trial.gradings[key]
    if found is None:
        raise MissingFactError
    found.enter(trial)
    return found


def is_described(trial: Ledger) -> bool:
    """Whether the joint's type is known, or presumed from its detail."""
    taken = trial.task.taken
    return "type" in trial.world.known or (taken is not None and taken.types is not None)


def class_of(trial: Ledger, row: Row) -> FatClass:
    if row.fat is not None:
        return row.fat
    strength = row.value.number(trial.world.value) if row.value else 0.0
    if strength <= 0:
        raise RuleError("a formula gives a class that is not above zero")
    return FatClass(strength)


def _graded(trial: Ledger, approach: str, place: dict[str, str]) -> SiteClass:
    candidates = _candidates(trial, approach, place["site"], place["stress"])
    # An assumed class speaks of the first stress checked: shear only where there is no other.
    is_first = len(trial.gradings) == 1 and trial.task.taken is None
    if not is_described(trial) and (is_first if place["stress"] == "shear" else not candidates):
        return _assumed(trial, approach, place)
    world = trial.world
    matches = [
        (listed.rule, row)
        for listed in world.shortlist(candidates)
        if (row := world.row_among(listed))
        and row.gap is None
        and world.broken_requirement(row) is None
    ]
    if not matches:
        raise no_detail_error(trial, candidates, place)
    detail, row = _governing(trial, matches)
    fat = class_of(trial, row)
    trial.cite(detail, row)
    if trial.explain:
        conditions = describe((row.tests,)) or describe((world.clause_held(detail.when),))
        trial.step(f"Detail {detail.number}: {detail.title}", f"class {fat}", row, conditions)
        if row.value is not None:
            substituted = row.value.substituted(world.value)
            trial.step("Its class", f"class {fat}", row, row.value.text, substituted)
    facts = {**trial.rules.traits, **row.traits, **place, "crack": row.crack or place["crack"]}
    facts |= {"classified": True, "derived_detail": detail.number}
    return SiteClass(
        approach=approach,
        detail=detail,
        fat=fat,
        curve=row.curve or detail.stress,
        facts=facts,
        working=trial.working,
        matches=tuple(matches),
    )


def _candidates(trial: Ledger, approach: str, site: str, stress: str) -> tuple[Detail, ...]:
    rules, task = trial.rules, trial.task
    key = (approach, site, stress)
    details = rules.details_for(*key, trial.world.known.get("type"))
    if task.taken is not None and _key(task.taken) == key:
        # The number is trusted where facts are missing, but not against those that are stated.
        return (task.taken, *_rivals(trial, task.taken, details))
    if not is_described(trial) and (approach, stress) != ("nominal", "shear"):
        details = tuple(detail for detail in details if detail.types is None)
    if task.claimed is None:
        return details
    named = [d for d in rules.by_number[task.claimed] if d.types is None and _key(d) == key]
    return (*details, *(detail for detail in named if detail not in details))


def _rivals(trial: Ledger, taken: Detail, details: tuple[Detail, ...]) -> list[Detail]:
    """The other details that surely describe the joint, and those that may override them."""
    world = trial.world
    sure = {
        detail.id
        for detail in world.surely_applying(details)
        if detail is not taken
        and taken.id not in detail.overrides
        and any(world.peek((row.tests,)) for row in detail.rows)
    }
    threats = sure - taken.overrides
    return [
        detail
        for detail in (details if sure else ())
        if detail.id in sure or (detail.overrides & threats and taken.id not in detail.overrides)
    ]


def _key(detail: Detail) -> tuple[str, str, str]:
    return detail.approach, detail.site, detail.stress


def _governing(trial: Ledger, matches: list[Match]) -> Match:
    if len(matches) == 1:
        return matches[0]
    overridden = frozenset[str]().union(*(detail.overrides for detail, _ in matches))
    return min(
        (match for match in matches if match[0].id not in overridden),
        key=lambda match: (
            class_of(trial, match[1]).strength,
            match[0].number != trial.task.claimed,
        ),
    )


def _assumed(trial: Ledger, approach: str, place: dict[str, str]) -> SiteClass:
    """The designer's own class on the ordinary curve, for a joint that is not described."""
    fat: FatClass | None = trial.world.known.get("assumed_fat")
    if fat is None:
        raise MissingFactError("type")
    facts = trial.enter_unclassified(**place)
    trial.world.known["fat"] = fat.strength
    curve, slopes = place["stress"], trial.rules.manifest.assumed_slopes
    if not slopes:
        if fat.slope not in (None, own := shape_of(trial, curve).spec.slope):
            message = f"the ordinary curve of {trial.rules.id} has slope {own}, not {fat.slope:g}"
            raise NotCoveredError(message, fact="assumed_fat", mend="Name the type or the detail.")
    elif fat.slope is None:
        fat = fat._replace(slope=trial.world.choose("assumed slope", slopes, ("assumed_fat",)))
    trial.warn(
        "class-not-audited",
        f"class {fat} is taken on trust, with no size effect or other correction of a detail",
        mend="Describe the joint by its type, or name its detail.",
        fact="assumed_fat",
    )
    if trial.explain:
        trial.step("The assumed class", f"class {fat}")
    return SiteClass(
        approach=approach, detail=None, fat=fat, curve=curve, facts=facts, working=trial.working
    )


def audit_claimed_benefits(trial: Ledger) -> None:
    """A benefit that the joint has not earned fails it, and is left out of the calculation."""
    world = trial.world
    for claim, *_ in world.shortlist(trial.rules.claims):
        if world.holds(claim.when) and not world.holds(claim.holds):
            fact = next(iter(claim.otherwise), None)
            trial.fail(claim.code, claim.title, mend=claim.mend, clause=claim.clause, fact=fact)
            world.known.update(claim.otherwise)
