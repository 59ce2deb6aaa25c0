"""Each fault is planted, and must be found; what is sound must be left alone."""

import itertools
import random
import re

import pytest

from rule_support import detail, entry, table, write_set
from weldcheck.rulebook.lint import counterexamples
from weldcheck.rulebook.lint.faults import lint_all


@pytest.fixture
def lint(tmp_path):
    def run(body, **options):
        [result] = lint_all([str(write_set(tmp_path, body, **options))])
        return [(finding.code, finding.message) for finding in result.findings]

    return run


def rows(*conditions):
    return ", ".join(f"{{ {condition}, fat = 80 }}" for condition in conditions)


def bands(key, *texts):
    return rows(*(f'"{key}" = "{text}"' for text in texts))


def correction(*written, when=""):
    listed = ", ".join(f"{{ {row} }}" for row in written)
    return entry("correction", "x", f"when = {{ {when} }}\nrows = [{listed}]")


def curve(constant, more="slope = 3"):
    return entry("curve", "x", f"reference_cycles = 2e6\nconstant = [{constant}]\n{more}")


def scope(holds, more=""):
    return entry("scope", "s", f"holds = {{ {holds} }}\n{more}")


REFERENCE = entry(
    "table", "ref", "rows = [{ ndt = true, value = '25 mm' }, { ndt = false, value = '2 * width' }]"
)
PLANTED = {
    "edge in both rows": (
        detail("x", bands("thickness", "<= 50 mm", ">= 0.05 m")),
        "rule-overlap",
        "rows 1 and 2 both apply to: type = pad, thickness = 50 mm",
    ),
    "edge in neither row": (
        detail("x", bands("thickness", "< 50 mm", "> 50 mm")),
        "rule-gap",
        "no row applies to: type = pad, thickness = 50 mm",
    ),
    "narrow hole": (
        detail("x", bands("thickness", "<= 50 mm", ">= 50.2 mm")),
        "rule-gap",
        "thickness = 50.1 mm",
    ),
    "choice left out": (
        detail("x", rows("penetration = 'full'", "penetration = 'fillet'")),
        "rule-gap",
        "penetration = partial",
    ),
    "metal left out": (
        detail("x", "{ fat = { steel = 80 } }") + scope("material = ['steel', 'aluminium']"),
        "rule-gap",
        "material = aluminium",
    ),
    "unstated left out": (detail("x", rows("leg = 'stated'")), "rule-gap", "leg unstated"),
    "bound only where unstated": (
        detail("x", bands("leg", "> 3 mm")) + scope("leg = '> 3 mm'", "unstated = true"),
        "rule-gap",
        "leg = 3 mm",
    ),
    "hole in a table": (
        entry("table", "gamma_m", "rows = [{ consequence = ['low', 'high'], value = 1 }]"),
        "rule-gap",
        "table 'gamma_m': no row applies to: consequence = medium",
    ),
    "edge of a formula": (
        detail("x", bands("thickness / ref", "<= 0.77", ">= 0.77"), "type = 'pad', ndt = true")
        + REFERENCE,
        "rule-overlap",
        "ndt = true, thickness = 19.25 mm",
    ),
    "overlap in a correction": (
        correction("derived_detail = { not = '1' }", "derived_detail = ['1', '2']")
        + detail("1")
        + detail("2", when='type = "stud"'),
        "rule-overlap",
        "derived_detail = 2",
    ),
    "overlap in compression": (
        correction("stress_ratio = '> 0.995'", "stress_max = '< 0 MPa'"),
        "rule-overlap",
        "stress_max = -",
    ),
    "bare number": (
        correction("strength_factor = '(25 / thickness)^0.2'"),
        "rule-dimension",
        "must be a plain number, but '(25 / thickness)^0.2' is in mm^-0.2",
    ),
    "unlike sum": (
        correction("stress_factor = '1 + thickness'"),
        "rule-dimension",
        "a plain number and a length",
    ),
    "unlike min": (correction("range = 'min(stress_range, 100)'"), "rule-dimension", "the min of"),
    "log of a length": (correction("stress_factor = 'ln(leg)'"), "rule-dimension", "gives ln"),
    "sine of a number": (correction("stress_factor = 'sin(30)'"), "rule-dimension", "not an angle"),
    "varying power": (
        correction("stress_factor = 'leg^size_exponent'"),
        "rule-dimension",
        "a power that varies",
    ),
    "band of a formula": (
        correction("'throat / thickness' = '> 3 mm'"),
        "rule-dimension",
        "must be a length",
    ),
    "through two tables": (
        correction("stress_factor = 'outer'") + table("outer", "2 * ref") + REFERENCE,
        "rule-dimension",
        "'outer' is a length",
    ),
    "band of a table": (correction("ref = '> 3'") + REFERENCE, "rule-dimension", "is a length"),
    "unlike rows": (
        correction("ref = '> 3 mm'") + REFERENCE.replace("25 mm", "25"),
        "rule-dimension",
        "its rows mix",
    ),
    "unlike sides": (
        entry("limit", "x", "demand = 'stress_range'\nallowed = 300"),
        "rule-dimension",
        "must be a stress",
    ),
    "wrong printed ratio": (
        curve("{ slope = 'm', until = 5e6, ends_at = 0.773 }"),
        "rule-curve",
        "ends at 0.7368 of the class, not at 0.773",
    ),
    "two first slopes": (
        curve("{ slope = 3, until = 5e6 }", "variable = [{ slope = 5 }]"),
        "rule-curve",
        "different slopes",
    ),
    "knee before the class": (
        curve("{ slope = 3, until = 1e6 }"),
        "rule-curve",
        "before reference_cycles",
    ),
    "hidden curve": (curve("{ slope = 5 }", "name = 'normal'"), "rule-unreachable", "(normal)"),
    "no type": (detail("x", when="member = 'plate'"), "rule-unreachable", "needs a type"),
    "outside the scope": (
        detail("x", when="type = 'pad', material = 'aluminium'") + scope("material = 'steel'"),
        "rule-unreachable",
        "no joint within the scope",
    ),
    "impossible formulas": (
        detail("x", when="type = 'pad', 'leg / width' = '> 2', 'width / leg' = '> 2'"),
        "rule-unreachable",
        "no joint within the scope",
    ),
    "approach not offered": (detail("x", more="approach = 'sed'"), "rule-unreachable", "sed"),
    "no such site": (detail("x", more="site = 'throat'"), "rule-unreachable", "site 'throat'"),
    "always beaten": (
        detail("plain") + detail("x", "{ fat = 90 }", "type = 'pad', ndt = true"),
        "rule-unreachable",
        "has a lower class (plain)",
    ),
    "always overridden": (
        detail("x", "{ fat = 71 }") + detail("better", more="overrides = ['x']"),
        "rule-unreachable",
        "always overrides it",
    ),
    "steps with no ladder": (
        entry("correction", "x", "stage = 'class'\nrows = [{ steps = -1 }]"),
        "invalid-rules",
        "no ladder",
    ),
    "unknown fact": (detail("x", rows("colour = 'red'")), "invalid-rules", "'colour' is neither"),
    "schema": (detail("x", more="klass = 80"), "invalid-rules", "'klass' is not a key"),
}
SOUND = {
    "bands that meet": detail("x", bands("thickness", "<= 3 inch", "> 76.2 mm")),
    "a declared gap": detail("x", "{ ndt = true, fat = 80 }, { ndt = false, gap = 'untested' }"),
    "a hole outside when": detail("x", bands("leg", "< 9 mm"), "type = 'pad', leg = '< 5 mm'"),
    "a hole outside the range": detail("x", bands("thickness", "> 0 mm")),
    "a hole outside the scope": detail("x", bands("leg", "> 3 mm"))
    + scope("leg = '> 4 mm'", "when = { type = 'pad' }"),
    "a hole in a conflict": detail("x", bands("tensile_strength / yield_strength", ">= 0.99")),
    "a hole that is implied away": detail("x", rows("penetration = 'fillet'"), "type = 'lap'"),
    "a hole in a correction": correction("ndt = true"),
    "a default": correction("improvement = 'unstated'", "improvement = 'hfmi'"),
    "one ratio written two ways": detail(
        "x", rows("'throat / thickness' = '<= 0.5'", "'thickness / throat' = '< 1.9999'")
    ).replace(
        "rows = [",
        "rows = [{ 'throat / thickness' = '> 0.5', "
        "'thickness / throat' = '>= 1.9999', gap = 'between' }, ",
    ),
    "a ratio that bands rule out": correction(
        "'throat / thickness' = '< 1'", "throat = '> 30 mm', thickness = '< 10 mm'"
    ),
    "stresses that no cycle has": correction("stress_min = '> 0 MPa'", "stress_ratio = '< 0'"),
    "a better detail that overrides": detail("plain")
    + detail("x", "{ fat = 90 }", "type = 'pad', ndt = true", "overrides = ['plain']"),
    "a true printed ratio": curve(
        "{ slope = 'm', until = 5e6, ends_at = 0.737 }, { slope = 5, until = 1e8, ends_at = 0.405 }"
    ),
    "sound dimensions": table("power", "0.25")
    + correction("range = 'max(stress_max, 0) * (leg^power)^2 / sqrt(1 mm) * cos(weld_angle)'"),
}


