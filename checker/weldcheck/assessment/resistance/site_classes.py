"""The class that a crack site has earned."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from weldcheck.assessment.ledger import SiteKey
from weldcheck.assessment.results import Check
from weldcheck.assessment.site_view import SiteView
from weldcheck.rulebook.compile.rules import CurveShape, Detail, Row
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.errors import NotCoveredError


class CrackSite(NamedTuple):
    """``section`` is where the stress is taken, and ``crack`` the site's name in the report."""

    section: str = "plate"
    stress: str = "normal"
    crack: str = "toe"

    def facts(self, traits: Mapping[str, Any], detail: Detail | None = None) -> dict[str, Any]:
        """What rules may ask of the site."""
        place = {"site": self.section, "stress": self.stress, "crack": self.crack}
        number = detail.number if detail else "none"
        classed = {"classified": detail is not None, "derived_detail": number, "class_name": "none"}
        return {**traits, **place, **classed}


class SiteClass(NamedTuple):
    """``detail`` is None where the class is only assumed. ``facts`` is what rules may ask of it.

    ``claimed_fits`` says whether the detail that the joint names describes the site, with a class
    no higher than that of any other; it is None if it does not describe the site at all.
    """

    approach: str
    site: CrackSite
    detail: Detail | None
    row: Row | None
    fat: FatClass
    slope: float
    curve: str
    facts: tuple[tuple[str, Any], ...]
    claimed_fits: bool | None = None

    @property
    def key(self) -> SiteKey:
        return self.approach, self.site.section, self.site.stress

    def check(self) -> Check:
        """A check that holds the class, and no figures yet."""
        return Check(
            name="shear" if self.site.stress == "shear" else "fatigue",
            site=self.site.crack,
            approach=self.approach,
            detail=self.detail.number if self.detail else None,
            title=self.detail.title if self.detail else None,
            fat=self.fat.strength,
            fat_label=str(self.fat),
            fat_range=(self.fat.strength, self.fat.strength),
            fat_range_names=(self.fat.name, self.fat.name) if self.fat.name else None,
            slope=self.slope,
        )


class Classed(NamedTuple):
    """A site with its class. The view knows the class, and has the working that led to it."""

    at: SiteView
    site_class: SiteClass

    def anew(self) -> "Classed":
        """The same, with a copy of the working for one more check to go on from."""
        return Classed(self.at.with_working(self.at.record), self.site_class)

    def report_class(self) -> None:
        self.at.add(self.site_class.check())


def shape_of(view: View, name: str) -> CurveShape:
    """The curve of that name whose conditions the joint meets."""
    for shape in view.applying(view.rules.curves.get(name, ())):
        return shape
    raise NotCoveredError(f"{view.rules.id} has no curve '{name}' for this joint")
