"""A calculation's place: the facts of one crack site, its working, and the ledger to write to."""

from collections.abc import Callable, Iterable
from typing import Any, Self

from weldcheck.assessment.accounting import unaccounted_facts
from weldcheck.assessment.ledger import Ledger, Listing, MissingFactError, Remark
from weldcheck.assessment.request import Request
from weldcheck.assessment.results import HOLDS_UP_TO, Check, Step
from weldcheck.assessment.working import Working, step
from weldcheck.rulebook.compile.rules import Row, Rule
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.scenarios import Scenario
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.approaches import approaches
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.format.models import Evidence
from weldcheck.rulebook.format.vocabulary import design_facts
from weldcheck.units.numbers import format_number


class SiteView(View):
    __slots__ = ("ledger", "request")
    record: Working

    def __init__(
        self, request: Request, facts: Facts, scenario: Scenario, working: Working, ledger: Ledger
    ) -> None:
        self.rules, self.facts, self.scenario, self.record = request.rules, facts, scenario, working
        self.request, self.ledger = request, ledger

    def with_facts(self, facts: Facts) -> Self:
        return type(self)(self.request, facts, self.scenario, self.record, self.ledger)

    def with_working(self, working: Working | None = None) -> "SiteView":
        """The same site, for another check: it goes on from ``working``, or starts afresh."""
        working = self.record.blank() if working is None else working.copy()
        return SiteView(self.request, self.facts, self.scenario, working, self.ledger)

    def unrecorded(self) -> "SiteView":
        """The same site, for tentative values on which the result does not rest."""
        return SiteView(self.request, self.facts, self.scenario, Working([], None), Ledger())

    def stating(self, **facts: Any) -> "SiteView":
        """A view whose rules may ask about values from ``local``. None stays unstated."""
        return self.given({n: value for n, value in facts.items() if value is not None}, True)

    def number(self, name: str) -> float:
        """A table's value, or the fact of that name if the design states it."""
        if not (name in self.facts.known or name in self.rules.tables or name in design_facts()):
            if name in approaches()[self.get("approach")].tables:
                raise RuleError(f"{self.rules.id} lacks the table '{name}', which this check needs")
            raise NotCoveredError(f"{self.rules.id} has no table '{name}'", fact="approach")
        self.record.read.append(name)
        return float(self.value(name))

    def required(self, *names: str) -> list[Any]:
        """The values of facts that the calculation cannot range over."""
        if missing := [name for name in names if not self.knows(name)]:
            raise MissingFactError(*missing)
        self.record.read += names
        return list(map(self.get, names))

    def cite(self, rule: Rule, row: Row | None = None, evidence: Evidence | None = None) -> None:
        """The rule's cautions, and the workmanship that the design does not state, go with it."""
        super().cite(rule, row, evidence)
        source = row or rule
        if (evidence or source.evidence) == "recalled":
            self.list_under("unconfirmed", f"{rule.title} ({source.clause})")
        if row is None:
            return
        if row.warning:
            self.warn("rule-caution", row.warning, clause=row.clause)
        for requirement in row.requires:
            met = requirement.holds is not None and self.peek(requirement.holds)
            if not met and self.peek(requirement.when) is not False:
                self.list_under("requirements", requirement.text)

    def looked_up(self, table: Rule, row: Row, value: float) -> None:
        self.cite(table, row)
        self.show(self._table_step, table, row, value)

    def show(self, lines: Callable[..., Step | Iterable[Step]], *arguments: Any) -> None:
        """Add to the working. ``lines`` is called only if the working is wanted."""
        steps = self.record.steps
        if steps is not None:
            made = lines(*arguments)
            for line in [made] if isinstance(made, Step) else made:
                steps += [] if line in steps else [line]

    def add(self, check: Check) -> Check:
        """Close the working into a check, which must account for every stated fact."""
        check.evidence, check.steps = self.record.evidence, tuple(self.record.steps or ())
        self.ledger.entries.append(check)
        self.ledger.entries += unaccounted_facts(self, check)
        return check

    def judge(self, check: Check, code: str, message: Callable[[], str], **more: Any) -> Check:
        """Add a check, and fail the joint if it is exceeded."""
        if check.utilisation is None or not check.utilisation <= HOLDS_UP_TO:
            self.fail(code, message, **more)
        return self.add(check)

    def fail(self, code: str, message: str | Callable[[], str], **more: Any) -> None:
        self.ledger.entries.append(Remark(code, "error", message, verdict="fail", **more))

    def stop(self, code: str, message: str, **more: Any) -> None:
        """Something is not covered, so the joint cannot pass. Its checks go on."""
        self.ledger.entries.append(Remark(code, "error", message, verdict="not_covered", **more))

    def warn(self, code: str, message: str, **more: Any) -> None:
        self.ledger.entries.append(Remark(code, "warning", message, **more))

    def note(self, code: str, message: str, **more: Any) -> None:
        self.ledger.entries.append(Remark(code, "note", message, **more))

    def list_under(self, heading: str, text: str) -> None:
        self.ledger.entries.append(Listing(heading, text))

    def attempt(self) -> "_Attempt":
        """Go on after a part that cannot be assessed, since another part may still fail."""
        return _Attempt(self.ledger)

    def _table_step(self, table: Rule, row: Row, value: float) -> Step:
        result, formula = f"{table.id} = {format_number(value)}", row.value
        if formula is None or formula.constant is not None:
            return step(table.title, result, row, describe((row.tests,)))
        return step(table.title, result, row, formula.text, formula.substituted(self.value))


class _Attempt:
    __slots__ = ("_ledger",)

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, e: BaseException | None, traceback: object) -> bool:
        if isinstance(e, NotCoveredError):
            remark = Remark(e.code, "error", e.message, e.mend, e.clause, e.fact, "not_covered")
            self._ledger.entries.append(remark)
        elif isinstance(e, MissingFactError):
            self._ledger.entries += [Listing("missing", name) for name in e.names]
        return isinstance(e, NotCoveredError | MissingFactError) if e else False
