"""The dimensions of formulas, and whether each suits the place where it stands."""

import ast
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from weldcheck.findings import Finding
from weldcheck.rulebook.compile.rules import Row, Rule, RuleSet
from weldcheck.rulebook.format.conditions import Condition, Test
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula
from weldcheck.units.dimensions import ANGLE, NONE, STRESS, Dimension
from weldcheck.units.quantities import KINDS

Measure = Dimension | None
"""None is a bare zero, which suits every dimension."""

_UNITS = ("N", "mm", "year", "deg", "degC", "kg")
_OF_AN_ANGLE = ("sin", "cos", "tan", "radians")
# A class is written bare, as 80, but the class so far, `fat`, is a stress.
_CLASS = (STRESS, NONE)
_EFFECTS = {"range": (STRESS,), "class_cap": _CLASS}


def in_words(dimension: Dimension) -> str:
    kind = next((kind.name for kind in KINDS.values() if kind.dimension == dimension), None)
    if kind is None:
        powers = zip(_UNITS, dimension, strict=True)
        return "in " + "*".join(u if p == 1 else f"{u}^{p:g}" for u, p in powers if p)
    return "a plain number" if dimension == NONE else f"a{'n' * (kind[0] == 'a')} {kind}"


class Dimensions:
    """Works out dimensions within one rule set. A fault raises ``RuleError``."""

    def __init__(self, rules: RuleSet) -> None:
        self._tables, self._facts = rules.tables, rules.vocabulary
        self._of_tables: dict[str, Measure] = {}

    def of(self, formula: Formula) -> Measure:
        try:
            return self._of_node(formula.tree, formula)
        except _ClashError as clash:
            raise RuleError(f"formula '{formula.text}' {clash}") from None

    def of_name(self, name: str) -> Measure:
        if fact := self._facts.get(name):
            return KINDS[fact.kind].dimension if fact.numeric else NONE
        if name not in self._of_tables:
            try:
                self._of_tables[name] = self._of_rows(self._tables[name])
            except RuleError:
                self._of_tables[name] = None  # The fault is told once, at the table.
        return self._of_tables[name]

    def expect(self, formula: Formula, wanted: Iterable[Measure], role: str) -> None:
        found, allowed = self.of(formula), list(wanted)
        if found is not None and found not in allowed and allowed[0] is not None:
            raise RuleError(
                f"{role} must be {in_words(allowed[0])}, but '{formula.text}' is {in_words(found)}"
            )

    def check_test(self, test: Test) -> None:
        if test.band is not None:
            formula = test.formula or Formula(test.key)
            role = f"what is held against the band '{test.band.text}'"
            self.expect(formula, [test.band.dimension], role)

    def check_table(self, table: Rule) -> None:
        self._of_rows(table)
        if (fact := self._facts.get(table.id)) is None:
            return
        if not fact.numeric:
            raise RuleError(f"a table gives a number, but the fact '{fact.name}' is not one")
        for value in (row.value for row in table.rows if row.value):
            self.expect(value, [self.of_name(table.id)], table.id)
            if fact.range and not (value.constant is None or fact.range.contains(value.constant)):
                raise RuleError(f"{fact.name} must be {fact.range.text}, but is {value.text}")

    def check_sides(self, demand: Formula, allowed: Formula) -> None:
        self.expect(allowed, [self.of(demand)], "like the demand, what is allowed")

    def _of_rows(self, table: Rule) -> Measure:
        try:
            return _alike([self.of(row.value) for row in table.rows if row.value], "its rows mix")
        except _ClashError as clash:
            raise RuleError(str(clash)) from None

    def _of_node(self, node: ast.expr, formula: Formula) -> Measure:
        of = partial(self._of_node, formula=formula)
        match node:
            case ast.Name(id=name):
                return formula.literals[name][1] if name in formula.literals else self.of_name(name)
            case ast.UnaryOp(operand=operand):
                return of(operand)
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub(), right=right):
                return _alike([of(left), of(right)], "adds or subtracts")
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                _alike([of(right), NONE], "has an exponent with a unit: it mixes")
                base = of(left)
                if base is None or base == NONE:
                    return base
                return NONE.times(base, self._exponent(right, formula, base))
            case ast.BinOp(left=left, op=op, right=right):
                first, second = of(left), of(right)
                return first and second and first.times(second, 1 - 2 * isinstance(op, ast.Div))
            case ast.Call(func=ast.Name(id=name), args=args):
                return _of_call(name, _alike(list(map(of, args)), f"takes the {name} of"))
        return None if isinstance(node, ast.Constant) and node.value == 0 else NONE

    def _exponent(self, node: ast.expr, formula: Formula, base: Dimension) -> float:
        def constant(name: str) -> float:
            if name in formula.literals:
                return formula.literals[name][0]
            rows = () if name in self._facts else self._tables[name].rows
            if len(rows) != 1 or rows[0].value is None:
                raise _ClashError(
                    f"raises what is {in_words(base)} to a power that varies; "
                    "divide it by a reference value first"
                )
            return rows[0].value.number(constant)

        return Formula(ast.unparse(node)).number(constant)


