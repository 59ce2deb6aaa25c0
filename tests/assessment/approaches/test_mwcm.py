import math

import pytest

from support import audited, checked, load

JOINT = {
    "rules": "local-stress",
    "material": "steel",
    "gamma_m": 1,
    "thickness": "12 mm",
    "approach": "mwcm",
}
STIFFENER = JOINT | {"type": "transverse_attachment"}


def by_tensor(basis, cycles=2e6, joint=JOINT, site=None, **ranges):
    tensor = {key: f"{value} MPa" for key, value in ranges.items()}
    local = {"stress_basis": basis, "stress_tensor": tensor, "site": site}
    return checked(joint, local=local, loading={"cycles": cycles}, explain=True)


@pytest.mark.parametrize(
    ("basis", "site", "uniaxial", "torsional"),
    [
        ("nominal", "toe", 71, 80),
        ("nominal", "root", 36, 80),
        ("hot_spot", "toe", 100, 80),
        ("notch", "toe", 225, 160),
    ],
)
def test_it_gives_back_the_curves_that_it_was_made_from(basis, site, uniaxial, torsional):
    pulled = by_tensor(basis, site=site, xx=150).checks[0]
    twisted = by_tensor(basis, site=site, xy=150).checks[0]
    assert pulled.life == pytest.approx(2e6 * (uniaxial / 150) ** 3)
    assert twisted.life == pytest.approx(2e6 * (torsional / 150) ** 5)


@pytest.mark.parametrize(
    ("joint", "strength", "slope"),
    [
        (JOINT, 67 - 24 * 2, 3),
        (JOINT | {"material": "aluminium"}, 28 - 5 * 4, 3),
        (
            JOINT
            | {"rules": "aluminium-steel", "material": None, "type": "lap", "thickness": "2 mm"},
            11.4 - 1.2 * 2,
            5,
        ),
    ],
)
def test_the_point_versions_cap_the_ratio(joint, strength, slope):
    [check] = by_tensor("point", 5e6, joint, xx=60, yy=50, zz=40).checks
    assert check.figures == {"critical_plane_ratio": pytest.approx(5)}
    assert (check.demand, check.resistance, check.slope) == pytest.approx((10, strength, slope))


@pytest.mark.parametrize("basis", ["nominal", "hot_spot", "notch"])
def test_the_other_versions_refuse_a_high_ratio(basis):
    assert by_tensor(basis, xx=30, yy=20, zz=10).verdict == "not_covered"


def test_more_normal_stress_earns_nothing_at_short_lives():
    [check] = by_tensor("notch", 1e5, xx=250, yy=150, zz=50).checks
    assert check.resistance == pytest.approx((160 - 47.5 * 1.5) * 20 ** (1 / 3))


def test_a_stress_without_shear_is_not_passed():
    assert by_tensor("point", xx=900, yy=900, zz=900).verdict == "not_covered"


@pytest.mark.parametrize(
    "local",
    [
        {"stress_basis": "point"},
        {"stress_basis": "point", "stress_tensor": {}},
        {"stress_basis": "point", "stress_tensor": {"yx": "9 MPa"}},
        {"stress_basis": "point", "stress_tensor": [9, 0, 0]},
    ],
)
def test_a_tensor_needs_its_components(local):
    assert checked(JOINT, local=local, loading={"cycles": 2e6}).verdict == "invalid"


def test_a_load_carrying_weld_is_checked_at_its_root_too():
    fillets = {"type": "cruciform", "penetration": "fillet", "welded_sides": 2, "throat": "4 mm"}
    result = checked(JOINT, **fillets, loading=load(30))
    found = {check.site: check.utilisation for check in result.checks}
    assert found == pytest.approx({"toe": 30 / 71, "root": 30 * 1.5 / 36})


