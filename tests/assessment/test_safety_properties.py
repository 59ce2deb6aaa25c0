"""What must hold of every joint, under every rule set and approach. Each test counts its reach."""

import random

import pytest

import weldcheck
from drawn_joints import drawn_joints, without_some
from support import codes, design
from weldcheck.rulebook.format.vocabulary import vocabulary

# Each fact's values, from the best to the worst.
WORSENING = {
    "undercut": ["0 mm", "0.3 mm", "1 mm", "3 mm"],
    "porosity": ["0 %", "2 %", "5 %", "20 %"],
    "inclusion_length": ["0 mm", "1 mm", "8 mm", "60 mm"],
    "weld_quality": ["B", "C", "D"],
    "axial_misalignment": ["0 mm", "0.3 mm", "1.5 mm", "4 mm"],
    "angular_misalignment": ["0 deg", "0.2 deg", "2 deg"],
    "misalignment_factor": [1, 1.2, 2],
    "stress_concentration": [1, 1.5],
    "temperature": ["20 degC", "90 degC", "140 degC", "400 degC"],
    "environment": ["normal", "sea_water"],
    "gamma_f": [1, 1.3],
    "life_factor": [1, 4],
    "ndt": [True, False],
    "repaired": [False, True],
    "very_high_cycle": [False, True],
    "weathering_steel": [False, True],
    "welds_carry_load": [False, True],
    "clear_of_edge": [True, False],
    "stop_starts": [False, True],
    "design_strategy": ["damage_tolerant", "safe_life"],
}
ADVERSE = {
    "initial_crack": "4 mm",
    "undercut": "3 mm",
    "porosity": "20 %",
    "axial_misalignment": "5 mm",
    "stress_concentration": 2,
    "environment": "sea_water",
    "temperature": "400 degC",
    "gamma_f": 1.5,
    "weld_gap": "300 mm",
}


def results(joints, run=weldcheck.check):
    return run(design(*joints), explain=False).joints


@pytest.fixture(scope="module")
def decided():
    """Joints that pass or fail, with their results."""
    joints = drawn_joints(500, seed=11)
    pairs = zip(joints, results(joints), strict=True)
    return [(joint, result) for joint, result in pairs if result.verdict in ("pass", "fail")]


@pytest.fixture(scope="module")
def passing(decided):
    return [(joint, result) for joint, result in decided if result.verdict == "pass"]


def test_the_joints_span_the_types_the_sets_and_the_approaches(decided):
    assert len({joint["type"] for joint, _ in decided}) >= 25
    assert len({joint["rules"] for joint, _ in decided}) >= 5
    assert len({joint.get("approach") for joint, _ in decided}) >= 9


def test_a_fact_made_worse_never_lowers_the_utilisation(decided):
    draw, better, worse = random.Random(1), [], []
    for joint, _ in decided:
        name = draw.choice(list(WORSENING))
        first, second = sorted(draw.sample(range(len(WORSENING[name])), 2))
        spans = {"half_span": "300 mm", "fixed_ends": False} if "angular" in name else {}
        better.append(joint | spans | {name: WORSENING[name][first]})
        worse.append(joint | spans | {name: WORSENING[name][second]})
    reached = 0
    for joint, good, bad in zip(worse, results(better), results(worse), strict=True):
        assert not (good.verdict == "fail" and bad.verdict == "pass"), str(joint)
        if {good.verdict, bad.verdict} <= {"pass", "fail"} and "fact-not-used" not in codes(bad):
            assert bad.utilisation >= good.utilisation * (1 - 1e-9) or bad.verdict == "fail", str(
                joint
            )
            reached += 1
    assert reached > len(worse) / 2


def test_more_load_never_helps(decided):
    draw = random.Random(6)
    heavier = [j | {"loading": j["loading"] | {"scale": draw.uniform(1, 2)}} for j, _ in decided]
    reached = 0
    for (joint, before), after in zip(decided, results(heavier), strict=True):
        assert after.verdict != "pass" or before.verdict == "pass", str(joint)
        if after.verdict == before.verdict:
            assert after.utilisation >= before.utilisation * (1 - 1e-9), str(joint)
            reached += 1
    assert reached > len(decided) / 2


def test_an_adverse_fact_is_never_silent(passing):
    draw, joints, before = random.Random(2), [], []
    for joint, result in passing:
        name = draw.choice([name for name in ADVERSE if name not in joint])
        at_toe = any(check.site == "toe" for check in result.checks)
        if at_toe and joint["type"] != "intermittent_weld" and "local" not in joint:
            joints.append(joint | {name: ADVERSE[name]})
            before.append(result)
    for joint, old, new in zip(joints, before, results(joints), strict=True):
        moved = [c.utilisation for c in new.checks] != [c.utilisation for c in old.checks]
        told = (codes(new), new.unconfirmed) != (codes(old), old.unconfirmed)
        # A spectrum that stays below the cut-off has no utilisation for a factor to move.
        idle = new.utilisation == 0 and joint.get("gamma_f")
        assert new.verdict != "pass" or moved or told or idle, str(joint)
    assert len(joints) > len(passing) / 2


