"""Whether the rules of a site have weighed a stated fact."""

from collections.abc import Iterable, Iterator
from itertools import product

from weldcheck.rulebook.compile.rules import Row, Rule
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.conditions import AllOf, Condition, Test, names_in


def was_read(view: View, name: str) -> bool:
    """Whether the result rests on a rule that reads the fact."""
    for each in view.record.read:
        if isinstance(each, str):
            if each == name:
                return True
        elif (each.row is not None and name in each.row.names) or (
            name in each.rule.names and name not in _of_refuted(view, each.rule.when)
        ):
            return True
    return False


def was_tested(view: View, name: str) -> bool:
    """Whether a correction concerns the site and has a row for the fact, or for more of it."""
    # A check with no class takes no correction of one.
    corrections = (*view.rules.class_corrections * view.knows("fat"), *view.rules.load_corrections)
    return any(_turns_on(view, rule, name) for rule in corrections)


def cost_a_detail(view: View, name: str) -> bool:
    """Whether the fact alone keeps another detail of the catalogue from describing the site."""
    place = map(view.get, ("approach", "site", "stress", "type"))
    for detail in view.rules.details_for(*place):
        for tests, row in _alternatives(detail):
            needs = [each.holds for each in row.requires if each.holds]
            broken = [names_in(each) for each in needs if view.peek(each) is False]
            broken += [frozenset(test.names) for test in tests if _refuted(view, test)]
            if broken and row.gap is None and all(name in names for names in broken):
                return True
    return False


def _turns_on(view: View, rule: Rule, name: str) -> bool:
    for tests, row in _alternatives(rule):
        if any(_refuted(view, test) and not _falls_short(view, test, name) for test in tests):
            continue
        formulas = [*row.effects.values(), *filter(None, [row.value])]
        names = [n for each in formulas for n in each.names]
        names += [n for test in tests if not test.asks_if_stated for n in test.names]
        if name in names or any(_turns_on(view, table, name) for table in _tables(view, names)):
            return True
    return False


def _falls_short(view: View, test: Test, name: str) -> bool:
    """Whether the test is for larger values of the fact, so that this one does no harm."""
    if test.band is None or name not in test.names or not all(map(view.knows, test.names)):
        return False
    value = test.formula.scalar(view.get) if test.formula else view.get(name)
    return bool(value <= test.band.low)


def _tables(view: View, names: Iterable[str]) -> list[Rule]:
    tables = view.rules.tables
    return [tables[name] for name in set(names) if name in tables and not view.knows(name)]


def _alternatives(rule: Rule) -> Iterator[tuple[AllOf, Row]]:
    return (((*tests, *row.tests), row) for tests, row in product(rule.when, rule.rows))


def _of_refuted(view: View, condition: Condition) -> frozenset[str]:
    """The names that only such alternatives have as do not hold."""
    live = tuple(tests for tests in condition if not any(_refuted(view, test) for test in tests))
    return names_in(condition) - names_in(live)


def _refuted(view: View, test: Test) -> bool:
    if test.key in view.scenario.region.keys and view.is_open(test):
        return view.contradicts(test)
    return view.peek_test(test) is False
