"""One run through a joint's calculation, with each missing fact settled one way."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from weldcheck.assessment.results import HOLDS_UP_TO, Check, Step, Verdict
from weldcheck.design.joints import Joint
from weldcheck.findings import Severity
from weldcheck.rulebook.compile.rules import Detail, Requirement, Row, Rule, RuleSet, weakest
from weldcheck.rulebook.evaluate.scenarios import Scenario, explore
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.rulebook.format.models import Evidence
from weldcheck.units.numbers import format_number


class MissingFactError(Exception):
    """The calculation cannot go on without these facts, whatever values they have."""

    def __init__(self, *names: str) -> None:
        super().__init__(", ".join(names))
        self.names = names


class Remark(NamedTuple):
    """A finding that is not yet placed in the file. ``verdict`` is what it does to the joint."""

    code: str
    severity: Severity
    message: str
    mend: str | None = None
    clause: str | None = None
    fact: str | None = None
    verdict: Verdict = "pass"


@dataclass(slots=True)
class Working:
    """The steps that lead to one check, and the weakest evidence among them."""

    steps: list[Step] = field(default_factory=list)
    evidence: Evidence = "confirmed"

    def copy(self) -> "Working":
        return Working(list(self.steps), self.evidence)


class WhatIf(NamedTuple):
    """A change is only being tried, so all that counts is whether the joint passes.

    With ``check``, that check is made as if its class were ``fat``.
    """

    check: Check | None = None
    fat: float = 0.0


class Request(NamedTuple):
    """What is asked about a joint.

    ``claimed`` is the number of the detail that it names. ``taken`` is that detail, where the joint
    has no type and is taken to be what the number says. ``review`` has the last word on each trial.
    """

    joint: Joint
    rules: RuleSet
    audit: bool
    explain: bool
    claimed: str | None = None
    taken: Detail | None = None
    review: "Callable[[Ledger], None] | None" = None
    trying: WhatIf | None = None


class Ledger:
    """Gathers checks and remarks. Whatever a rule decides goes through ``cite``."""

    def __init__(self, task: Request, world: Scenario) -> None:
        self.task, self.world = task, world
        self.joint, self.rules, self.explain = task.joint, task.rules, task.explain
        self.working = Working()
        self.checks: list[Check] = []
        self.remarks: list[Remark] = []
        self.gradings: dict[tuple[str, str, str], Any] = {}
        self.needs: dict[str, None] = {}
        self.recalled: dict[str, None] = {}
        self.requirements: dict[str, None] = {}
        self.presumed: dict[str, None] = {}
        self.used: set[str] = set()
        world.on_table = self._cite_table

    @property
    def verdict(self) -> Verdict:
        found = {remark.verdict for remark in self.remarks}
        if "fail" in found or "not_covered" in found:
            return "fail" if "fail" in found else "not_covered"
        return "undecided" if self.needs else "pass"

    @property
    def utilisation(self) -> float | None:
        return max((c.utilisation for c in self.checks if c.utilisation is not None), default=None)

    def constant(self, name: str) -> float:
        """A table's value, or the fact of that name if the design states it."""
        self.used.add(name)
        return float(self.world.value(name))

    def stated(self, *names: str) -> list[Any]:
        """The values of facts that the calculation cannot range over."""
        if missing := [name for name in names if name not in self.world.known]:
            raise MissingFactError(*missing)
        self.used.update(names)
        return [self.world.known[name] for name in names]

    def cite(self, rule: Rule, row: Row | None = None, evidence: Evidence | None = None) -> None:
        """Record that the result rests on a rule."""
        source = row or rule
        self.used |= rule.names
        evidence = evidence or source.evidence
        if evidence != "confirmed":
            self.working.evidence = weakest(self.working.evidence, evidence)
            if evidence == "recalled":
                self.recalled[f"{rule.title} ({source.clause})"] = None
        if row is not None:
            self.used |= row.names
            if row.warning:
                self.warn("rule-caution", row.warning, clause=row.clause)
            if row.requires:
                self.require(row.requires)

    def require(self, requirements: Iterable[Requirement]) -> None:
        """List the workmanship that the design does not itself state."""
        for requirement in requirements:
            if requirement.holds is None or not self.world.peek(requirement.holds):
                self.requirements[requirement.text] = None

    def step(
        self,
        title: str,
        result: str,
        source: Rule | Row | None = None,
        formula: str | None = None,
        substituted: str | None = None,
    ) -> None:
        """Add a line to the working. Callers skip it unless ``explain`` is set."""
        clause, evidence = (source.clause, source.evidence) if source else (None, None)
        substituted = None if substituted == formula else substituted
        step = Step(title, result, clause, formula or None, substituted, evidence)
        if step not in self.working.steps:
            self.working.steps.append(step)

    def add(self, check: Check) -> Check:
        """Close the current working into a check."""
        check.evidence, check.steps = self.working.evidence, tuple(self.working.steps)
        self.checks.append(check)
        return check

    def judge(self, check: Check, code: str, message: Callable[[], str], **more: Any) -> Check:
        """Add a check, and fail the joint if it is exceeded."""
        if check.utilisation is None or not check.utilisation <= HOLDS_UP_TO:
            self.fail(code, message(), **more)
        return self.add(check)

    def fail(self, code: str, message: str, **more: Any) -> None:
        self.remarks.append(Remark(code, "error", message, verdict="fail", **more))

    def warn(self, code: str, message: str, **more: Any) -> None:
        self.remarks.append(Remark(code, "warning", message, **more))

    def note(self, code: str, message: str, **more: Any) -> None:
        self.remarks.append(Remark(code, "note", message, **more))

    def attempt(self) -> "_Attempt":
        """Go on after a part that cannot be assessed, since another part may still fail."""
        return _Attempt(self)

    def enter_unclassified(self, site: str, stress: str, crack: str) -> dict[str, Any]:
        """Make a site that has no detail the one that rules ask about. Gives its facts."""
        facts = {**self.rules.traits, "site": site, "stress": stress, "crack": crack}
        facts |= {"classified": False, "derived_detail": "none"}
        self.world.known.update(facts)
        return facts

    def run_aside(self, part: Callable[["Ledger"], None]) -> None:
        """Run a part that later ones do not depend on.

        If it passes whatever its missing facts are, its worst case is kept, and the rest of the
        calculation is not repeated for each of their values.
        """

        def tried(world: Scenario) -> Ledger:
            trial = Ledger(self.task, world)
            with trial.attempt():
                part(trial)
            if self.task.review is not None:
                self.task.review(trial)
            return trial

        outcomes, complete = explore(self.world, tried, lambda trial: trial.verdict != "pass")
        trials = [outcome.result for outcome in outcomes]
        if not complete or any(trial.verdict != "pass" for trial in trials):
            part(self)
            return
        worst = max(trials, key=lambda trial: trial.utilisation or 0)
        self.checks += worst.checks
        self.remarks += worst.remarks
        for trial in trials:
            self.recalled |= trial.recalled
            self.requirements |= trial.requirements
            self.used |= trial.used

    def _cite_table(self, table: Rule, row: Row, value: float) -> None:
        self.cite(table, row)
        if self.explain and row.value is not None:
            result = f"{table.id} = {format_number(value)}"
            if row.value.constant is not None:
                self.step(table.title, result, row, describe((row.tests,)))
            else:
                substituted = row.value.substituted(self.world.value)
                self.step(table.title, result, row, row.value.text, substituted)


class _Attempt:
    __slots__ = ("_trial",)

    def __init__(self, trial: Ledger) -> None:
        self._trial = trial

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, e: BaseException | None, traceback: object) -> bool:
        if isinstance(e, NotCoveredError):
            remark = Remark(e.code, "error", e.message, e.mend, e.clause, e.fact, "not_covered")
            self._trial.remarks.append(remark)
        elif isinstance(e, MissingFactError):
            self._trial.needs |= dict.fromkeys(e.names)
        return isinstance(e, NotCoveredError | MissingFactError) if e else False
