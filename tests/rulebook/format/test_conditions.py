import pytest

from weldcheck.rulebook.format.conditions import Reader, describe, names_in
from weldcheck.rulebook.format.errors import RuleError


@pytest.mark.parametrize(
    ("key", "wanted", "passing", "failing"),
    [
        ("member", "plate", "plate", "hollow_section"),
        ("penetration", ["partial", "fillet"], "fillet", "full"),
        ("penetration", {"not": "full"}, "partial", "full"),
        ("penetration", {"not": ["full", "partial"]}, "fillet", "partial"),
        ("welded_sides", 2, 2, 1),
        ("ndt", True, True, False),
        ("derived_detail", {"not": "511"}, "512", "511"),
        ("thickness", "> 25 mm", 25.1, 25),
        ("throat / thickness", "> 0.6", 0.61, 0.6),
        ("undercut", "stated", True, False),
        ("undercut", "unstated", False, True),
    ],
)
def test_each_kind_of_test(key, wanted, passing, failing):
    [test] = Reader().clause({key: wanted})
    assert test.accepts(passing)
    assert not test.accepts(failing)


def test_alternatives_are_described_and_name_their_facts():
    condition = Reader().condition([{"ndt": True, "throat / leg": "> 1"}, {"member": "plate"}])
    assert describe(condition) == "ndt is true, throat / leg > 1; or member is plate"
    assert names_in(condition) == {"ndt", "throat", "leg", "member"}


def test_a_table_can_be_asked_about_like_a_number():
    [test] = Reader({"k_t"}).clause({"k_t": "> 2"})
    assert test.accepts(2.5)


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ({"thicknes": "> 1 mm"}, "Did you mean 'thickness'"),
        ({"throat / thicknes": "> 1"}, "neither a fact nor a table"),
        ({"thickness": "> 25"}, "is a length, but its band"),
        ({"thickness": "> 25 MPa"}, "is a length, but its band"),
        ({"thickness": 25}, "not a band"),
        ({"member": "beam"}, "it is one of: plate"),
        ({"member": {"is": "plate"}}, "cannot be"),
        ({"member": [["plate"]]}, "cannot be"),
        ({"member * 2": "> 1"}, "not a number"),
        ([], "can never hold"),
    ],
)
def test_a_bad_condition_is_refused(written, message):
    with pytest.raises(RuleError, match=message):
        Reader().condition(written)


@pytest.mark.parametrize(
    ("key", "written", "passing", "failing"),
    [
        ("welded_sides", "1", 1, 2),
        ("ndt", "true", True, False),
        ("penetration", "full", "full", ""),
    ],
)
def test_any_choice_may_follow_stated(key, written, passing, failing):
    guard, test = Reader().clause({key: f"stated, {written}"})
    assert guard.asks_if_stated
    assert test.accepts(passing) and not test.accepts(failing)