def test_a_pass_with_a_choice_left_out_holds_for_each_of_its_values(passing):
    draw, facts, lacking = random.Random(3), vocabulary(), []
    for joint, _ in passing:
        # A fact with a default is presumed, and the report says so.
        names = [n for n in joint if n in facts and facts[n].options and facts[n].default is None]
        name = draw.choice([n for n in names if n not in ("type", "material")])
        lacking.append(({key: joint[key] for key in joint if key != name}, name))
    pairs = zip(lacking, results([joint for joint, _ in lacking]), strict=True)
    held = [(joint, name, r) for (joint, name), r in pairs if r.verdict == "pass"]
    filled = [(j | {name: value}, r) for j, name, r in held for value in facts[name].options]
    for (joint, lacked), result in zip(filled, results([j for j, _ in filled]), strict=True):
        if result.verdict == "fail":
            assert set(lacked.presumed) - set(result.presumed), str(joint)
    assert len(held) > len(passing) / 2


def test_taking_facts_away_never_gives_a_pass_or_a_lower_utilisation(decided):
    draw = random.Random(5)
    after = results([without_some(draw, joint, most=3)[0] for joint, _ in decided])
    reached = 0
    for (joint, whole), lacking in zip(decided, after, strict=True):
        listed = {*lacking.presumed, *lacking.requirements} - {*whole.presumed, *whole.requirements}
        if not listed:
            reached += 1
            if lacking.verdict == "pass":
                assert whole.verdict == "pass", str(joint)
                assert lacking.utilisation >= whole.utilisation * (1 - 1e-9), str(joint)
    assert reached > len(decided) / 2


def test_a_details_number_is_never_kinder_than_its_type(decided):
    typed = [
        (joint, result)
        for joint, result in decided
        if "approach" not in joint and result.checks[0].detail
    ]
    numbered = [
        {key: joint[key] for key in joint if key != "type"} | {"detail": result.checks[0].detail}
        for joint, result in typed
    ]
    reached = 0
    for (joint, by_type), by_number in zip(typed, results(numbered), strict=True):
        # A number that several types share is taken for its own, and the report says so.
        is_own = any(joint["type"] in line for line in by_number.presumed)
        if is_own and by_number.verdict in ("pass", "fail"):
            assert by_number.utilisation >= by_type.utilisation * (1 - 1e-9), str(joint)
            reached += 1
    assert reached > len(typed) / 2


def test_audit_and_check_agree_on_claims(decided):
    draw, claiming = random.Random(4), []
    for joint, result in decided:
        first = result.checks[0]
        if "approach" not in joint and first.fat and joint["rules"] != "ec9-2007":
            number = round(first.fat * draw.choice([0.8, 1, 1.3]))
            name = draw.choice([first.fat_label, "C", "E"])
            claiming.append(joint | {"assumed_fat": name if first.fat_range_names else number})
    told = []
    pairs = zip(results(claiming), results(claiming, weldcheck.audit), strict=True)
    for joint, (checked, audited) in zip(claiming, pairs, strict=True):
        told.append("fat-overclaimed" in codes(checked))
        assert told[-1] == ("fat-overclaimed" in codes(audited)), str(joint)
    assert len(claiming) > len(decided) / 2
    assert 0.2 < sum(told) / len(told) < 0.5


def test_one_load_in_another_form_gives_one_verdict(decided):
    """Above the knee of every curve, where a block and a damage sum are the same sum."""
    joints = [
        joint | {"x_used": result.utilisation}
        for joint, result in decided
        if set(joint["loading"]) == {"stress_range", "cycles"} and "initial_crack" not in joint
    ]
    blocks, spectra, histories = [], [], []
    for joint in joints:
        stress = float(joint["loading"]["stress_range"].split()[0]) / joint["x_used"]
        stress *= max(1.1, (joint["loading"]["cycles"] / 1e6) ** (1 / 3))
        block = {"stress_range": f"{stress} MPa", "stress_ratio": 0, "cycles": 1e6}
        history = {"history": {"values": [0, stress, 0], "unit": "MPa"}, "repeats": 1e6}
        blocks.append(joint | {"loading": block})
        spectra.append(joint | {"loading": {"spectrum": [block]}})
        histories.append(joint | {"loading": history})
    reached = 0
    for joint, block, spectrum, history in zip(
        joints, *map(results, (blocks, spectra, histories)), strict=True
    ):
        if {block.verdict, spectrum.verdict, history.verdict} <= {"pass", "fail"}:
            assert history.utilisation == pytest.approx(spectrum.utilisation, rel=1e-4), str(joint)
            # A code may limit a damage sum to less than 1, but never allows a spectrum more.
            assert spectrum.utilisation >= block.utilisation * (1 - 1e-6), str(joint)
            reached += 1
    assert reached > len(joints) * 0.7
