import json
from pathlib import Path

import pytest

from rule_support import write_set
from support import STIFFENER, load, write_design

WAIVER = """
[[waivers]]
file = "{file}"
joint = "J1"
code = "fatigue-exceeded"
reason = "Tested"
approver = "Lead engineer"
expires = 2999-01-01
"""


@pytest.fixture(autouse=True)
def project(cli):
    """Utilisations of 0.95 and 1.05."""
    Path("project/welds").mkdir(parents=True)
    write_design(Path("project/welds/sound.json"), {**STIFFENER, "loading": load(76)})
    write_design(Path("project/welds/over.json"), {**STIFFENER, "loading": load(84)})


def settle(text, name="project/weldcheck.toml"):
    Path(name).write_text(text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("project/weldcheck.toml", "max_utilisation = 0.9"),
        ("project/pyproject.toml", "[tool.weldcheck]\nmax-utilisation = 0.9"),
    ],
)
def test_the_settings_nearest_the_design_hold_and_a_flag_overrides_them(cli, name, text):
    settle(text, name)
    settle("[tool.other]", "project/welds/pyproject.toml")
    assert cli("check", "project/welds/sound.json").exit_code == 1
    assert cli("check", "project/welds/sound.json", "--max-utilisation", "1").exit_code == 0


def test_strict_and_defaults(cli):
    settle('strict = true\n[defaults]\nrules = "ec3-2005"\nmaterial = "steel"\ngamma_m = 1')
    write_design(Path("project/a.json"), {"assumed_fat": 80, "loading": load(76)})
    ran = cli("check", "project/a.json")
    assert ran.exit_code == 1 and "strict" in ran.out
    assert cli("check", "project/a.json", "--no-strict").exit_code == 0
    assert cli("check", "project/a.json", "--no-strict", "--set", "gamma_m=1.2").exit_code == 1


@pytest.mark.parametrize("pattern", ["over.json", "welds/o*", "./welds/over.json"])
def test_exclude_holds_in_a_search_but_not_for_a_named_file(cli, pattern):
    settle(f'exclude = ["{pattern}"]')
    assert cli("check", "project").exit_code == 0
    assert cli("check", "project/welds/over.json").exit_code == 1


def test_a_waiver_in_the_settings_is_for_its_own_file(cli):
    settle("strict = true" + WAIVER.format(file="welds/over.json"))
    assert cli("check", "project").exit_code == 0
    assert cli("check", "project/welds/sound.json").exit_code == 0
    write_design(Path("project/other.json"), {**STIFFENER, "loading": load(84)})
    assert cli("check", "project").exit_code == 1


def test_a_waiver_of_a_file_that_is_gone_is_reported_at_its_line(cli):
    settle(WAIVER.format(file="welds/over.json") + WAIVER.format(file="gone.json"))
    [finding] = json.loads(cli("check", "project", "--format", "json").out)["findings"]
    place = (finding["code"], finding["file"], finding["line"])
    assert place == ("waiver-unused", "project/weldcheck.toml", 13)


def test_settings_inside_a_checked_folder_are_not_ignored(cli):
    settle("max_utilisation = 0.9")
    ran = cli("check", ".")
    assert ran.exit_code == 2 and "settings-differ" in ran.err
    assert cli("check", ".", "--config", "project/weldcheck.toml").exit_code == 1


def test_two_files_of_settings_in_a_folder_are_refused(cli):
    settle("")
    settle("[tool.weldcheck]", "project/pyproject.toml")
    assert "settings-differ" in cli("check", "project").err


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("\nmax_utilization = 0.9", "Did you mean 'max_utilisation'"),
        ("\nmax_utilisation = 1.1", "can only tighten"),
        ("\nmax_utilisation = nan", "max_utilisation"),
        ('\nstrict = "no"', "true or false"),
        ("\nexclude = 3", "list of paths"),
        ("\nstrict = = true", "not valid TOML"),
        ("\n[tool.weldcheck]", "under no heading"),
        ("[defaults]\nthickness = 20", "unit"),
        ("[defaults]\nthickness = 2020-01-01", "thickness"),
        ('\n[[waivers]]\njoint = "J1"', "'file' is missing"),
    ],
)
def test_bad_settings_stop_the_run_and_name_their_line(cli, text, says):
    settle(text)
    ran = cli("check", "project")
    assert (ran.exit_code, ran.out) == (2, "")
    assert says in " ".join(ran.err.split()) and "project/weldcheck.toml:2" in ran.err


def test_the_other_commands_know_the_rule_sets_and_defaults_of_the_settings(cli, tmp_path):
    write_set(tmp_path, extends="ec3-2005")
    settle('rule_sets = ["ours"]\n[defaults]\ngamma_f = 1.25', "weldcheck.toml")
    write_design(Path("a.json"), {**STIFFENER, "rules": "ours", "loading": load(40)})
    [joint] = json.loads(cli("compare", "a.json", "--format", "json").out)["joints"]
    [ours] = [each["result"] for each in joint["alternatives"] if each["rules"] == "ours"]
    assert ours["utilisation"] == pytest.approx(40 * 1.25 / 80)
    for command in (
        "details ours 8.4/6",
        "rules list",
        "rules show ours",
        "rules lint ours",
        "rules diff ec3-2005 ours a.json",
    ):
        ran = cli(*command.split())
        assert (ran.exit_code, "ours" in ran.out) == (0, True), command


@pytest.mark.parametrize("named", ["link", "link/deck", "deck-link"])
def test_exclude_applies_through_a_link(cli, named):
    Path("bridge/deck/old").mkdir(parents=True)
    Path("elsewhere").mkdir()
    Path("bridge/weldcheck.toml").write_text('exclude = ["deck/old", "deck/far/*.json"]')
    write_design(Path("bridge/deck/a.json"), STIFFENER | {"loading": load(40)})
    for name in ("bridge/deck/old/a.json", "elsewhere/a.json"):
        write_design(Path(name), STIFFENER | {"loading": load(90)})
    Path("bridge/deck/far").symlink_to("../../elsewhere")
    Path("link").symlink_to("bridge")
    Path("deck-link").symlink_to("bridge/deck")
    ran = cli("check", named)
    assert (ran.exit_code, "1 joint checked" in ran.out) == (0, True)
