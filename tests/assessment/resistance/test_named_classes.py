"""Named classes, in a small made-up code. Expected values are worked from its formulas."""

import pytest

import weldcheck
from rule_support import detail, entry, refusal, told, write_set
from support import audited, checked, codes, design, load
from weldcheck.reporting.wording import class_text
from weldcheck.rulebook.lint.faults import lint_all


def named(name, rows, more=""):
    return entry("named_class", name, f"rows = [{rows}]\n{more}")


KNEED = entry(
    "curve",
    "kneed",
    'reference_cycles = 2e6\nslope = 3\nthreshold_factor = "1 / gamma_f"\n'
    'constant = [{ slope = "m", until = 1e7 }, { slope = 5 }]',
)
CODE = (
    KNEED
    + named("A", '{ strength = "100 MPa", threshold = "110 MPa" }')
    + named("B", "{ strength = 80, threshold = 50 }", "traits = { size_exponent = 0.1 }")
    + named("B'", "{ strength = 80, threshold = 30 }")
    + named("S", '{ strength = 70, slope = "1 / 0.125", threshold = 20 }')
    + named(
        "K",
        "{ stress_relieved = false, log_a = [12, 15.33], threshold = 40 },"
        "{ stress_relieved = true, log_a = 11.7 }",
        'curve = "kneed"\ntraits = { size_exponent = 0.25 }',
    )
    + detail(
        "P",
        '{ attachment_length = "<= 50 mm", fat = "B" },'
        '{ attachment_length = "> 50 mm", fat = "K" }',
    )
    + detail("S1", '{ fat = "B" }', 'type = "stud"')
    + detail("S2", '{ fat = "B\'" }', 'type = "stud"')
    + detail("U", '{ fat = "A" }', 'type = "plain"')
    + entry("table", "gamma_m", "value = 1")
    + entry(
        "correction",
        "size",
        'rows = [{ thickness = "> 25 mm", stress_factor = "(thickness / 25 mm)^size_exponent" }]',
    )
    + entry(
        "correction", "rust", 'stage = "class"\nrows = [{ weathering_steel = true, steps = -1 }]'
    )
)
LADDER = 'ladder = ["A", "B", "K"]'
JOINT = {"rules": "ours", "material": "steel", "thickness": "20 mm"}
PAD = JOINT | {"type": "pad", "attachment_length": "40 mm"}
LONG_PAD = PAD | {"attachment_length": "60 mm"}


@pytest.fixture
def run(tmp_path):
    folder = write_set(tmp_path, CODE, manifest=LADDER)

    def result(base, command=weldcheck.check, **facts):
        return command(design(base | facts, rule_sets=[str(folder)])).joints[0]

    return result


@pytest.mark.parametrize(
    ("joint", "cycles", "label", "resistance"),
    [
        (PAD, 2.5e5, "B", 160),
        (PAD, 8e6, "B", 80 / 4 ** (1 / 3)),
        (PAD, 1e9, "B", 50),
        (JOINT | {"type": "plain"}, 2e6, "A", 110),
        (JOINT | {"type": "stud"}, 1e9, "B'", 30),
        (LONG_PAD, 1e6, "K", 100),
        (LONG_PAD, 1.5e7, "K", (10**15.33 / 1.5e7) ** 0.2),
        (LONG_PAD, 1e9, "K", 40),
        (LONG_PAD | {"gamma_f": 2}, 1e10, "K", 20),
        (LONG_PAD | {"stress_relieved": True}, 1e6, "K", 10**1.9),
    ],
)
def test_each_class_has_its_own_curve_and_threshold(run, joint, cycles, label, resistance):
    [check] = run(joint, loading=load(5, cycles)).checks
    assert (check.fat_label, check.resistance) == (label, pytest.approx(resistance))


def test_a_spectrum_counts_whole_once_it_passes_the_threshold(run):
    def damage(top):
        spectrum = [load(top, 1e6), load(20, 1e8)]
        return run(LONG_PAD, loading={"spectrum": spectrum}).checks[0].damage

    assert damage(39) == 0
    assert damage(41) == pytest.approx((1e6 * 41**5 + 1e8 * 20**5) / 10**15.33)


@pytest.mark.parametrize("facts", [{"assumed_fat": "k"}, PAD | {"weathering_steel": True}])
def test_a_class_that_is_assumed_or_stepped_to_brings_its_curve_and_traits(run, facts):
    [check] = run(JOINT | facts, thickness="400 mm", loading=load(20, 1e6)).checks
    assert (check.fat_label, check.utilisation) == ("K", pytest.approx(20 * 2 / 100))


@pytest.mark.parametrize("written", ["Z", 80])
def test_a_class_that_the_set_lacks_is_invalid(run, written):
    result = run(PAD, assumed_fat=written, loading=load(5))
    assert (result.verdict, result.findings[0].mend) == ("invalid", "Use one of: A, B, B', S, K.")


def test_a_name_is_invalid_under_a_code_of_numbers():
    assert codes(checked(JOINT, rules="ec3-2005", assumed_fat="D")) == ["invalid-value"]
    assert audited(JOINT, rules="ec3-2005", assumed_fat="80").assumed_fat == "80"


@pytest.mark.parametrize(
    ("joint", "assumed", "found"),
    [
        (PAD, "B", []),
        (PAD, "B'", ["fat-underclaimed"]),
        (JOINT | {"type": "stud"}, "B", ["fat-overclaimed"]),  # by its threshold alone
        (PAD, "S", ["fat-overclaimed"]),  # lower at 2e6 cycles, but higher at 5e6
    ],
)
def test_a_claim_is_held_against_the_whole_curve(run, joint, assumed, found):
    result = run(joint, weldcheck.audit, assumed_fat=assumed)
    assert [code for code in codes(result) if code.startswith("fat-")] == found


def test_ranges_and_remedies_speak_in_names(run):
    assert class_text(run(JOINT, weldcheck.audit, type="pad").checks[0]) == "K..B"
    assert "class B at the toe" in told(run(LONG_PAD, loading=load(45, 1e9)).findings)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (detail("X", '{ fat = "Z" }'), "not a class of the rule set"),
        (detail("X", '{ fat = "A", curve = "kneed" }'), "has a curve of its own"),
        (named("a", "{ strength = 80 }"), "only in letter case"),
        (named("9", "{ strength = 80 }"), "a name is a letter"),
        (named("X", "{ strength = 80, log_a = 12 }"), "one of strength, log_a and gap"),
        (named("X", '{ strength = "80 mm" }'), "wrong unit"),
        (named("X", '{ strength = "fat" }'), "must be a constant"),
        (named("X", '{ log_a = [12, 15.53], curve = "kneed" }'), "do not meet"),
        (named("X", "{ log_a = [12, 15.33] }"), "one second slope"),
    ],
)
def test_a_faulty_class_is_refused(tmp_path, body, message):
    assert message in told(refusal(write_set(tmp_path, CODE + body)))


def test_a_ladder_of_unknown_names_is_refused(tmp_path):
    assert "ladder: 'Z'" in told(refusal(write_set(tmp_path, CODE, manifest='ladder = ["Z"]')))


def test_lint_finds_a_joint_with_no_curve_and_a_class_that_does_not_exist(tmp_path):
    body = CODE + named("X", '{ thickness = "< 9 mm", strength = 80 }')
    body += entry("correction", "c", 'rows = [{ class_name = "Q", stress_factor = 2 }]')
    [linted] = lint_all([str(write_set(tmp_path, body, manifest=LADDER))])
    assert "named_class 'X': no row applies" in told(linted.findings)
    assert "the class 'Q', which does not exist" in told(linted.findings)
