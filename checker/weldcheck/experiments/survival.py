"""Published scatter indices, and the curves that they describe at another survival probability."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from weldcheck.experiments import rule_data
from weldcheck.experiments.results import ScatterIndex
from weldcheck.mechanics.scatter import strength_factor
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.conditions import Reader
from weldcheck.rulebook.format.models import Evidence, Scatter
from weldcheck.rulebook.library import Library


@dataclass(frozen=True, slots=True)
class Rereading:
    """A detail's strength at ``cycles`` as the rule set has it, and at the probability wanted."""

    detail: str
    title: str
    strength: float
    strength_wanted: float
    cycles: float


@dataclass(frozen=True, slots=True)
class ScatterListing:
    """``survival`` is that of the curves described. ``factor`` moves them to ``wanted``."""

    rules: str | None
    title: str
    scatter: ScatterIndex
    clause: str
    evidence: Evidence
    survival: float | None
    wanted: float | None
    factor: float | None
    details: tuple[Rereading, ...]


def list_scatter(rules: Sequence[str], wanted: float | None) -> list[ScatterListing]:
    """The indices of the sets named; with none named, all that are shipped."""
    rule_sets, general = rule_data.named_rule_sets(rules)[1], list[Scatter]()
    if not rule_sets:
        general = rule_data.general_scatter()
        rule_sets = [Library().get(path.parent.name) for path in rule_data.scatter_files()]
    owned = [(entry, found) for found in rule_sets for entry in rule_data.scatter_of(found)]
    return [_listing(*pair, wanted) for pair in [*((entry, None) for entry in general), *owned]]


def _listing(entry: Scatter, rules: RuleSet | None, wanted: float | None) -> ScatterListing:
    factor = None
    if entry.survival is not None and wanted is not None:
        factor = strength_factor(entry.index, entry.band, entry.survival, wanted)
    return ScatterListing(
        rules.id if rules else None,
        entry.title,
        ScatterIndex(entry.index, (entry.band[0], entry.band[1]), entry.basis),
        entry.clause,
        entry.evidence,
        entry.survival,
        wanted,
        factor,
        tuple(dict.fromkeys(_reread(entry, rules, factor))) if rules and factor else (),
    )


def _reread(entry: Scatter, rules: RuleSet, factor: float) -> Iterator[Rereading]:
    """The classes on the curves described, bar those that the entry's ``when`` rules out."""
    wanted = Reader(rules.tables).condition(entry.when)
    for detail in rules.details:
        known = {"approach": detail.approach, "derived_detail": detail.number, "site": detail.site}
        for row in detail.rows:
            allowed = {key: frozenset([value]) for key, value in known.items()}
            allowed |= {test.key: test.choices for test in row.tests if test.choices}
            may_hold = any(
                all(any(map(t.accepts, allowed[t.key])) for t in clause if t.key in allowed)
                for clause in wanted
            )
            if row.fat and may_hold and (curve := row.curve or detail.stress) in entry.curves:
                strength, cycles = row.fat.strength, rules.curves[curve][0].spec.reference_cycles
                yield Rereading(detail.number, detail.title, strength, strength * factor, cycles)
