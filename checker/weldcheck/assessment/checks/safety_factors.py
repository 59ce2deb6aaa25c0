"""The factors that a design may state outright, held against the rule set's own tables."""

from collections.abc import Iterator
from typing import NamedTuple

from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.rulebook.compile.rules import Row
from weldcheck.units.numbers import format_number

# For each, a lower value is the kinder.
_FACTORS = ("gamma_f", "gamma_m", "life_factor", "stress_concentration", "misalignment_factor")


class Tabled(NamedTuple):
    value: float
    row: Row


def partial_factors(at: SiteView) -> tuple[float, float]:
    """On the load, and on the strength. A set with no table of its own asks for ``gamma_m``."""
    for name in _FACTORS:
        warn_if_low(at, name)
    if not at.knows("gamma_m") and "gamma_m" not in at.rules.tables:
        at.list_under("missing", "gamma_m")
        return at.number("gamma_f"), 1.0
    gamma_f, gamma_m = at.number("gamma_f"), at.number("gamma_m")
    for name, value in (("gamma_f", gamma_f), ("gamma_m", gamma_m)):
        if name in at.facts.stated:
            at.show(step, "Partial factor, as stated", f"{name} = {format_number(value)}")
    return gamma_f, gamma_m


def warn_if_low(at: SiteView, name: str) -> None:
    """Warn of a stated factor that is under the rule set's, whatever the missing facts are."""
    if name not in at.rules.tables or name not in at.facts.stated:
        return
    tabled, stated = list(possible_values(at, name)), at.get(name)
    least = min(tabled, key=lambda each: each.value, default=None)
    if least is not None and stated < least.value * (1 - 1e-9):
        gives = "at least " * any(each.value > least.value for each in tabled) + f"{least.value:g}"
        at.warn(
            "partial-factor-low",
            f"{name} is {stated:g}, but the table gives {gives} for this design",
            mend=f"Remove {name}, unless a national annex or a contract sets it.",
            clause=least.row.clause,
            fact=name,
        )


def possible_values(at: SiteView, name: str) -> Iterator[Tabled]:
    """The value of each row of a table that the known facts leave open. It asks for nothing."""
    table = at.rules.tables[name]
    for row in table.rows if at.peek(table.when) is not False else ():
        if row.value is not None and at.peek((row.tests,)) is not False:
            values = {each: _sure_value(at, each) for each in row.value.names}
            known = {each: value for each, value in values.items() if value is not None}
            if len(known) == len(values):
                yield Tabled(row.value.number(known.__getitem__), row)


def _sure_value(at: SiteView, name: str) -> float | None:
    if at.knows(name):
        return float(at.get(name))
    tabled = possible_values(at, name) if name in at.rules.tables else ()
    values = {each.value for each in tabled}
    return values.pop() if len(values) == 1 else None
