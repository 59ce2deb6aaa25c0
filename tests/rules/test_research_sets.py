"""The classes and the scope of the research rule sets."""

import pytest

from support import checked, codes, load

ALUMINIUM = {"rules": "aluminium-2017", "material": "aluminium", "thickness": "10 mm"}
HYBRID = {"rules": "aluminium-steel", "thickness": "2 mm"}
IRON = {"rules": "adi-steel", "thickness": "10 mm"}
MAGNESIUM = {"rules": "magnesium-az31", "thickness": "5.3 mm"}

BUTT = {"type": "transverse_butt", "penetration": "full", "finish": "as_welded"}
GROUND = BUTT | {"finish": "ground_flush"}
PARTIAL = {"type": "transverse_butt", "penetration": "partial", "welded_sides": 2, "throat": "4 mm"}
THIN_PARTIAL = PARTIAL | {"throat": "2 mm"}
STIFFENER = {"type": "transverse_attachment"}
K_WELD = {"type": "cruciform", "penetration": "full"}
FILLETS = {"type": "cruciform", "penetration": "fillet", "welded_sides": 2, "throat": "7 mm"}
LAP = {"type": "lap"}
LASER = {"rules": "laser-steel", "thickness": "12 mm", "detail": "Laser"}
LASER |= {"static_bending_stress": "0 MPa"}


def run(joint, **loading):
    defaults = {"stress_range": "1 MPa", "cycles": 2e6, "load_type": "axial", "stress_ratio": 0.05}
    return checked({"gamma_m": 1, "loading": defaults | loading} | joint)


def notch(stress_measure, radius):
    local = {"notch_stress": "1 MPa", "reference": "1 MPa", "reference_radius": f"{radius} mm"}
    return {"approach": "notch", "local": local | {"stress_measure": stress_measure}}


@pytest.mark.parametrize(
    ("joint", "load_type", "expected"),
    [
        (ALUMINIUM | GROUND, "axial", ("Aa", 55, 4.5)),
        (ALUMINIUM | BUTT, "axial", ("Ab", 36, 4.3)),
        (ALUMINIUM | STIFFENER, "axial", ("Ba", 23, 3.4)),
        (ALUMINIUM | K_WELD, "axial", ("Ca", 36, 3.4)),
        (ALUMINIUM | FILLETS, "axial", ("Cb", 25, 3.4)),
        (ALUMINIUM | {"detail": "Ae"}, "axial", ("Ae", 55, 4.5)),
        (ALUMINIUM | {"detail": "Bb"}, "axial", ("Bb", 23, 3.4)),
        (ALUMINIUM | {"detail": "Bd"}, "axial", ("Bd", 23, 3.4)),
        (ALUMINIUM | {"detail": "Be"}, "axial", ("Be", 23, 3.4)),
        (ALUMINIUM | {"detail": "Cc"}, "bending", ("Cc", 25, 3.4)),
        (HYBRID | {"type": "transverse_butt"}, "axial", ("butt", 12, 5)),
        (HYBRID | {"type": "cruciform"}, "axial", ("cruciform", 22, 5)),
        (HYBRID | LAP, "axial", ("lap", 22, 5)),
        (HYBRID | STIFFENER, "axial", ("tee", 71, 3)),
        (IRON | PARTIAL, "axial", ("A", 73, 4.71)),
        (IRON | BUTT, "bending", ("B1", 159, 8.84)),
        (IRON | GROUND, "axial", ("B2", 228, 27.9)),
        (IRON | GROUND, "bending", ("B2", 251, 8)),
        (IRON | STIFFENER, "bending", ("C", 169, 11)),
        (IRON | STIFFENER, "axial", ("D", 110, 5)),
        (IRON | FILLETS, "axial", ("E", 96, 11.24)),
        (IRON | K_WELD, "bending", ("F", 77, 4.52)),
    ],
)
def test_nominal_classes(joint, load_type, expected):
    result = run(joint, load_type=load_type)
    check = result.checks[0]
    assert (result.verdict, (check.detail, check.fat, check.slope)) == ("pass", expected)
    assert "not-code-compliance" in codes(result)


