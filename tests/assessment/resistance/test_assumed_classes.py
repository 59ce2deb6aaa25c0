"""An engineer's class in a gap of the catalogue."""

import pytest

import weldcheck
from rule_support import detail, entry, write_set
from support import STIFFENER, checked, codes, design, load

BASIS = {"assumed_fat": 63, "class_basis": "Test report 12", "loading": load(50)}
WIDE = STIFFENER | {"attachment_length": "84 mm"} | BASIS


def in_own_set(tmp_path, body, **facts):
    folder = write_set(tmp_path, body)
    joint = {"rules": "ours", "gamma_m": 1, "type": "pad", **BASIS, **facts}
    return weldcheck.check(design(joint, rule_sets=[str(folder)])).joints[0]


def test_it_fills_a_gap_and_says_why():
    result = checked(WIDE)
    assert (result.verdict, result.utilisation) == ("pass", pytest.approx(50 / 63))
    [warning] = [f for f in result.findings if f.code == "class-not-audited"]
    assert "Test report 12" in warning.message


def test_a_gap_tells_of_it():
    result = checked(WIDE, class_basis=None)
    assert result.verdict == "not_covered"
    assert "class_basis" in result.findings[0].mend


@pytest.mark.parametrize(
    ("facts", "verdict", "code"),
    [
        ({"attachment_length": "60 mm", "assumed_fat": 80}, "fail", "fat-overclaimed"),
        ({"assumed_fat": 180}, "fail", "fat-overclaimed"),
        ({"environment": "sea_water"}, "not_covered", "out-of-scope"),
    ],
)
def test_it_lifts_no_class_and_widens_no_scope(facts, verdict, code):
    result = checked(WIDE | facts)
    assert (result.verdict, code in codes(result)) == (verdict, True)


def test_the_root_is_still_checked(tmp_path):
    root = detail("R", "{ fat = 40 }", 'type = "cruciform"', 'site = "throat"')
    welds = {"penetration": "fillet", "welded_sides": 2, "thickness": "10 mm", "throat": "5 mm"}
    result = in_own_set(tmp_path, root, type="cruciform", assumed_fat=40, **welds)
    assert [(c.site, c.detail) for c in result.checks] == [("toe", None), ("root", "R")]
    assert in_own_set(tmp_path, detail("P"), type="cruciform", **welds).verdict == "not_covered"


def test_the_thickness_correction_of_the_type_still_applies(tmp_path):
    short = detail("P", when='type = "pad", width = "< 9 mm"', more="traits.size_exponent = 0.5")
    size = entry("correction", "size", 'rows = [{ strength_factor = "0.25^size_exponent" }]')
    [check] = in_own_set(tmp_path, short + size, width="50 mm").checks
    assert (check.detail, check.resistance) == (None, pytest.approx(63 / 2))


@pytest.mark.parametrize(("assumed", "verdict"), [(80, "not_covered"), (63, "pass")])
def test_poor_workmanship_does_not_keep_its_class(tmp_path, assumed, verdict):
    sound = '[[requirement]]\nid = "r"\ntext = "No undercut"\nholds = { undercut = "<= 0 mm" }\n'
    body = detail("P", more='requires = ["r"]') + sound
    assert in_own_set(tmp_path, body, undercut="0.1 mm", assumed_fat=assumed).verdict == verdict
