"""Pins to old versions, in joints and in users' rule sets."""

import json
from dataclasses import replace

import pytest

import weldcheck
from rule_support import table, write_set
from support import ROOT, STIFFENER, load, write_design
from weldcheck.rulebook import library
from weldcheck.rulebook.compile.compiler import compile_rules
from weldcheck.rulebook.format.models import Table
from weldcheck.rulebook.library import Library
from weldcheck.rulebook.store.releases import today

LOCKED = json.loads((ROOT / "rules" / "versions.lock").read_bytes())
JOINT = {name: value for name, value in STIFFENER.items() if name != "gamma_m"}
NEWEST = today().version("ec3-2005")


def report_of(*names, stress=50, rules=(), **facts):
    joints = [JOINT | facts | {"id": n, "rules": n, "loading": load(stress)} for n in names]
    return weldcheck.check({"format": 1, "joints": joints}, rules=rules)


def severities(report):
    found = (f for _, f in report.all_findings() if f.code == "rule-set-superseded")
    return [finding.severity for finding in found]


@pytest.fixture
def stricter(monkeypatch):
    """As if the newest version had raised the partial factor to 3."""
    shipped_contents = library._shipped_contents
    factor = Table(id="gamma_m", title="t", clause="1", evidence="confirmed", value=3.0)

    def contents(set_id, release):
        found, key = shipped_contents(set_id, release), ("table", "gamma_m")
        if found.superseded or set_id != "ec3-2005":
            return found
        entries = found.entries | {key: found.entries[key]._replace(entry=factor)}
        return replace(found, entries=entries)

    monkeypatch.setattr(library, "_shipped_contents", contents)
    monkeypatch.setattr(library, "_shipped_rules", lambda *key: compile_rules(contents(*key)))


@pytest.mark.parametrize(("pin", "version"), [("1", NEWEST), ("1.0", "1.0.0"), ("1.0.0", "1.0.0")])
def test_a_pin_takes_the_newest_version_that_it_allows(pin, version):
    assert Library().get(f"ec3-2005@{pin}").contents.sha256 == LOCKED[f"ec3-2005@{version}"]


def test_a_report_lists_each_version_that_was_used():
    report = report_of("ec3-2005@1.0", "ec3-2005", "ec3-2005@1")
    assert [used.version for used in report.rule_sets] == ["1.0.0", NEWEST]
    assert [joint.pinned_version for joint in report.joints] == ["1.0.0", None, None]
    assert (severities(report), report.exit_code(strict=True)) == (["note"], 0)


@pytest.mark.parametrize("name", ["ec3-2005@1.0", "ours"])
@pytest.mark.parametrize(
    ("stress", "verdict", "severity"),
    [(10, "pass", "note"), (50, "pass", "warning"), (200, "fail", "note")],
)
def test_a_pass_that_the_newest_version_denies_is_a_warning(
    stricter, tmp_path, name, stress, verdict, severity
):
    write_set(tmp_path, name="base", extends="ec3-2005@1.0")
    write_set(tmp_path, extends="base@1")
    report = report_of(name, stress=stress, rules=tmp_path)
    assert (report.verdict, severities(report)) == (verdict, [severity])


def test_a_choice_that_is_newer_than_the_pinned_version_is_refused(monkeypatch):
    facts = Library().get("ec3-2005@1.0").vocabulary
    monkeypatch.setitem(facts, "finish", replace(facts["finish"], choices={"as_welded": ""}))
    [joint] = report_of("ec3-2005@1.0", finish="toe_ground").joints
    assert joint.verdict == "invalid" and "newer than ec3-2005@1.0.0" in joint.findings[0].message


def test_a_set_on_a_pin_keeps_its_hash_and_includes_files_of_the_same_release(tmp_path):
    includes = "includes = ['iiw-2008/misalignment.toml']"
    write_set(tmp_path, table("gamma_m", "2"), extends="ec3-2005@1.0", manifest=includes)
    # As weldcheck 0.1.0 reports it.
    released = "44d71cb784721aa8a2217bbb7a5f904075fbb58abe9cbb9e49670b24cd729291"
    assert Library([tmp_path]).contents("ours").sha256 == released


def test_the_commands_take_pins(cli, tmp_path, stricter):
    write_design(tmp_path / "design.json", JOINT | {"loading": load(50)})
    told = cli("rules", "diff", "ec3-2005@1.0", "ec3-2005", "design.json").out
    assert f"ec3-2005 1.0.0 → ec3-2005 {NEWEST}" in told and "changes for 1 of 1 joint" in told
    assert LOCKED["ec3-2005@1.0.0"] in cli("rules", "show", "ec3-2005@1.0").out
    assert "ec3-2005@1.0.0" in cli("details", "ec3@1.0", "8.4/6").out
    assert cli("rules", "lint", "adi-steel@1.0").exit_code == 0