@pytest.mark.parametrize(
    ("material", "thickness", "radius", "classes"),
    [
        ("steel", 5, 1, (225, 200)),
        ("aluminium", 5, 1, (71, 63)),
        ("steel", 4.9, 0.05, (630, 560)),
        ("aluminium", 4.9, 0.05, (180, 160)),
    ],
)
def test_notch_classes(material, thickness, radius, classes):
    joint = {"rules": "local-stress", "material": material, "thickness": f"{thickness} mm"}
    found = [run(joint | notch(kind, radius)).checks[0].fat for kind in ("principal", "von_mises")]
    assert tuple(found) == classes


@pytest.mark.parametrize(("thickness", "radius", "fat"), [(8, 1, 28), (3, 0.05, 73)])
def test_magnesiums_notch_classes_are_design_curves(thickness, radius, fat):
    result = run(MAGNESIUM | {"thickness": f"{thickness} mm"} | notch("principal", radius))
    assert (result.verdict, result.checks[0].fat) == ("pass", fat)


@pytest.mark.parametrize(
    ("joint", "loading"),
    [
        (ALUMINIUM | BUTT | {"material": "steel"}, {}),
        (ALUMINIUM | BUTT | {"thickness": "20 mm"}, {}),
        (ALUMINIUM | BUTT | {"welded_sides": 1}, {}),
        (ALUMINIUM | BUTT, {"stress_ratio": 0.8}),
        (ALUMINIUM | PARTIAL, {}),
        (ALUMINIUM | FILLETS | {"throat": "3 mm"}, {}),
        (ALUMINIUM | STIFFENER | {"attachment_length": "100 mm"}, {}),
        (ALUMINIUM | STIFFENER, {"shear_range": "1 MPa"}),
        (HYBRID | LAP | {"thickness": "5 mm"}, {}),
        (HYBRID | LAP | {"throat": "1 mm"}, {}),
        (HYBRID | LAP, {"load_type": "bending"}),
        (HYBRID | LAP, {"cycles": 1e7}),
        (HYBRID | LAP, {"stress_ratio": 0.6}),
        (HYBRID | LAP | notch("von_mises", 0.05), {}),
        (HYBRID | LAP | notch("principal", 1), {}),
        (HYBRID | STIFFENER | notch("principal", 0.05), {}),
        (IRON | BUTT, {}),
        (IRON | K_WELD, {}),
        (IRON | GROUND, {"stress_ratio": 0.5}),
        (IRON | BUTT, {"stress_ratio": 0.5, "load_type": "bending"}),
        (IRON | FILLETS, {"load_type": "bending"}),
        (IRON | PARTIAL, {"load_type": "bending"}),
        (IRON | STIFFENER, {"cycles": 3e6}),
        (IRON | STIFFENER, {"stress_ratio": 0.7}),
        (IRON | STIFFENER | {"thickness": "25 mm"}, {}),
        (LASER | {"misalignment_factor": 1.15}, {"stress_ratio": 0}),
        (LASER | {"yield_strength": "235 MPa"}, {"stress_ratio": 0}),
        (MAGNESIUM | LAP, {}),
        (MAGNESIUM | STIFFENER | {"thickness": "12 mm"}, {}),
        (MAGNESIUM | notch("principal", 0.05), {}),
    ],
)
def test_what_was_not_tested_is_not_covered(joint, loading):
    assert run(joint, **loading).verdict == "not_covered"


@pytest.mark.parametrize("rules", [ALUMINIUM, HYBRID, IRON, MAGNESIUM])
class TestEachMaterialsSet:
    def test_it_refuses_a_spectrum(self, rules):
        loading = {"spectrum": [load(1), load(2)], "load_type": "axial"}
        assert run(rules | STIFFENER | {"loading": loading}).verdict == "not_covered"

    def test_it_asks_for_the_partial_factor(self, rules):
        assert "gamma_m" in run(rules | STIFFENER | {"gamma_m": None}).missing

    def test_a_stated_misalignment_raises_the_stress(self, rules):
        [check] = run(rules | STIFFENER | {"misalignment_factor": 1.3}).checks
        assert check.demand == pytest.approx(1.3)


