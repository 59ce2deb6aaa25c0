"""Dimensions that a drawing leaves out: derived where they follow, or else bounded."""

import random
from collections import Counter

import pytest

import weldcheck
from drawings import drawings
from drawn_joints import CODES, mm
from rule_support import write_set
from support import STIFFENER, checked, design, load
from weldcheck.assessment.joint.initial_facts import initial_facts
from weldcheck.assessment.request import Request
from weldcheck.design.designs import read_design
from weldcheck.rulebook.library import Library

DRAWN = STIFFENER | {"attachment_length": None, "attachment_thickness": "12 mm"}
K_WELD = DRAWN | {"penetration": "full"}
CRUCIFORM = K_WELD | {"rules": "iiw-2016", "type": "cruciform", "ndt": True, "thickness": "8 mm"}


def bounds_in(result):
    return [
        text.split(", as ")[0] for text in result.presumed if ", as " in text and " is at " in text
    ]


def start_of(joint):
    read = read_design(design({k: v for k, v in joint.items() if v is not None}), {}).joint(0)
    return initial_facts(Request(read, Library().get(joint["rules"])))


@pytest.mark.parametrize(
    ("facts", "footprint"),
    [
        ({"throat": "5 mm"}, 26.142),
        ({"leg": "7 mm"}, 26),
        ({"leg": "7 mm", "welded_sides": 1}, 19),
        ({"leg": "7 mm", "welded_sides": 1, "type": "cruciform"}, 26),
        ({"throat": "5 mm", "attachment_length": "40 mm"}, 40),
        ({"throat": "5 mm", "penetration": "partial"}, None),
    ],
)
def test_the_footprint_follows_from_a_fillets_size(facts, footprint):
    known = start_of(DRAWN | facts).facts.known
    assert known.get("attachment_length") == pytest.approx(footprint, abs=1e-3)


def test_a_derived_fact_names_the_stated_facts_behind_it():
    sources = start_of(DRAWN | {"throat": "5 mm"}).derived["attachment_length"]
    assert sources == {"type", "penetration", "throat", "attachment_thickness"}


def test_a_pass_lists_the_bound_that_it_needs_and_no_other():
    result = checked(K_WELD, loading=load(75))
    assert (result.verdict, result.checks[0].fat) == ("pass", 80)
    assert bounds_in(result) == ["attachment_length is at most 46 mm"]


def test_a_bound_that_changes_nothing_is_not_listed():
    result = checked(K_WELD, rules="iiw-2008", loading=load(20))
    assert (result.verdict, bounds_in(result)) == ("pass", [])


def test_a_stated_value_is_not_bounded():
    assert checked(K_WELD, attachment_length="90 mm", loading=load(5)).verdict == "not_covered"


def test_a_sampled_value_is_the_joints_own_bound():
    """The joints share a pattern, and so the stages that are kept."""
    for cross_plate in (30, 60, 40, 30):
        joint = CRUCIFORM | {"attachment_thickness": mm(cross_plate), "loading": load(20)}
        widest = checked(joint, attachment_length=mm(4 * cross_plate))
        assert checked(joint).utilisation == pytest.approx(widest.utilisation)


def test_a_kept_class_serves_only_joints_whose_bounds_answer_alike():
    results = [checked(K_WELD, attachment_thickness=mm(t), loading=load(5)) for t in (8, 20, 55, 8)]
    assert [r.verdict for r in results] == ["pass", "pass", "undecided", "pass"]
    assert [r.checks[0].fat_range for r in results] == [(80, 80), (71, 80), (71, 71), (80, 80)]


def test_a_bound_decides_a_test_on_a_formula(tmp_path):
    bound = (
        '[[bound]]\nid = "thin"\nfact = "attachment_thickness"\nmost = "thickness"\nbecause = "x"'
    )
    folder = write_set(tmp_path, bound, extends="iiw-2008")
    joint = DRAWN | {"attachment_thickness": None, "loading": load(75)}
    assert checked(joint, rules="iiw-2008").missing == ("attachment_thickness",)
    [result] = weldcheck.check(design(joint | {"rules": "ours"}), rules=folder).joints
    assert (result.verdict, bounds_in(result)) == (
        "pass",
        ["attachment_thickness is at most 20 mm"],
    )


@pytest.mark.parametrize(
    ("body", "told"),
    [
        ('fact = "throat"', "a least, a most, or both"),
        ('fact = "finish"\nmost = 1', "not a number"),
        ('fact = "throat"\nmost = "yield_strength"', "throat"),
    ],
)
def test_a_faulty_bound_is_refused(tmp_path, body, told):
    folder = write_set(tmp_path, f'[[bound]]\nid = "b"\nbecause = "x"\n{body}', extends="ec3-2005")
    report = weldcheck.check(design(STIFFENER | {"rules": "ours"}), rules=folder)
    assert any(
        "bound 'b'" in f.message and told in f.message
        for f in (*report.findings, *report.joints[0].findings)
    )


def test_a_pinned_set_has_no_bounds():
    assert checked(K_WELD, rules="ec3-2005@1.0.0", loading=load(5)).verdict == "undecided"


@pytest.mark.parametrize(("rules", "material"), CODES)
def test_few_drawn_joints_are_undecided(rules, material):
    report = weldcheck.check(design(*drawings(192, 1, rules, material)))
    verdicts = Counter(joint.verdict for joint in report.joints)
    assert verdicts["undecided"] <= 0.03 * 192 and verdicts["pass"] >= 0.6 * 192


def buildable(draw, joint):
    """Values of the dimensions that a drawing lacks, out to the ends of workshop practice."""
    t, size = float(joint["thickness"].split()[0]), joint.get("throat") or joint.get("leg")
    more = {} if "width" in joint else {"width": mm(draw.choice([40, 200, 500]))}
    if joint["type"] in ("transverse_attachment", "cruciform"):
        attached = float(joint["attachment_thickness"].split()[0])
        if joint["penetration"] == "full":
            welded = t if joint["type"] == "cruciform" else attached
            more["attachment_length"] = mm(attached + 2 * welded * draw.choice([0.1, 0.5, 0.75]))
        elif size is None:
            more["throat"] = mm(draw.choice([2, 3, max(3, t / 2 - 1)]))
        elif joint["penetration"] == "partial":
            legs = 2 * float(size.split()[0]) * draw.choice([0.5, 1, 2])
            more["attachment_length"] = mm(attached + legs)
    return more


def test_a_pass_holds_for_each_buildable_value_of_what_is_left_out():
    draw, reached, relied = random.Random(3), 0, 0
    for rules, material in CODES:
        for joint in drawings(96, 2, rules, material):
            if joint["type"] not in ("transverse_attachment", "cruciform", "lap"):
                continue
            if draw.random() < 0.3 and joint["type"] != "lap":
                joint |= {"throat": None, "leg": None}
            joint["loading"] = load(draw.uniform(3, 30) * (1 if material == "steel" else 0.35))
            if (open_ended := checked(joint)).verdict != "pass":
                continue
            relied += bool(bounds_in(open_ended))
            for more in filter(None, [buildable(draw, joint) for _ in range(3)]):
                built = checked(joint | more)
                assert built.verdict == "pass", (joint, more)
                assert built.utilisation <= open_ended.utilisation * (1 + 1e-9), (joint, more)
                reached += 1
    assert reached > 200 and relied > 20
