"""The paper's own question, and the tables of specimens that `evidence` takes."""

import math
from statistics import geometric_mean, stdev

import pytest

import weldcheck
from support import CASES, codes
from weldcheck.experiments.evidence import weigh_evidence
from weldcheck.experiments.probing import modelled_factor
from weldcheck.experiments.published import modelled_factors, published_series
from weldcheck.rulebook.library import Library

COMPLETE = {one.name: one for one in published_series() if one.has_every_quantity}


@pytest.fixture(scope="module")
def paper():
    return weigh_evidence()


def scores(report, values, life):
    [ranking] = (r for r in report.rankings if (r.values, r.life) == (values, life))
    return {(score.against, score.approach): score for score in ranking.scores}


def test_the_printed_values_match_a_separate_calculation(paper):
    found = scores(paper, "printed", "printed")
    for judge, mean, deviation in (
        (("paper, EC9", "nominal"), 2.2630, 0.2701),
        (("paper, IIW", "nominal"), 1.659, 0.263),
        (("paper", "hot_spot"), 1.8784, 0.2391),
        (("paper", "notch"), 2.0552, 0.2325),
        (("paper", "nsif"), 1.6929, 0.2347),
        (("paper", "critical_distance"), 1.8947, 0.2356),
    ):
        assert found[judge].mean_ratio == pytest.approx(mean, abs=1e-3)
        assert found[judge].deviation == pytest.approx(deviation, abs=1e-3)
    first = paper.rankings[0]
    assert first.series == 66
    assert first.closest == found["paper, IIW", "nominal"]
    assert first.least_scatter == found["paper", "notch"]


def test_the_model_scales_the_nominal_strength_in_either_reading(paper):
    factors, doubted = modelled_factors(), {one.series for one in paper.other_life}
    for life, lives in (("printed", 1), ("moved", 2.5)):
        ratios = [
            one.strengths["nominal"].value
            * (lives ** (1 / one.slope) if name in doubted else 1)
            * factors[name]["critical_distance"]
            / 55
            for name, one in COMPLETE.items()
        ]
        score = scores(paper, "model", life)["paper", "critical_distance"]
        assert score.mean_ratio == pytest.approx(geometric_mean(ratios))
        assert score.deviation == pytest.approx(stdev(map(math.log10, ratios)))


def test_moving_the_23_series_brings_their_hot_spot_factors_together(paper):
    assert len(paper.other_life) == 23
    assert all(1.275 < one.hot_spot / one.printed < 1.52 for one in paper.other_life)
    assert all(1.125 < one.hot_spot / one.moved < 1.165 for one in paper.other_life)
    printed, moved = (scores(paper, "printed", life) for life in ("printed", "moved"))
    assert printed["paper", "notch"] == moved["paper", "notch"]
    assert printed["paper, EC9", "nominal"].mean_ratio < moved["paper, EC9", "nominal"].mean_ratio


@pytest.mark.parametrize("name", ["Bb-15", "Cb-16"])
def test_the_stored_factors_are_still_the_models(name):
    """If not, run tools/model_series.py."""
    stored, library = modelled_factors(), Library()
    assert stored.keys() == COMPLETE.keys()
    solved = {key: modelled_factor(COMPLETE[name], key, library) for key in stored[name]}
    assert solved == pytest.approx(stored[name], rel=0.005)


def test_one_approach_is_not_ranked():
    assert not weigh_evidence(approaches=["nominal"]).rankings


@pytest.mark.parametrize("name", ["aluminium-steel", "az31", "laser"])
def test_any_table_that_fit_takes_gives_its_slopes(name):
    path = str(CASES / "published" / f"{name}-specimens.csv")
    slopes = [fit.slope for fit in weldcheck.fit(path) if fit.design_strength]
    report = weigh_evidence(path)
    assert report.spread[-1].mean_slope == pytest.approx(sum(slopes) / len(slopes))
    assert {"column-not-used", "not-compared"} <= set(codes(report))


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        ("notch stress [MPa]", [1 / 71]),
        ("nsif [MPa*mm^0.326]", [1 / 93.05]),
        ("nsif [MPa*mm^0.5]", []),
    ],
)
def test_specimens_in_a_local_quantity_meet_its_curve(tmp_path, column, expected):
    lives = [(200 - 10 * n, 1e5 * 1.4**n * (1.1 if n % 2 else 1)) for n in range(10)]
    rows = [f"Ba,8,{n % 2 / 2},lab's alloy,{s},{life:.0f}" for n, (s, life) in enumerate(lives)]
    path = tmp_path / "ours.csv"
    path.write_text("\n".join([f"geometry,thickness [mm],R,material,{column},cycles", *rows]))
    [fit], report = weldcheck.fit(path), weigh_evidence(str(path))
    assert [s.ratio / fit.design_strength for s in report.series] == pytest.approx(expected, 1e-4)
    assert all(s.stress_ratio == 0 for s in report.series)
    assert codes(report).count("column-not-used") == 2
