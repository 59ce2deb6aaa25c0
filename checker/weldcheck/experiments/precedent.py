"""How a joint's class stands against the published tests of its geometry."""

from collections.abc import Iterator

from weldcheck.assessment.results import Step
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.classes import FatClass


def published_tests(view: View, fat: FatClass, curve: str) -> Iterator[Step]:
    """A line for the working, if the joint is of a tested geometry."""
    from statistics import median

    from weldcheck.experiments.published import collection, is_flattering, published_series

    tests = collection()
    lives = {shape.spec.reference_cycles for shape in view.rules.curves.get(curve, ())}
    if view.get("material") != tests.presumed["material"] or lives != {tests.reference_cycles}:
        return
    if view.get("improvement") not in (None, "none"):
        return
    names = [
        geometry.id
        for geometry in tests.geometry
        if geometry.facts and all(view.get(k) == v for k, v in geometry.facts.items())
    ]
    series = [s for s in published_series() if s.geometry in names and "nominal" in s.strengths]
    if not series:
        return
    ratios = [one.strengths["nominal"].value / fat.strength for one in series]
    flattering = sum(is_flattering(one.facts) for one in series)
    result = (
        f"{sum(ratio < 1 for ratio in ratios)} of {len(series)} series have a design strength "
        f"below class {fat}, and the median is {median(ratios):.2f} times it; "
        f"{flattering} were tested at R < 0 or in bending, which flatters it"
    )
    yield Step(f"Published tests of this geometry ({', '.join(names)})", result, tests.source)
