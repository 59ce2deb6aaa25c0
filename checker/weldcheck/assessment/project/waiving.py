"""Waivers at work. A waiver accepts a known result; it never stands in for a missing one."""

from collections.abc import Callable, Iterable, Iterator, Set
from dataclasses import replace
from datetime import date

from weldcheck.assessment.joint.max_utilisation import figure_above, is_above
from weldcheck.assessment.results import JointResult
from weldcheck.design.waivers import WrittenWaiver
from weldcheck.findings import Finding, did_you_mean, finding_at, quoted

Reassess = Callable[[Set[str]], JointResult]
"""Assesses the joint again, as if failures with these codes did not count.

A failed joint lists only the errors that it has whatever its missing facts are, and does not say
that it lacks a loading. So only a second assessment can tell whether the rest of it holds.
"""

_UNCHECKED = (
    "a part of the joint was not assessed, and a waiver cannot stand in for that",
    "State what is missing, or describe the joint so that a rule covers it.",
)


class Waivers:
    """The waivers of one design."""

    def __init__(self, written: Iterable[WrittenWaiver], audit: bool) -> None:
        self._audit, self._today = audit, date.today().isoformat()
        self._waiting: dict[str, list[WrittenWaiver]] = {}
        for entry in written:
            self._waiting.setdefault(entry.joint, []).append(entry)

    def names(self, joint_id: str) -> bool:
        return joint_id in self._waiting

    def apply(self, result: JointResult, reassess: Reassess) -> JointResult:
        """The result with its waivers, and with a warning for each that does not hold."""
        entries = self._waiting.pop(result.id)
        if result.verdict == "invalid":
            return result
        errors = _error_codes(result)
        everything = errors & {entry.code for entry in entries}
        rest = reassess(everything) if everything else result
        held: dict[str, WrittenWaiver] = {}
        warnings: list[Finding] = []
        for entry in entries:
            if objection := self._objection(entry, result, rest):
                warnings.append(objection)
            elif any(finding.code == entry.code for finding in result.findings):
                held.setdefault(entry.code, entry)
        if (lifted := errors & held.keys()) != everything:
            rest = reassess(lifted) if lifted else result
        findings = [
            replace(finding, waiver=held[finding.code].waiver) if finding.code in held else finding
            for finding in result.findings
        ]
        uncovered = [f for f in rest.findings if f.severity == "error" and f.code not in errors]
        return replace(
            result,
            verdict=rest.verdict,
            waived=bool(lifted) and rest.verdict == "pass",
            missing=rest.missing,
            findings=(*findings, *uncovered, *warnings),
        )

    def without_joint(self) -> Iterator[Finding]:
        """A warning for each waiver whose joint has not come by."""
        for entries in self._waiting.values():
            for entry in entries:
                yield unused(entry, "the design has no joint with that id")

    def _objection(
        self, entry: WrittenWaiver, result: JointResult, rest: JointResult
    ) -> Finding | None:
        waiver, codes = entry.waiver, {finding.code for finding in result.findings}
        if waiver.expires is not None and waiver.expires < self._today:
            why = f"expired on {waiver.expires}"
            return _warning(entry, "waiver-expired", why, "Have it approved again, or remove it.")
        if entry.code not in codes:
            # An audit checks no strength, so it cannot tell which findings a check would have.
            why = "the joint has no such finding"
            return None if self._audit else unused(entry, why, did_you_mean(entry.code, codes))
        assessed = bool(rest.checks) if self._audit else rest.utilisation is not None
        if entry.code in _error_codes(result) and (
            entry.code in _error_codes(rest) or not assessed
        ):
            return _refused(entry, *_UNCHECKED)
        if waiver.max_utilisation is None or self._audit:
            return None
        if not assessed:
            return _refused(entry, *_UNCHECKED)
        used = max(result.utilisation or 0, rest.utilisation or 0)
        if is_above(used, waiver.max_utilisation):
            why = f"the utilisation is {figure_above(used, waiver.max_utilisation)}, "
            why += f"and it was approved up to {waiver.max_utilisation:g}"
            return _refused(entry, why, "Mend the joint, or have the waiver approved again.")
        return None


def unused(entry: WrittenWaiver, why: str, hint: str | None = None) -> Finding:
    return _warning(entry, "waiver-unused", f"is not used: {why}", hint or "Remove it.")


def _refused(entry: WrittenWaiver, why: str, mend: str) -> Finding:
    return _warning(entry, "waiver-refused", f"does not hold: {why}", mend)


def _warning(entry: WrittenWaiver, code: str, why: str, mend: str) -> Finding:
    message = f"the waiver of {quoted(entry.code)} for {quoted(entry.joint)} {why}"
    return finding_at(entry.place, code, message, mend, severity="warning")


def _error_codes(result: JointResult) -> set[str]:
    return {finding.code for finding in result.findings if finding.severity == "error"}
