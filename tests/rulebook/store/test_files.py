"""A bad or hostile rule file is refused in words."""

import os

import pytest

from rule_support import detail, entry, refusal, table, told, write_set
from support import STEEL, load, write_design

BAD = {
    "not valid TOML": "[[detail]\n",
    "Did you mean 'detail'": "[[details]]\nid = 'x'",
    "Did you mean 'overrides'": detail("x", more="overides = []"),
    "'title' is a required property": "[[detail]]\nid = 'x'",
    "is not one of ['confirmed'": detail("x", evidence="sure"),
    "range: it must be text in quotes, not 3": entry("correction", "x", "rows = [{ range = 3 }]"),
    "1 was expected": "format = 2",
    "is given twice": detail("x") + detail("x"),
    "belongs in rule-set.toml": "[rule_set]\nid='b'\nversion='1.0.0'\ntitle='b'\nsources=['b']",
    "must be finite": entry("table", "x", "value = nan"),
    "a number must be finite": entry("table", "x", "value = inf"),
    "at most 1e+30": entry("table", "x", "value = 0x" + "f" * 9000),
    "too many digits": entry("table", "x", "value = " + "9" * 9000),
    "has no value": table("x", "9^9^9^9"),
    "a date or a time": detail("x", when="thickness = 2020-01-01"),
    "nested too deeply": "x = " + "[" * 100_000,
    "it is nested too deeply": detail("x", when="type = " + "{ not = " * 30 + "1" + "}" * 30),
    "at most 100 dots": "x = { " + "a." * 100_000 + "a = 1 }",
    "at most 5000 characters": table("x", "1" * 6000),
    "at most 2000 items": detail("x", "{ fat = 1 }," * 2001),
    "at most 1000000 bytes": " " * 1_000_001,
    "10000 rows": detail("a", "{ fat = 1 }," * 200)
    + "".join(detail(f"d{n}", "", more="rows_from = 'a'") for n in range(60)),
    "must be a plain number": entry("correction", "x", "rows = [{ stress_factor = 'thickness' }]"),
    "gamma_m must be >= 1": table("gamma_m", "-1.35"),
    "Did you mean 'gamma_m'": table("gamma_mf", "1.5"),
    "is not one": table("ndt", "1"),
}


@pytest.mark.parametrize("message", BAD)
def test_a_bad_file_is_refused_with_its_name(tmp_path, message):
    findings = refusal(write_set(tmp_path, BAD[message]))
    assert message in told(findings)
    assert all(f.file.startswith(str(tmp_path)) and len(f.message) < 500 for f in findings)


def test_a_syntax_error_has_its_line(tmp_path):
    assert refusal(write_set(tmp_path, "\n\nx = = 1"))[0].line == 3


def test_a_file_that_is_not_utf8_is_refused(tmp_path):
    (write_set(tmp_path) / "rules.toml").write_text("# µ", encoding="utf-16")
    assert "save it as UTF-8" in told(refusal(tmp_path))


def test_files_are_bounded_together(tmp_path):
    folder = write_set(tmp_path)
    for number in range(3):
        (folder / f"{number}.toml").write_text(" " * 400_000)
    assert "characters together" in told(refusal(folder))
    for number in range(200):
        (folder / f"{number}.toml").write_text("")
    assert "at most 200 files" in told(refusal(folder))


def test_a_file_in_a_subfolder_is_not_passed_over_in_silence(tmp_path):
    (write_set(tmp_path) / "more").mkdir()
    (tmp_path / "ours" / "more" / "factors.toml").write_text(table("gamma_m", "2"))
    assert "it would not be read" in told(refusal(tmp_path))


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
class TestSpecialFiles:
    def test_a_link_out_of_the_folder_is_not_read(self, tmp_path):
        (tmp_path / "private.toml").write_text("detail = 'not for reports'")
        (write_set(tmp_path) / "link.toml").symlink_to(tmp_path / "private.toml")
        findings = refusal(tmp_path / "ours")
        assert "a link to a file outside" in told(findings)
        assert "not for reports" not in repr(findings)

    def test_a_link_to_itself_is_refused(self, tmp_path):
        (write_set(tmp_path) / "link.toml").symlink_to("link.toml")
        assert refusal(tmp_path)[0].file.endswith("link.toml")

    def test_a_pipe_is_not_opened(self, tmp_path):
        os.mkfifo(write_set(tmp_path) / "pipe.toml")
        assert "must be a plain file" in told(refusal(tmp_path))


def test_a_formula_cannot_run_code(cli, tmp_path):
    write_set(tmp_path, table("gamma_m", "__import__('os').mkdir('ran')") + detail("x"))
    joint = {"rules": "ours", **STEEL, "type": "pad", "loading": load(50)}
    ran = cli("check", write_design(tmp_path / "d.json", joint), "--rules", "ours")
    assert (ran.exit_code, "invalid-rules" in ran.out) == (2, True)
    assert not (tmp_path / "ran").exists()
