"""The missing facts that can still change a joint's class or utilisation, by how much they do."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import log

from weldcheck.assessment.joint.cases import Cases
from weldcheck.assessment.joint.initial_facts import initial_facts
from weldcheck.assessment.joint.search import Calculation
from weldcheck.assessment.joint.verdicts import plain_request
from weldcheck.assessment.ledger import Ledger
from weldcheck.design.joints import Joint
from weldcheck.rulebook.evaluate.regions import NOWHERE, Region, sway, union
from weldcheck.rulebook.evaluate.scenarios import Search
from weldcheck.rulebook.library import Library

# Whether the joint is covered at all counts as much as this factor on its strength.
_COVER = log(1.25)
_MOST_STEPS = 12
_LEAST, _MOST = 1e-3, 1e3

_Step = tuple[float, Region, Region]
"""How far a figure rises, where it does, and where there is such a figure."""


def open_questions(joint: Joint, library: Library) -> list[str]:
    """As a design would state them, the most decisive first. The joint must not be invalid."""
    request = plain_request(joint, library)
    start, search = initial_facts(request), Search()
    calculation = Calculation(request._replace(taken=start.taken), start.facts)
    outcomes = search.explore(start.region, calculation.run)
    cases = Cases(outcomes)
    uncovered = cases.where(lambda remark: remark.verdict == "not_covered")
    steps = [
        (_COVER, uncovered, cases.whole),
        *_steps(cases.utilisations(cases.whole - uncovered)),
        *(step for classes in _classes_by_site(outcomes) for step in _steps(classes)),
    ]
    weights: dict[str, float] = defaultdict(float)
    for key in search.asked:
        if weight := sum(rise * sway(key, part, whole) for rise, part, whole in steps):
            for name in search.facts_asked([key]):
                weights[name] += weight
    return sorted(weights, key=lambda name: -weights[name])


def _classes_by_site(
    outcomes: Sequence[tuple[Region, Ledger]],
) -> Iterable[list[tuple[float, Region]]]:
    sites = defaultdict(list)
    for whole, ledger in outcomes:
        for key, classified in ledger.classes.items():
            for site_class, where in classified.regions.items():
                if site_class is not None and (where := where & whole):
                    sites[key].append((site_class.fat.strength, where))
    return sites.values()


def _steps(figures: Iterable[tuple[float, Region]]) -> Iterator[_Step]:
    """The steps between the levels of a figure. Many small ones are taken together."""
    levels: dict[float, Region] = defaultdict(lambda: NOWHERE)
    for figure, region in figures:
        levels[round(log(min(max(figure, _LEAST), _MOST)), 3)] |= region
    ordered, whole = sorted(levels), union(levels.values())
    taken = sorted({*ordered[:: len(ordered) // _MOST_STEPS + 1], *ordered[-1:]})
    above = whole
    for low, high in pairwise(taken):
        above -= union(levels[level] for level in ordered if low <= level < high)
        yield high - low, above, whole
