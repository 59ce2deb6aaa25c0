"""The cases of a joint, one for each way that its missing facts could be, as one verdict."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from weldcheck.assessment.accounting import WAIVABLE
from weldcheck.assessment.joint.cases import Cases, class_key
from weldcheck.assessment.joint.max_utilisation import held_to
from weldcheck.assessment.ledger import Listing, Remark
from weldcheck.assessment.request import Request
from weldcheck.assessment.results import Check, Verdict
from weldcheck.rulebook.evaluate.regions import NOWHERE, Region
from weldcheck.rulebook.evaluate.scenarios import Search
from weldcheck.rulebook.format.vocabulary import Fact, vocabulary
from weldcheck.units.numbers import format_number
from weldcheck.units.quantities import KINDS

_MOST_CHOICES_TOLD = 8
_SAME_UTILISATION = 1.001

_Range = tuple[float, float] | None
_Utilisations = Sequence[tuple[float, Region]]


class Merged(NamedTuple):
    """``reported`` is the case whose figures are reported, and ``checks`` are its own.

    ``listings`` are what the verdict rests on.
    """

    verdict: Verdict
    reported: Region
    checks: list[Check]
    missing: list[str]
    remarks: list[Remark]
    listings: list[Listing]
    utilisation_range: _Range


def merge(cases: Cases, search: Search, request: Request) -> Merged:
    for case in cases.all:
        case.remarks[:] = _reviewed(case.remarks, case.utilisation, request)
    if len(cases.all) == 1 and search.complete:
        [only] = cases.all
        effects = {remark.verdict for remark in only.remarks} - {"pass"}
        if effects or all(listing.heading != "missing" for listing in only.listings):
            verdict: Verdict = "fail" if "fail" in effects else "not_covered" if effects else "pass"
            span = _utilisation_range(only.utilisation, None)
            return Merged(verdict, only.region, only.checks, [], only.remarks, only.listings, span)
    needs, uncovered = cases.listed("missing"), cases.where(lambda r: r.verdict == "not_covered")
    failing = cases.where(lambda remark: remark.verdict == "fail")
    holding = cases.whole - failing - uncovered
    if not search.complete or (holding and (failing or uncovered or needs)):
        verdict, among = "undecided", cases.whole
    elif holding:
        verdict, among = "pass", holding
    elif cases.whole - uncovered or not cases.whole - failing:
        verdict, among = "fail", failing
    else:
        verdict, among = "not_covered", uncovered - failing

    reported = cases.worst(among)
    entries = list(cases.entries_in(reported))
    checks = [entry for entry in entries if type(entry) is Check]
    ranges = cases.class_ranges(reported)
    for check in checks:
        if ends := ranges.get(class_key(check)):
            low, high = ends
            check.fat_range = low.strength, high.strength
            check.fat_range_names = (low.name, high.name) if low.name and high.name else None
    used = max((c.utilisation for c in checks if c.utilisation is not None), default=None)
    own = _reviewed([entry for entry in entries if type(entry) is Remark], used, request)
    # Where the joint is not covered, some of its checks are not made, so it looks too good.
    span = _utilisation_range(used, cases.least_utilisation(among - uncovered or among))
    remarks, missing = _told(cases, own, among, verdict), []
    if verdict == "fail":
        remarks += _worst_case(search, cases.utilisations(failing))
    elif verdict == "undecided":
        deciding = _deciding(cases, search, holding, failing)
        missing = list(dict.fromkeys([*needs, *deciding]))
        remarks.insert(
            0, _facts_missing(cases, missing, _open(checks, span), bool(uncovered - failing))
        )
    # A pass rests on every case. Any other verdict is told by its worst.
    listings = [entry for entry in entries if type(entry) is Listing]
    if verdict == "pass":
        listings = [listing for case in cases.all for listing in case.listings]
    return Merged(verdict, reported, checks, missing, remarks, listings, span)


def _utilisation_range(worst: float | None, least: float | None) -> _Range:
    return None if worst is None else (worst if least is None else min(worst, least), worst)


def _reviewed(remarks: list[Remark], utilisation: float | None, request: Request) -> list[Remark]:
    """The project's own say: its limit on utilisation counts, and waived failures do not."""
    remarks = remarks + held_to(request.max_utilisation, utilisation)
    lifted = [r for r in remarks if r.code in request.waived]
    lifted = [r for r in lifted if r.verdict == "fail" or r.code in WAIVABLE]
    return [remark for remark in remarks if remark not in lifted] if lifted else remarks


def _deciding(cases: Cases, search: Search, holding: Region, failing: Region) -> list[str]:
    if not search.complete:
        return search.facts_asked()
    deciding = search.deciding_facts([holding, cases.whole - holding])
    if search.sampled.isdisjoint(deciding):
        return deciding
    # Between two values that were tried, the utilisation passes through its limit.
    # Whatever else moves the utilisation decides there.
    return [*deciding, *_moving_utilisation(search, cases.utilisations(failing))]


