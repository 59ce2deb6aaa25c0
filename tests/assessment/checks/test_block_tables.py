"""The tables of a report add up, and each of their rows can be redone."""

import numpy as np
import pytest

import weldcheck
from support import CASES, STIFFENER, checked, load


def endurance(stress, fat=80):
    """EN 1993-1-9, 7.1."""
    knee = fat * 0.4 ** (1 / 3)
    if stress < knee * 0.05**0.2:
        return None
    return 2e6 * (fat / stress) ** 3 if stress >= knee else 5e6 * (knee / stress) ** 5


def test_every_block_is_listed_in_its_order_and_those_under_the_cut_off_too():
    stresses = range(5, 125, 4)
    loading = {"spectrum": [load(stress, 1000) for stress in stresses], "repeats": 3}
    blocks = checked(STIFFENER, loading=loading, explain=True).checks[0].blocks
    assert [(block.range, block.cycles) for block in blocks] == [(s, 3000) for s in stresses]
    assert [block.endurance for block in blocks] == pytest.approx(list(map(endurance, stresses)))


def test_a_block_on_the_curve_of_the_parent_metal_is_shown_with_that_curve():
    loading = {"spectrum": [load(500, 100), load(100, 1e5)]}
    check = checked(STIFFENER, rules="iiw-2008", loading=loading, explain=True).checks[0]
    on_cap, on_own = (pytest.approx((m, 2e6 * ratio**m)) for m, ratio in ((5, 0.32), (3, 0.8)))
    assert [(block.slope, block.endurance) for block in check.blocks] == [on_cap, on_own]
    assert "2e6 × (160 / design_range)^5" in [step.substituted for step in check.steps]


@pytest.mark.parametrize("relieved", [False, True])
def test_the_bins_of_a_history_add_up(relieved):
    samples = np.random.default_rng(1).normal(0, 25, 5000)
    loading = {"history": {"values": samples, "unit": "MPa"}, "repeats": 100}
    joint = checked(STIFFENER, loading=loading, stress_relieved=relieved, explain=True)
    [case], check = joint.load_cases, joint.checks[0]
    assert len(case.blocks) <= 25 and len(check.blocks) <= 35
    assert sum(b.cycles for b in check.blocks) == pytest.approx(sum(b.cycles for b in case.blocks))
    by_hand = [b.cycles / (endurance(b.design_range) or np.inf) for b in check.blocks]
    assert [block.damage for block in check.blocks] == pytest.approx(by_hand)
    assert sum(by_hand) == pytest.approx(check.damage)


def test_each_examples_load_cases_give_the_cycles_of_its_damage_sum():
    joints = weldcheck.check(CASES / "loading", CASES / "crane-girder.json", explain=True).joints
    summed = [
        j for j in joints if j.checks and j.checks[0].blocks and "life_factor" not in j.inputs
    ]
    assert len(summed) >= 9
    for joint in summed:
        cases, blocks = joint.load_cases, joint.checks[0].blocks
        largest = max(block.range * abs(case.scale) for case in cases for block in case.blocks)
        total = sum(block.cycles for case in cases for block in case.blocks)
        assert largest == pytest.approx(max(block.range for block in blocks)), joint.id
        assert total == pytest.approx(sum(block.cycles for block in blocks)), joint.id


@pytest.mark.parametrize("repeats", [1, 2.4, 2.5, 9])
def test_the_equivalent_range_is_above_the_curve_just_when_the_joint_fails(repeats):
    loading = {"spectrum": [load(160, 5e4), load(80, 4.1e5)], "repeats": repeats}
    joint = checked(STIFFENER, loading=loading, explain=True)
    [(cycles, stress)] = joint.checks[0].plot.series[-1].points
    assert (cycles, stress) == pytest.approx((2e6, 80 * (0.405 * repeats) ** (1 / 3)))
    assert (stress > 80) == (joint.verdict == "fail")
