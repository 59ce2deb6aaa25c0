import pytest

from support import CASES, STIFFENER, load, write_design

GOOD = STIFFENER | {"loading": load(55)}
BAD = GOOD | {"attachment_length": "60 mm", "assumed_fat": 80}


def test_a_finding_shows_its_line_clause_and_mend(cli, tmp_path):
    path = write_design(tmp_path / "d.json", BAD)
    line = 1 + next(n for n, text in enumerate(path.read_text().splitlines()) if "assumed" in text)
    lines = cli("check", "d.json").out.splitlines()
    assert lines[2].split()[:8] == ["FAIL", "J1", "8.4/6", "71", "80", "55.0", "71.0", "0.775"]
    at = lines.index(f"    --> d.json:{line}:22")
    assert "error[fat-overclaimed]" in lines[at - 1]
    assert lines[at + 2].index("^^") == lines[at + 1].index("80")
    assert lines[at + 3].strip() == "clause: Table 8.4"
    assert lines[at + 4].strip().startswith("help: Assume 71")
    assert lines[-1] == "FAIL  1 joint checked: 1 fail"


@pytest.mark.parametrize("name", ["crane-girder", "aluminium-frame", "overclaimed-classes"])
def test_it_fits_80_columns_in_a_pipe(cli, monkeypatch, name):
    monkeypatch.chdir(CASES)
    out = cli("check", f"{name}.json", "--explain").out
    assert max(map(len, out.splitlines())) <= 80
    assert "\x1b" not in out


def test_a_long_id_takes_a_line_of_its_own(cli, tmp_path):
    write_design(tmp_path / "d.json", GOOD | {"id": "very-" * 10 + "long"}, BAD)
    out = cli("check", "d.json").out
    assert "very-" * 10 + "long" in out
    assert max(map(len, out.splitlines())) <= 80


def test_colour_follows_the_flag_then_the_environment(cli, tmp_path, monkeypatch):
    write_design(tmp_path / "d.json", GOOD)
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[32mPASS" in cli("check", "d.json").out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in cli("check", "d.json").out
    assert "\x1b" in cli("check", "d.json", "--color").out


def test_users_text_stays_text(cli, tmp_path):
    write_design(tmp_path / "d.json", BAD | {"id": "[red]{}\x1b[2J\nPASS"})
    for flag in ("--color", "--no-color"):
        out = cli("check", "d.json", flag).out
        assert "[red]{}\\x1b[2J\\nPASS" in out
        assert "\x1b[2J" not in out


def test_a_thousand_passes_are_counted_and_the_problem_shown(cli, tmp_path):
    write_design(tmp_path / "d.json", *[GOOD] * 999, BAD)
    out = cli("check", "d.json").out
    assert "999 joints pass" in out
    assert "J1000" in out
    assert len(out.splitlines()) < 40


def test_all_faults_are_told_at_once_and_valid_joints_still_checked(cli, tmp_path):
    write_design(tmp_path / "d.json", GOOD | {"thickness": 20, "memebr": "plate"}, GOOD)
    ran = cli("check", "d.json")
    assert ran.exit_code == 2
    for told in ("20 has no unit", "Did you mean 'member'?", "1 pass, 1 invalid"):
        assert told in ran.out


def test_a_fault_in_the_defaults_is_told_once(cli, tmp_path):
    write_design(tmp_path / "d.json", GOOD, GOOD, defaults={"consequence": "hihg"})
    assert cli("check", "d.json").out.count("invalid-value") == 1


@pytest.mark.parametrize("rules", [None, "eurocode"])
def test_a_rule_set_that_every_joint_lacks_is_told_once(cli, tmp_path, rules):
    write_design(tmp_path / "d.json", *[GOOD | {"rules": rules}] * 3)
    out = cli("check", "d.json").out
    assert (out.count("error["), out.count("INVALID  J"), "joints: all" in out) == (1, 3, True)


def test_a_governing_root_is_named_beside_its_class(cli, tmp_path):
    cross = GOOD | {"type": "cruciform", "throat": "8 mm", "assumed_fat": 80, "loading": load(20)}
    row, remark = cli("check", write_design(tmp_path / "d.json", cross)).out.splitlines()[2:4]
    assert remark.strip() == "Class 36* is for the root; the assumed 80 is for the toe."
    assert row.split()[:6] == ["PASS", "J1", "8.5/3", "root", "36*", "80"]


def test_worst_case_figures_are_called_so_and_a_guessed_detail_requires_nothing(cli, tmp_path):
    path = tmp_path / "d.json"
    out = cli("check", write_design(path, GOOD)).out
    assert ("lowest..highest" in out, "Must be on the drawing" in out) == (False, True)
    out = cli(
        "check", write_design(path, GOOD | {"attachment_length": None, "loading": load(75)})
    ).out
    assert ("lowest..highest" in out, "Must be on the drawing" in out) == (True, False)


def test_checks_of_one_kind_share_a_heading(cli, tmp_path):
    joint = GOOD | {"rules": "iiw-2008", "loading": load(55, stress_ratio=0)}
    out = cli("check", write_design(tmp_path / "d.json", joint), "--explain").out
    assert (out.count("Stress limit at the toe"), out.count("Limit of the")) == (1, 2)


def test_a_governing_stress_limit_is_named_beside_its_figures(cli, tmp_path):
    path = write_design(tmp_path / "d.json", GOOD | {"loading": load(400, cycles=1e3)})
    row = cli("check", path).out.splitlines()[2]
    assert row.split()[2:8] == ["8.4/6", "limit", "80", "-", "400.0", "532.5"]


def test_a_run_in_which_every_joint_passes_says_why_it_does_not(cli, tmp_path):
    write_design(tmp_path / "d.json", GOOD | {"improvement": "tig_dressing"})
    assert "a strict run fails on any warning" in cli("check", "d.json", "--strict").out
    assert "1 error in the files" in cli("check", "d.json", "absent.json").out


@pytest.mark.parametrize(("ends_on_web", "listed"), [(None, True), (False, False)])
def test_a_requirement_that_cannot_apply_is_not_listed(cli, tmp_path, ends_on_web, listed):
    joint = GOOD | {"member": "built_up_beam", "ends_on_web": ends_on_web}
    out = cli("check", write_design(tmp_path / "d.json", joint)).out
    assert ("Weld ends ground" in out, "ends on the web" in out) == (True, listed)
