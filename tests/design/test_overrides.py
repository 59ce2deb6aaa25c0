"""Class 80 allows 80 MPa for 2e6 cycles, so the utilisation is gamma_m * range / 80."""

import json
from copy import deepcopy
from pathlib import Path

import pytest

import weldcheck
from support import STIFFENER, codes, design, load, write_design

SOUND = STIFFENER | {"loading": load(40)}
BLOCKS = {"spectrum": [load(80)]}


def without(joint, key):
    return {name: value for name, value in joint.items() if name != key}


def utilisations(report):
    return pytest.approx([joint.utilisation for joint in report.joints])


def test_an_override_replaces_a_joints_value_a_default_and_a_null_and_fills_a_gap():
    bare = without(SOUND, "gamma_m")
    whole = design(SOUND, bare, SOUND | {"gamma_m": None}, defaults={"gamma_m": 1.15})
    before = deepcopy(whole)
    report = weldcheck.check(whole, design(bare), overrides={"gamma_m": 1.35})
    assert utilisations(report) == [1.35 * 40 / 80] * 4 and whole == before
    told = [(each.fact, each.value, each.stated, each.joint) for each in report.overrides]
    assert told == [("gamma_m", "1.35", "1.15", None), ("gamma_m", "1.35", "1.0", "J1")]
    assert codes(report) == ["overridden"] * 2 and report.exit_code(strict=True) == 0


@pytest.mark.parametrize("overrides", [{"stress_range": "60 MPa"}, {"scale": 1.5}])
def test_a_key_of_the_loading_is_replaced_once_wherever_it_stands(overrides):
    scale = {"scale": 2} if "scale" in overrides else {}
    halves = [load(40, 1e6, **scale)] * 2
    loadings = [load(40, **scale), {"use": "a"}, {"use": "a", **scale}, halves]
    whole = design(*(SOUND | {"loading": each} for each in loadings), loadings={"a": loadings[0]})
    report = weldcheck.check(whole, overrides=overrides)
    assert utilisations(report) == [60 / 80] * 4 and codes(report) == ["overridden"]


@pytest.mark.parametrize(
    ("loading", "overrides"),
    [
        (BLOCKS, {"stress_range": "200 MPa"}),
        (BLOCKS, {"cycles": 1e9}),
        ({"spectrum": [load(80, stress_ratio=-1)]}, {"stress_ratio": 0.5}),
        ({"stress_amplitude": "20 MPa", "cycles": 2e6}, {"stress_range": "200 MPa"}),
    ],
)
def test_an_override_that_misses_a_loading_is_a_warning(loading, overrides):
    report = weldcheck.check(design(SOUND | {"loading": loading}), overrides=overrides)
    assert "override-not-used" in codes(report) and report.exit_code(strict=True) == 1


@pytest.mark.parametrize("overrides", [{"gama_m": 1}, {"thickness": "thick"}])
def test_a_bad_override_is_told_once_and_is_not_blamed_on_the_design(overrides):
    report = weldcheck.check(design(SOUND), design(SOUND), overrides=overrides)
    assert (report.exit_code(), [f.file for f in report.findings]) == (2, ["--override"])


@pytest.mark.parametrize(
    ("joint", "facts", "is_taken"),
    [
        (SOUND, {"rules": "ec9-2007"}, False),
        (without(SOUND, "gamma_m"), {"gamma_m": 1}, True),
        (SOUND, {"cycles": 5}, False),
        (SOUND, {"scale": 2}, True),
        (SOUND | {"loading": BLOCKS}, {"cycles": 5}, False),
        (SOUND | {"loading": {"use": "a"}}, {"cycles": 5}, False),
        (SOUND | {"loading": {"use": "a"}}, {"stress_ratio": 0}, True),
        (STIFFENER, {"scale": 2}, False),
        (STIFFENER, load(40), True),
        (SOUND, {"history.unit": "MPa"}, False),
    ],
)
def test_a_supplied_value_that_no_joint_takes_is_noted(joint, facts, is_taken):
    report = weldcheck.check(design(joint, loadings={"a": load(40)}), facts=facts)
    assert codes(report) == ([] if is_taken else ["set-not-used"])


def test_one_joint_of_the_run_is_enough_to_take_a_value():
    designs = design(SOUND), design(without(SOUND, "gamma_m")), design(SOUND)
    assert codes(weldcheck.check(*designs, facts={"gamma_m": 1})) == []


def test_an_override_wins_over_set_and_the_settings_whose_defaults_need_not_be_taken(cli):
    write_design(Path("a.json"), without(SOUND, "gamma_m"))
    Path("weldcheck.toml").write_text('[defaults]\ngamma_m = 1.0\nmaterial = "steel"')
    flags = ["--set", "gamma_m=1.15", "--override", "gamma_m=1.35", "--format", "json"]
    report = json.loads(cli("check", "a.json", *flags).out)
    assert report["joints"][0]["utilisation"] == pytest.approx(1.35 * 40 / 80)
    assert [(f["code"], f["fact"]) for f in report["findings"]] == [
        ("overridden", "gamma_m"),
        ("set-not-used", "gamma_m"),
    ]


def test_a_schedules_cell_is_replaced(cli):
    cli("init", "welds.csv")
    ran = cli("check", "welds.csv", "--override", "Stress range (MPa)=500", "--format", "json")
    assert ran.exit_code == 1 and json.loads(ran.out)["overrides"][0]["line"] == 2


@pytest.mark.parametrize(
    "command", [["check"], ["audit"], ["compare"], ["rules", "diff", "ec3-2005", "iiw-2008"]]
)
def test_each_command_that_takes_set_takes_override_and_tells_of_both(cli, command):
    write_design(Path("a.json"), SOUND | {"assumed_fat": 71})
    ran = cli(*command, "a.json", "--override", "gamma_m=1.35", "--set", "material=aluminium")
    assert ran.exit_code == 0 and "[overridden]" in ran.out and "[set-not-used]" in ran.out
