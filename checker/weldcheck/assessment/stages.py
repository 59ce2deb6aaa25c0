"""The two ways in which the search is kept small. Neither changes a result.

``settle`` merges the scenarios in which a stage gives the same result, so that what follows is run
once for them all. ``aside`` searches a part by itself, so that the scenarios of separate parts add
up, where they would otherwise multiply.
"""

from collections.abc import Callable, Hashable
from copy import copy
from typing import Any, NamedTuple, TypeVar

from weldcheck.assessment.ledger import Entry, Ledger, MissingFactError, Parts
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import Working
from weldcheck.rulebook.evaluate.memos import Memo, Probes
from weldcheck.rulebook.evaluate.record import Citation
from weldcheck.rulebook.evaluate.regions import Region, union
from weldcheck.rulebook.evaluate.scenarios import Scenario, Search
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError

T = TypeVar("T")
Part = Callable[[SiteView], object]


class RefutedError(Exception):
    """A change that is only being tried does not pass, so the search need not go on."""


class _Outcome(NamedTuple):
    result: Any
    error: Exception | None
    entries: tuple[Entry, ...]
    read: tuple[Citation | str, ...]


class _Settled(NamedTuple):
    regions: tuple[Region, ...]
    outcomes: tuple[_Outcome, ...]
    search: Search


def settle(at: SiteView, stage: Callable[..., T], *arguments: Hashable) -> T:
    """Each distinct result of ``stage(at, *arguments)`` in turn.

    The results serve every joint whose facts answer the stage alike. So it may read nothing but
    the view's facts, its arguments and the detail that the joint names; and it adds no check.
    """
    scenario = at.scenario
    if not at.request.staged or scenario.probes is not None:
        return stage(at, *arguments)
    # Every rerun has the same start, and so finds what the first run kept. Only where the stage
    # presumes away all that is left of it must it be settled for the region itself.
    for region in (scenario.start, scenario.region):
        settled = _settled(at, region, stage, arguments)
        if (index := scenario.follow(settled.regions)) is not None:
            break
    scenario.search.include(settled.search)
    if index is None:
        raise MissingFactError
    outcome = settled.outcomes[index]
    at.ledger.entries += outcome.entries
    at.record.read += outcome.read
    if outcome.error is not None:
        raise copy(outcome.error)
    result: T = outcome.result
    return result


def aside(at: SiteView, part: Part, once: Hashable = None) -> None:
    """Run a part that later ones do not depend on. If it cannot be assessed, they still are.

    ``once`` names all that the part depends on, beside its facts. It is then searched only once
    for the joint, however many scenarios reach it.
    """
    scenario, request = at.scenario, at.request
    if not request.staged:
        with at.attempt():
            part(at.with_working(at.record))
        return

    def run(inner: Scenario) -> Ledger:
        ledger = Ledger(at.ledger.classes)
        view = SiteView(request, at.facts, inner, at.record.copy(), ledger)
        with view.attempt():
            part(view)
        if request.what_if is not None and once is None and ledger.holds_back():
            raise RefutedError
        return ledger

    search = scenario.search
    if once is None:
        outcomes = search.explore(scenario.region, run)
    elif (outcomes := search.kept.get((once, scenario.start), [])) == []:
        outcomes = search.kept[once, scenario.start] = search.explore(scenario.start, run)
    if len(outcomes) == 1:
        [(covered, ledger)] = outcomes
        at.ledger.entries += ledger.entries
    else:
        covered = union(region for region, _ in outcomes)
        at.ledger.entries.append(Parts(outcomes))
    # What the part presumes of missing facts holds for the whole joint.
    if covered is not scenario.region and search.complete:
        scenario.region &= covered


def _settled(
    at: SiteView, region: Region, stage: Callable[..., Any], arguments: tuple[Hashable, ...]
) -> _Settled:
    request, found = at.request, at.facts.pattern.found
    key = (stage, arguments, region, request.claimed, request.taken)
    memo: Memo[_Settled] = found.get(key) or found.setdefault(key, Memo())
    if settled := memo.recall(at.facts):
        return settled
    probes, search = Probes(at.facts), Search()

    def run(scenario: Scenario) -> _Outcome:
        scenario.probes = probes
        view = SiteView(request, at.facts, scenario, Working([], None), Ledger())
        result, error = None, None
        try:
            result = stage(view, *arguments)
        except (NotCoveredError, MissingFactError, RuleError) as raised:
            error = copy(raised)
        return _Outcome(result, error, tuple(view.ledger.entries), tuple(view.record.read))

    merged: dict[object, tuple[Region, _Outcome]] = {}
    for where, outcome in search.explore(region, run):
        error = outcome.error and (*outcome.error.args, *vars(outcome.error).values())
        same = (outcome.result, error, outcome.entries, frozenset(outcome.read))
        merged[same] = (merged[same][0] | where if same in merged else where), outcome
    regions, outcomes = zip(*merged.values(), strict=True)
    settled = _Settled(regions, outcomes, search)
    if search.complete:
        memo.keep(probes, settled)
    return settled
