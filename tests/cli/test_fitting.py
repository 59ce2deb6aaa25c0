import json
from pathlib import Path

import pytest
from defusedxml import ElementTree

import weldcheck
from support import CASES, design, load

HYBRID = CASES / "published" / "aluminium-steel-specimens.csv"
TEE = ("fit", HYBRID, "--series", "tee_R0.1", "--slope", 3)


def test_one_series_is_an_object_and_several_are_a_list(cli):
    ran = cli(*TEE, "--method", "iiw", "--format", "json")
    fit = json.loads(ran.out)
    assert (ran.exit_code, fit["failures"], fit["runouts"], fit["survival"]) == (0, 11, 1, 0.95)
    assert fit["design_strength"] == pytest.approx(99.641, rel=1e-4)
    fits = json.loads(cli("fit", HYBRID, "--format", "json").out)
    assert [set(one) for one in fits] == [set(fit)] * 8


@pytest.mark.parametrize("format_name", ["terminal", "json"])
def test_a_refusal_exits_2_and_says_why(cli, format_name):
    Path("tests.csv").write_text("stress range [MPa],cycles\n150,3e5\n150,4e5\n150,5e5\n")
    ran = cli("fit", "tests.csv", "--format", format_name)
    assert (ran.exit_code, "one stress level" in ran.out) == (2, True)
    assert cli("fit", "absent.csv", "--format", format_name).exit_code == 2


@pytest.mark.parametrize(("fat", "exit_code", "says"), [(71, 0, " SUPP"), (80, 1, "NOT SUPP")])
def test_the_exit_code_says_whether_a_class_is_supported(cli, fat, exit_code, says):
    ran = cli(*TEE, "--assumed-fat", fat, "--rules", "ec3-2005")
    assert (ran.exit_code, says in ran.out) == (exit_code, True)


def test_a_class_of_a_users_own_set(cli):
    Path("ours").mkdir()
    manifest = 'id = "ours"\nversion = "1.0.0"\ntitle = "t"\nsources = ["s"]\nextends = "ec3-2005"'
    Path("ours/rule-set.toml").write_text(f"[rule_set]\n{manifest}")
    assert "class 71 of ours" in cli(*TEE, "--assumed-fat", 71, "--rules", "ours").out


@pytest.mark.parametrize("level", ["99", "0.99", "99%"])
def test_a_level_is_a_percentage_or_a_fraction(cli, level):
    assert json.loads(cli(*TEE, "--survival", level, "--format", "json").out)["survival"] == 0.99


@pytest.mark.parametrize(
    "arguments",
    [
        ("fit", HYBRID, "--method", "likelihood"),
        ("evidence", "--each", "--rules", "ec9-2007"),
        ("evidence", "--survival", "99"),
    ],
)
def test_the_tables_fit_80_columns(cli, arguments):
    ran = cli(*arguments)
    assert ran.exit_code == 0
    assert 60 < max(map(len, ran.out.splitlines())) <= 80


def test_evidence_as_json_and_as_a_picture(cli):
    ran = cli("evidence", "--approach", "nsif", "--format", "json", "--plot", "evidence.png")
    assert len(json.loads(ran.out)["series"]) == 66
    assert Path("evidence.png").read_bytes().startswith(b"\x89PNG")


def test_the_diagram_shows_runouts_and_the_class_and_keeps_a_name_as_text(cli):
    name = r"$\broken{$ <a>"
    Path("tests.csv").write_text(HYBRID.read_text().replace("tee_R0.1", name))
    options = ("--series", name, "--assumed-fat", 36, "--rules", "ec3-2005", "--plot", "a.svg")
    assert cli("fit", "tests.csv", "--slope", 3, *options).exit_code == 0
    drawn = Path("a.svg").read_text()
    assert all(text in drawn for text in ("Run-outs (1)", "Class 36", "Scatter band", "broken"))
    assert ElementTree.fromstring(drawn).tag.endswith("svg")


@pytest.mark.parametrize(
    "arguments",
    [
        (*TEE, "--plot", "a.docx"),
        (*TEE, "--survival", "high"),
        ("evidence", "--scatter", "--each"),
        ("evidence", "--rules", "ec7"),
    ],
)
def test_misuse_exits_2(cli, arguments):
    ran = cli(*arguments)
    assert (ran.exit_code, ran.out, bool(ran.err)) == (2, "", True)


