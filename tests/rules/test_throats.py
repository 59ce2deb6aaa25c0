"""Each weld that carries load is checked on its throat, with the statics of its own joint."""

import math

import pytest

from support import ALUMINIUM, STEEL, checked, codes, load

IIW, EC3 = {"rules": "iiw-2008", **STEEL}, {"rules": "ec3-2005", **STEEL}
EC9 = {"rules": "ec9-2007", **ALUMINIUM, "alloy": 6082}
TUBE = {"member": "hollow_section", "hollow_shape": "circular", "thickness": "8 mm"}
TUBE |= {"penetration": "fillet", "throat": "4 mm", "finish": "as_welded"}
SLOT = {"type": "slotted_tube", "diameter": "150 mm", "attachment_thickness": "15 mm"}
PLATE = {"member": "plate", "thickness": "20 mm", "penetration": "partial", "throat": "8 mm"}
LAP = {"type": "lap", "member": "plate", "thickness": "10 mm", "throat": "4 mm", "welded_sides": 2}
SIDE_FILLETS = LAP | {"lap_welds": "longitudinal", "width": "100 mm", "side_weld_length": "50 mm"}
SIDE_FILLETS |= {"cover_thickness": "10 mm", "attachment_length": "60 mm"}
SHEAR = {"shear_range": "1 MPa", "cycles": 2e6}


def at_root(result):
    """The class, and the stress for 1 MPa in the plate."""
    check = max((c for c in result.checks if c.site == "root"), key=lambda c: c.utilisation)
    return check.fat, pytest.approx(check.demand, rel=1e-4)


@pytest.mark.parametrize(
    ("code", "facts", "fat", "stress"),
    [
        (IIW, {"type": "tube_flange", "welded_sides": 1}, 36, 8 / 4),
        (IIW, {"type": "tube_flange", "welded_sides": 2}, 36, 8 / (4 + 4)),
        (IIW, {"type": "tube_to_component", "welded_sides": 2, "throat": "3 mm"}, 50, 8 / 6),
        (IIW, {"type": "nozzle", "welded_sides": 1}, 36, 8 / 4),
        (IIW, SLOT | {"side_weld_length": "100 mm"}, 50, math.pi * 150 * 8 / (4 * 4 * 100)),
        (IIW, SLOT | {"side_weld_length": "300 mm"}, 50, math.pi * 150 * 8 / (4 * 4 * 160)),
        (EC3, {"type": "tube_flange", "welded_sides": 1}, 36, 8 / 4),
        (EC3, {"type": "end_plate_splice", "welded_sides": 2}, 36, 8 / 4),
        (EC3, {"type": "deck_rib", "rib_shape": "closed", "rib_crossing": "fitted"}, 36, 8 / 4),
    ],
)
def test_a_tubes_load_passes_through_its_fillets(code, facts, fat, stress):
    assert at_root(checked(code | TUBE | facts, loading=load(1))) == (fat, stress)


@pytest.mark.parametrize("code", [IIW, EC3])
@pytest.mark.parametrize("kind", ["tube_flange", "end_plate_splice", "rib_to_deck"])
def test_one_fillet_carries_the_shear_of_a_wall(code, kind):
    result = checked(code | TUBE, type=kind, welded_sides=2, loading=SHEAR)
    assert at_root(result) == (80, 8 / 4)


@pytest.mark.parametrize("kind", ["crossing_flanges", "three_plate_joint", "runway_web"])
def test_iiw_checks_in_shear_the_throats_that_it_has_no_normal_class_for(kind):
    result = checked(IIW | PLATE, type=kind, welded_sides=2, loading=SHEAR)
    assert at_root(result) == (80, 20 / 16)


def test_eurocode_3_requires_a_full_throat_round_a_tube_where_none_is_stated():
    joint = EC3 | TUBE | {"type": "end_plate_splice", "loading": load(38)}
    assert checked(joint).verdict == "fail"
    assert checked(joint, throat="8 mm").utilisation == pytest.approx(38 / 40)
    result = checked(joint, throat=None)
    assert result.verdict == "pass"
    assert any("throat" in text for text in result.requirements)


@pytest.mark.parametrize(("throat", "fats"), [(6.4, [71]), (6.3, [40, 36])])
def test_a_socket_needs_80_percent_of_penetration(throat, fats):
    facts = {"type": "tube_flange", "penetration": "partial", "finish": "toe_ground"}
    result = checked(EC3 | TUBE | facts, throat=f"{throat} mm", welded_sides=1, loading=load(1))
    assert [check.fat for check in result.checks if check.name == "fatigue"] == fats


