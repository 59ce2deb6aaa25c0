"""Overlaps, undeclared gaps, and details that no description reaches."""

from collections.abc import Iterator
from itertools import combinations

from weldcheck.rulebook.browse.catalogue import row_numbers
from weldcheck.rulebook.compile.rules import CurveShape, Detail, Row, Rule, RuleSet
from weldcheck.rulebook.format.conditions import Condition
from weldcheck.rulebook.lint.counterexamples import Demand, Search

MOST_TOLD = 10
"""Of the overlaps of one table, and of its gaps."""

Fault = tuple[str, str]
"""A finding code and its message."""


class RowLinter:
    def __init__(self, rules: RuleSet) -> None:
        self._rules, self._search = rules, Search(rules)

    def of_detail(self, detail: Detail) -> Iterator[Fault]:
        self._search.begin_entry()
        place = self._search.being(approach=detail.approach, site=detail.site, stress=detail.stress)
        yield from self._overlaps(detail, row_numbers(self._rules, detail), [place])
        yield from self._gaps(detail, [place])
        if reason := self._why_unreached(detail, place):
            yield "rule-unreachable", f"no description reaches it: {reason}"

    def of_table(self, table: Rule) -> Iterator[Fault]:
        yield from self.of_correction(table)
        yield from self._gaps(table, [])

    def of_correction(self, rule: Rule) -> Iterator[Fault]:
        """A joint that no row of a correction describes is left as it is, so there are no gaps."""
        self._search.begin_entry()
        return self._overlaps(rule, list(range(1, len(rule.rows) + 1)), [])

    def of_curve(self, shape: CurveShape) -> Iterator[Fault]:
        self._search.begin_entry()
        shapes = self._rules.curves[shape.spec.name or shape.id]
        earlier = shapes[: shapes.index(shape)]
        passed_over = [self._search.fails(clause) for other in earlier for clause in other.when]
        if earlier and not self._search.find([self._search.holds(shape.when), *passed_over]):
            ids = ", ".join(other.id for other in earlier)
            yield "rule-unreachable", f"an earlier curve of that name always applies first ({ids})"

    def _overlaps(self, rule: Rule, numbers: list[int], given: list[Demand]) -> Iterator[Fault]:
        search, told = self._search, set[tuple[int, int]]()
        when = search.holds(rule.when)
        rows = [search.holds((row.tests + row.cycle_tests,)) for row in rule.rows]
        by_cycle = any(row.cycle_tests for row in rule.rows)
        for (a, first), (b, second) in combinations(zip(numbers, rows, strict=True), 2):
            if (a, b) not in told and (
                joint := search.find([first, second, when, *given], by_cycle)
            ):
                yield "rule-overlap", f"rows {a} and {b} both apply to: {joint}"
                told.add((a, b))
                if len(told) == MOST_TOLD:
                    return

    def _gaps(self, rule: Rule, given: list[Demand]) -> Iterator[Fault]:
        search = self._search
        rows = [search.fails(row.tests) for row in rule.rows]
        demands = [search.holds(rule.when), *given, *rows]
        for _ in range(MOST_TOLD):
            if not (joint := search.find(demands)):
                return
            yield "rule-gap", f"no row applies to: {joint}"
            demands.append(search.elsewhere(rows))

    def _why_unreached(self, detail: Detail, place: Demand) -> str | None:
        rules, search = self._rules, self._search
        # Nominal classes also serve other approaches, as at a root that a local result leaves out.
        if detail.approach not in ("nominal", *(rules.manifest.approaches or ())):
            return f"the rule set's approaches do not include {detail.approach}"
        if detail not in rules.details_for(detail.approach, detail.site, detail.stress, None):
            return "each alternative of its `when` needs a type"
        demands = [place, search.holds(detail.when)]
        if not search.find(demands):
            return "its `when` holds for no joint within the scope"
        if detail.approach == "nominal":
            sites = [s for s in rules.sites if (s.site, s.stress) == (detail.site, detail.stress)]
            demands.append(search.holds(tuple(clause for s in sites for clause in s.when)))
            if not search.find(demands):
                return f"no joint that it describes has a site '{detail.site}' under that stress"
        rows = [row for row in detail.rows if row.gap is None]
        rows = [row for row in rows if search.find([*demands, search.holds((row.tests,))])]
        if not rows:
            # A detail of gaps alone records that the code gives no class.
            classed = any(row.gap is None for row in detail.rows)
            return "no row with a class applies to a joint within the scope" if classed else None
        rivals = self._rivals(detail, demands)
        for row in rows:
            beaten = [d for rival in rivals for d in self._unbeaten(detail, row, rival, rivals)]
            if search.find([*demands, search.holds((row.tests,)), *beaten]):
                return None
        ids = ", ".join(rival.id for rival in rivals if rival.id not in detail.overrides)
        return f"another detail always overrides it or has a lower class ({ids})"

    def _rivals(self, detail: Detail, demands: list[Demand]) -> list[Detail]:
        """The other details that describe some joint which this one does."""
        return [
            other
            for other in self._rules.details_for(detail.approach, detail.site, detail.stress, None)
            if other is not detail
            and (other.types is None or detail.types is None or other.types & detail.types)
            and self._search.may_find([self._search.holds(other.when), *demands])
        ]

    def _unbeaten(
        self, detail: Detail, row: Row, rival: Detail, rivals: list[Detail]
    ) -> Iterator[Demand]:
        """That ``rival`` does not take the joint from a row of ``detail``."""
        search = self._search
        if rival.id in detail.overrides:
            return
        search.spend(len(rivals) // 10 + len(rival.rows))
        overriding = detail.id in rival.overrides
        silencing = [other for other in rivals if rival.id in other.overrides and not overriding]
        search.spend(sum(len(other.when) * len(other.rows) for other in silencing))
        excuses = search.holds(tuple(clause for other in silencing for clause in _matches(other)))
        for other in rival.rows:
            lower = other.fat and row.fat and other.fat.rank < row.fat.rank
            if other.gap is None and (overriding or lower):
                unmet = [clause for r in other.requires for clause in r.holds or ()]
                lost = search.fails(tuple(test for clause in unmet for test in clause))
                for clause in rival.when:
                    search.spend(len(excuses))
                    yield search.fails(clause + other.tests) + lost + excuses


def _matches(detail: Detail) -> Condition:
    return tuple(when + row.tests for when in detail.when for row in detail.rows if not row.gap)
