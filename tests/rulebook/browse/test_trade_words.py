import pytest

import weldcheck
from weldcheck.rulebook.browse.search import find_details
from weldcheck.rulebook.browse.trade_words import rank_types
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.rulebook.format.written_facts import without_prose
from weldcheck.rulebook.library import Library

JOINT = {"material": "steel", "thickness": "8 mm", "rules": "ec3-2005", "gamma_m": 1.15}
JOINT |= {"loading": {"stress_range": "10 MPa", "cycles": 1e6}}


def checked(**facts):
    [joint] = weldcheck.check({"joints": [JOINT | facts]}).joints
    return joint


@pytest.mark.parametrize(
    ("query", "best", "number"),
    [
        ("crane", "runway_web", "8.10/"),
        ("Wheels", "runway_web", "8.10/"),
        ("truss", "lattice_node", "8.7/"),
        ("K joint", "lattice_node", "8.7/"),
        ("gusset", "longitudinal_attachment", "8.4/"),
        ("doubler", "cover_plate", "8.5/6"),
        ("orthotropic", "deck_rib", "8.8/"),
        ("rat hole", "access_hole", "8.2/"),
    ],
)
def test_the_best_match_is_first(query, best, number):
    assert rank_types(query)[0] == best
    assert find_details(Library(), ["ec3-2005", query])[0].number.startswith(number)


def test_each_type_has_words_and_is_found_by_its_name():
    fact = vocabulary()["type"]
    assert fact.words.keys() == set(fact.options)
    assert [rank_types(name)[0] for name in fact.options] == rank_types("") == [*fact.options]
    assert rank_types("zeppelin") == []


def test_no_hash_covers_the_words():
    assert without_prose({"words": {"lap": ["strap"]}, "unlisted": []}) == {}


def test_a_trade_word_as_a_type_is_told_its_type():
    assert checked(type="doubler").findings[0].mend.startswith("Did you mean 'cover_plate'")


def test_a_tubular_t_is_told_what_serves_and_that_does(cli):
    for facts in ({"type": "tubular T"}, {"type": "lattice_node", "node_layout": "T"}):
        assert '"hot_spot" and "rules": "dnv-2024"' in checked(**facts).findings[0].mend
    assert "dnv-2024" in cli("details", "tubular", "T-joint").out
    advised = {"type": "lattice_node", "approach": "hot_spot", "rules": "dnv-2024"}
    local = {"hot_spot_stress": "30 MPa", "reference": "10 MPa"}
    joint = checked(**advised, penetration="full", gamma_m=None, life_factor=3, local=local)
    assert (joint.verdict, joint.checks[0].fat_label) == ("pass", "T")


def test_a_type_that_the_set_lacks_is_told_the_sets_that_have_it():
    [finding] = [f for f in checked(type="nozzle").findings if f.code == "no-detail"]
    assert "dnv-2024 (hot_spot), iiw-2008, iiw-2016" in finding.mend
