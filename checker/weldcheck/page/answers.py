"""What the page shows of the joint that is being edited."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from weldcheck.assessment.joint.questions import open_questions
from weldcheck.assessment.joint.verdicts import assess_joint
from weldcheck.assessment.results import JointResult
from weldcheck.findings import Finding, InputError
from weldcheck.page.engine import Engine, Upload, texts_in
from weldcheck.page.markup import fragment
from weldcheck.reporting import render, wording
from weldcheck.reporting.sketches import sketch

# These speak of one code's catalogue, and mean nothing under another.
_CLAIMS = ("detail", "assumed_fat", "class_basis")


class Work(NamedTuple):
    """All that the browser holds. ``joint`` is the place of the one that is being edited."""

    name: str
    design: dict[str, Any]
    files: Mapping[str, bytes]
    joint: int = 0

    def whole(self) -> Upload:
        return Upload.of(self.name, self.design, self.files)

    def alone(self, **changes: object) -> Upload:
        """The design with that joint last, and only what bears on it: an earlier namesake does."""
        design, joint = dict(self.design), self.design["joints"][self.joint] | changes
        name, earlier = joint.get("id"), design["joints"][: self.joint]
        namesakes = [{"id": name} for other in earlier if name and other.get("id") == name]
        design["joints"] = [*namesakes[:1], joint]
        if isinstance(shared := design.get("loadings"), dict):
            named = set(texts_in([joint, design.get("defaults")]))
            design["loadings"] = {key: value for key, value in shared.items() if key in named}
        return Upload.of(self.name, design, self.whole().files)


class OtherCode(NamedTuple):
    rules: str
    result: JointResult


def answer(engine: Engine, work: Work) -> dict[str, Any]:
    """``questions`` is None where bad input hides them."""
    report = engine.check(upload := work.alone(), explain=True)
    faults = [finding for finding in report.findings if finding.severity == "error"]
    if not report.joints:
        raise InputError(*faults)
    result = classed = report.joints[-1]
    if result.verdict == "invalid":
        # A loading that is half typed must not take the class and its questions away.
        upload = work.alone(loading=None, local=None, static=None)
        classed = engine.check(upload, explain=True).joints[-1]
    questions = None
    if classed.verdict != "invalid":
        with engine.reading(upload) as design:
            ranked = open_questions(design.joint(len(design.rows) - 1), engine.library)
        first = [name for name in ranked if name in classed.missing]
        questions = list(dict.fromkeys([*first, *classed.missing, *ranked]))
    if faults:
        result = replace(result, verdict="invalid", waived=False)
    errors = [f for f in (*faults, *result.findings) if f.severity == "error" and not f.waiver]
    worked = any(check.utilisation is not None for check in result.checks)
    worked = worked and not wording.is_conjecture(result)
    return {
        **standing(result),
        "questions": questions,
        "deciding": classed.missing,
        "errors": [(key, _told(finding)) for finding in errors if (key := _key_of(finding))],
        "sketch": sketch(result.inputs or {}),
        "summary": fragment("summary", result=result, classed=classed, faults=faults),
        "report": render(replace(report, joints=(result,)), "html") if worked else None,
    }


def standing(result: JointResult) -> dict[str, str]:
    return {
        "verdict": "waived" if result.waived else result.verdict,
        "label": wording.label(result),
    }


def other_codes(engine: Engine, work: Work) -> dict[str, str]:
    """The joint's classes under each other code for its material."""
    return {"codes": fragment("other_codes", codes=list(_other_codes(engine, work)))}


def _other_codes(engine: Engine, work: Work) -> Iterator[OtherCode]:
    bare = dict.fromkeys((*_CLAIMS, "loading", "local", "static", "approach"))
    with engine.reading(work.alone(**bare)) as design:
        joint = design.joint(len(design.rows) - 1)
        own = str(joint.facts.get("rules", "")).partition("@")[0].strip().lower()
        for rules in engine.rule_sets if "type" in joint.facts else ():
            if rules.id == own or rules.manifest.kind == "research":
                continue
            variant = replace(joint, facts=joint.facts | {"rules": rules.id})
            result = assess_joint(variant, engine.library, audit=True, explain=False)
            refused = (f.fact == "material" and f.code != "facts-missing" for f in result.findings)
            if result.verdict != "invalid" and not any(refused):
                yield OtherCode(rules.id, result)


def _key_of(finding: Finding) -> str | None:
    """The design is checked with a line for each key, so a finding's line names its key."""
    if finding.code in ("facts-missing", "fatigue-exceeded"):
        return None
    written = re.match(r'\s*"(\w+)":', finding.excerpt or "")
    if finding.fact or finding.code not in ("inconsistent-facts", "duplicate-id"):
        return finding.fact
    return written[1] if written else None


def _told(finding: Finding) -> str:
    return f"{finding.message}. {finding.mend or ''}".strip()
