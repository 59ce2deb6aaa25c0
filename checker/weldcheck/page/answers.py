"""What the page shows of the joint that is being edited."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from weldcheck.assessment.joint.questions import open_questions
from weldcheck.assessment.joint.verdicts import assess_joint
from weldcheck.assessment.results import JointResult, Report
from weldcheck.design.joints import SECTIONS
from weldcheck.findings import Finding, InputError
from weldcheck.page.engine import Engine, Upload, texts_in
from weldcheck.page.markup import fragment
from weldcheck.reporting import render, wording
from weldcheck.reporting.sketches import sketch

# These speak of one code's catalogue, and mean nothing under another.
_CLAIMS = ("detail", "assumed_fat", "class_basis")
_UNLOADED = dict.fromkeys(SECTIONS)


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
        same = {str(name).strip()} if name not in (None, "") else set()
        namesakes = [{"id": name} for other in earlier if str(other.get("id")).strip() in same]
        design["joints"] = [*namesakes[:1], joint]
        if isinstance(shared := design.get("loadings"), dict):
            named = set(texts_in([joint, design.get("defaults")]))
            design["loadings"] = {key: value for key, value in shared.items() if key in named}
        return Upload.of(self.name, design, self.whole().files)


def answer(engine: Engine, work: Work) -> dict[str, Any]:
    """The verdict, and all that goes with it."""
    report = _checked(engine, upload := work.alone())
    faults = [finding for finding in report.findings if finding.severity == "error"]
    result = classed = report.joints[-1]
    if result.verdict == "invalid":
        # A loading that is half typed must not take the class and its questions away.
        classed = _checked(engine, upload := work.alone(**_UNLOADED)).joints[-1]
    shown = _of_the_form(engine, upload, classed)
    if "rules" not in (result.inputs or {}):
        summary = fragment("without_verdict", classed=classed, why="Choose a rule set.")
        return shown | {"summary": summary, "deciding": ["rules"]}
    if faults:
        result = replace(result, verdict="invalid", waived=False)
    errors = [f for f in (*faults, *result.findings) if f.severity == "error" and not f.waiver]
    worked = result.utilisation is not None and not wording.is_conjecture(result)
    return {
        **shown,
        **standing(result),
        "errors": [(key, _told(finding)) for finding in errors if (key := _key_of(finding))],
        "summary": fragment("summary", result=result, classed=classed, faults=faults),
        "report": render(replace(report, joints=(result,)), "html") if worked else None,
    }


def classes(engine: Engine, work: Work) -> dict[str, Any]:
    """What can be told quickly of a joint whose verdict takes long."""
    classed = _checked(engine, upload := work.alone(**_UNLOADED)).joints[-1]
    why = "Checking… Each answer makes it quicker."
    summary = fragment("without_verdict", classed=classed, why=why)
    return _of_the_form(engine, upload, classed) | {"summary": summary, "pending": True}


def _checked(engine: Engine, upload: Upload) -> Report:
    report = engine.check(upload, explain=True)
    if not report.joints:
        raise InputError(*report.findings)
    return report


def _of_the_form(engine: Engine, upload: Upload, result: JointResult) -> dict[str, Any]:
    """``questions`` is None where bad input hides them. Those that decide the verdict lead."""
    questions = None
    if result.verdict != "invalid":
        with engine.reading(upload) as design:
            ranked = open_questions(design.joint(len(design.rows) - 1), engine.library)
        first = [name for name in ranked if name in result.missing]
        questions = list(dict.fromkeys([*first, *result.missing, *ranked]))
    drawn = sketch(result.inputs or {})
    return {"questions": questions, "deciding": result.missing, "sketch": drawn}


def standing(result: JointResult) -> dict[str, str]:
    return {
        "verdict": "waived" if result.waived else result.verdict,
        "label": wording.label(result),
    }


def other_codes(engine: Engine, work: Work) -> dict[str, str]:
    """The joint's classes under each other code for its material."""
    return {"codes": fragment("other_codes", results=list(_other_codes(engine, work)))}


def _other_codes(engine: Engine, work: Work) -> Iterator[JointResult]:
    bare = dict.fromkeys((*_CLAIMS, *SECTIONS, "approach"))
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
                yield result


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
