import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from support import STIFFENER, load, write_design
from weldcheck.assessment.project import runs
from weldcheck.cli import progress
from weldcheck.reporting import FORMATS

SOUND = {**STIFFENER, "loading": load(76)}  # Its utilisation is 76 / 80 = 0.95.


@pytest.fixture
def check(cli):
    write_design(Path("a.json"), SOUND)
    return lambda *arguments: cli("check", "a.json", *arguments)


def test_one_run_prints_the_verdict_and_writes_several_files(check):
    ran = check("-o", "out/r.sarif", "-o", "r.xml", "-o", "gitlab=quality.json", "-o", "r.HTML")
    assert (ran.exit_code, ran.out) == (0, check().out)
    for name, file in (("sarif", "out/r.sarif"), ("junit", "r.xml"), ("gitlab", "quality.json")):
        assert Path(file).read_text() == check("--format", name).out
    assert Path("r.HTML").read_text().startswith("<!DOCTYPE html>")


def test_format_is_that_of_the_file_or_else_of_standard_output(check):
    assert "PASS" in check("--format", "gitlab", "--output", "r.json").out
    assert Path("r.json").read_text() == "[]\n"
    assert check("--format", "gitlab", "--output", "junit=r.out").out == "[]\n"
    assert check("--format", "gitlab", "--output", "-").out == "[]\n"


def test_an_html_file_adds_no_working_to_the_other_formats(check):
    assert check("--format", "json", "-o", "html=r.html").out == check("--format", "json").out


@pytest.mark.parametrize(
    "arguments",
    [
        ["-o", "r.pdf"],
        ["-o", "json="],
        ["-o", "r.json", "-o", "sarif=./r.json"],
        ["--format", "csv", "-o", "json=-"],
        *(["--max-utilisation", value] for value in ("1.01", "0", "-1", "nan", "x")),
    ],
)
def test_bad_usage_writes_nothing(check, arguments):
    ran = check(*arguments)
    assert (ran.exit_code, ran.out, list(Path().iterdir())) == (2, "", [Path("a.json")])


def test_a_report_in_the_checked_folder_is_no_design_on_the_next_run(check, cli):
    suffixes = {"csv": "csv", "terminal": "txt"}
    outputs = [f"--output={name}={name}.{suffixes.get(name, 'json')}" for name in FORMATS]
    first = cli("check", ".", *outputs)
    assert first.exit_code == 0
    assert cli("check", ".", *outputs) == first


@pytest.mark.parametrize(
    "target",
    ["b.json", "a.json", "soft", "hard", "loads.csv", "weldcheck.toml", "ours/rule-set.toml"],
)
@pytest.mark.parametrize("damage", ["", "}"], ids=["sound", "broken"])
def test_an_input_is_never_written_over(check, cli, target, damage):
    Path("loads.csv").write_text("stress_range (MPa),cycles\n50,1000\n")
    design = write_design(Path("b.json"), {**STIFFENER, "loading": {"spectrum": "loads.csv"}})
    design.write_text(design.read_text() + damage)
    Path("soft").symlink_to("loads.csv")
    Path("hard").hardlink_to("b.json")
    Path("weldcheck.toml").write_text('rule_sets = ["ours"]')
    Path("ours").mkdir()
    manifest = 'id = "ours"\nversion = "1.0.0"\ntitle = "Ours"\nextends = "ec3-2005"\nsources = []'
    Path("ours/rule-set.toml").write_text(f"[rule_set]\n{manifest}")
    before = Path(target).read_bytes()
    ran = cli("check", "b.json", "-o", "other.xml", "-o", f"csv={target}")
    assert (ran.exit_code, Path(target).read_bytes()) == (2, before)
    assert "unwritable-file" in ran.err and not Path("other.xml").exists()


def test_a_file_that_cannot_be_written_is_exit_2(check):
    ran = check("-o", "a.json/r.xml")
    assert ran.exit_code == 2 and "unwritable-file" in ran.err


@pytest.mark.parametrize(("ceiling", "exit_code"), [("1", 0), ("0.95", 0), ("0.9499", 1)])
def test_max_utilisation_tightens_the_check(check, ceiling, exit_code):
    ran = check("--max-utilisation", ceiling, "--format", "json")
    assert (ran.exit_code, json.loads(ran.out)["max_utilisation"]) == (exit_code, float(ceiling))
    assert ("max-utilisation-exceeded" in ran.out) == bool(exit_code)


def test_a_ceiling_that_depends_on_a_missing_fact_asks_for_it(cli):
    # The partial factor is 1 to 1.35, so the utilisation is 0.625 to 0.844.
    write_design(Path("a.json"), {**STIFFENER, "gamma_m": None, "loading": load(50)})
    assert cli("check", "a.json").exit_code == 0
    report = json.loads(cli("check", "a.json", "--max-utilisation", "0.8", "--format", "json").out)
    assert report["verdict"] == "undecided" and "consequence" in report["joints"][0]["missing"]


def test_a_waiver_of_the_strength_does_not_lift_the_projects_ceiling(cli):
    waiver = {"joint": "J1", "code": "fatigue-exceeded", "reason": "Tested", "approver": "Lead"}
    write_design(Path("a.json"), {**STIFFENER, "loading": load(84)}, waivers=[waiver])
    assert cli("check", "a.json").exit_code == 0
    assert cli("check", "a.json", "--max-utilisation", "0.9").exit_code == 1


def test_progress_is_for_a_terminal_and_ctrl_c_leaves_nothing_behind(check, monkeypatch):
    monkeypatch.setattr(progress, "_FIRST_AFTER", 0)
    assert check().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert check().err == f"\r1 of 1 joints\r{' ' * 15}\r"

    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    Path("r.xml").write_text("old")
    monkeypatch.setattr(runs.Terms, "assess", interrupt)
    ran = check("-o", "r.xml")
    assert (ran.exit_code, ran.out, Path("r.xml").read_text()) == (130, "", "old")
    assert sorted(map(str, Path().iterdir())) == ["a.json", "r.xml"]


def test_output_does_not_depend_on_the_hash_seed(check):
    write_design(Path("b.json"), {**STIFFENER, "attachment_length": None, "loading": load(75)})
    command = [sys.executable, "-m", "weldcheck", "check", ".", "--format", "html"]
    first, second = (
        subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert (first.returncode, first.stdout) == (1, second.stdout)


def test_only_the_first_failing_joints_are_told_what_would_pass(cli, monkeypatch):
    monkeypatch.setattr(runs, "MOST_REMEDIED", 2)
    write_design(Path("a.json"), SOUND, *[{**STIFFENER, "loading": load(100)}] * 3)
    joints = json.loads(cli("check", "a.json", "--format", "json").out)["joints"]
    assert ["would-pass" in str(joint) for joint in joints] == [False, True, True, False]


def test_markdown_is_added_to_githubs_summary_and_replaces_any_other_file(check, monkeypatch):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(Path("summary").absolute()))
    for name in ("summary", "other"):
        Path(name).write_text("# Earlier")
    check("-o", "markdown=summary", "-o", "markdown=other")
    assert Path("summary").read_text() == "# Earlier\n\n" + Path("other").read_text()
    assert Path("other").read_text().startswith("## weldcheck: PASS")
