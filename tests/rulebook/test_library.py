import shutil

import pytest

import weldcheck
from rule_support import loaded, refusal, table, told, write_set
from support import CASES, STIFFENER, checked, codes, load
from weldcheck.rulebook.library import Library, UnknownRuleSetError

EXAMPLE = CASES / "company-rules"
INCLUDES = "includes = ['ec3-2005/verification.toml']"


@pytest.mark.parametrize("name", ["ours", "OURS", "ours@1", "ours@1.12", "ours @ 1.12.3"])
def test_a_pin_that_matches_gives_the_set(tmp_path, name):
    sets = Library([write_set(tmp_path, version="1.12.3")])
    assert sets.get(name) is sets.get("ours")


@pytest.mark.parametrize("pin", ["2", "1.1", "1.12.4", "1.12.3.0", "1.", "", "latest"])
def test_a_pin_that_does_not_match_is_an_error(tmp_path, pin):
    with pytest.raises(UnknownRuleSetError, match=r"ours is at 1\.12\.3"):
        Library([write_set(tmp_path, version="1.12.3")]).get(f"ours@{pin}")


def test_a_joint_with_a_stale_pin_is_invalid():
    result = checked(STIFFENER, rules="ec3-2005@0.9", loading=load(10))
    assert (result.verdict, codes(result)) == ("invalid", ["unknown-rule-set"])


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(UnknownRuleSetError) as caught:
        Library().get("ec3-2006")
    assert "Did you mean 'ec3-2005'" in caught.value.mend


@pytest.mark.parametrize(
    ("extends", "message"),
    [
        ("ec3-2005@0.9", "pinned to another version"),
        ("../common", "there is no rule set"),
        ("ours", "leads back to it"),
        ("theirs", "leads back to it"),
    ],
)
def test_a_bad_base_is_refused(tmp_path, extends, message):
    write_set(tmp_path, extends=extends)
    write_set(tmp_path, name="theirs", extends="ours")
    assert message in told(refusal(tmp_path))


def test_a_shipped_id_cannot_be_taken(tmp_path):
    assert "is taken by a shipped set" in told(refusal(write_set(tmp_path, name="ec3-2005")))


def test_one_id_cannot_mean_two_contents(tmp_path):
    shutil.copytree(write_set(tmp_path), tmp_path / "copy")
    assert Library([tmp_path]).ids.count("ours") == 1
    (tmp_path / "copy" / "rules.toml").write_text(table("gamma_m", "2"))
    assert "is taken by the set in" in told(refusal(tmp_path))


def test_a_folder_with_no_set_is_refused(tmp_path):
    assert "there is no rule-set.toml" in told(refusal(tmp_path))
    assert "no such folder" in told(refusal(tmp_path / ("absent" * 100)))
    (tmp_path / "rule-set.toml").write_text("")
    assert "it has no [rule_set]" in told(refusal(tmp_path))


def test_an_included_file_lies_under_the_sets_own(tmp_path):
    write_set(tmp_path, table("gamma_m", "2"), manifest=INCLUDES)
    entries = Library([tmp_path]).contents("ours").entries
    assert entries["table", "gamma_m"].origin == "ours"
    assert {w.path.name for w in entries.values() if w.origin == "ec3-2005"} == {
        "verification.toml"
    }


@pytest.mark.parametrize("name", ["../pyproject.toml", "ec3-2005/rule-set.toml", "ours/rules.toml"])
def test_only_files_of_shipped_sets_can_be_included(tmp_path, name):
    folder = write_set(tmp_path, manifest=f"includes = ['{name}']")
    assert "is not a file of a shipped rule set" in told(refusal(folder))


def test_a_set_that_only_extends_changes_nothing(tmp_path):
    rules, base = loaded(tmp_path, extends="ec3-2005"), Library().get("ec3-2005")
    assert (list(rules.by_number), rules.contents.overridden) == (list(base.by_number), ())


def test_confirming_rows_ends_the_warning_for_those_rows(tmp_path):
    def warned(report):
        return [joint.id for joint in report.joints if "unconfirmed-rule" in codes(joint)]

    report = weldcheck.check(EXAMPLE / "design.json")
    assert warned(report) == ["recalled-row"]
    assert "replaced table gamma_m" in report.rule_sets[0].overridden
    copy = shutil.copytree(EXAMPLE, tmp_path / "copy")
    (copy / "our-rules" / "confirmed.toml").unlink()
    assert "confirmed-row" in warned(weldcheck.check(copy / "design.json"))


def test_the_start_of_an_id_is_enough_for_a_hint():
    with pytest.raises(UnknownRuleSetError) as raised:
        Library().get("EC9-20")
    assert raised.value.mend.startswith("Did you mean 'ec9-2007'")
