"""The ledgers of a joint's search, and questions about where in it something holds."""

from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from weldcheck.assessment.ledger import Entry, Ledger, Listing, Parts, Remark
from weldcheck.assessment.results import Check
from weldcheck.rulebook.evaluate.regions import NOWHERE, Region, union
from weldcheck.rulebook.format.classes import FatClass


class Case(NamedTuple):
    """What one course of one part of the calculation found, and where it is taken.

    ``overall`` is the largest utilisation of the case and of those that it is a part of.
    """

    region: Region
    checks: list[Check]
    remarks: list[Remark]
    listings: list[Listing]
    utilisation: float | None
    overall: float


class Cases:
    """The cases of one part exclude one another. Those of different parts overlap.

    ``whole`` is every way in which the missing facts could be.
    """

    def __init__(self, outcomes: Sequence[tuple[Region, Ledger]]) -> None:
        self._outcomes = outcomes
        self.whole = union(region for region, _ in outcomes)
        self.all: list[Case] = []
        self._gather(outcomes, self.whole, 0.0)

    def where(self, holds: Callable[[Remark], bool]) -> Region:
        """Where a remark is made of which something holds."""
        return union(case.region for case in self.all if any(map(holds, case.remarks)))

    def listed(self, heading: str) -> dict[str, Region]:
        """Each item of a list, with where it is listed."""
        found: dict[str, Region] = {}
        for case in self.all:
            for listing in case.listings:
                if listing.heading == heading:
                    found[listing.text] = found.get(listing.text, NOWHERE) | case.region
        return found

    def utilisations(self, within: Region) -> list[tuple[float, Region]]:
        """Each utilisation that the joint has somewhere, from the highest down, with where."""
        return list(_governing(self._rated(), within))

    def least_utilisation(self, within: Region) -> float | None:
        """The last of ``utilisations``, found without the others."""
        return next(_governing(self._rated(), within, rising=True), (None,))[0]

    def _rated(self) -> list[tuple[float, Region]]:
        rated = [(c.utilisation, c.region) for c in self.all if c.utilisation is not None]
        return sorted(rated, key=itemgetter(0), reverse=True)

    def worst(self, within: Region) -> Region:
        """A region in which every part takes one course, each the worst that the others allow."""
        for case in sorted(self.all, key=_severity, reverse=True):
            within = within & case.region or within
        return within

    def entries_in(self, region: Region) -> Iterator[Entry]:
        """The entries of a region that ``worst`` gave, in the order of the calculation."""
        return next(ledger for where, ledger in self._outcomes if where & region).entries_in(region)

    def class_ranges(self, region: Region) -> dict[tuple[object, ...], tuple[FatClass, FatClass]]:
        """For each class in a region that ``worst`` gave, the range that its site's class has."""
        classes: dict[object, list[FatClass]] = {}
        reported = {}
        for whole, ledger in self._outcomes:
            for key, classified in ledger.classes.items():
                for site_class, where in classified.regions.items():
                    if site_class is not None and (where := where & whole):
                        classes.setdefault(key, []).append(site_class.fat)
                        if where & region:
                            reported[class_key(site_class.check())] = key
        for found in classes.values():
            found.sort(key=lambda fat: fat.rank)
        return {own: (classes[key][0], classes[key][-1]) for own, key in reported.items()}

    def _gather(
        self, outcomes: Sequence[tuple[Region, Ledger]], within: Region, outer: float
    ) -> None:
        for region, ledger in outcomes:
            if not (region := region & within):
                continue
            entries = ledger.entries
            checks = [entry for entry in entries if type(entry) is Check]
            used = [check.utilisation for check in checks if check.utilisation is not None]
            remarks = [entry for entry in entries if type(entry) is Remark]
            listings = [entry for entry in entries if type(entry) is Listing]
            own, overall = max(used, default=None), max([outer, *used])
            self.all.append(Case(region, checks, remarks, listings, own, overall))
            for entry in entries:
                if type(entry) is Parts:
                    self._gather(entry.outcomes, region, overall)


def _governing(
    rated: list[tuple[float, Region]], within: Region, rising: bool = False
) -> Iterator[tuple[float, Region]]:
    """Where each utilisation holds, and none before it. Halving keeps the regions small."""
    if not within or not rated:
        return
    if rated[0][0] == rated[-1][0]:
        if governs := within & union([region for _, region in rated]):
            yield rated[0][0], governs
        return
    higher, lower = rated[: len(rated) // 2], rated[len(rated) // 2 :]
    taken = union([region for _, region in higher])
    if rising:
        yield from _governing(lower, within - taken, rising)
    yield from _governing(higher, within & taken, rising)
    if not rising:
        yield from _governing(lower, within - taken)


def class_key(check: Check) -> tuple[object, ...]:
    return check.approach, check.name, check.site, check.fat


def _severity(case: Case) -> tuple[float, bool, float, list[float]]:
    classes = [-check.fat for check in case.checks if check.fat is not None]
    return case.overall, bool(classes), case.utilisation or 0.0, classes
