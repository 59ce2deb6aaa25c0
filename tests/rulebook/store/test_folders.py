"""One set laid over another."""

import pytest

from rule_support import CURVE, detail, entry, loaded, refusal, table, told, write_set
from weldcheck.rulebook.library import Library

TWO_ROWS = "{ ndt = true, fat = 80 }, { ndt = false, fat = 71, evidence = 'recalled' }"
BASE = (
    detail("1", TWO_ROWS, evidence="recalled")
    + detail("2", "", 'type = "stud"', "rows_from = '1'", "recalled")
    + table("gamma_m", "1.1")
    + entry("correction", "1", "rows = [{ stress_factor = 2 }]")
    + CURVE.replace('"normal"', '"long"')
    + "tail_evidence = 'recalled'\n[[requirement]]\nid = 'care'\ntext = 'Care'"
)


@pytest.fixture
def folder(tmp_path):
    write_set(tmp_path, BASE, "base", manifest="ladder = [80, 71]\ncaveat = 'Mind'")
    return tmp_path


def confirm(name, more=""):
    return f"[[confirm]]\nid = '{name}'\nsource = 'our copy'\n{more}\n"


def marks(rules, number):
    return [row.evidence for row in rules.by_number[number][0].rows]


def test_it_replaces_adds_and_removes_and_says_so(folder):
    body = detail("3") + table("gamma_m", "1.5")
    rules = loaded(folder, body, extends="base", manifest="removes = ['2']\nladder = [90]")
    assert list(rules.by_number) == ["1", "3"]
    assert rules.tables["gamma_m"].rows[0].value.constant == 1.5
    assert rules.contents.overridden == (
        "removed detail 2",
        "replaced table gamma_m",
        "added detail 3",
        "replaced ladder",
    )
    assert (rules.manifest.ladder, rules.manifest.caveat) == ([90], "Mind")


def test_the_base_is_left_as_it_was(folder):
    write_set(folder, table("gamma_m", "1.5") + confirm("detail 1"), extends="base")
    library = Library([folder])
    assert marks(library.get("ours"), "1") == ["confirmed"] * 2
    assert marks(library.get("base"), "1") == ["recalled"] * 2
    assert library.get("base").tables["gamma_m"].rows[0].value.constant == 1.1


def test_only_the_named_rows_are_confirmed(folder):
    rules = loaded(folder, confirm("detail 1", "rows = [2]"), extends="base")
    assert marks(rules, "1") == ["recalled", "confirmed"]
    assert rules.contents.overridden == ("confirmed detail 1, row 2, against our copy",)


@pytest.mark.parametrize(("named", "other"), [("1", "2"), ("2", "1")])
def test_details_that_share_rows_are_confirmed_apart(folder, named, other):
    rules = loaded(folder, confirm(f"detail {named}"), extends="base")
    assert (marks(rules, named), marks(rules, other)) == (["confirmed"] * 2, ["recalled"] * 2)


def test_a_curve_is_confirmed_with_its_tail(folder):
    assert (
        loaded(folder, confirm("long"), extends="base").curves["long"][0].spec.tail_evidence is None
    )


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (confirm("gamma_n"), "Did you mean 'gamma_m'"),
        (confirm("1"), "write 'detail 1' or 'correction 1'"),
        (confirm("detail 1", "rows = [3]"), "has no row 3 to confirm; it has 2"),
        (confirm("detail 1", "rows = []"), "for no rows"),
        (confirm("care"), "no evidence mark"),
    ],
)
def test_a_confirmation_must_name_something(folder, body, message):
    write_set(folder, body, extends="base")
    assert message in told(refusal(folder))


def test_a_removal_must_name_something(folder):
    write_set(folder, extends="base", manifest="removes = ['nothing']")
    assert "no rule has the id 'nothing'" in told(refusal(folder))


def test_the_hash_follows_the_base_and_not_the_place_or_line_ends(folder):
    first = loaded(folder, extends="base").contents.sha256
    path = folder / "base" / "rules.toml"
    path.write_bytes(b"\xef\xbb\xbf" + BASE.replace("\n", "\r\n").encode())
    (folder / "ours").rename(folder / "moved")
    assert Library([folder]).get("ours").contents.sha256 == first
    path.write_text(BASE.replace("1.1", "1.2"))
    assert Library([folder]).get("ours").contents.sha256 != first


def test_a_suffix_in_capitals_is_read_too(folder):
    (write_set(folder, extends="base") / "MORE.TOML").write_text(detail("3"))
    assert "3" in Library([folder]).get("ours").by_number
