"""Test series against curves, and scatter indices, for people."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from weldcheck.experiments.evidence import ALL, EvidenceReport, Group, Standing
from weldcheck.experiments.ranking import Ranking, Score
from weldcheck.experiments.survival import ScatterListing
from weldcheck.reporting.experiments.figure_wording import (
    band_text,
    figure,
    percent,
    scatter_basis,
)
from weldcheck.reporting.terminal.diagnostics import finding_lines
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.reporting.terminal.tables import table
from weldcheck.units.numbers import format_number as shown

_CURVES_LISTED = 2
_VALUES = {"printed": "By the values as given", "model": "By the built-in model"}
_LIVES = {"printed": "", "moved": ", with the series at another life moved"}


def lines_of(report: EvidenceReport, width: int, each: bool) -> Iterator[Line]:
    """With ``each``, a line for every series too."""
    yield from wrapped(f"Series: {report.source}", width, style="bold", hanging=2)
    yield from wrapped(
        "'Least' and 'median' are a series' design strength over the curve's, at "
        f"{shown(report.reference_cycles)} cycles, with no partial factor and no credit for mean "
        "stress. 'Severe' leaves out the series at R < 0 or in bending, which flatter a curve.",
        width,
        style="dim",
    )
    if named := [f"{one.geometry}: {one.title}" for one in report.spread if one.title]:
        yield from [[], *wrapped(". ".join(named) + ".", width)]
    for judge, groups in groupby(report.groups, lambda group: (group.against, group.approach)):
        yield from _heading(f"Against {judge[0]}: {judge[1].replace('_', ' ')}", width)
        titles = ["joint", "curve", "slope", "series", "below", "share", "severe", "below"]
        yield from table([*titles, "least", "median"], [_group(group) for group in groups], 2)
        if each:
            rows = [_standing(s) for s in report.series if (s.against, s.approach) == judge]
            yield from [[], *table(["series", "load", "curve", "R", "ratio", ""], rows, 3)]
    yield from _spread(report, width)
    yield from _mean_stress(report, width)
    yield from _other_life(report, width)
    yield from _rankings(report.rankings, width)
    yield from [[]] if report.findings else []
    for finding in report.findings:
        yield from finding_lines(finding, width)


def scatter_lines(listings: Sequence[ScatterListing], width: int) -> Iterator[Line]:
    if not listings:
        yield from wrapped("These rules hold no scatter index.", width)
    for number, listing in enumerate(listings):
        scatter, owner = listing.scatter, f" ({listing.rules})" if listing.rules else ""
        yield from [[]] if number else []
        yield from wrapped(listing.title + owner, width, style="bold")
        text = f"{scatter.index:g} for {scatter_basis(scatter)}"
        yield from wrapped(f"{text} [{listing.clause}, {listing.evidence}]", width, 2, hanging=2)
        if listing.survival and listing.wanted and listing.factor:
            titles = ["detail", f"at {percent(listing.survival)}", f"at {percent(listing.wanted)}"]
            rows = [
                [d.detail, *map(shown, (d.strength, d.strength_wanted, d.cycles))]
                for d in listing.details
            ]
            yield from table(
                [*titles, "cycles"], [["factor", "1", shown(listing.factor), ""], *rows]
            )


def _heading(text: str, width: int) -> list[Line]:
    return [[], *wrapped(text, width, style="bold")]


def _ratio(ratio: float) -> str:
    """One just under 1 must not read as 1.00."""
    return figure(min(ratio, 0.99) if ratio < 1 - 1e-9 else ratio)


def _group(group: Group) -> list[str]:
    listed = "/".join(group.curves) if len(group.curves) <= _CURVES_LISTED else "various"
    return [
        group.geometry,
        "" if group.geometry == ALL else listed,
        "" if group.geometry == ALL or not group.curve_slope else f"{group.curve_slope:g}",
        *map(str, (group.series, group.below)),
        f"{group.share_below:.0%}",
        *map(str, (group.severe, group.severe_below)),
        _ratio(group.least_ratio),
        figure(group.median_ratio),
    ]


def _standing(standing: Standing) -> list[str]:
    ratio = "-" if standing.stress_ratio is None else f"{standing.stress_ratio:g}"
    names = [standing.series, standing.load_type or "-", standing.curve]
    return [*names, ratio, _ratio(standing.ratio), "below" * (standing.ratio < 1 - 1e-9)]


def _spread(report: EvidenceReport, width: int) -> Iterator[Line]:
    yield from _heading("Slopes and scatter of the series", width)
    rows = [
        [
            spread.geometry,
            *map(str, (spread.series, spread.specimens or "-")),
            *map(figure, (spread.mean_slope, spread.median_slope, spread.scatter_index)),
            *map(figure, (spread.scatter_deviation, spread.restated)),
        ]
        for spread in report.spread
    ]
    titles = ["joint", "series", "specimens", "slope", "median", "index", "its s", "restated"]
    yield from table(titles, rows)
    text = (
        f"'Index' is the mean scatter index for {band_text(report.published_band)} survival, by "
        f"tolerance limits. 'Restated' is the same for {band_text(report.restated_band)}, by "
        "standard deviation; only that may be set beside an index of such a band."
    )
    yield from wrapped(text, width, 2, "dim")


def _mean_stress(report: EvidenceReport, width: int) -> Iterator[Line]:
    for against, levels in groupby(report.mean_stress, lambda level: level.against):
        yield from _heading(f"Experimental f(R) against {against}", width)
        rows = [
            [
                f"{level.stress_ratio:g}",
                str(level.series),
                *map(figure, (level.least, level.median, level.case_i)),
                figure(level.below_case_i, 0),
                figure(level.case_ii),
                figure(level.below_case_ii, 0),
            ]
            for level in levels
        ]
        titles = ["R", "series", "least", "median", "case I", "below", "case II", "below"]
        yield from table(titles, rows, 0)


def _other_life(report: EvidenceReport, width: int) -> Iterator[Line]:
    if not (doubted := {one.series: one for one in report.other_life}):
        return
    cycles, reference = shown(report.other_life[0].cycles), shown(report.reference_cycles)
    yield from _heading(f"{len(doubted)} series that seem to be at another life", width)
    rows = [
        [
            one.series,
            *(figure(value, 1) for value in (one.slope, one.printed, one.moved)),
            *(figure(one.hot_spot / nominal) for nominal in (one.printed, one.moved)),
        ]
        for one in doubted.values()
    ]
    titles = ["series", "slope", "printed", "moved", "hot spot / printed", "hot spot / moved"]
    yield from table(titles, rows)
    text = (
        f"Their nominal design strengths, in MPa, seem to be printed at {cycles} cycles. 'Moved' "
        f"is the same at {reference}. This is an inference, so the tables above keep the print."
    )
    nominal = (s for s in report.series if s.approach == "nominal" and s.series in doubted)
    for against, judged in groupby(nominal, lambda standing: standing.against):
        pairs = [(s.ratio, doubted[s.series]) for s in judged]
        printed = sum(ratio < 1 for ratio, _ in pairs)
        moved = sum(ratio * one.moved / one.printed < 1 for ratio, one in pairs)
        text += f" Below the curve ({against}): {printed} as printed, and {moved} moved."
    yield from wrapped(text, width, 2, "dim")


def _rankings(rankings: Sequence[Ranking], width: int) -> Iterator[Line]:
    if not rankings:
        return
    title = f"The approaches on the {rankings[0].series} series with every quantity and curve"
    yield from _heading(title, width)
    text = (
        "'Mean' is the geometric mean of a series' design strength over the curve's, and the "
        "closest is that nearest to 1. 'Scatter' is the standard deviation of its log10. "
        "Differences of 0.01 or 0.02 in it are little support for a ranking."
    )
    yield from wrapped(text, width, 2, "dim")
    for ranking in rankings:
        yield from [[], *wrapped(_VALUES[ranking.values] + _LIVES[ranking.life], width, 2)]
        rows = [
            [_judge(score), figure(score.mean_ratio), figure(score.deviation, 3), str(score.below)]
            for score in ranking.scores
        ]
        yield from table(["approach", "mean", "scatter", "below"], rows)
        text = (
            f"Closest: {_judge(ranking.closest)}. Least scatter: {_judge(ranking.least_scatter)}."
        )
        yield from wrapped(text, width, 2, "bold")


def _judge(score: Score) -> str:
    return f"{score.approach.replace('_', ' ')} ({score.against})"
