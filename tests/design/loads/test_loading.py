import math

import pytest

from weldcheck.design.designs import read_design


def block(loading):
    cycles = loading.cycles
    return cycles.ranges[0], cycles.means[0], cycles.counts[0]


@pytest.mark.parametrize(
    "stresses",
    [
        {"stress_min": "20 MPa", "stress_max": "100 MPa"},
        {"stress_range": "80 MPa", "stress_ratio": 0.2},
        {"stress_amplitude": "40 MPa", "stress_mean": "60 MPa"},
        {"stress_range": "80 MPa", "stress_max": "100 MPa"},
        {"stress_min": "-50 MPa", "stress_max": "-10 MPa", "scale": -2},
    ],
)
def test_one_cycle_in_each_form(joint, stresses):
    assert block(joint(loading={**stresses, "cycles": 7}).loading) == pytest.approx((80, 60, 7))


RANGE = {"stress_range": "80 MPa", "cycles": 10}


@pytest.mark.parametrize(
    ("loading", "cause"),
    [
        ({"stress_range": "80 MPa"}, "'cycles' is missing"),
        ({**RANGE, "cycles": 0}, "no cycles"),
        ({**RANGE, "stress_range": "-1 MPa"}, "cannot be negative"),
        ({**RANGE, "stress_amplitude": "80 MPa"}, "160 MPa by stress_amplitude"),
        ({"stress_min": "9 MPa", "stress_max": "1 MPa", "cycles": 1}, "above stress_max"),
        ({**RANGE, "stress_ratio": 1}, "steady"),
        ({**RANGE, "repeats": 2, "period": "1 day"}, "both repeats and period"),
        ({**RANGE, "repeats": 1e200}, "cannot be meant"),
        ({"spectrum": [RANGE], "cycles": 5}, "not a known key"),
        ({"spectrum": [RANGE], "history": "h.csv"}, "not a known key"),
        ({"use": "absent"}, "no loading 'absent'"),
        ([], "empty"),
    ],
)
def test_a_loading_that_cannot_be_meant(joint, loading, cause):
    assert cause in joint(loading=loading).faults[0].message


def test_a_period_repeats_over_the_design_life_and_needs_it(joint):
    daily = {"spectrum": [RANGE], "period": "1 day"}
    loading = joint(loading=daily, design_life="4 years").loading
    assert (loading.cycles.counts[0], loading.years) == (pytest.approx(14610), 4)
    assert joint(loading=daily).loading.needs == ("design_life",)


def test_load_cases_are_joined_and_a_shared_one_is_scaled(joint):
    cases = [{"use": "crane", "scale": 0.5}, {"stress_range": "9 MPa", "cycles": 3}]
    loading = joint(top={"loadings": {"crane": RANGE}}, loading=cases).loading
    assert loading.variable
    assert (loading.cycles.ranges.tolist(), loading.cycles.counts.tolist()) == ([40, 9], [10, 3])
    assert math.isnan(loading.cycles.means[0])


def test_lambda_factors_multiply(joint):
    loading = joint(loading={"stress_range": "80 MPa", "lambda": [2, "0,7"]}).loading
    assert loading.facts == {"damage_equivalent_factor": 1.4}


def test_a_peak_and_a_ratio_give_the_cycle(joint):
    def cycle(peak, ratio):
        return joint(loading={"stress_max": peak, "stress_ratio": ratio, "cycles": 7})

    assert block(cycle("100 MPa", 0.2).loading) == pytest.approx((80, 60, 7))
    assert block(cycle("-10 MPa", 5).loading) == pytest.approx((40, -30, 7))
    assert "above stress_max" in cycle("100 MPa", 5).faults[0].message
    assert "'stress_min' is missing" in cycle("0 MPa", -1).faults[0].message


@pytest.mark.parametrize("key", [{"repeats": 100}, {"period": "1 day"}])
def test_lambda_without_cycles_cannot_be_repeated(joint, key):
    loading = {"stress_range": "80 MPa", "lambda": 1}
    assert "no cycles to repeat" in joint(loading=loading | key).faults[0].message
    assert not joint(key, loading=loading).faults


def test_a_null_key_of_another_form_is_absent(joint):
    assert not joint(loading={**RANGE, "use": None, "spectrum": None, "history": None}).faults


SHEAR = {"shear_range": "80 MPa", "cycles": 10}


@pytest.mark.parametrize(
    "loading",
    [
        SHEAR | {"stress_ratio": 0.5},
        {"spectrum": [SHEAR, SHEAR], "stress_ratio": 0.5},
        {"spectrum": [SHEAR | {"stress_ratio": 0.5}, SHEAR], "stress_ratio": -1},
        {"spectrum": [SHEAR | {"stress_ratio": 0.1}, RANGE | {"stress_ratio": 0.5}]},
        {"spectrum": [SHEAR | {"stress_ratio": 0.5}, RANGE | {"stress_ratio": -1}]},
        {"spectrum": "shear.csv"},
        [SHEAR | {"stress_ratio": 0.1}, SHEAR | {"stress_ratio": 0.5}],
    ],
)
def test_blocks_of_shear_alone_keep_their_highest_ratio(joint, write, loading):
    write("shear.csv", "shear range [MPa],R,n\n80,0.5,10\n40,0,10\n")
    assert joint(loading=loading).loading.facts["stress_ratio"] == pytest.approx(0.5)


def test_one_block_of_unknown_ratio_leaves_the_ratio_open(joint):
    loading = joint(loading=[SHEAR | {"stress_ratio": -1}, SHEAR]).loading
    assert "stress_ratio" not in loading.facts


@pytest.mark.parametrize(
    "top",
    [
        {"loadings": {"spare": {"cycles": -1}, "x_own": 1}},
        {"defaults": {"loading": {"cycles": -1}}},
    ],
)
def test_a_loading_that_no_joint_takes_is_still_read(top):
    design = read_design({"joints": [{"loading": RANGE}], **top}, {})
    assert not design.joint(0).faults
    assert [fault.fact for fault in design.top.faults] == ["cycles"]


def test_the_fault_of_a_used_loading_is_only_the_joints():
    joints = [{"loading": [{"use": "a"}]}]
    design = read_design({"joints": joints, "loadings": {"a": {"cycles": -1}}}, {})
    assert design.joint(0).faults and not design.top.faults
