import pytest

from support import ALUMINIUM, CASES, STIFFENER, checked, codes, load
from weldcheck.experiments.evidence import weigh_evidence
from weldcheck.experiments.survival import list_scatter
from weldcheck.findings import InputError

# Series, specimens, and the series below the paper's two curves, by a separate count of its tables.
GEOMETRIES = {
    "Aa": (28, 300, 1, 0),
    "Ae": (8, 123, 0, 0),
    "Ab": (79, 1561, 7, 7),
    "Ba": (20, 251, 2, 8),
    "Bb": (35, 733, 0, 4),
    "Bd": (3, 22, 2, 2),
    "Be": (1, 25, 0, 0),
    "Ca": (24, 446, 4, 3),
    "Cb": (24, 512, 4, 12),
    "Cc": (5, 110, 0, 0),
}


@pytest.fixture(scope="module")
def paper():
    return weigh_evidence()


def ratios(report, against, approach="nominal"):
    return {
        s.series: s.ratio for s in report.series if (s.against, s.approach) == (against, approach)
    }


def test_the_mean_scatter_and_its_deviation(paper):
    whole = paper.spread[-1]
    assert (whole.series, whole.geometry) == (227, "all")
    assert (whole.scatter_index, whole.scatter_deviation) == pytest.approx((2.207, 1.314), abs=1e-3)
    assert (whole.mean_slope, whole.median_slope) == pytest.approx((5.57, 5.1), abs=0.005)
    assert whole.restated == pytest.approx(1.35, abs=0.01)


def test_the_series_below_the_papers_curves(paper):
    below = {(g.against, g.geometry): g.below for g in paper.groups if g.approach == "nominal"}
    found = {
        name: (one.series, one.specimens, below["paper, EC9", name], below["paper, IIW", name])
        for one in paper.spread[:-1]
        if (name := one.geometry)
    }
    assert found == GEOMETRIES


def test_local_strengths_are_compared_at_the_same_life(paper):
    assert ratios(paper, "paper", "nsif")["Ba-7"] == pytest.approx(59.1 / (74 * 2.5**0.25))
    notch = ratios(paper, "paper", "notch")
    assert (notch["Ba-7"], notch["Ba-15"]) == pytest.approx((58.6 / 71, 83.8 / 180))


def test_the_experimental_factor_is_set_against_both_cases(paper):
    levels = {m.stress_ratio: m for m in paper.mean_stress if m.against == "paper, IIW"}
    granted = [value for r in (-1, 0, 0.5) for value in (levels[r].case_i, levels[r].case_ii)]
    assert granted == pytest.approx([1.6, 1.3, 1.2, 1, 1, 1])
    assert levels[-1].median > levels[0].median > levels[0.5].median
    assert (levels[0.7].median, levels[0.7].below_case_i) == (pytest.approx(13 / 36), 1)


def test_the_research_sets_hold_the_papers_curves(paper):
    shipped = weigh_evidence(rules=["aluminium-2017", "local-stress"])
    assert ratios(shipped, "aluminium-2017") == pytest.approx(ratios(paper, "paper, EC9"))
    for approach in ("notch", "nsif", "critical_distance"):
        expected = ratios(paper, "paper", approach)
        assert ratios(shipped, "local-stress", approach) == pytest.approx(expected)


def test_a_codes_class_comes_from_the_description_and_its_worst_site():
    report = weigh_evidence(rules=["iiw-2008", "ec9-2007"], approaches=["nominal"])
    iiw, eurocode = ratios(report, "iiw-2008"), ratios(report, "ec9-2007")
    assert (iiw["Aa-1"], iiw["Ba-7"]) == pytest.approx((77.9 / 45, 25.1 / 28))
    assert iiw["Cb-11"] == pytest.approx(41.1 * 8 / (2 * 7.7 / 2**0.5) / 12)
    assert eurocode["Ba-7"] == pytest.approx(25.1 / 23)
    assert "Ba-18" not in eurocode
    assert any("Ba-18: not compared with ec9-2007" in f.message for f in report.findings)
    totals = [(g.series, g.below) for g in report.groups if g.geometry == "all"]
    assert totals == [(len(r), sum(value < 1 for value in r.values())) for r in (iiw, eurocode)]


