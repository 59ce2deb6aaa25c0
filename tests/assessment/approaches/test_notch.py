"""Effective notch stress under the IIW Recommendations."""

import pytest

from support import ALUMINIUM, STEEL, audited, checked, codes, load

JOINT = {
    "rules": "iiw-2008",
    **STEEL,
    "approach": "notch",
    "thickness": "10 mm",
    "misalignment_factor": 1,
    "loading": {"cycles": 2e6},
}


def notch(stress, **more):
    return {"notch_stress": f"{stress} MPa", "reference_radius": "1 mm", **more}


@pytest.mark.parametrize(("material", "fat"), [(STEEL, 225), (ALUMINIUM, 71)])
def test_the_class_needs_no_type_and_takes_no_size_effect(material, fat):
    result = checked(JOINT | material, thickness="60 mm", local=notch(60))
    assert (result.verdict, result.utilisation) == ("pass", pytest.approx(60 / fat))
    assert codes(result) == []


@pytest.mark.parametrize(
    ("material", "cycles", "strength"),
    [(STEEL, 1e5, 610.74), (STEEL, 1e8, 131.58), (ALUMINIUM, 1e8, 37.395)],
)
def test_the_curves(material, cycles, strength):
    result = checked(JOINT | material, local=notch(30), loading={"cycles": cycles})
    assert result.checks[0].resistance == pytest.approx(strength, rel=1e-4)


def test_a_result_scales_to_a_spectrum():
    loading = {"spectrum": [load(75, 5e5), load(150, 2.5e4)]}
    result = checked(JOINT, local=notch(300, reference="100 MPa"), loading=loading)
    assert result.checks[0].damage == pytest.approx(0.25 + 0.1)


@pytest.mark.parametrize(
    ("facts", "local", "verdict"),
    [
        ({"thickness": "5 mm"}, {}, "pass"),
        ({"thickness": "4.9 mm"}, {}, "not_covered"),
        ({"thickness": None}, {}, "undecided"),
        ({"type": "longitudinal_weld"}, {}, "not_covered"),
        ({}, {"reference_radius": "0.1 cm"}, "pass"),
        ({}, {"reference_radius": "0.05 mm"}, "not_covered"),
        ({}, {"reference_radius": "2 mm"}, "not_covered"),
        ({}, {"stress_measure": "von Mises"}, "not_covered"),
        ({}, {"reference_radius": None}, "invalid"),
        ({}, {"stress_measure": "tresca"}, "invalid"),
        ({}, {"site": "cap"}, "invalid"),
        ({}, {"site": "root", "hot_spot_stress": "50 MPa"}, "invalid"),
        ({}, {"notch_stress": None}, "undecided"),
    ],
)
def test_validity(facts, local, verdict):
    assert checked(JOINT | facts, local=notch(100) | local).verdict == verdict


def test_a_result_for_one_site_leaves_the_other_to_be_checked():
    joint = JOINT | {"type": "cruciform", "penetration": "fillet", "welded_sides": 2}
    joint |= {"throat": "5 mm", "loading": load(40)}
    results = [
        checked(joint, local=notch(300, reference="100 MPa", site=site))
        for site in (None, "toe", "root")
    ]
    assert [result.verdict for result in results] == ["pass", "fail", "pass"]
    assert [check.site for check in results[2].checks if check.name == "fatigue"] == ["root", "toe"]


@pytest.mark.parametrize(("stress", "demand"), [(130, 160), (159, 160), (161, 161)])
def test_a_mild_notch_counts_as_1_6_hot_spot_stresses(stress, demand):
    result = checked(JOINT, local=notch(stress, hot_spot_stress="100 MPa"))
    assert result.checks[0].demand == pytest.approx(demand)
    assert "unconfirmed-rule" in codes(result)


def test_the_parent_metal_beside_a_mild_notch_governs_at_short_lives():
    local = notch(300, hot_spot_stress="200 MPa")
    result = checked(JOINT, local=local, loading={"cycles": 1e5})
    assert result.utilisation == pytest.approx(200 / (160 * 20**0.2))


@pytest.mark.parametrize(
    ("facts", "factor"),
    [
        ({}, 1.4),
        ({"type": "cruciform"}, 1.4),
        ({"type": "transverse_attachment"}, 1.2),
        ({"type": "transverse_butt"}, 1.25),
        ({"misalignment_factor": 1.26}, 1.2),
        ({"loading": {"cycles": 2e6, "load_type": "bending"}}, 1),
        ({"type": "transverse_butt", "axial_misalignment": "1 mm"}, 1.3 / 1.05),
    ],
)
def test_misalignment(facts, factor):
    result = checked(JOINT | {"misalignment_factor": None} | facts, local=notch(100))
    assert result.checks[0].demand == pytest.approx(100 * factor)


def test_the_nominal_stress_keeps_its_limit():
    result = checked(JOINT, local=notch(200, reference="100 MPa"), loading=load(540, 100))
    assert "stress-limit-exceeded" in codes(result)


def test_the_assumed_class_is_audited():
    verdicts = [audited(JOINT, local=notch(100), assumed_fat=fat).verdict for fat in (225, 250)]
    assert verdicts == ["pass", "fail"]
