"""A long history that joints share gives what its cycles give one by one."""

import json

import numpy as np
import pytest

import weldcheck
from weldcheck.mechanics import rainflow
from weldcheck.mechanics.curves import Curve
from weldcheck.mechanics.ranked_cycles import RankedCycles

SAMPLES = np.random.default_rng(1).normal(10, 20, 6000)
CAP = Curve.through(160, 2e6, [(5, 1e7), (22, np.inf)])
CURVES = [
    Curve.through(80, 2e6, [(3, 5e6), (5, 1e8)]),
    Curve.through(125, 2e6, [(3, 1e7), (5, np.inf)], CAP),
]


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("factor", [0.1, 0.3, 1, -1.7, 6])
def test_damage_and_extremes_are_those_of_all_cycles(curve, factor):
    counted = rainflow.count(SAMPLES)
    ranked, plain = counted.shared(3).scaled(factor), counted.laid_end_to_end(3).scaled(factor)
    assert isinstance(ranked, RankedCycles)
    damage = plain.counts @ curve.damage_per_cycle(plain.ranges)
    assert ranked.damages(curve).sum() == pytest.approx(damage, rel=1e-11, abs=0)
    assert ranked.smallest == pytest.approx(plain.ranges.min())
    for name in ("ranges", "maxima", "minima", "ratios"):
        few, every = getattr(ranked.extremes, name), getattr(plain, name)
        assert (few.min(), few.max()) == pytest.approx((every.min(), every.max()), rel=1e-12)


def test_a_range_on_the_cut_off_counts():
    cycles = rainflow.count(SAMPLES).shared(1)
    on_it = cycles.scaled(CURVES[0].limit / cycles.summary.largest)
    assert on_it.damages(CURVES[0]).sum() == pytest.approx(0.5e-8)


def _shares(check):
    return [figure for share in check.shares for figure in vars(share).values()]


@pytest.mark.parametrize("rules", ["ec3-2005", "iiw-2008", "dnv-2024", "aisc-2022"])
def test_reports_are_the_same_without_ranking(rules, tmp_path, monkeypatch):
    np.save(tmp_path / "gauge.npy", SAMPLES)
    facts = {"rules": rules, "material": "steel", "yield_strength": "355 MPa", "gamma_m": 1.15}
    facts |= {"type": "cruciform", "thickness": "20 mm", "attachment_thickness": "12 mm"}
    facts |= {"attachment_length": "30 mm", "penetration": "fillet", "throat": "9 mm"}
    gauge = {"history": {"file": "gauge.npy", "unit": "MPa"}, "repeats": 2000}
    joints = [
        {"id": f"W{scale}{more}", "loading": {"use": "gauge", "scale": scale}} | more
        for scale in (0.08, 0.4, -0.6, 5)
        for more in ({}, {"stress_relieved": True, "life_factor": 2})
    ]
    design = {"format": 1, "defaults": facts, "loadings": {"gauge": gauge}, "joints": joints}
    (path := tmp_path / "design.json").write_text(json.dumps(design))

    def told():
        report = weldcheck.check(path)
        figures = [
            figure or 0
            for joint in report.joints
            for check in joint.checks
            for figure in (check.utilisation, check.damage, check.life, *_shares(check))
        ]
        return figures, [(joint.verdict, joint.findings) for joint in report.joints]

    figures, findings = told()
    monkeypatch.setattr(rainflow, "ranked", lambda cycles: cycles)
    assert any(figures)
    assert told() == (pytest.approx(figures, rel=1e-10), findings)
