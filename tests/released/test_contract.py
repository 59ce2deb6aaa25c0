"""Every release's promises still hold. A release adds a folder here, and none is ever edited."""

import json
import re
import shutil
from pathlib import Path

import pytest

import weldcheck
from released import surface
from support import STIFFENER, design, load, write_design

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.txt"))
_NAMES_NO_SET = re.compile(r'id =| *"rule_sets"')
DESIGNS = [
    pytest.param(release, name, recorded, id=f"{release.name}/{name}")
    for release in RELEASES
    for name, recorded in json.loads((release / "outcomes.json").read_bytes()).items()
]


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_no_public_name_is_lost(release):
    promised = (release / "names.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(promised) - set(surface.names())) == []


def pinned_copy(release, folder, pin):
    """The release's designs, with each rule set that they name given another pin."""
    shutil.copytree(release / "designs", folder)
    recorded = json.loads((release / "outcomes.json").read_bytes()).values()
    versions = dict(name.split("@") for each in recorded for name in each["rule_sets"])
    named = re.compile(rf"(?<=[\",;])({'|'.join(versions)})(?:@[0-9.]+)?(?=[\",;\r\n])")

    def pinned(match):
        return pin(match[0], match[1], versions[match[1]])

    for path in (path for path in folder.rglob("*") if path.is_file()):
        repinned = (
            line if _NAMES_NO_SET.match(line) else named.sub(pinned, line)
            for line in path.read_bytes().decode().splitlines(keepends=True)
        )
        path.write_bytes("".join(repinned).encode())
    return folder


@pytest.mark.parametrize(("release", "name", "recorded"), DESIGNS)
def test_a_pinned_design_keeps_its_results_and_hashes(tmp_path, release, name, recorded):
    def pin(written, set_id, version):
        return f"{set_id}@{version}" if written == set_id else written

    found = surface.outcome(pinned_copy(release, tmp_path / "all", pin) / name)
    assert (found["exit"], found["rule_sets"]) == (recorded["exit"], recorded["rule_sets"])
    assert found["joints"] == recorded["joints"]


@pytest.mark.parametrize("pin", ["", "@1"])
@pytest.mark.parametrize(("release", "name", "recorded"), DESIGNS)
def test_a_design_opens_whole_under_the_newest_rules(tmp_path, release, name, recorded, pin):
    found = surface.outcome(pinned_copy(release, tmp_path / "all", lambda _, s, __: s + pin) / name)
    assert found["exit"] != 2
    assert found["joints"].keys() == recorded["joints"].keys()


@pytest.mark.parametrize(
    ("change", "flags", "exit_code"),
    [
        ({}, [], 0),
        ({"loading": load(90)}, [], 1),
        ({"loading": None}, [], 1),
        ({"temperature": "400 degC"}, [], 1),
        ({"thickness": "thick"}, [], 2),
        ({"improvement": "tig_dressing"}, [], 0),
        ({"improvement": "tig_dressing"}, ["--strict"], 1),
        ({}, ["--no-such-flag"], 2),
    ],
)
def test_exit_codes(cli, tmp_path, change, flags, exit_code):
    write_design(tmp_path / "design.json", STIFFENER | {"loading": load(50)} | change)
    assert cli("check", "design.json", *flags).exit_code == exit_code


@pytest.mark.parametrize("joint", [{}, {"type": "tube_flange", "penetration": "fillet"}])
def test_a_rule_set_that_a_release_fitted_still_judges_the_whole_joint(joint):
    folder = Path(__file__).with_name("fitted-by-0.1.0")
    strength = float(
        re.search(r"fat = ([0-9.]+)", (folder / "rule-set.toml").read_text("utf-8"))[1]
    )
    joint |= {"rules": "lab", "detail": "tested", "gamma_m": 1, "loading": load(40)}
    [result] = weldcheck.check(design(joint), rules=folder).joints
    assert (result.verdict, result.utilisation) == ("pass", pytest.approx(40 / strength))
