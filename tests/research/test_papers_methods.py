"""The closed-form N-SIF, f(R), inclined gussets and the AZ31 energies, against their sources."""

import pytest

from support import STIFFENER, checked, codes, load

CRUCIFORM = {
    "rules": "local-stress",
    "approach": "nsif",
    "material": "aluminium",
    "gamma_m": 1,
    "type": "cruciform",
    "penetration": "full",
    "welded_sides": 2,
    "thickness": "12 mm",
    "attachment_thickness": "12 mm",
    "leg": "12 mm",
    "loading": load(46.2, load_type="axial"),
}
BUTT = {"rules": "aluminium-2017", "material": "aluminium", "gamma_m": 1, "detail": "Ab"}
GUSSET = {
    "rules": "local-stress",
    "approach": "mwcm",
    "material": "steel",
    "gamma_m": 1,
    "type": "longitudinal_attachment",
    "thickness": "12 mm",
    "weld_angle": "45 deg",
    "loading": load(60),
}


def said(result, words):
    return any(words in f"{finding.message} {finding.mend}" for finding in result.findings)


@pytest.mark.parametrize("sizes", [{}, {"leg": None, "attachment_length": "36 mm"}])
def test_the_closed_form_gives_a_fused_cruciform_the_nsif_of_table_12(sizes):
    assert checked(CRUCIFORM, **sizes).checks[0].demand == pytest.approx(124.5, rel=0.002)


@pytest.mark.parametrize("facts", [{"penetration": "partial"}, {"welded_sides": 1}])
def test_a_cruciform_with_a_root_has_no_closed_form(facts):
    result = checked(CRUCIFORM, **facts, loading=load(1, load_type="axial"))
    assert result.verdict != "pass"
    assert result.checks[0].demand is None


@pytest.mark.parametrize("approach", ["nsif", "critical_distance", "sed"])
def test_an_attachment_on_one_face_is_sent_to_the_model(approach):
    joint = CRUCIFORM | {"type": "transverse_attachment", "approach": approach, "loading": load(5)}
    assert checked(joint, attachment_sides=2).verdict == "pass"
    result = checked(joint, attachment_sides=1)
    assert result.verdict == "not_covered"
    assert said(result, '{"model": "section"}')


@pytest.mark.parametrize(
    ("case", "ratio", "factor"),
    [
        ("I", -2, 1.6),
        ("I", 0, 1.2),
        ("I", 0.5, 1),
        ("II", -2, 1.3),
        ("II", -0.5, 1.1),
        ("II", 0, 1),
    ],
)
def test_f_of_r_raises_the_papers_curves_or_says_that_it_does_not(case, ratio, factor):
    claim = {"mean_stress_case": case, "stress_relieved": case == "I", "thickness": "12 mm"}
    loading = load(10, stress_ratio=ratio, load_type="axial")
    for joint, strength in (
        (BUTT, 36),
        (CRUCIFORM, 74 * 2.5**0.25),
        (CRUCIFORM | {"approach": "critical_distance"}, 55),
    ):
        result = checked(joint, **claim, loading=loading)
        assert result.checks[0].resistance == pytest.approx(strength * factor)
        assert said(result, "earns nothing") == (factor == 1)


def test_f_of_r_raises_the_notch_class_of_aluminium_alone():
    local = {"notch_stress": "20 MPa", "reference_radius": "1 mm"}
    joint = CRUCIFORM | {"approach": "notch", "local": local, "mean_stress_case": "II"}
    joint["loading"] = {"cycles": 2e6, "stress_ratio": -1}
    assert checked(joint).checks[0].resistance == pytest.approx(71 * 1.3)
    steel = checked(joint, material="steel")
    assert steel.checks[0].resistance == pytest.approx(225)
    assert said(steel, "earns nothing")


def test_an_energy_takes_no_f_of_r():
    joint = CRUCIFORM | {"approach": "sed", "loading": load(10, stress_ratio=-1, load_type="axial")}
    claimed = checked(joint, mean_stress_case="II")
    assert claimed.utilisation == checked(joint).utilisation
    assert said(claimed, "earns nothing")


@pytest.mark.parametrize("rules", ["ec3-2005", "aisc-2022", "dnv-2019", "dnv-2024"])
def test_a_code_with_no_f_of_r_says_so(rules):
    loading = load(20, stress_ratio=-1)
    result = checked(STIFFENER, rules=rules, life_factor=1, mean_stress_case="II", loading=loading)
    assert said(result, "earns nothing")


def test_case_i_still_needs_stress_relief():
    result = checked(BUTT, thickness="8 mm", mean_stress_case="I", loading=load(9, stress_ratio=-1))
    assert "mean-stress-case-unjustified" in codes(result)
    assert result.checks[0].resistance == pytest.approx(36)


def test_an_inclined_gusset_has_the_critical_plane_of_table_b3():
    [check] = checked(GUSSET, attachment_length="100 mm", loading=load(190)).checks
    assert check.demand == pytest.approx(106.2, abs=0.05)
    assert check.resistance == pytest.approx(80 - 44.5 * 0.447, abs=0.05)


@pytest.mark.parametrize(
    ("length", "verdict"), [("149 mm", "pass"), ("150 mm", "not_covered"), (None, "undecided")]
)
def test_only_a_gusset_that_is_known_to_be_short_passes(length, verdict):
    assert checked(GUSSET, attachment_length=length).verdict == verdict


@pytest.mark.parametrize(
    ("local", "warns"),
    [
        ({"nsif": "1.86 MPa*mm^0.5", "opening_angle": "0 deg"}, True),
        ({"energy_density": "8.089e-5 MJ/m^3", "site": "root"}, False),
    ],
)
def test_the_energy_of_az31_from_an_nsif_is_said_to_be_low(local, warns):
    joint = {"rules": "magnesium-az31", "material": "magnesium", "approach": "sed", "gamma_m": 1}
    joint |= {"type": "transverse_butt", "penetration": "partial", "thickness": "5.3 mm"}
    result = checked(joint, local=local | {"reference": "1 MPa"}, loading=load(5))
    assert result.checks[0].demand == pytest.approx(25 * (6.338e-5 if warns else 8.089e-5), 0.002)
    assert said(result, "finite-element energies") == warns
