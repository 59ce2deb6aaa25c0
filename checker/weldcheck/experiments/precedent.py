"""How a joint's class stands against the published tests of its geometry."""

from statistics import median

from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.assessment.results import Step
from weldcheck.experiments.published import collection, is_flattering, published_series


def cite_published_tests(trial: Ledger, grade: SiteClass) -> None:
    """Add a step to the working, if the joint is of a tested geometry. No verdict rests on it."""
    known, place = trial.world.known, (grade.approach, grade.facts["site"], grade.facts["stress"])
    if place != ("nominal", "plate", "normal"):
        return
    tests = collection()
    lives = {shape.spec.reference_cycles for shape in trial.rules.curves.get(grade.curve, ())}
    if known.get("material") != tests.presumed["material"] or lives != {tests.reference_cycles}:
        return
    if known.get("improvement", "none") != "none":
        return
    names = [
        geometry.id
        for geometry in tests.geometry
        if geometry.facts and all(known.get(k) == v for k, v in geometry.facts.items())
    ]
    series = [s for s in published_series() if s.geometry in names and "nominal" in s.strengths]
    if not series:
        return
    ratios = [one.strengths["nominal"].value / grade.fat.strength for one in series]
    flattering = sum(is_flattering(one.facts) for one in series)
    result = (
        f"{sum(ratio < 1 for ratio in ratios)} of {len(series)} series have a design strength "
        f"below class {grade.fat}, and the median is {median(ratios):.2f} times it; "
        f"{flattering} were tested at R < 0 or in bending, which flatters it"
    )
    step = Step(f"Published tests of this geometry ({', '.join(names)})", result, tests.source)
    if step not in trial.working.steps:
        trial.working.steps.append(step)
