"""Static strength of the weld metal and the heat-affected zone, from a joint's ``static``."""

from functools import partial
from typing import NamedTuple

from weldcheck.assessment.checks.safety_factors import warn_if_low
from weldcheck.assessment.checks.verification_steps import of_utilisation
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.classification import is_described
from weldcheck.assessment.results import Check
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.units.numbers import format_number as shown


class _Site(NamedTuple):
    """``demand`` and ``resistance`` name tables of the rule set."""

    name: str
    demand: str
    resistance: str


_SITES = (
    _Site("weld", "static_weld_stress", "static_weld_resistance"),
    _Site("fusion_boundary", "static_fusion_stress", "static_haz_resistance"),
    _Site("toe", "static_toe_stress", "static_haz_resistance"),
)


def assess(stresses: dict[str, float], at: SiteView) -> None:
    if at.request.audit:
        return
    tables = at.rules.tables
    if any(site.demand not in tables or site.resistance not in tables for site in _SITES):
        raise NotCoveredError(
            f"{at.rules.id} has no static checks",
            fact="static",
            mend="Remove static, and check the static strength by other means.",
        )
    if not is_described(at):
        raise MissingFactError("type")
    at = at.given({**stresses, "modelled": False})
    sites = [site for site in _SITES if at.holds(tables[site.demand].when)]
    if not sites:
        raise NotCoveredError(f"{at.rules.id} has no static check of this joint", fact="type")
    warn_if_low(at, "gamma_mw")
    for site in sites:
        aside(at, partial(_check, site))


def _check(site: _Site, at: SiteView) -> None:
    table = at.rules.tables[site.demand]
    demand, resistance = at.number(site.demand), at.number(site.resistance)
    if resistance <= 0:
        raise RuleError(f"'{site.resistance}' gives a strength that is not above zero")
    check = Check(name="static", site=site.name, approach="nominal", title=table.title, unit="MPa")
    check.demand, check.resistance, check.utilisation = demand, resistance, demand / resistance
    at.show(of_utilisation, check)
    at.judge(
        check,
        "static-exceeded",
        lambda: f"{table.title}: it is {shown(demand)} MPa, and {shown(resistance)} MPa is allowed",
        mend="Lower the load, or use a larger weld, a thicker plate or a stronger alloy.",
        clause=table.clause,
        fact="static",
    )
