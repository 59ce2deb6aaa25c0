import json

import pytest

from rule_support import detail, entry, write_set
from weldcheck.reporting.terminal.catalogues import detail_lines
from weldcheck.reporting.terminal.styled_text import as_text
from weldcheck.rulebook.browse.search import find_details
from weldcheck.rulebook.library import Library

BODY = (
    detail(
        "7.1/2",
        """{ thickness = "<= 20 mm", fat = 80 },
        { thickness = "> 20 mm, <= 40 mm", fat_formula = "71 * shape", evidence = "recalled" },
        { thickness = "> 40 mm", gap = "never tested" }""",
        'type = "transverse_attachment"',
        "requires = ['care']",
    )
    + detail("7.1/2-root", when='type = "lap"', more="number = '7.1/2'\nsite = 'throat'")
    + detail("7.1/10", when='type = "stud"')
    + detail("7.1/9", "{ fat = { steel = 90, aluminium = 28 } }", 'type = "nozzle"')
    + detail("7.10/1").replace("Title of", "[bold]\\u001b[2J")
    + entry("table", "shape", "value = 'leg / 5 mm'")
    + "[[requirement]]\nid = 'care'\ntext = 'Welded with care'"
)


@pytest.fixture
def details(cli, tmp_path):
    write_set(tmp_path, BODY)
    return lambda *words: cli("details", "--rules", "ours", *words)


def found(ran):
    return json.loads(ran.out)["details"]


@pytest.mark.parametrize(
    ("words", "ids"),
    [
        ("7.1/2", ["7.1/2", "7.1/2-root"]),
        ("Detail 7.1/10", ["7.1/10"]),
        ("table 7.1", ["7.1/2", "7.1/2-root", "7.1/9", "7.1/10"]),
        ("7.10", ["7.10/1"]),
        ("Stiffeners", ["7.1/2"]),
        ("transverse attach", ["7.1/2"]),
        ("7.1 stud", ["7.1/10"]),
        ("stud nozzle", []),
        ("(*", []),
    ],
)
def test_details_are_found_by_number_or_words(details, words, ids):
    ran = details("ours", *words.split(), "--format", "json")
    assert [each["id"] for each in found(ran)] == ids
    assert ran.exit_code == (0 if ids else 1)


def test_a_detail_is_shown_with_all_that_decides_it(details):
    text = " ".join(details("ours", "7.1/2").out.split())
    for words in (
        "ours: Table 1",
        "type is transverse_attachment",
        "1 80 confirmed thickness <= 20 mm",
        "recalled thickness > 20 mm, <= 40 mm class = 71 * shape",
        "not covered: never tested",
        "thickness Thickness of the stressed plate",
        "leg Leg length",
        "Must be on the drawing - Welded with care",
        "stress in the throat",
    ):
        assert words in text


def test_rows_are_numbered_as_a_confirmation_counts_them(details):
    [shown] = found(details("ours", "7.1/9", "--format", "json"))
    assert [(row["number"], row["fat"]) for row in shown["rows"]] == [(1, "90"), (1, "28")]
    assert "1 90 / 28 confirmed steel / aluminium" in " ".join(details("ours", "7.1/9").out.split())


def test_many_details_take_a_line_each_and_text_stays_text(details):
    out = details("ours").out
    assert "90 / 28" in out
    assert "Title of 7.1/2 [partly recalled]" in out
    assert "[bold]\\x1b[2J" in out
    assert "4 details" in out


def test_a_detail_that_sets_share_is_given_once(cli, tmp_path):
    write_set(tmp_path, extends="ec3-2005")
    [shown] = found(cli("details", "8.4/6", "--rules", "ours", "--format", "json"))
    assert shown["rule_sets"] == ["ec3-2005", "ours"]


def test_no_match_and_a_stale_pin_are_told(cli):
    assert "No detail matches" in cli("details", "zeppelin").out
    ran = cli("details", "ec3-2005@0.1")
    assert (ran.exit_code, "pinned to another version" in ran.err) == (2, True)


def test_every_shipped_detail_fits_in_80_columns(cli):
    in_full = [as_text(detail_lines([each], 80)) for each in find_details(Library(), [])]
    lines = "".join([cli("details").out, *in_full]).splitlines()
    assert len(in_full) > 100
    assert [line for line in lines if len(line) > 80] == []


def test_a_codes_short_name_stands_for_its_editions(cli):
    def sets(*words):
        ran = cli("details", *words, "--format", "json")
        return {name for each in found(ran) for name in each["rule_sets"]}

    assert sets("cover plate EC3") == {"ec3-2005"}
    assert sets("iiw", "stiffener") == {"iiw-2008", "iiw-2016"}


def test_codes_are_listed_before_research_and_each_metal_has_its_own_classes(cli):
    out = " ".join(cli("details", "stiffener").out.split())
    assert out.index("ec3-2005") < out.index("(steel / aluminium)") < out.index("adi-steel")
    assert "511 71..100 / 25..36" in out