@pytest.mark.parametrize("name", PLANTED)
def test_a_planted_fault_is_found(lint, name):
    body, code, words = PLANTED[name]
    [(found, message)] = lint(body)
    assert found == code
    assert words in message


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_rule_is_left_alone(lint, name):
    assert lint(SOUND[name]) == []


def test_every_hole_and_overlap_of_a_table_is_told(lint):
    found = lint(detail("x", bands("leg", "< 5 mm", "> 5 mm, <= 8 mm", ">= 8 mm, < 9 mm")))
    assert [(code, message.split("leg = ")[1]) for code, message in found] == [
        ("rule-overlap", "8 mm"),
        ("rule-gap", "20 mm"),
        ("rule-gap", "5 mm"),
    ]


def test_a_joint_shown_for_a_formula_really_meets_it(lint):
    written = bands("throat^2 / (thickness * leg)", "< 0.613", "> 0.613")
    [(_, message)] = lint(detail("x", written, "type = 'pad', thickness = '> 33 mm'"))
    joint = {name: float(value) for name, value in re.findall(r"(\w+) = ([\d.]+) mm", message)}
    assert joint["thickness"] > 33
    assert joint["throat"] ** 2 / (joint["thickness"] * joint["leg"]) == pytest.approx(0.613)


def test_a_wider_scope_opens_a_hole_in_an_inherited_table(lint, tmp_path):
    base = write_set(
        tmp_path, detail("x", bands("leg", "< 9 mm")) + scope("leg = '< 9 mm'"), "base"
    )
    ours = write_set(tmp_path, extends="base", manifest="removes = ['s']")
    assert {r.name: len(r.findings) for r in lint_all([str(base), str(ours)])} == {
        "base": 0,
        "ours": 1,
    }


