"""Every design in cases/ gives the answer that it records. cases/README.md has the form."""

import json
from typing import get_args

import pytest

import weldcheck
from support import CASES
from weldcheck.findings import Severity
from weldcheck.reporting import render
from weldcheck.reporting.explanations import explanations

DESIGNS = sorted(
    path for path in CASES.rglob("*.json") if "joints" in json.loads(path.read_bytes())
)


def matches(expected, actual, tolerance):
    """Whether ``actual`` holds all that ``expected`` does; a listed item must match some item."""
    if isinstance(expected, dict):
        return all(k in actual and matches(v, actual[k], tolerance) for k, v in expected.items())
    if isinstance(expected, list):
        return all(any(matches(item, other, tolerance) for other in actual) for item in expected)
    if isinstance(expected, int | float) and actual is not None:
        return actual == pytest.approx(expected, rel=tolerance)
    return expected == actual


def forbidden(names, result):
    """The findings that have one of these codes or severities. A misspelt name is refused."""
    assert set(names) <= {*explanations(), *get_args(Severity)}, names
    return [f["code"] for f in result["findings"] if {f["code"], f["severity"]} & set(names)]


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.relative_to(CASES).as_posix())
def test_a_case_gives_its_recorded_answer(path):
    case = json.loads(path.read_bytes())
    run = getattr(weldcheck, case.get("x_command", "check"))
    report = json.loads(render(run(path), "json"))
    assert len(report["joints"]) == len(case["joints"]), report["findings"]
    for joint, result in zip(case["joints"], report["joints"], strict=True):
        assert joint.get("x_source") or case.get("x_source"), f"{joint['id']} names no source"
        assert "verdict" in joint["x_expect"]
        tolerance = joint.get("x_tolerance", case.get("x_tolerance", 0.002))
        assert matches(joint["x_expect"], result, tolerance), (joint["x_expect"], result)
        assert not forbidden(joint.get("x_forbid", case.get("x_forbid", [])), result), joint["id"]


def test_a_case_can_forbid_a_code_or_a_severity():
    result = {"findings": [{"code": "would-pass", "severity": "note"}]}
    assert forbidden(["would-pass"], result) == forbidden(["note"], result) == ["would-pass"]
    assert forbidden(["warning", "fact-not-used"], result) == []
    with pytest.raises(AssertionError, match="would-pas"):
        forbidden(["would-pas"], result)
