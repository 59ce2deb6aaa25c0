import pytest

from weldcheck.findings import InputError

RANGE = {"stress_range": "80 MPa"}


def test_supplied_cycles_fill_only_a_loading_that_lacks_them(joint):
    given = {"CYCLES": "2e6"}
    assert joint(given, loading=RANGE).loading.cycles.counts == [2e6]
    assert joint(given, loading={**RANGE, "cycles": 5}).loading.cycles.counts == [5]
    assert joint(given, loading={"spectrum": [{**RANGE, "cycles": 5}]}).loading.cycles.counts == [5]
    assert joint(given).loading is None
    assert joint(given, local={"notch_stress": "9 MPa"}).loading.cycles.counts == [2e6]


def test_a_whole_loading_may_be_supplied(joint):
    given = {"Stress range": "30 MPa", "cycles": "7", "stress_ratio": "-1"}
    assert joint(given).loading.cycles.maxima == [15]
    peaks = {"stress_min": "10 MPa", "stress_max": "90 MPa"}
    cycles = joint(given, loading=peaks).loading.cycles
    assert (cycles.ranges, cycles.means, cycles.counts) == ([80], [50], [7])


def test_a_shared_loading_is_filled_and_is_scaled_once(joint):
    read = joint({"scale": "2", "cycles": "7"}, {"loadings": {"a": RANGE}}, loading={"use": "a"})
    assert (read.loading.cycles.ranges, read.loading.cycles.counts) == ([160], [7])


def test_a_supplied_shear_is_never_dropped(joint):
    read = joint({"shear_range": "9 MPa"}, loading={"spectrum": [{**RANGE, "cycles": 5}]})
    assert [(fault.fact, fault.file) for fault in read.faults] == [("shear_range", "--set")]


def test_keys_of_a_history_and_of_local_are_filled(joint):
    given = {"history.unit": "ksi", "local.reference": "100 MPa", "local.notch_stress": "1 MPa"}
    read = joint(given, loading={"history": {"values": [0, 1]}}, local={"notch_stress": "9 MPa"})
    assert read.loading.cycles.ranges == [pytest.approx(6.894757)]
    assert read.reader("local", []).values == {"notch_stress": "9 MPa", "reference": "100 MPa"}
    assert not joint(given, loading={**RANGE, "cycles": 5}).faults


def test_a_bad_value_is_placed_outside_the_file(joint):
    assert {fault.file for fault in joint({"cycles": "many"}, loading=RANGE).faults} == {"--set"}


@pytest.mark.parametrize(
    ("given", "cause"),
    [({"thicknes": "1 mm"}, "not a known key"), ({"leg": "1 mm", "LEG": "2 mm"}, "twice")],
)
def test_a_wrong_name_stops_the_design(joint, given, cause):
    with pytest.raises(InputError, match=cause):
        joint(given)
