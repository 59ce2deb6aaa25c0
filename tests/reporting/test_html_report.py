import hashlib
import re
from xml.etree import ElementTree

import pytest

import weldcheck
from support import STIFFENER, design, load, write_design
from weldcheck.assessment.results import Plot, Series
from weldcheck.reporting import render
from weldcheck.reporting.html.svg_plots import plot_svg

SPECTRUM = {"spectrum": [load(120, 1e4), load(60, 1e6)]}


@pytest.fixture(scope="module")
def report():
    joints = [{**STIFFENER, "loading": loading} for loading in (load(40), load(100), SPECTRUM)]
    joints[0] |= {"type": "stiffener", "thickness": "2 cm"}
    return weldcheck.check(design(*joints, title="Girder"), explain=True)


@pytest.fixture(scope="module")
def page(report):
    return render(report, "html")


def test_the_summary_is_sorted_by_utilisation_and_links_to_each_joint(page):
    links = re.findall(r'href="#(joint-\d)">(J\d)<', page)
    assert links == [("joint-2", "J2"), ("joint-3", "J3"), ("joint-1", "J1")]
    assert all(f'id="{anchor}"' in page for anchor, _ in links)


def test_it_holds_what_a_checker_needs(report, page):
    for wanted in ("Girder", "2 cm", "Table 8.4", "Must be on the drawing", "Miner"):
        assert wanted in page
    assert report.rule_sets[0].sha256 in page
    assert (page.count('<svg class="plot"'), page.count('<svg class="sketch"')) == (4, 3)


def page_of(*joints, **top):
    return render(weldcheck.check(design(*joints, **top), explain=True), "html")


def test_it_explains_its_evidence_and_hashes_its_files(tmp_path):
    path = write_design(tmp_path / "d.json", STIFFENER | {"loading": load(40)})
    page = render(weldcheck.check(path, explain=True), "html")
    assert hashlib.sha256(path.read_bytes()).hexdigest() in page
    assert "transcribed by language models" in page and "without its drawings" in page


def test_the_title_block_and_the_labels_are_shown_and_private_keys_are_not():
    joint = STIFFENER | {
        "location": "Bay <4>",
        "x_cost": "secret",
        "loading": load(40, x_a="secret"),
    }
    page = page_of(joint, project={"revision": 12, "checked_by": "</style>"}, title="</style>")
    assert "Revision</span>12" in page and page.count("Bay &lt;4&gt;") == 2
    assert "secret" not in page and page.count("</style>") == 1


@pytest.mark.parametrize("project", [{"revision": 1.1}, {"author": "A"}, "P-7"])
def test_a_faulty_project_is_refused(project):
    report = weldcheck.check(design(STIFFENER | {"loading": load(40)}, project=project))
    assert (report.verdict, len(report.findings)) == ("invalid", 1)


def test_joints_that_share_a_loading_refer_to_one_table():
    joints = [STIFFENER | {"loading": {"use": "crane", "scale": k}} for k in (1, 0.7, -1)]
    page = page_of(*joints, loadings={"crane": SPECTRUM})
    assert (page.count("Cycles in the design life"), page.count('href="#loading-1"')) == (1, 3)


@pytest.mark.parametrize(
    ("rules", "symbol"),
    [("ec3-2005", "γ<sub>Mf</sub>"), ("ec3-2005@1.0", "γ<sub>Mf</sub>"), ("iiw-2016", "FAT")],
)
def test_the_symbols_are_the_codes_own(rules, symbol):
    assert symbol in page_of(STIFFENER | {"rules": rules, "loading": load(40)})


def test_of_very_many_joints_only_the_worst_are_worked_but_no_finding_is_lost(monkeypatch):
    monkeypatch.setattr("weldcheck.reporting.html.page.MOST_WORKED", 1)
    page = page_of(*(STIFFENER | {"loading": load(stress)} for stress in (40, 90, 100)))
    assert re.findall(r'<section class="(\w+)" id="([^"]+)"', page) == [
        ("joint", "joint-3"),
        ("unworked", "joint-2"),
    ]
    assert page.count("error[fatigue-exceeded]") == 2
    assert ">J1" in page and "#joint-1" not in page and "only the 1 worst" in page


def test_it_needs_nothing_from_outside(page):
    assert not re.search(r"""<script|<link|src=|url\(|@import|href="[^#]""", page)


def test_a_long_list_of_inputs_is_cut():
    joint = {**STIFFENER, "loading": {"history": {"values": [0, 30] * 250, "unit": "MPa"}}}
    assert "and 460 more" in render(weldcheck.check(design(joint), explain=True), "html")


@pytest.mark.parametrize(
    ("logarithmic", "ends", "middle"),
    [(True, ((1e4, 1000), (1e8, 10)), (1e6, 100)), (False, ((0, 30), (600, 0)), (300, 15))],
)
def test_a_point_is_drawn_where_the_axes_say(logarithmic, ends, middle):
    series = (Series("Curve", "line", ends), Series("Load", "points", (middle,)))
    svg = ElementTree.fromstring(plot_svg(Plot("x", "y", series, logarithmic)))
    x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", svg.find("g[@class='s0']/path").get("d")))
    dot = svg.find("g[@class='s1']/circle")
    assert x1 < x2 and y1 < y2
    assert (float(dot.get("cx")), float(dot.get("cy"))) == ((x1 + x2) / 2, (y1 + y2) / 2)


@pytest.mark.parametrize("logarithmic", [True, False])
@pytest.mark.parametrize(
    "points",
    [(), ((1, 1),), ((0, 0),), ((1e-9, 5), (1e30, 5)), ((float("inf"), 1), (2, float("nan")))],
)
def test_odd_data_gives_a_sound_plot_or_none(points, logarithmic):
    svg = plot_svg(Plot("<x>", "y", (Series("a & b", "steps", points),), logarithmic))
    assert not re.search("nan|inf", svg)
    assert svg == "" or "a & b" in ElementTree.fromstring(svg).itertext()
