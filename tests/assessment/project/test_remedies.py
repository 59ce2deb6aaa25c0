import random
import re

import pytest

from drawn_joints import drawn_joint
from support import STIFFENER, checked, codes, design, load
from weldcheck.assessment.project.runs import Options, run

BUTT = STIFFENER | {"type": "transverse_butt", "penetration": "full", "backing": "none"}
BUTT |= {"attachment_length": None, "attachment_thickness": None}


def advice(joint, **facts):
    [note] = [f for f in checked(joint, **facts).findings if f.code == "would-pass"]
    return note.message


def test_the_range_the_class_and_a_shorter_attachment():
    message = advice(STIFFENER, attachment_length="60 mm", gamma_m=1.35, loading=load(55))
    assert "at most 52.5 MPa" in message
    assert "a class of 80 at the toe (74.2 is needed)" in message
    assert "attachment_length = 50 mm" in message


def test_testing_lifts_a_one_sided_butt_weld():
    assert "ndt = true" in advice(BUTT, welded_sides=1, ndt=False, loading=load(60))


def test_two_changes_are_offered_where_one_is_not_enough():
    message = advice(BUTT, welded_sides=1, ndt=True, loading=load(100))
    assert "welded_sides = 2 and finish = ground_flush" in message


def test_a_root_needs_more_throat():
    message = advice(STIFFENER, type="cruciform", throat="6 mm", loading=load(40))
    assert float(re.search(r"throat = ([\d.]+) mm", message)[1]) >= 40 * 20 / 2 / 36
    assert "penetration = full" in message


def test_a_scaled_spectrum_does_pass_and_only_just():
    def spectrum(largest):
        return {"spectrum": [load(largest, 1e5), load(largest / 3, 1e8)]}

    largest = float(re.search(r"largest is ([\d.]+)", advice(STIFFENER, loading=spectrum(150)))[1])
    assert checked(STIFFENER, loading=spectrum(largest)).verdict == "pass"
    assert checked(STIFFENER, loading=spectrum(largest * 1.02)).verdict == "fail"


def test_an_overclaim_alone_is_mended_by_fabrication_only():
    message = advice(STIFFENER, attachment_length="60 mm", assumed_fat=80, loading=load(20))
    assert message == "class 80 would be earned with attachment_length = 50 mm"


@pytest.mark.parametrize("facts", [{}, {"detail": "8.4/1"}])
def test_nothing_is_offered_where_strength_and_class_hold(facts):
    assert "would-pass" not in codes(checked(STIFFENER | facts, loading=load(20)))


def test_no_class_is_offered_where_the_parent_metal_governs():
    joint = STIFFENER | {"rules": "iiw-2008", "yield_strength": "700 MPa"}
    assert "a class of" not in advice(joint, loading=load(480, 1e4))


def test_the_class_offered_meets_the_projects_ceiling():
    joint = STIFFENER | {"loading": load(88)}
    [result] = run([design(joint)], Options(max_utilisation=0.8)).joints
    assert "a class of 112 at the toe (110." in result.findings[-1].message


def test_a_steady_stress_over_the_limit_has_no_range_to_lower():
    loading = {"history": {"values": [400, 400], "unit": "MPa"}}
    steady = {"stress_range": "0 MPa", "stress_mean": "400 MPa", "cycles": 1e6}
    results = [checked(STIFFENER, rules="iiw-2008", loading=each) for each in (loading, steady)]
    assert "stress-limit-exceeded" in codes(results[1])
    assert not any("would-pass" in codes(result) for result in results)


def test_a_long_cover_plate_is_not_cut_to_a_pad():
    cover = {"type": "cover_plate", "cover_thickness": "15 mm", "attachment_thickness": None}
    message = advice(STIFFENER | cover, attachment_length="3 m", loading=load(58))
    assert "attachment_length" not in message


def test_no_throat_is_thicker_than_its_plate():
    message = advice(STIFFENER, type="cruciform", throat="8 mm", loading=load(76))
    assert "throat" not in message


def test_no_tube_is_welded_from_inside():
    tube = {"member": "hollow_section", "hollow_shape": "circular", "diameter": "150 mm"}
    weld = {"thickness": "8 mm", "throat": "3 mm", "penetration": "partial", "loading": load(22)}
    joint = BUTT | tube | weld | {"rules": "iiw-2008"}
    assert checked(joint, welded_sides=2).verdict == "pass"
    assert "welded_sides" not in advice(joint, welded_sides=1)


def scaled(loading, factor):
    """The loading as a designer would retype it."""
    if "spectrum" in loading:
        return loading | {"spectrum": [scaled(block, factor) for block in loading["spectrum"]]}
    ranges = loading.keys() & {"stress_range", "shear_range"}
    return loading | {key: f"{float(loading[key].split()[0]) * factor} MPa" for key in ranges}


def applied(joint, remedy):
    loading = joint["loading"]
    if found := re.search(r"(?:at most|largest is) ([\d.]+) MPa", remedy):
        largest = float(loading.get("spectrum", [loading])[0]["stress_range"].split()[0])
        return joint | {"loading": scaled(loading, float(found[1]) / largest)}
    if found := re.search(r"at ([\d.]+) %", remedy):
        return joint | {"loading": scaled(loading, float(found[1]) / 100)}
    return joint | dict(change.split(" = ") for change in remedy.split(" and "))


def test_each_remedy_passes_once_it_is_typed_into_the_design():
    draw, advised, changes = random.Random(13), 0, 0
    for _ in range(40):
        joint = drawn_joint(draw, local_share=0.2)
        if not (used := checked(joint).utilisation):
            continue
        joint["loading"] = scaled(joint["loading"], draw.uniform(1.05, 1.3) / used)
        for note in (f for f in checked(joint).findings if f.code == "would-pass"):
            advised += 1
            told = re.sub(r"^.*? with (any one of: )?", "", note.message).split("; ")
            # A class is earned, and cannot be typed.
            for remedy in (each for each in told if not each.startswith("a class of")):
                changes += " = " in remedy
                assert checked(applied(joint, remedy)).verdict == "pass", (joint, remedy)
    assert advised > 20
    assert changes > 10
