"""What programs may rely on. A name is added here on purpose, and never taken away."""

import dataclasses
import subprocess
import sys

import pytest

import weldcheck
from support import CASES, STIFFENER, design, load

FIELDS = {
    "Report": "format version command verdict designs files rule_sets joints findings",
    "JointResult": "id file line rules verdict utilisation assumed_fat missing checks findings "
    "requirements presumed inputs load_cases",
    "Check": "name site approach detail fat fat_range slope demand resistance unit cycles life "
    "life_years damage damage_limit utilisation evidence steps",
    "Step": "title result clause formula substituted evidence blocks",
    "Finding": "code severity message mend clause fact file line column",
}


@pytest.mark.parametrize("name", FIELDS)
def test_result_types_keep_their_fields(name):
    fields = {field.name for field in dataclasses.fields(getattr(weldcheck, name))}
    assert set(FIELDS[name].split()) <= fields


def test_result_types_keep_their_methods():
    assert {"exit_code", "rows", "write", "_repr_html_"} <= set(dir(weldcheck.Report))
    assert "blocks" in dir(weldcheck.Check)


def test_every_public_name_exists():
    assert {"check", "audit", "fit"} <= set(weldcheck.__all__)
    assert all(callable(getattr(weldcheck, name)) for name in weldcheck.__all__)


def test_paths_and_mappings_are_checked_together():
    joint = STIFFENER | {"loading": load(90)}
    del joint["gamma_m"]
    report = weldcheck.check(CASES / "crane-girder.json", design(joint), facts={"gamma_m": 1})
    assert (report.verdict, report.exit_code()) == ("fail", 1)
    assert report.joints[-1].utilisation == pytest.approx(90 / 80)


@pytest.mark.parametrize("designs", [(), ("absent.json",), ({"joints": []},), ({"joints": 3},)])
def test_bad_input_raises_nothing_and_never_passes(designs):
    report = weldcheck.check(*designs)
    assert (report.verdict, report.exit_code()) == ("invalid", 2)
    assert report.findings[0].mend


def imported_by(*arguments):
    script = (
        "import sys, weldcheck.cli as c; c.main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True
    )
    return set(done.stderr.split())


def test_a_plain_check_imports_no_heavy_library():
    modules = imported_by("check", str(CASES / "crane-girder.json"))
    assert "weldcheck.assessment.approaches.nominal" in modules
    assert not modules & {"scipy", "pint", "jsonschema", "matplotlib", "jinja2", "openpyxl"}
    assert "pandas" not in modules
    assert "weldcheck.assessment.approaches.hot_spot" not in modules


def test_the_help_imports_no_numerics():
    modules = imported_by("--help")
    assert "weldcheck.cli.checking" in modules
    assert not modules & {"numpy", "pydantic", "rich"}