def _moving_utilisation(search: Search, utilisations: _Utilisations) -> list[str]:
    alike: dict[str, Region] = {}
    for used, region in utilisations:
        alike[f"{used:.4g}"] = alike.get(f"{used:.4g}", NOWHERE) | region
    return search.deciding_facts(alike.values())


def _worst_case(search: Search, failing: _Utilisations) -> list[Remark]:
    """A note that a failure's figures depend on facts that are not stated."""
    if not failing or failing[0][0] <= max(failing[-1][0] * _SAME_UTILISATION, 1):
        return []
    names = _moving_utilisation(search, failing)
    message = (
        f"the figures are those of the worst case, for want of {', '.join(names)}; "
        f"in the best case tried, the utilisation is {_figure(failing[-1][0])}"
    )
    return [Remark("worst-case", "note", message, _how_to_state(names))]


def _told(cases: Cases, own: list[Remark], among: Region, verdict: Verdict) -> list[Remark]:
    """The reported case's remarks. Errors and notes are told only if they hold in every case."""

    def holds_throughout(code: str) -> bool:
        return not among - cases.where(lambda remark: remark.code == code)

    everywhere = set(filter(holds_throughout, {remark.code for remark in own}))
    kept = [r for r in own if r.code in everywhere or r.severity == "warning"]
    if verdict in ("fail", "not_covered") and not any(r.verdict == verdict for r in kept):
        kept = [r for r in own if r.severity != "note"]
    for code, for_all in (("fat-overclaimed", _overclaim), ("detail-mismatch", _mismatch)):
        if code in everywhere:
            made = [r for r in _remarks_in(cases, among) if r.code == code]
            kept = [for_all(r, made) if r.code == code else r for r in kept]
    return kept


def _overclaim(own: Remark, made: list[Remark]) -> Remark:
    """The claim is refuted by the best class that may be earned, and mended by the worst."""
    worst, best = (pick(made, key=lambda remark: remark.figure) for pick in (min, max))
    if worst.figure == best.figure:
        return own
    mend = f"{worst.mend} Stating the missing facts may earn up to {format_number(best.figure)}."
    return best._replace(message=f"{best.message} at best", mend=mend)


def _mismatch(own: Remark, made: list[Remark]) -> Remark:
    if all(remark.mend == own.mend for remark in made):
        return own
    return own._replace(mend="Remove the detail, or describe the joint fully to learn its own.")


def _remarks_in(cases: Cases, region: Region) -> Iterable[Remark]:
    return (remark for case in cases.all if case.region & region for remark in case.remarks)


def _open(checks: list[Check], span: _Range) -> list[str]:
    """The ranges of class and utilisation, for the formats that show only findings."""
    told = []
    graded = [check for check in checks if check.fat_range and len(set(check.fat_range)) > 1]
    for check in sorted(graded, key=lambda check: -(check.utilisation or 0))[:1]:
        classes = " to ".join(map(format_number, check.fat_range or ()))
        told.append(f"the class at the {check.site.replace('_', ' ')} is {classes}")
    if span and span[1] > span[0] * _SAME_UTILISATION:
        told.append(f"the utilisation is {_figure(span[0])} to {_figure(span[1])}")
    return told


def _facts_missing(
    cases: Cases, missing: list[str], ranges: list[str], may_be_uncovered: bool
) -> Remark:
    outcomes = list(ranges)
    codes = {remark.code for case in cases.all for remark in case.remarks}
    outcomes += ["the assumed class may be too high"] * ("fat-overclaimed" in codes)
    outcomes += ["the detail may not be the joint's"] * ("detail-mismatch" in codes)
    outcomes += ["the joint may not be covered"] * may_be_uncovered
    return Remark(
        "facts-missing",
        "error",
        f"the verdict depends on {', '.join(missing)}"
        + f": {'; '.join(outcomes)}" * bool(outcomes),
        _how_to_state(missing),
        verdict="undecided",
    )


def _figure(utilisation: float) -> str:
    return f"{utilisation:.2f}" if utilisation < 100 else format_number(utilisation, 2)


def _how_to_state(names: Sequence[str]) -> str:
    facts = vocabulary()
    told = [_with_values(facts[name]) if name in facts else name for name in names]
    meanings = " `weldcheck explain FACT` says what each means." * any(n in facts for n in names)
    return f"State {', '.join(told)}.{meanings}"


def _with_values(fact: Fact) -> str:
    values = ", ".join(map(fact.show, fact.options)) * (len(fact.options) <= _MOST_CHOICES_TOLD)
    values = KINDS[fact.kind].unit if fact.numeric else values
    return f"{fact.name} ({values})" if values else fact.name
