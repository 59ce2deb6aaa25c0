"""Words and figures that every format tells alike."""

from collections import Counter
from collections.abc import Sequence

from weldcheck.assessment.results import (
    HOLDS_UP_TO,
    VERDICTS,
    Check,
    JointResult,
    Located,
    Report,
    Step,
    Verdict,
)
from weldcheck.findings import Finding, Severity, Waiver
from weldcheck.reporting.plain_text import printable
from weldcheck.units.numbers import format_number

LABELS = ("location", "description", "drawing")
"""The facts that only say which joint is meant."""

_NAMES_LISTED = 6


def outcome(report: Report) -> Verdict:
    """The verdict as the exit code has it: a strict run fails on a warning."""
    return "fail" if report.verdict == "pass" and report.exit_code() else report.verdict


def verdict_text(verdict: Verdict) -> str:
    return verdict.replace("_", " ").upper()


def label(joint: JointResult) -> str:
    return "WAIVED" if joint.waived else verdict_text(joint.verdict)


def summary(report: Report) -> str:
    """``3 joints checked: 2 pass (1 by waiver), 1 fail; 1 warning``."""
    counts = Counter(joint.verdict for joint in report.joints)
    told = [f"{counts[v]} {v.replace('_', ' ')}" for v in VERDICTS if counts[v]]
    if waived := sum(joint.waived for joint in report.joints):
        told[0] += f" ({waived} by waiver)"
    text = f"{counted(len(report.joints), 'joint')} {report.command}ed"
    text += f": {', '.join(told)}" if told else ""
    if warnings := sum(level(finding) == "warning" for _, finding in report.all_findings()):
        text += f"; {counted(warnings, 'warning')}"
        text += ", and a strict run fails on any warning" if report.strict else ""
    if errors := sum(level(finding) == "error" for finding in report.findings):
        text += f"; {counted(errors, 'error')} in the files or the settings"
    if report.max_utilisation is not None:
        text += f"; utilisation is limited to {report.max_utilisation:g}"
    if replaced := {str(f.fact): None for f in report.findings if f.code == "overridden"}:
        text += f"; overridden: {', '.join(replaced)}"
    return text


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def level(finding: Finding) -> Severity:
    """The severity that a gate should act on."""
    return "note" if finding.waiver else finding.severity


def sentence(located: Located) -> str:
    """A finding on one line, with its joint, clause, mend and waiver."""
    joint, finding = located
    text = f"{joint.id}: " if joint else ""
    text += finding.message.removesuffix(".")
    text += f" (cell {finding.cell})" if finding.cell else ""
    text += f" ({finding.clause})." if finding.clause else "."
    text += f" {finding.mend}" if finding.mend else ""
    text += f" Waived {waiver_text(finding.waiver)}" if finding.waiver else ""
    return printable(text)


def waiver_text(waiver: Waiver) -> str:
    """What follows the word "waived"."""
    terms = [f"by {waiver.approver}"]
    terms += [f"until {waiver.expires}"] if waiver.expires else []
    terms += [f"up to utilisation {waiver.max_utilisation:g}"] if waiver.max_utilisation else []
    return f"{', '.join(terms)}: {waiver.reason}"


def worst_first(report: Report) -> list[JointResult]:
    """By verdict, then by the utilisation that is sure: a question ranks under a failure."""

    def urgency(joint: JointResult) -> tuple[int, bool, float]:
        sure = (open_range(joint) or [joint.utilisation or 0])[0]
        unrated = joint.utilisation is None and joint.verdict != "pass"
        return VERDICTS.index(joint.verdict), unrated, sure

    return sorted(report.joints, key=urgency, reverse=True)


def open_range(joint: JointResult) -> tuple[float, float] | None:
    """The range to show, where the worst case alone would mislead. A pass rests on that case."""
    span = joint.utilisation_range
    if span is None or joint.verdict == "pass":
        return None
    return span if utilisation_text(span[0]) != utilisation_text(span[1]) else None


def joint_utilisation(joint: JointResult) -> str:
    span = open_range(joint)
    return "..".join(map(utilisation_text, span)) if span else utilisation_text(joint.utilisation)