def test_a_set_that_covers_no_series_is_refused_with_the_reason():
    with pytest.raises(InputError, match="material is aluminium"):
        weigh_evidence(rules=["ec3-2005"])


def test_a_users_series_may_be_described_by_facts(tmp_path):
    path = tmp_path / "ours.csv"
    path.write_text(
        "series,material,detail,attachment length [mm],mean strength [MPa],design strength [MPa]\n"
        "short,steel,8.4/6,40,120,100\nlong,steel,8.4/6,70,90,60\nunknown,steel,8.4/6,,90,60\n"
    )
    report = weigh_evidence(str(path), ["ec3-2005"])
    assert ratios(report, "ec3-2005") == pytest.approx({"short": 100 / 80, "long": 60 / 71})
    assert codes(report) == ["not-compared"]
    assert report.spread[-1].scatter_index == pytest.approx((1.44 + 2.25 + 2.25) / 3)


def test_a_users_specimens_are_fitted_first(tmp_path):
    head, *lines = (CASES / "published" / "aluminium-steel-specimens.csv").read_text().splitlines()
    rows = [line.replace(",butt,", ",Ab,") for line in lines if line.startswith("butt_R0.1")]
    path = tmp_path / "ours.csv"
    path.write_text("\n".join([head.replace("joint", "geometry"), *rows]))
    found = ratios(weigh_evidence(str(path)), "paper, IIW")
    assert found == pytest.approx({"butt_R0.1": 19.574 / 36}, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("series,geometry,thicknes,design strength [MPa]\na,Ab,8,40\n", "thicknes"),
        ("series,geometry,slope\na,Ab,3\n", "design_strength"),
        ("series,geometry,design strength [MPa]\na,Zz,40\n", "none of Aa"),
        ("geometry,material,design strength [MPa]\nAb,steel,40\n", "for aluminium"),
        ("geometry,mean strength [MPa],design strength [MPa]\nAb,30,40\n", "below the design"),
        ("geometry,R,stress range [MPa],cycles\nAb,0,40,1e5\nAb,0.5,30,2e5\n", "failures"),
    ],
)
def test_a_table_that_cannot_be_compared_is_refused(tmp_path, text, says):
    (tmp_path / "ours.csv").write_text(text)
    with pytest.raises(InputError, match=says):
        weigh_evidence(str(tmp_path / "ours.csv"))


def test_curves_read_at_half_survival_give_the_published_means():
    listings = list_scatter([], 0.5)
    means = {one.title: [d.strength_wanted for d in one.details] for one in listings}
    assert means["Energy density, steel"] == pytest.approx([0.105], rel=0.01)
    assert means["Energy density, aluminium"] == pytest.approx([0.103], rel=0.01)
    assert means["Iron to steel, series B2, axial"] == pytest.approx([287], rel=0.01)
    assert means["N-SIF, aluminium"] == pytest.approx([124.5 / 2.5**0.25], rel=0.001)
    assert means["Point stress, aluminium"] == pytest.approx([79.2], rel=0.001)
    assert all(one.details for one in listings if one.rules)


def precedents(**facts):
    result = checked(STIFFENER | {"rules": "iiw-2008", "loading": load(20)}, explain=True, **facts)
    return [s for check in result.checks for s in check.steps if "Published tests" in s.title]


def test_the_working_sets_an_aluminium_class_against_the_tests_of_its_geometry():
    [step] = precedents(**ALUMINIUM)
    # Ba-5, 6, 7, 16, 17, 18 and 20, and Bb-35.
    assert step.result.startswith("8 of 55 series have a design strength below class 28")


def test_other_joints_have_no_such_line():
    assert not precedents()
    assert not precedents(**ALUMINIUM, finish="toe_ground")