@pytest.fixture
def tested(cli):
    """Checks a joint under the rule set written from the tees."""
    assert cli(*TEE, "--write-rules", "Our Tees").exit_code == 0
    joint = {"rules": "our-tees", "detail": "tee_R0.1", "gamma_m": 1, "thickness": "1.9 mm"}
    joint["loading"] = load(80, 1e6, stress_ratio=0.1)
    return lambda **facts: weldcheck.check(design(joint | facts), rules="Our Tees").joints[0]


def test_a_written_rule_set_is_used_as_it_is(cli, tested):
    [fit] = weldcheck.fit(HYBRID, series="tee_R0.1", slope=3)
    for result in (tested(), tested(type="cruciform", penetration="fillet"), tested(type="lap")):
        assert result.verdict == "pass"
        assert 0.999 < result.checks[0].resistance / fit.strength(1e6) <= 1
    assert tested(loading=load(120, 1e6, stress_ratio=0.1)).verdict == "fail"
    assert cli("rules", "lint", "Our Tees").exit_code == 0


def test_it_holds_only_within_the_tests(tested):
    for facts in (
        {"loading": load(20, 3e6, stress_ratio=0.1)},
        {"loading": load(300, 1e3, stress_ratio=0.1)},
        {"loading": load(20, 1e6, stress_ratio=0.5)},
        {"loading": load(20, 1e6, stress_ratio=0.1, shear_range="20 MPa")},
        {"loading": {"spectrum": [load(20, 1e5, stress_ratio=0), load(10, 1e5, stress_ratio=0)]}},
        {"life_factor": 3},
        {"thickness": "10 mm"},
        {"detail": None, "type": "lap"},
        {"detail": None, "assumed_fat": 200},
    ):
        assert tested(**facts).verdict == "not_covered", facts
    for facts in ({"loading": load(20, 1e6)}, {"thickness": None}, {"gamma_m": None}):
        assert tested(**facts).verdict == "undecided", facts


def test_each_series_is_a_detail_whatever_its_name(cli):
    names = {"tee_R0.1": 'a "b" {c}\\', "tee_R-1": "stated"}
    lines = [line for line in HYBRID.read_text().splitlines() if line.startswith(("ser", "tee"))]
    text = "\n".join(lines)
    for old, new in names.items():
        text = text.replace(old, '"' + new.replace('"', '""') + '"')
    Path("tests.csv").write_text(text)
    assert cli("fit", "tests.csv", "--slope", 3, "--write-rules", "tees").exit_code == 0
    joints = [{"rules": "tees", "detail": name, "type": "lap"} for name in names.values()]
    report = weldcheck.audit(design(*joints), rules="tees")
    strengths = [fit.design_strength for fit in weldcheck.fit("tests.csv", slope=3)]
    assert [joint.checks[0].fat for joint in report.joints] == pytest.approx(strengths, rel=1e-3)


@pytest.mark.parametrize(
    "arguments",
    [
        ("--series", "butt_R-1"),
        ("--series", "lap_R0.1", "--survival", 50),
        ("--series", "lap_R0.1", "--quantity", "nsif"),
    ],
)
def test_a_curve_that_is_not_for_design_is_not_written(cli, arguments):
    ran = cli("fit", HYBRID, *arguments, "--write-rules", "ours")
    assert (ran.exit_code, Path("ours").exists()) == (2, False)
    assert "no rule set is written" in ran.err


def test_an_edited_rule_set_is_not_overwritten(cli):
    assert [cli(*TEE, "--write-rules", "ours").exit_code for _ in range(2)] == [0, 0]
    Path("ours/rule-set.toml").write_text("# edited")
    assert cli(*TEE, "--write-rules", "ours").exit_code == 2
    assert Path("ours/rule-set.toml").read_text() == "# edited"


def test_the_diagram_draws_the_lowered_curve_that_the_verdict_used():
    from weldcheck.reporting.experiments.fit_figure import figure_of

    [fit] = weldcheck.fit(str(HYBRID), series="tee_R0.1", slope=3, assumed_fat=80, rules="ec3-2005")
    assert fit.verdict == "not_supported"
    lines = {line.get_label(): line.get_ydata() for line in figure_of([fit]).axes[0].lines}
    judged = lines["Design × 0.8 for the low R, as judged"]
    assert fit.design_strength > 80
    assert judged[-1] == pytest.approx(0.8 * fit.design_strength)
    assert all(judged < lines["Class 80, ec3-2005: not supported"])