def is_conjecture(joint: JointResult) -> bool:
    """Whether the figures of the checks are only the worst of many answers to open questions."""
    return joint.verdict == "undecided" and open_range(joint) is not None


def graded(joint: JointResult) -> Check | None:
    """The check that holds the class of the governing site."""
    governing = joint.governing
    if governing is None or governing.fat is not None:
        return governing
    return next((c for c in joint.checks if c.fat is not None and c.site == governing.site), None)


def governing_mark(joint: JointResult, graded: Check) -> str:
    """What governs, where the figures or the class would be taken for those of the plate."""
    if joint.governing and joint.governing.name != "fatigue":
        return joint.governing.name.removeprefix("stress_")
    has_other_sites = any(c.fat is not None and c.site != "root" for c in joint.checks)
    return "root" if graded.site == "root" and has_other_sites else ""


def assumed_elsewhere(joint: JointResult) -> Check | None:
    """The check that has the assumed class, where one with another class governs."""

    def has_it(check: Check) -> bool:
        labels = (check.fat_label or "", joint.assumed_fat or "")
        return len({label.partition("-")[0].rstrip("*") for label in labels}) == 1

    governing = graded(joint) if joint.assumed_fat else None
    return next(filter(has_it, joint.checks), None) if governing and not has_it(governing) else None


def most_damaged(joint: JointResult) -> Check | None:
    """The check whose damage and life are the joint's. Open questions leave it with none."""
    summed = [] if open_range(joint) else [c for c in joint.checks if c.damage is not None]
    return max(summed, key=lambda c: (c.damage or 0) / (c.damage_limit or 1), default=None)


def life_text(check: Check) -> str | None:
    if check.life is None:
        return "unlimited" if check.damage is not None else None
    if check.life_years:
        return f"{format_number(check.life_years, 3)} years"
    return f"{format_number(check.life, 3)} cycles"


def working_unit(check: Check) -> str | None:
    """The unit of its formulas and blocks, which a report in US units leaves as they are."""
    return "MPa" if check.unit == "ksi" else check.unit


def is_inequality(step: Step) -> bool:
    return any(sign in (step.substituted or "") for sign in "<≤≥")


def labels(joint: JointResult) -> dict[str, str]:
    """Those that the joint has. They come only with the working."""
    inputs = joint.inputs or {}
    return {name: str(inputs[name]) for name in LABELS if name in inputs}


def references(report: Report) -> list[str]:
    """The number and the revision of each project."""
    projects = dict.fromkeys(design.project for design in report.designs if design.project)
    told = ((each.number, each.revision and f"revision {each.revision}") for each in projects)
    return list(filter(None, (", ".join(filter(None, parts)) for parts in told)))


def named(ids: Sequence[str]) -> str:
    more = f" and {len(ids) - _NAMES_LISTED} more" if len(ids) > _NAMES_LISTED else ""
    return ", ".join(ids[:_NAMES_LISTED]) + more


def is_worst_case(joint: JointResult) -> bool:
    """Whether missing facts leave the class or the figures that are shown open."""
    check = graded(joint)
    told = bool(joint.missing) or any(finding.code == "worst-case" for finding in joint.findings)
    return check is not None and (told or len(set(check.fat_range or ())) > 1)


def capitalised(text: str) -> str:
    """As a sentence starts; a fact's name keeps its spelling."""
    return text if "_" in text.partition(" ")[0] else text[:1].upper() + text[1:]


def class_text(check: Check) -> str:
    if check.fat_range_names:
        return "..".join(dict.fromkeys(check.fat_range_names))
    low, high = check.fat_range or (0, 0)
    return f"{format_number(low)}..{format_number(high)}" if low != high else check.fat_label or "-"


def utilisation_text(used: float | None) -> str:
    """A utilisation just over the limit is never rounded down to it."""
    if used is None:
        return "-"
    figure = f"{used:.3f}" if used < 10 else f"{used:.1f}" if used < 1000 else ">999"
    return "1.001" if figure == "1.000" and used > HOLDS_UP_TO else figure
