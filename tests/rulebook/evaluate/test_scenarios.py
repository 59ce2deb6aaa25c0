import pytest

from rule_support import detail, entry, loaded
from weldcheck.rulebook.evaluate.scenarios import (
    MOST_SCENARIOS,
    Scenario,
    deciding_facts,
    explore,
    facts_asked,
)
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
    return loaded(tmp_path_factory.mktemp("world"), BODY)


def classes(rules, number, **known):
    """The class in each world, and the worlds."""

    def class_in(world):
        row = world.row_of(rules.by_number[number][0])
        return row and row.fat.strength

    known = {"type": "pad", **known}
    outcomes, complete = explore(Scenario(rules, known, frozenset(known)), class_in)
    assert complete
    return [outcome.result for outcome in outcomes], [outcome.world for outcome in outcomes]


def test_known_facts_give_one_answer_and_no_question(rules):
    found, worlds = classes(rules, "banded", thickness=20.0)
    assert (found, facts_asked(worlds)) == ([80], [])


def test_missing_facts_take_every_answer(rules):
    found, worlds = classes(rules, "banded")
    assert set(found) == {80, 71, 63}
    assert deciding_facts(worlds, found) == ["thickness", "ndt"]


def test_a_fact_that_changes_nothing_is_not_deciding(rules):
    def both(world):
        return [world.row_of(rules.by_number[n][0]).fat for n in ("banded", "indifferent")]

    outcomes, _ = explore(Scenario(rules, {"type": "pad"}), both)
    verdicts = [outcome.result[0].strength > 75 for outcome in outcomes]
    assert deciding_facts([outcome.world for outcome in outcomes], verdicts) == ["thickness"]


def test_a_rule_that_cannot_apply_asks_nothing(rules):
    found, worlds = classes(rules, "banded", type="lap")
    assert (found, facts_asked(worlds)) == ([None], [])


def test_stated_guards_an_optional_fact(rules):
    assert classes(rules, "guarded")[0] == [None]
    assert classes(rules, "guarded", undercut=0.0)[0] == [80]


def test_a_formula_of_missing_facts_is_tried_both_ways(rules):
    found, worlds = classes(rules, "ratio", thickness=10.0)
    assert (set(found), facts_asked(worlds)) == ({45, None}, ["throat"])
    assert classes(rules, "ratio", thickness=10.0, throat=6.0)[0] == [None]


def test_two_rows_that_apply_are_an_error(rules):
    with pytest.raises(RuleError, match="two rows of 'doubled'"):
        classes(rules, "doubled", thickness=10.0, ndt=True)


def test_a_missing_number_takes_its_ends_and_both_sides_of_each_edge(rules):
    outcomes, _ = explore(Scenario(rules, {}), lambda world: world.value("thickness"))
    values = sorted(outcome.result for outcome in outcomes)
    assert values == pytest.approx([0.1, 20, 20, 1000], rel=1e-5)
    assert values[1] == 20 < values[2]


def test_a_presumption_rules_values_out(rules):
    thin, thick = (row.tests[0] for row in rules.by_number["banded"][0].rows[:2])
    world = Scenario(rules, {})
    assert (world.peek(((thin,),)), world.contradicts(thick)) == (None, False)
    world.presume(thin)
    assert world.contradicts(thick)


def test_a_table_gives_a_value_unless_the_fact_is_stated(rules):
    known = {"consequence": "medium", "gamma_f": 1.5}
    assert Scenario(rules, known).value("gamma_m") == pytest.approx(1.8)
    assert Scenario(rules, known | {"gamma_m": 2.0}).value("gamma_m") == 2
    with pytest.raises(NotCoveredError, match="ask the owner"):
        Scenario(rules, {"consequence": "high"}).value("gamma_m")


def test_exploring_stops_and_says_so(rules):
    def endless(world):
        return [world.choose(f"question {n}", (0, 1)) for n in range(14)]

    outcomes, complete = explore(Scenario(rules, {}), endless)
    assert len(outcomes) <= MOST_SCENARIOS
    assert not complete
