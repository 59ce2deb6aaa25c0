import pytest

from rule_support import detail, entry, loaded
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.record import Record
from weldcheck.rulebook.evaluate.regions import EVERYWHERE, union
from weldcheck.rulebook.evaluate.scenarios import MOST_SCENARIOS, Search
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.evaluate.weighing import was_read
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError

BODY = (
    detail(
        "banded",
        """{ thickness = "<= 20 mm", fat = 80 },
        { thickness = "> 20 mm", ndt = true, fat = 71 },
        { thickness = "> 20 mm", ndt = false, fat = 63 }""",
    )
    + detail("indifferent", "{ ndt = true, fat = 50 }, { ndt = false, fat = 50 }")
    + detail("doubled", '{ thickness = "<= 20 mm", fat = 80 }, { ndt = true, fat = 71 }')
    + detail("guarded", when='type = "pad", undercut = "stated"')
    + detail("ratio", '{ "throat / thickness" = "> 0.6", fat = 45 }')
    + entry(
        "table",
        "gamma_m",
        """rows = [{ consequence = "low", value = 1.1 },
        { consequence = "medium", value = "1.2 * gamma_f" },
        { consequence = "high", gap = "ask the owner" }]""",
    )
)


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    return loaded(tmp_path_factory.mktemp("search"), BODY)


def view(rules, **known):
    return View.of(rules, Facts.of(rules, known))


def explored(rules, calculation, **known):
    """The search, and the region of each result."""
    facts, search, found = Facts.of(rules, known, frozenset(known)), Search(), {}
    outcomes = search.explore(EVERYWHERE, lambda s: calculation(View(rules, facts, s, Record())))
    for region, result in outcomes:
        found[result] = union([region, found.get(result, region)])
    return search, found


def classes(rules, number, **known):
    def class_in(at):
        row = at.row_of(rules.by_number[number][0])
        return row and row.fat.strength

    search, found = explored(rules, class_in, **{"type": "pad", **known})
    assert search.complete
    return found, search


def test_known_facts_give_one_answer_and_no_question(rules):
    found, search = classes(rules, "banded", thickness=20.0)
    assert (list(found), search.facts_asked()) == ([80], [])


def test_missing_facts_take_every_answer(rules):
    found, search = classes(rules, "banded")
    assert set(found) == {80, 71, 63}
    assert search.deciding_facts(found.values()) == ["thickness", "ndt"]


def test_a_fact_that_changes_nothing_is_not_deciding(rules):
    def is_high(at):
        rows = [at.row_of(rules.by_number[n][0]) for n in ("banded", "indifferent")]
        return rows[0].fat.strength > 75

    search, found = explored(rules, is_high, type="pad")
    assert search.deciding_facts(found.values()) == ["thickness"]


def test_a_rule_that_cannot_apply_asks_nothing(rules):
    found, search = classes(rules, "banded", type="lap")
    assert (list(found), search.facts_asked()) == ([None], [])


def test_stated_guards_an_optional_fact(rules):
    assert list(classes(rules, "guarded")[0]) == [None]
    assert list(classes(rules, "guarded", undercut=0.0)[0]) == [80]


def test_a_formula_of_missing_facts_is_tried_both_ways(rules):
    found, search = classes(rules, "ratio", thickness=10.0)
    assert (set(found), search.facts_asked()) == ({45, None}, ["throat"])
    assert list(classes(rules, "ratio", thickness=10.0, throat=6.0)[0]) == [None]


def test_two_rows_that_apply_are_an_error(rules):
    with pytest.raises(RuleError, match="two rows of 'doubled'"):
        classes(rules, "doubled", thickness=10.0, ndt=True)


def test_a_missing_number_takes_its_ends_and_both_sides_of_each_edge(rules):
    values = sorted(explored(rules, lambda at: at.value("thickness"))[1])
    assert (values[0], values[-1]) == pytest.approx((0.1, 1000))
    assert 20 < values[values.index(20) + 1] < 20.001


def test_a_presumption_rules_values_out(rules):
    thin, thick = (row.tests[0] for row in rules.by_number["banded"][0].rows[:2])
    at = view(rules)
    assert (at.peek(((thin,),)), at.contradicts(thick)) == (None, False)
    at.presume(thin)
    assert at.contradicts(thick)


def test_a_table_gives_a_value_unless_the_fact_is_stated(rules):
    known = {"consequence": "medium", "gamma_f": 1.5}
    assert view(rules, **known).value("gamma_m") == pytest.approx(1.8)
    assert view(rules, **known, gamma_m=2.0).value("gamma_m") == 2
    with pytest.raises(NotCoveredError, match="ask the owner"):
        view(rules, consequence="high").value("gamma_m")


def test_exploring_stops_and_says_so(rules):
    def endless(at):
        return tuple(at.scenario.choose(f"question {n}", (0, 1), ()) for n in range(14))

    search, found = explored(rules, endless)
    assert len(found) <= MOST_SCENARIOS
    assert not search.complete


def test_what_a_table_rests_on_is_recorded(rules):
    at = view(rules, consequence="medium", gamma_f=1.5)
    at.value("gamma_m")
    assert was_read(at, "consequence")
    assert was_read(at, "gamma_f")
