"""A rule set, compiled and ready to evaluate."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from weldcheck.rulebook.compile.candidates import Candidates
from weldcheck.rulebook.format import models
from weldcheck.rulebook.format.classes import FatClass, class_among, read_class
from weldcheck.rulebook.format.conditions import AllOf, Condition
from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.models import Evidence
from weldcheck.rulebook.format.vocabulary import Fact
from weldcheck.rulebook.store.folders import Contents
from weldcheck.units.numbers import QuantityError

EVIDENCE: tuple[Evidence, ...] = ("confirmed", "indirect", "recalled")
"""The marks, strongest first."""

CYCLE_NAMES = frozenset({"stress_range", "stress_max", "stress_min", "stress_ratio", "shear_range"})
"""Names that take one value for each cycle, in limits and in corrections under load."""

MEAN_NAMES = frozenset({"stress_max", "stress_min", "stress_ratio"})


@dataclass(frozen=True, slots=True, eq=False)
class Requirement:
    id: str
    text: str
    holds: Condition | None
    when: Condition


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Row:
    """A compiled row of any kind of table; only the outputs of its kind are set."""

    tests: AllOf
    clause: str
    evidence: Evidence
    names: frozenset[str]
    warning: str | None = None
    gap: str | None = None
    value: Formula | None = None
    fat: FatClass | None = None
    crack: str | None = None
    curve: str | None = None
    traits: Mapping[str, Any] = field(default_factory=dict)
    requires: tuple[Requirement, ...] = ()
    steps: int | None = None
    slope: float | None = None
    effects: Mapping[str, Formula] = field(default_factory=dict)
    cycle_tests: AllOf = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule:
    """``names`` holds the facts and tables that the rule reads outside its rows."""

    id: str
    title: str
    clause: str
    evidence: Evidence
    when: Condition
    names: frozenset[str]
    rows: tuple[Row, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Detail(Rule):
    """``types`` is None where the detail does not ask for the joint's type.

    ``own`` marks one that a user's rule set gives.
    """

    own: bool
    number: str
    approach: str
    site: str
    stress: str
    overrides: frozenset[str]
    types: frozenset[str] | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Site(Rule):
    site: str
    stress: str
    crack: str


@dataclass(frozen=True, eq=False, kw_only=True)
class CurveShape(Rule):
    """Segments are (slope, until); a slope may name ``m``, the class's own."""

    spec: models.Curve
    constant: tuple[tuple[Formula, float], ...]
    variable: tuple[tuple[Formula, float], ...]
    cap: tuple[Formula, str] | None
    threshold_factor: Formula | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Limit(Rule):
    demand: Formula
    allowed: Formula


@dataclass(frozen=True, eq=False, kw_only=True)
class Scope(Rule):
    holds: AllOf
    unstated: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Claim(Rule):
    holds: Condition
    code: str
    mend: str
    otherwise: Mapping[str, Any]


@dataclass(frozen=True, slots=True, eq=False)
class Implied:
    fact: str
    when: Condition
    value: Any
    presumed: str | None


@dataclass(frozen=True, slots=True, eq=False)
class Bound:
    """One side of a ``[[bound]]``."""

    id: str
    fact: str
    when: Condition
    is_most: bool
    formula: Formula
    because: str


@dataclass(frozen=True, slots=True, eq=False)
class Conflict:
    spec: models.Conflict
    when: Condition


@dataclass(frozen=True, slots=True, eq=False)
class Presumption:
    fact: str
    text: str
    when: Condition


@dataclass(frozen=True, eq=False, kw_only=True)
class RuleSet:
    """``contents`` is the set as written, after overlay; the rest is its compiled form.

    ``ladder`` runs from the lowest class up.
    """

    contents: Contents
    vocabulary: Mapping[str, Fact]
    details: tuple[Detail, ...]
    tables: Mapping[str, Rule]
    sites: tuple[Site, ...]
    curves: Mapping[str, tuple[CurveShape, ...]]
    named_classes: Mapping[str, Rule]
    ladder: tuple[FatClass, ...]
    class_corrections: tuple[Rule, ...]
    load_corrections: tuple[Rule, ...]
    # A user's corrections with no ``order``. No later one lifts their caps.
    last_words: frozenset[str]
    limits: tuple[Limit, ...]
    interactions: tuple[Limit, ...]
    scope: tuple[Scope, ...]
    claims: tuple[Claim, ...]
    implied: tuple[Implied, ...]
    bounds: tuple[Bound, ...]
    conflicts: tuple[Conflict, ...]
    traits: Mapping[str, Any]
    presumptions: tuple[Presumption, ...]
    candidates: Candidates
    _index: dict[tuple[str, str, str, str | None], tuple[Detail, ...]] = field(default_factory=dict)

    @property
    def manifest(self) -> models.Manifest:
        return self.contents.manifest

    @property
    def id(self) -> str:
        return self.contents.manifest.id

    @property
    def name(self) -> str:
        """The id, with a pin where the id alone would mean another version."""
        pinned = f"{self.id}@{self.manifest.version}"
        return pinned if pinned == self.contents.superseded else self.id

    @property
    def approaches(self) -> list[str]:
        return self.contents.manifest.approaches or ["nominal"]

    @cached_property
    def by_number(self) -> Mapping[str, tuple[Detail, ...]]:
        """The entries of each detail number, the one named by it first."""
        found: dict[str, tuple[Detail, ...]] = {}
        for detail in sorted(self.details, key=lambda detail: detail.id != detail.number):
            found[detail.number] = (*found.get(detail.number, ()), detail)
        return found

    @cached_property
    def class_names(self) -> Mapping[str, FatClass]:
        return by_name(self.named_classes.values())

    def class_written(self, written: object) -> FatClass:
        """The class that a user means. A set whose ladder is of names takes no number."""
        fat = written if isinstance(written, FatClass) else read_class(written)
        if isinstance(fat, str):
            return class_among(self.class_names, fat)
        if fat.name is None and any(rung.name for rung in self.ladder):
            message = f"the classes of {self.id} have names, and {fat} is not one"
            raise QuantityError(message, f"Use one of: {', '.join(self.class_names)}.")
        return fat

    def details_for(
        self, approach: str, site: str, stress: str, joint_type: str | None
    ) -> tuple[Detail, ...]:
        """The details that a description could match; ``joint_type`` is None if not known."""
        key = (approach, site, stress, joint_type)
        if key not in self._index:
            # In a nominal catalogue, a detail that names no type would describe every joint.
            by_number_only = (approach, stress) == ("nominal", "normal")
            self._index[key] = tuple(
                detail
                for detail in self.details
                if (detail.approach, detail.site, detail.stress) == key[:3]
                and (
                    not by_number_only
                    if detail.types is None
                    else joint_type is None or joint_type in detail.types
                )
            )
        return self._index[key]


def by_name(named_classes: Iterable[Rule]) -> dict[str, FatClass]:
    """Until a joint is known, the first row of a named class stands for it."""
    return {rule.id: next(row.fat for row in rule.rows if row.fat) for rule in named_classes}


def weakest(*marks: Evidence) -> Evidence:
    return max(marks, key=EVIDENCE.index)
