"""Terms and benefits mean what the plain entries beside them say."""

import pytest

from rule_support import detail, entry, loaded, refusal, told, write_set
from weldcheck.rulebook.format.bands import parse_band
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import RuleError


def term(name, when):
    return f'\n[[term]]\nid = "{name}"\nwhen = {when}\n'


def benefit(body):
    heading = '[[benefit]]\ntrait = "improvable"\nclause = "1"\nevidence = "recalled"\n'
    heading += 'when = { improvement = { not = "none" } }\n'
    return f'{heading}[[benefit.condition]]\nid = "c"\ntitle = "t"\n{body}\n'


THIN = term("thin", '{ thickness = "<= 10 mm" }')
GOOD = term("good", '[{ ndt = true }, { is = "thin", automatic = true }]')


def test_terms_are_spelt_out_where_they_stand(tmp_path):
    body = THIN + GOOD + detail("D", '{ is = "thin", fat = 80 }', 'is = "good", type = "pad"')
    [found] = loaded(tmp_path, body).details
    assert describe(found.when) == (
        "ndt is true, type is pad; or thickness <= 10 mm, automatic is true, type is pad"
    )
    assert describe((found.rows[0].tests,)) == "thickness <= 10 mm"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (THIN + detail("D", when='is = "thinn"'), "Did you mean 'thin'"),
        (detail("D", when="is = []"), "is not an earlier term"),
        (term("a", '{ is = "a" }'), "is not an earlier term"),
        (THIN, "nothing in this file uses it"),
        (THIN + THIN, "given twice"),
        (THIN + detail("D", when='is = "thin", thickness = "> 5 mm"'), "tested twice"),
        (THIN + GOOD + detail("D", '{ is = "good", fat = 80 }'), "with alternatives"),
        (THIN + GOOD + entry("scope", "s", 'holds = { is = "good" }'), "with alternatives"),
        (term("a", '{ fat = "> 1 MPa" }') + detail("D", '{ is = "a" }'), "one of its fields"),
        (term("a", "[{}, {}]") + detail("D", when=f"is = {['a'] * 40}"), "at most 100000"),
        (benefit("holds = { ndt = true }"), "with `otherwise`"),
        (benefit('holds = { thickness = "> x" }\notherwise = "no"'), "band '> x'"),
        (benefit('holds = { ndt = true }\notherwise = "no"\nif_stated = ["leg"]'), "not test"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, body, message):
    findings = refusal(write_set(tmp_path, body))
    assert message in told(findings) and findings[0].line


@pytest.mark.parametrize(
    ("written", "when", "row"),
    [
        ('holds = { thickness = ">= 6 mm" }', [""], "thickness < 6 mm"),
        ('holds = { finish = { not = "as_welded" } }', [""], "finish is as_welded"),
        ('holds = { leg = "stated" }', [""], "leg is unstated"),
        ('holds = { leg = "< 5 mm" }\nif_stated = ["leg"]', [""], "leg is stated, leg >= 5 mm"),
        ('holds = { taper = "= 1/3" }', [", taper < 1/3", ", taper > 1/3"], ""),
        (
            'holds = { ndt = true, member = "plate" }',
            [", ndt is false", ", member is not plate"],
            "",
        ),
        ("excludes = { ndt = false }", [", ndt is false"], ""),
    ],
)
def test_a_condition_applies_to_the_joints_that_break_it(tmp_path, written, when, row):
    [rule] = loaded(tmp_path, benefit(f'{written}\notherwise = "lost"')).class_corrections
    general = "improvable is true, improvement is not none"
    assert [describe((each,)) for each in rule.when] == [general + each for each in when]
    [only] = rule.rows
    assert describe((only.tests,)) == row
    assert (only.traits, only.warning, only.evidence) == ({"improvable": False}, "lost", "recalled")


def test_a_condition_is_removed_and_confirmed_as_a_correction(tmp_path):
    confirm = '[[confirm]]\nid = "peening-ratio"\nrows = [1]\nsource = "ours"'
    rules = loaded(tmp_path, confirm, extends="iiw-2008", manifest='removes = ["tig-thickness"]')
    corrections = {rule.id: rule for rule in rules.class_corrections}
    assert "tig-thickness" not in corrections
    assert corrections["peening-ratio"].rows[0].evidence == "confirmed"


def test_a_fraction_is_an_exact_edge():
    band = parse_band("> 1/6, <= 1/3")
    assert [band.contains(r / 300) for r in (50, 50.01, 100, 100.01)] == [False, True, True, False]
    with pytest.raises(RuleError):
        parse_band("> 1/0")
