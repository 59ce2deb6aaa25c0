"""A report in ksi and inches. Formulas stay in mm and MPa, so a figure in a text shows both."""

import re
from dataclasses import replace

from weldcheck.assessment.results import Check, JointResult, Plot, Report, Step
from weldcheck.units.dimensions import parse_unit
from weldcheck.units.numbers import format_number

_US_UNITS = {"MPa": "ksi", "mm": "in"}
# Not a compound unit, nor a figure that has its US value beside it already.
_FIGURE = re.compile(
    r"(?<![\w.(])(-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?) (MPa|mm)\b(?![*^/]| \([^)]* (?:in|ksi)\))"
)


def in_us_units(report: Report) -> Report:
    return replace(report, joints=tuple(map(_joint, report.joints)))


def _joint(joint: JointResult) -> JointResult:
    findings = (
        replace(each, message=_text(each.message), mend=each.mend and _text(each.mend))
        for each in joint.findings
    )
    return replace(
        joint,
        checks=tuple(map(_check, joint.checks)),
        # A fault of the input quotes what was typed.
        findings=joint.findings if joint.verdict == "invalid" else tuple(findings),
        load_cases=tuple(replace(case, steps=_steps(case.steps)) for case in joint.load_cases),
        requirements=tuple(map(_text, joint.requirements)),
        presumed=tuple(map(_text, joint.presumed)),
    )


def _check(check: Check) -> Check:
    check = replace(check, steps=_steps(check.steps))
    if check.unit != "MPa":
        return check
    return replace(
        check,
        unit="ksi",
        demand=check.demand and _converted(check.demand),
        resistance=check.resistance and _converted(check.resistance),
        shares=tuple(replace(share, range=_converted(share.range)) for share in check.shares),
        plot=check.plot and _plot(check.plot),
    )


def _steps(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    return tuple(replace(step, result=_text(step.result)) for step in steps)


def _plot(plot: Plot) -> Plot:
    series = (
        replace(each, points=tuple((x, _converted(y)) for x, y in each.points))
        for each in plot.series
    )
    if not plot.y_label.endswith("(MPa)"):
        return plot
    return replace(plot, y_label=plot.y_label.replace("(MPa)", "(ksi)"), series=tuple(series))


def _text(text: str) -> str:
    def both(found: re.Match[str]) -> str:
        figure = format_number(_converted(float(found[1]), found[2]))
        return f"{figure} {_US_UNITS[found[2]]} ({found[0]})"

    return _FIGURE.sub(both, text)


def _converted(value: float, unit: str = "MPa") -> float:
    return value / parse_unit(_US_UNITS[unit]).factor