def test_shear_in_the_loading_is_the_same_as_a_turned_weld():
    turned = checked(STIFFENER, weld_angle="30 deg", loading=load(100), explain=True)
    shear = f"{25 * math.sqrt(3):.6f} MPa"
    resolved = checked(STIFFENER, loading=load(75, shear_range=shear, proportional=True))
    assert resolved.utilisation == pytest.approx(turned.utilisation)


def test_shear_of_unknown_phase_is_asked_about():
    result = checked(STIFFENER, loading=load(20, shear_range="10 MPa"))
    assert (result.verdict, result.missing) == ("undecided", ("proportional",))


def test_a_spectrum_on_a_turned_weld():
    spectrum = {"spectrum": [load(159, 1e5), load(79.5, 1e6)]}
    [check] = checked(STIFFENER, weld_angle="30 deg", loading=spectrum).checks
    assert check.damage == pytest.approx((1e5 + 1e6 / 2**3.691) / 233000, rel=1e-3)


MIXED = [load(20, shear_range="5 MPa"), load(5, shear_range="20 MPa")]


@pytest.mark.parametrize(
    "facts",
    [
        {"weld_angle": "60 deg"},
        {"material": "aluminium"},
        {"thickness": "3 mm"},
        {"type": "edge_gusset"},
        {"loading": load(20, shear_range="10 MPa", proportional=False)},
        {"loading": {"spectrum": MIXED, "proportional": True}},
        {"weld_angle": "30 deg", "loading": load(20, shear_range="10 MPa", proportional=True)},
    ],
)
def test_what_the_nominal_version_does_not_cover(facts):
    assert checked(STIFFENER | {"loading": load(20)}, **facts).verdict == "not_covered"


def test_an_audit_gives_the_class_for_the_angle():
    [check] = audited(STIFFENER, weld_angle="30 deg").checks
    assert (check.fat, check.slope) == pytest.approx((50.87, 3.691), rel=1e-3)


def test_a_tensor_of_no_stated_basis_must_hold_under_each():
    results = [by_tensor(None, xx=stress) for stress in (70, 100, 230)]
    assert [result.verdict for result in results] == ["pass", "undecided", "fail"]
    assert results[0].utilisation == pytest.approx(70 / 71)
    assert results[1].missing == ("stress_basis",)


@pytest.mark.parametrize(
    ("facts", "strength"),
    [
        ({"material": "aluminium"}, 28 - 5),
        ({"rules": "aluminium-steel", "material": None, "type": "lap", "thickness": "2 mm"}, 10.2),
    ],
)
def test_a_material_with_one_version_needs_no_basis(facts, strength):
    result = by_tensor(None, 5e6, JOINT | facts, xx=20)
    assert (result.verdict, result.utilisation) == ("pass", pytest.approx(10 / strength))


def test_a_reference_radius_names_the_notch_version():
    def with_radius(radius):
        local = {"stress_tensor": {"xx": "200 MPa"}, "reference_radius": radius}
        return checked(JOINT, local=local, loading={"cycles": 2e6})

    assert with_radius("1 mm").utilisation == pytest.approx(200 / 225)
    assert with_radius("0.05 mm").verdict == "not_covered"


@pytest.mark.parametrize("basis", ["nominal", "hot_spot", "notch", "point"])
def test_a_tensor_out_of_phase_is_not_covered(basis):
    local = {"stress_basis": basis, "stress_tensor": {"xx": "9 MPa", "xy": "9 MPa"}}
    loading = {"cycles": 2e6, "proportional": False}
    assert checked(JOINT, local=local, loading=loading).verdict == "not_covered"


def test_the_shear_of_a_nominal_tensor_reaches_the_throat():
    fillets = {"type": "cruciform", "penetration": "fillet", "welded_sides": 2, "throat": "4 mm"}
    result = by_tensor("nominal", joint=JOINT | fillets, xy=70)
    found = {check.site: check.utilisation for check in result.checks}
    assert found == pytest.approx({"toe": 70 / 80, "root": 70 * 1.5 / 80})
