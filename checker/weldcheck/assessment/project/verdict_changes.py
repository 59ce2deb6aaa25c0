"""One design under two rule sets, and the joints whose result differs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from weldcheck.assessment.project.superseded import assess_pinned
from weldcheck.assessment.results import Verdict
from weldcheck.design.designs import Design
from weldcheck.design.joints import SECTIONS, Joint
from weldcheck.findings import Finding
from weldcheck.rulebook.library import Library


@dataclass(frozen=True, slots=True)
class Outcome:
    verdict: Verdict
    utilisation: float | None
    detail: str | None
    fat: float | None
    fat_label: str | None = None


@dataclass(frozen=True, slots=True)
class JointChange:
    id: str
    before: Outcome
    after: Outcome


@dataclass(frozen=True, slots=True)
class DesignChanges:
    """``changed`` holds the joints whose verdict, class or utilisation differs.

    ``findings`` are the faults of joints that are invalid under both sets, and so not compared.
    """

    file: str
    joints: int
    changed: tuple[JointChange, ...]
    findings: tuple[Finding, ...]


def verdict_changes(design: Design, sides: Sequence[tuple[Library, str]]) -> DesignChanges:
    """Each side is a library and a set of it, which takes the place of every joint's own."""
    changed, faults = [], list[Finding]()
    for joint in design.joints():
        (before, told), (after, _) = (_outcome(joint, *side) for side in sides)
        if before.verdict == after.verdict == "invalid":
            faults += told
        elif _differs(before, after):
            changed.append(JointChange(joint.id, before, after))
    findings = tuple(dict.fromkeys([*design.top.faults, *faults]))
    return DesignChanges(design.top.origin.file, len(design.rows), tuple(changed), findings)


def _outcome(joint: Joint, library: Library, name: str) -> tuple[Outcome, Sequence[Finding]]:
    joint = replace(joint, facts=joint.facts | {"rules": name})
    # A joint with nothing to check but its claims still has a verdict that can change.
    audit = not any(joint.has(section) for section in SECTIONS)
    result = assess_pinned(joint, library, audit=audit, explain=False)
    classed = [check for check in result.checks if check.fat is not None]
    check = max(classed, key=lambda check: check.utilisation or 0, default=None)
    found = (check.detail, check.fat, check.fat_label) if check else (None, None, None)
    return Outcome(result.verdict, result.utilisation, *found), result.findings


def _differs(before: Outcome, after: Outcome) -> bool:
    first, second = before.utilisation or 0.0, after.utilisation or 0.0
    same = all(getattr(before, k) == getattr(after, k) for k in ("verdict", "fat", "fat_label"))
    return not (same and math.isclose(first, second, rel_tol=1e-6))
