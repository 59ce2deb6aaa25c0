"""Forces, moments, strains and shear histories, as stresses."""

import numpy as np
import pytest

SECTION = {
    "section_area": "50 cm^2",
    "section_modulus": "1200 cm³",
    "shear_area": "2000 mm2",
    "elastic_modulus": "200 GPa",
    "type": "longitudinal_weld",
    "thickness": "30 mm",
    "web_thickness": "10 mm",
}


def samples(unit, *values):
    return {"values": list(values), "unit": unit}


def largest(read):
    assert not read.faults
    cycles = read.loading.cycles
    return cycles.ranges.max(), cycles.shear_part().ranges.max()


@pytest.mark.parametrize(
    ("keys", "stresses"),
    [
        ({"axial_force_range": "200 kN", "moment_range": "30 kNm"}, (65, 0)),
        ({"moment_range": "0.03 MNm", "shear_force_range": "50 kN"}, (25, 25)),
        ({"moment_range": "100 kip-ft"}, (100 * 4448.2216 * 304.8 / 1.2e6, 0)),
        ({"stress_range": "9 MPa", "shear_flow_range": "0.3 kN/mm"}, (9, 30)),
        ({"moment_range": "30 kN-m", "dynamic_factor": 1.2, "scale": 2}, (60, 0)),
    ],
)
def test_forces_are_divided_by_the_section(joint, keys, stresses):
    assert largest(joint(**SECTION, loading=keys | {"cycles": 9})) == pytest.approx(stresses)


def test_a_shear_flow_is_carried_by_the_web_only_at_a_neck_weld(joint):
    flow = {"shear_flow_range": "300 N/mm", "cycles": 9}
    assert largest(joint(**SECTION | {"type": "cruciform"}, loading=flow)) == (0, 10)
    assert joint(thickness="30 mm", loading=flow).loading.needs == ("type",)


@pytest.mark.parametrize("kind", ["stud_connector", "bolt", "plug_weld"])
def test_a_shear_flow_needs_a_seam(joint, kind):
    flow = {"shear_flow_range": "300 N/mm", "cycles": 9}
    for loading in (flow, {"shear_history": samples("N/mm", 0, 300)}):
        [fault] = joint(type=kind, thickness="30 mm", loading=loading).faults
        assert "shear_area" in fault.mend
    assert joint(detail="8.5/10", thickness="30 mm", loading=flow).loading.needs == ("type",)


def test_a_table_of_forces_serves_joints_of_different_sections(joint, write):
    write("m.csv", "ΔM [kNm],Shear force range [kN],R,n\n120,40,0,10\n60,0,,20\n")
    top = {"loadings": {"day": {"spectrum": "m.csv", "stress_ratio": -1, "repeats": 3}}}
    for modulus, stress in (("1200 cm3", 100), ("600 cm3", 200)):
        read = joint(top=top, **SECTION | {"section_modulus": modulus}, loading={"use": "day"})
        cycles = read.loading.cycles
        found = np.array([cycles.ranges, cycles.means, cycles.shears, cycles.counts])
        assert found.tolist() == [[stress, stress / 2], [stress / 2, 0], [20, 0], [30, 60]]


@pytest.mark.parametrize(
    ("key", "unit", "peak", "stresses"),
    [
        *(("history", unit, 500, (100, 0)) for unit in ("µm/m", "με", "ue")),
        ("history", "microstrain", 500, (100, 0)),
        ("history", "mm/m", 0.5, (100, 0)),
        ("history", "%", 0.05, (100, 0)),
        ("history", "m/m", 5e-4, (100, 0)),
        ("history", "kN", 500, (100, 0)),
        ("history", "kN·m", 120, (100, 0)),
        ("shear_history", "MPa", 70, (0, 70)),
        ("shear_history", "kN", 140, (0, 70)),
        ("shear_history", "N/mm", 700, (0, 70)),
    ],
)
def test_a_history_is_turned_to_stress_by_its_unit(joint, write, key, unit, peak, stresses):
    file = write("h.csv", f"time [s],gauge [{unit}]\n0,0\n1,{peak}\n2,0\n")
    for history in (file, samples(unit, 0, peak, 0)):
        assert largest(joint(**SECTION, loading={key: history})) == pytest.approx(stresses)


@pytest.mark.parametrize(
    ("loading", "needs"),
    [
        ({"moment_range": "1 kNm", "cycles": 1, "period": "1 d"}, "section_modulus design_life"),
        ({"spectrum": [{"axial_force_range": "1 kN", "cycles": 1}]}, "section_area"),
        ([{"shear_force_range": "1 kN", "cycles": 1}] * 2, "shear_area"),
        ({"history": samples("µm/m", 0, 500)}, "elastic_modulus"),
    ],
)
def test_a_missing_property_is_asked_for(joint, loading, needs):
    assert joint(loading=loading).loading.needs == tuple(needs.split())


@pytest.mark.parametrize(
    ("loading", "told"),
    [
        ({"moment_range": "30 kN", "cycles": 1}, "measures force, not moment"),
        ({"moment_range": "-3 kNm", "cycles": 1}, "cannot be negative"),
        ({"moment_range": "3e9 kNm", "cycles": 1}, "too large"),
        ({"moment_range": "3 kNm", "stress_range": "9 MPa", "cycles": 1}, "both stress_range"),
        ({"shear_flow_range": "3 N/mm", "shear_range": "9 MPa", "cycles": 1}, "both shear_range"),
        ({"history": samples("µm/m", 0, 5e-4)}, "too small"),
        ({"history": samples("m/m", 0, 500)}, "too large"),
        ({"history": samples("N/mm", 0, 500)}, "no unit of stress, strain, force or moment"),
        ({"shear_history": samples("µm/m", 0, 500)}, "is a strain"),
    ],
)
def test_a_load_that_cannot_be_meant_is_refused(joint, loading, told):
    [fault] = joint(**SECTION, loading=loading).faults
    assert told in fault.message


def test_two_histories_keep_their_own_cycles_and_pair_them_by_size(joint):
    normal, shear = samples("MPa", 0, 90, 0), samples("MPa", 0, 30, 0, 70, 0)
    cycles = joint(loading={"history": normal, "shear_history": shear}).loading.cycles
    pairs = {}
    for *pair, count in zip(cycles.ranges, cycles.shears, cycles.counts, strict=True):
        pairs[tuple(pair)] = pairs.get(tuple(pair), 0) + count
    assert pairs == {(90, 70): 1, (0, 30): 1}