def dimension_faults(rules: RuleSet) -> list[Finding]:
    faults, mend = [], "Give each number its unit, such as 25 mm, and check its size."
    for section, entry_id, checks in _checks(rules, Dimensions(rules)):
        messages: dict[str, None] = {}
        for check in checks:
            try:
                check()
            except RuleError as error:
                messages[str(error)] = None
        faults += [
            rules.contents.fault_in(section, entry_id, message, "rule-dimension", mend)
            for message in messages
        ]
    return faults


class _ClashError(Exception):
    pass


def _alike(measures: list[Measure], doing: str) -> Measure:
    found = list(dict.fromkeys(measure for measure in measures if measure is not None))
    if len(found) > 1:
        raise _ClashError(f"{doing} {in_words(found[0])} and {in_words(found[1])}")
    return found[0] if found else None


def _of_call(name: str, argument: Measure) -> Measure:
    if name in ("min", "max", "abs"):
        return argument
    if name == "sqrt":
        return argument and NONE.times(argument, 0.5)
    wanted = ANGLE if name in _OF_AN_ANGLE else NONE
    if argument is not None and argument != wanted:
        raise _ClashError(f"gives {name} what is {in_words(argument)}, not {in_words(wanted)}")
    return NONE


_Check = Callable[[], object]


def _checks(rules: RuleSet, known: Dimensions) -> Iterator[tuple[str, str, list[_Check]]]:
    def tests(*conditions: Condition) -> list[_Check]:
        return [partial(known.check_test, t) for c in conditions for each in c for t in each]

    def left(rule: Rule) -> list[_Check]:
        return tests(rule.when, tuple(row.tests + row.cycle_tests for row in rule.rows))

    def values(rows: Iterable[Row], wanted: Iterable[Measure], role: str) -> list[_Check]:
        return [partial(known.expect, row.value, wanted, role) for row in rows if row.value]

    for detail in rules.details:
        # A local approach has its class in a quantity of its own.
        wanted: Iterable[Measure] = _CLASS if detail.approach == "nominal" else [None]
        yield "detail", detail.id, left(detail) + values(detail.rows, wanted, "a class")
    for table in rules.tables.values():
        yield "table", table.id, [*left(table), partial(known.check_table, table)]
    for site in rules.sites:
        yield "site", site.id, left(site) + values(site.rows, [NONE], "a stress factor")
    for shape in (shape for shapes in rules.curves.values() for shape in shapes):
        caps = [partial(known.expect, shape.cap[0], _CLASS, "a cap")] if shape.cap else []
        if shape.threshold_factor:
            caps.append(partial(known.expect, shape.threshold_factor, [NONE], "threshold_factor"))
        yield "curve", shape.id, [*left(shape), *caps]
    for rule in rules.named_classes.values():
        yield "named_class", rule.id, left(rule)
    for rule in (*rules.class_corrections, *rules.load_corrections):
        effects = [
            partial(known.expect, formula, _EFFECTS.get(name, [NONE]), name)
            for row in rule.rows
            for name, formula in row.effects.items()
        ]
        yield "correction", rule.id, [*left(rule), *effects]
    for section, limits in (("limit", rules.limits), ("interaction", rules.interactions)):
        for limit in limits:
            sides = partial(known.check_sides, limit.demand, limit.allowed)
            yield section, limit.id, [*left(limit), sides]
    for scope in rules.scope:
        yield "scope", scope.id, tests(scope.when, (scope.holds,))
    for claim in rules.claims:
        yield "claim", claim.id, tests(claim.when, claim.holds)
    for conflict in rules.conflicts:
        yield "conflict", conflict.spec.id, tests(conflict.when)
    for written, implied in zip(rules.contents.section("implied"), rules.implied, strict=True):
        checks = tests(implied.when)
        if isinstance(implied.value, Formula):
            wanted = [known.of_name(implied.fact)]
            checks.append(partial(known.expect, implied.value, wanted, implied.fact))
        yield "implied", written.entry.id, checks
    for bound in rules.bounds:
        side = partial(known.expect, bound.formula, [known.of_name(bound.fact)], bound.fact)
        yield "bound", bound.id, [*tests(bound.when), side]
    corrections = (*rules.class_corrections, *rules.load_corrections)
    rows = [row for rule in (*rules.details, *corrections) for row in rule.rows]
    for required in dict.fromkeys(each for row in rows for each in row.requires):
        yield "requirement", required.id, tests((*required.when, *(required.holds or ())))
