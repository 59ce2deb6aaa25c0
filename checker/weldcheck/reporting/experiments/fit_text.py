"""Fitted curves for people."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from weldcheck.experiments.results import Fit
from weldcheck.reporting.experiments.figure_wording import figure, percent, scatter_basis
from weldcheck.reporting.terminal.diagnostics import finding_lines
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.reporting.wording import counted
from weldcheck.units.numbers import format_number as shown

_METHODS = {
    "tolerance": "Least squares without run-outs, and the one-sided tolerance limit",
    "iiw": "Least squares without run-outs, and the IIW characteristic value",
    "likelihood": "Maximum likelihood with run-outs censored, and a one-sided bound",
}
_VERDICTS = {
    "supported": ("SUPPORTED", "green"),
    "not_supported": ("NOT SUPPORTED", "bold red"),
    "undecided": ("UNDECIDED", "bold yellow"),
}
_LABEL = 17


def lines_of(fits: Sequence[Fit], width: int) -> Iterator[Line]:
    for number, fit in enumerate(fits):
        yield from [[]] if number else []
        if fit.specimens:
            name = fit.file if fit.series is None else f"Series {fit.series}"
            counts = f"{counted(fit.failures, 'failure')}, {counted(fit.runouts, 'run-out')}"
            yield from wrapped(f"{name}: {counts}", width, style="bold")
        if fit.slope is not None:
            yield from _curve(fit, width)
        for finding in fit.findings:
            placed = replace(finding, file=None) if fit.specimens else finding
            yield from finding_lines(placed, width, indent=2 * bool(fit.specimens))
        yield from _support(fit, width)
    if first := next((fit for fit in fits if fit.slope is not None), None):
        text = (
            f"{_METHODS[first.method]} [{first.clause}, {first.evidence}]. Strengths are the "
            f"{first.quantity} at {shown(first.reference_cycles or 0)} cycles."
        )
        yield from [[], *wrapped(text, width, style="dim")]


def _curve(fit: Fit, width: int) -> Iterator[Line]:
    rows = list(_rows(fit))
    room = max(len(value) for _, value, _ in rows) + 2
    for label, value, remark in rows:
        first, *rest = wrapped(remark, width, 2 + _LABEL + room, "dim")
        style = "bold" if label == "design strength" else ""
        yield [(f"  {label:<{_LABEL}}", ""), (value.ljust(room), style), *first[1:]]
        yield from rest


def _rows(fit: Fit) -> Iterator[tuple[str, str, str]]:
    how = "fixed" if fit.slope_fixed else fit.regression.replace("_on_", " regressed on ")
    levels = f"{percent(fit.survival or 0)} survival, {percent(fit.confidence or 0)} confidence"
    mean, design = (
        f"{shown(value)} {fit.unit}" if value else "none"
        for value in (fit.mean_strength, fit.design_strength)
    )
    yield "slope", shown(fit.slope or 0), _interval(fit, "slope") or how
    yield "mean strength", mean, _interval(fit, "mean_strength")
    yield "design strength", design, levels
    yield "s of log N", figure(fit.deviation, 3), _interval(fit, "deviation")
    yield "factor on s", figure(fit.factor, 3), "from the mean curve to the design curve"
    if fit.scatter is not None:
        yield "scatter index", shown(fit.scatter.index, 3), scatter_basis(fit.scatter)
    for number, found in enumerate(fit.published_scatter):
        theirs = f"against {found.published.index:g}: {found.title} "
        theirs += (
            f"({scatter_basis(found.published)}{'; recalled' * (found.evidence == 'recalled')})"
        )
        yield "" if number else "like with like", shown(found.tests, 3), theirs


def _interval(fit: Fit, name: str) -> str:
    if name not in (fit.intervals or {}) or fit.intervals is None:
        return ""
    low, high = ("no bound" if end is None else shown(end, 3) for end in fit.intervals[name])
    return f"{low} to {high}, at {percent(fit.confidence or 0)} confidence"


def _support(fit: Fit, width: int) -> Iterator[Line]:
    if (support := fit.support) is None:
        return
    label, style = _VERDICTS[fit.verdict]
    text = (
        f"class {support.assumed_fat} of {support.rules}: the tests give {support.ratio:.3f} of it "
        f"at worst, at {shown(support.cycles, 3)} cycles; "
        f"{support.failures_below} of {fit.failures} failures lie below it"
    )
    first, *rest = wrapped(text, width, len(label) + 4)
    yield from [[("  ", ""), (label, style), ("  ", ""), *first[1:]], *rest]