@pytest.mark.parametrize("code", [IIW, EC3, EC9])
@pytest.mark.parametrize(("single", "fillets"), [(True, 2), (False, 4)])
def test_each_lap_plate_has_two_side_fillets(code, single, fillets):
    result = checked(code | SIDE_FILLETS, single_lap=single, loading=load(1))
    assert at_root(result)[1] == 10 * 100 / (fillets * 4 * 50)


def test_the_number_of_lap_plates_is_asked_for_where_it_decides():
    assert checked(IIW | SIDE_FILLETS, loading=load(30)).missing == ("single_lap",)


def test_thin_lap_plates_raise_the_shear():
    joint = IIW | LAP | {"lap_welds": "transverse", "cover_thickness": "5 mm", "loading": SHEAR}
    assert [c.demand for c in checked(joint).checks if c.name == "shear"] == [2, 10 / 8]


@pytest.mark.parametrize(
    ("code", "kind"), [(IIW, "transverse_butt"), (EC9, "transverse_butt"), (EC3, "cruciform")]
)
def test_bending_on_one_throat_goes_with_the_section_modulus(code, kind):
    def stress(sides, load_type):
        joint = code | PLATE | {"type": kind, "welded_sides": sides}
        return at_root(checked(joint, loading=load(1, load_type=load_type)))[1]

    assert stress(1, "bending") == (20**2 / 6) / (8**2 / 6)
    assert stress(1, "axial") == 20 / 8
    assert stress(2, "bending") == 20 / 16


def test_a_one_sided_throat_is_presumed_not_to_be_bent():
    result = checked(IIW | PLATE, type="transverse_butt", welded_sides=1, loading=load(1))
    assert any("is not bent" in text for text in result.presumed)


def test_a_trough_ribs_thin_throat_is_bent_harder_than_its_wall():
    result = checked(IIW | TUBE, type="rib_to_deck", loading=load(10))
    assert result.utilisation == pytest.approx(10 * (8 / 4) ** 2 / 50)


@pytest.mark.parametrize("kind", ["bolt", "bolted_joint", "stud_connector"])
def test_iiw_has_no_class_for_a_fastener_in_shear(kind):
    assert checked(IIW, type=kind, loading=SHEAR).verdict == "not_covered"


@pytest.mark.parametrize("kind", ["tube_flange", "end_plate_splice"])
def test_a_toes_local_result_leaves_a_tubes_throat_to_be_checked(kind):
    local = {"nsif": "200 MPa*mm^0.326", "opening_angle": "135 deg", "reference": "100 MPa"}
    joint = STEEL | TUBE | {"rules": "local-stress", "approach": "nsif", "local": local}
    result = checked(joint, type=kind, thickness="16 mm", welded_sides=1, loading=load(1))
    assert at_root(result) == (36, 16 / 4)


@pytest.mark.parametrize("rules", ["iiw-2008", "iiw-2016"])
def test_a_toe_is_read_at_the_points_for_its_own_surface(rules):
    stresses = {0: 200, 4: 150, 8: 130, 12: 120, 30: 105}
    path = [{"distance": f"{at} mm", "stress": f"{s} MPa"} for at, s in stresses.items()]
    joint = STEEL | {"rules": rules, "approach": "hot_spot", "misalignment_factor": 1}
    joint |= {"thickness": "20 mm", "attachment_length": "200 mm", "loading": load(10)}

    def read(kind, points):
        local = {"surface_path": path, "extrapolation": points, "reference": "100 MPa"}
        return checked(joint, type=kind, local=local)

    assert read("edge_gusset", "b_fine").utilisation == pytest.approx(18 / 90)
    assert read("edge_gusset", "a_coarse").verdict == "not_covered"
    assert "rule-caution" in codes(read("cover_plate", "b_fine"))


@pytest.mark.parametrize(("load_type", "verdict"), [("axial", "not_covered"), ("bending", "pass")])
def test_the_irons_curve_is_not_for_a_tee_that_cracks_on_the_steel(load_type, verdict):
    local = {"peak_stress": "50 MPa", "element_size": "3 mm", "opening_angle": "135 deg"}
    joint = {"rules": "adi-steel", "gamma_m": 1, "thickness": "10 mm", "approach": "peak_stress"}
    loading = {"cycles": 2e6, "load_type": load_type}
    result = checked(joint, type="transverse_attachment", local=local, loading=loading)
    assert result.verdict == verdict
