"""The class that a crack site has earned."""

from dataclasses import dataclass
from typing import Any

from weldcheck.assessment.ledger import Ledger, Working
from weldcheck.assessment.results import Check
from weldcheck.rulebook.compile.rules import CurveShape, Detail, Row
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.conditions import ALWAYS
from weldcheck.rulebook.format.errors import NotCoveredError


@dataclass(slots=True, kw_only=True)
class SiteClass:
    """``detail`` is None where the class is only assumed. ``facts`` is what rules may ask of it.

    ``matches`` holds every detail that describes the site, with its row.
    """

    approach: str
    detail: Detail | None
    fat: FatClass
    curve: str
    facts: dict[str, Any]
    working: Working
    matches: tuple[tuple[Detail, Row], ...] = ()

    @property
    def crack(self) -> str:
        return str(self.facts["crack"])

    def enter(self, trial: Ledger) -> None:
        """Make this the site that rules ask about, and start a working from its own."""
        trial.world.known.update(self.facts)
        trial.working = self.working.copy()

    def check(self) -> Check:
        """A check that holds the class, and no figures yet."""
        return Check(
            name="shear" if self.facts["stress"] == "shear" else "fatigue",
            site=self.crack,
            approach=self.approach,
            detail=self.detail.number if self.detail else None,
            title=self.detail.title if self.detail else None,
            fat=self.fat.strength,
            fat_label=str(self.fat),
            fat_range=(self.fat.strength, self.fat.strength),
            slope=self.facts["slope"],
        )


def shape_of(trial: Ledger, name: str) -> CurveShape:
    """The curve of that name whose conditions the joint meets."""
    for shape in trial.rules.curves.get(name, ()):
        if shape.when == ALWAYS or trial.world.holds(shape.when):
            return shape
    raise NotCoveredError(f"{trial.rules.id} has no curve '{name}' for this joint")