def test_the_irons_fillets_are_checked_at_the_root():
    result = run(IRON | FILLETS | {"throat": "3 mm"}, stress_range="50 MPa")
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(50 * 10 / 6 / 73))


@pytest.mark.parametrize(
    ("joint", "radius"),
    [(HYBRID | {"type": "transverse_butt"}, 0.05), (MAGNESIUM | THIN_PARTIAL, 1)],
)
def test_a_toes_notch_stress_leaves_the_root_to_its_nominal_curve(joint, radius):
    at_toe = notch("principal", radius)
    at_toe["local"]["site"] = "toe"
    result = run(joint | at_toe, stress_range="20 MPa")
    assert (result.verdict, result.governing.site) == ("fail", "root")


def test_an_unnamed_result_is_the_roots_where_the_joint_cracks_only_there():
    local = {"energy_density": "1e-6 MPa", "reference": "1 MPa"}
    result = run(MAGNESIUM | THIN_PARTIAL | {"approach": "sed", "local": local, "life_factor": 10})
    assert [(check.site, check.fat) for check in result.checks] == [("root", 0.004916)]
    assert "site-not-checked" in codes(result)


def test_a_mean_line_can_fail_a_joint_but_passes_none_without_a_life_factor():
    joint = MAGNESIUM | STIFFENER
    assert run(joint).missing == ("life_factor",)
    assert run(joint, stress_range="30 MPa").verdict == "fail"
    assert run(joint | {"life_factor": 10}).verdict == "pass"


@pytest.mark.parametrize(("ratio", "fat"), [(-1, 56.16), (-0.5, 36.9), (0, 36.9), (None, 23.35)])
def test_magnesium_takes_the_line_of_the_next_higher_ratio(ratio, fat):
    assert run(MAGNESIUM | STIFFENER, stress_ratio=ratio).checks[0].fat == fat


@pytest.mark.parametrize(("cycles", "fat", "slope"), [(1e5, 24.45, 4.01), (5e6, 23.51, 2.92)])
def test_magnesiums_butt_takes_the_lower_of_two_lines_that_cross(cycles, fat, slope):
    [check] = run(MAGNESIUM | BUTT, cycles=cycles, stress_ratio=0.1).checks
    assert check.resistance == pytest.approx(fat * (2e6 / cycles) ** (1 / slope))


@pytest.mark.parametrize(
    ("details", "fat"), [("Aa Ae", 45), ("Ab Ba Bb Bd Be Cb Cc", 36), ("Ca", 32)]
)
def test_the_papers_second_column_must_be_asked_for(details, fat):
    for detail in details.split():
        joint = ALUMINIUM | {"detail": detail, "alternative_curve": True}
        [check] = run(joint, load_type="bending").checks
        assert (check.fat, check.slope) == (fat, 3)


@pytest.mark.parametrize("joint", [FILLETS, PARTIAL])
def test_the_irons_axial_series_presume_their_load(joint):
    result = run(IRON | joint, load_type=None)
    assert result.verdict == "pass"
    assert any("load_type is axial" in presumption for presumption in result.presumed)


def test_a_laser_weld_as_misaligned_as_the_specimens_is_covered():
    assert run(LASER | {"misalignment_factor": 1.14}, stress_ratio=0).verdict == "pass"


@pytest.mark.parametrize(("throat", "warned"), [(2.2, True), (2.6, False)])
def test_a_hybrid_fillet_smaller_than_those_tested_is_told(throat, warned):
    assert ("rule-caution" in codes(run(HYBRID | LAP | {"throat": f"{throat} mm"}))) == warned
