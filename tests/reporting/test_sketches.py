import re
from xml.etree import ElementTree

import pytest

from weldcheck.reporting.sketches import sketch, types_by_family
from weldcheck.rulebook.browse.examples import example_joint
from weldcheck.rulebook.format.vocabulary import design_facts

TYPES = design_facts()["type"].options
BUTT = {"type": "transverse_butt", "thickness": "16 mm"}


def paths(facts, style):
    drawn = ElementTree.fromstring(sketch(facts)).iter("path")
    return [path.get("d") for path in drawn if path.get("class") == style]


def labels(facts, **options):
    groups = ElementTree.fromstring(sketch(facts, **options)).iter("g")
    return {g.get("data-fact"): g.find("text").text for g in groups if g.get("data-fact")}


def test_each_type_is_in_one_family():
    assert sorted(name for names in types_by_family().values() for name in names) == sorted(TYPES)


@pytest.mark.parametrize("name", TYPES)
def test_each_type_has_its_load_its_cracks_and_its_dimensions(name):
    for facts in ({"type": name}, example_joint(name)):
        assert paths(facts, "load") and paths(facts, "crack")
        assert labels(facts) and labels(facts).keys() <= design_facts().keys()
    assert labels(example_joint(name), stated_only=True)


def test_any_one_fact_can_be_drawn_on_any_type():
    shapes = [fact for fact in design_facts().values() if fact.name != "type"]
    drawn = {
        sketch({"type": name, fact.name: value})
        for fact in shapes
        if fact.group in ("kind", "geometry", "fabrication", "lattice", "decks", "variants")
        for value in fact.options or ["5 mm"]
        for name in TYPES
    }
    assert all(ElementTree.fromstring(svg).tag == "svg" for svg in drawn)


def test_dimensions_are_the_joints_own_and_bad_ones_are_left_blank():
    facts = {"type": "Stiffener", "thickness": "2 cm", "throat": "<b>", "loading": {}}
    assert labels(facts)["throat"] == "throat"
    assert labels(facts, stated_only=True) == {"thickness": "thickness 20 mm"}
    assert sketch({"thickness": "2 cm"}) is sketch({"type": "zeppelin"}) is None


def test_a_flush_splice_has_no_cap():
    def crown(finish):
        [weld] = paths(BUTT | {"finish": finish}, "weld")
        face, control = re.match(r"M\S+ (\S+)Q0 (\S+)", weld).groups()
        return float(face) - float(control)

    assert crown("as_welded") > crown("ground_flush") == 0


def test_a_backing_strip_is_shown_and_gives_the_weld_a_root():
    backed = BUTT | {"backing": "permanent"}
    assert len(paths(backed, "metal")) == len(paths(BUTT, "metal")) + 1
    assert (len(paths(BUTT, "crack")), len(paths(backed, "crack"))) == (1, 2)


def test_a_tee_has_a_weld_for_each_side_and_a_gap_unless_it_is_fused():
    tee = {"type": "transverse_attachment"}
    assert [len(paths(tee | {"welded_sides": n}, "weld")) for n in (1, 2)] == [1, 2]
    gaps = [len(paths(tee | {"penetration": p}, "void")) for p in ("fillet", "partial", "full")]
    assert gaps == [1, 1, 0]


@pytest.mark.parametrize(
    ("penetration", "sides", "has_root"),
    [("fillet", 2, True), ("partial", 2, True), ("full", 1, True), ("full", 2, False)],
)
def test_a_cruciform_cracks_at_its_root_where_it_has_one(penetration, sides, has_root):
    joint = {"type": "cruciform", "penetration": penetration, "welded_sides": sides}
    assert len(paths(joint, "crack")) == 1 + has_root