def test_random_tables_agree_with_trying_every_joint(lint):
    chance, seen = random.Random(3), set()
    options = {
        "ndt": {"true": {0}, "false": {1}},
        "penetration": {"'full'": {0}, "{ not = 'full' }": {1, 2}, "['full', 'fillet']": {0, 2}},
        "leg": {"'< 5 mm'": {0}, "'<= 5 mm'": {0, 1}, "'>= 5 mm'": {1, 2}, "'> 5 mm'": {2}},
    }
    joints = list(itertools.product(range(2), range(3), range(3)))
    for _ in range(60):
        written, covered = [], []
        for _ in range(chance.randint(2, 5)):
            keys = chance.sample(list(options), chance.randint(1, 2))
            picked = {key: chance.choice(list(options[key])) for key in keys}
            written.append(", ".join(f"{key} = {text}" for key, text in picked.items()))
            allowed = [options[k][picked[k]] if k in picked else range(3) for k in options]
            covered.append(
                {j for j in joints if all(v in a for v, a in zip(j, allowed, strict=True))}
            )
        found = lint(detail("x", rows(*written)))
        pairs = itertools.combinations(enumerate(covered, 1), 2)
        overlaps = [f"rows {a} and {b}" for (a, first), (b, second) in pairs if first & second]
        assert re.findall(r"rows \d and \d", str(found)) == overlaps
        has_gap = set().union(*covered) != set(joints)
        assert any(code == "rule-gap" for code, _ in found) == has_gap
        seen.add((bool(overlaps), has_gap))
    assert len(seen) >= 3


@pytest.mark.parametrize(("limit", "told"), [("STEPS_FOR_AN_ENTRY", 2), ("STEPS_FOR_A_SET", 1)])
def test_a_search_that_runs_out_is_not_called_clean(lint, monkeypatch, limit, told):
    monkeypatch.setattr(counterexamples, limit, 400)
    many = bands("leg", *(f"> {n} mm, <= {n + 1} mm" for n in range(60)))
    found = lint(detail("x", many) + detail("y", many))
    assert sum(code == "rule-too-complex" for code, _ in found) == told
