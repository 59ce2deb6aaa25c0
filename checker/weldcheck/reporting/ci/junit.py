"""The verdicts as JUnit XML: a suite for each file, and a case for each joint."""

from collections import Counter
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from weldcheck.assessment.results import JointResult, Located, Report
from weldcheck.findings import Finding
from weldcheck.reporting.ci.locations import repository_path
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.diagnostics import position
from weldcheck.reporting.wording import level, sentence, utilisation_text

_WHOLE_FILE = "(file)"
_COUNTED = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def render(report: Report) -> str:
    cases: dict[str, list[tuple[JointResult | None, Sequence[Finding]]]] = {}
    of_files: dict[str, list[Finding]] = {}
    for finding in report.findings:
        of_files.setdefault(repository_path(finding.file), []).append(finding)
    for file, findings in of_files.items():
        cases[file] = [(None, findings)]
    for joint in report.joints:
        cases.setdefault(repository_path(joint.file), []).append((joint, joint.findings))
    root = Element("testsuites", name="weldcheck")
    names = Counter[tuple[str, str]]()
    for file, own in cases.items():
        suite = SubElement(root, "testsuite", name=printable(file))
        place = {"classname": _class_name(printable(file)), "file": printable(file)}
        for owner, told in own:
            name = printable(owner.id) if owner else _WHOLE_FILE
            names[key := (place["classname"], name)] += 1
            # A reader drops a case whose name it has seen.
            name += f" ({names[key]})" if names[key] > 1 else ""
            case = SubElement(suite, "testcase", place, name=name, time="0")
            _fill(case, owner, told, report.strict)
        _count(suite, _COUNTED)
    _count(root, {"failures": "failure", "errors": "error"})
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _class_name(file: str) -> str:
    """Jenkins shows what is before the last dot as a package, and the rest as a class."""
    folder, _, name = file.rpartition("/")
    return f"{folder or 'weldcheck'}.{name.replace('.', '_')}"


def _fill(
    case: Element, joint: JointResult | None, findings: Sequence[Finding], strict: bool
) -> None:
    lines = [
        f"{printable(position(f))}: {f.severity}[{f.code}]: {sentence(Located(joint, f))}"
        for f in findings
    ]
    errors = [finding for finding in findings if level(finding) == "error"]
    warnings = [finding for finding in findings if level(finding) == "warning"]
    if joint.verdict == "invalid" if joint else errors:
        tag, causes = "error", errors
    elif (joint and joint.verdict != "pass") or (strict and warnings):
        tag, causes = "failure", errors or warnings
    elif joint and joint.waived:
        tag, causes = "skipped", [finding for finding in findings if finding.waiver]
    else:
        if joint and joint.utilisation is not None:
            lines.insert(0, f"utilisation {utilisation_text(joint.utilisation)}")
        if lines:
            SubElement(case, "system-out").text = "\n".join(lines)
        return
    result = SubElement(case, tag)
    result.text = "\n".join(lines)
    for cause in causes[:1]:
        result.attrib |= {"type": cause.code, "message": sentence(Located(joint, cause))}


def _count(parent: Element, counted: dict[str, str]) -> None:
    for attribute, tag in {"tests": "testcase", **counted}.items():
        parent.set(attribute, str(sum(1 for _ in parent.iter(tag))))
    parent.set("time", "0")
