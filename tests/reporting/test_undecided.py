"""A gusset of unstated length has class 80 to 56 (EN 1993-1-9, 8.4/1)."""

import csv
import io
import re

import pytest

import weldcheck
from support import STIFFENER, checked, design, load
from weldcheck.reporting import render

GUSSET = STIFFENER | {"type": "longitudinal_attachment", "attachment_length": None}
GUSSET |= {"end_shape": "square", "clear_of_edge": True}


@pytest.fixture(scope="module")
def report():
    joints = GUSSET | {"loading": load(72)}, STIFFENER | {"loading": load(84)}
    return weldcheck.check(design(*joints), explain=True)


@pytest.mark.parametrize(("stress", "verdict"), [(40, "pass"), (72, "undecided"), (100, "fail")])
def test_the_range_is_that_of_the_best_and_the_worst_class(stress, verdict):
    result = checked(GUSSET, loading=load(stress))
    assert (result.verdict, result.utilisation) == (verdict, pytest.approx(stress / 56))
    assert result.utilisation_range == pytest.approx((stress / 80, stress / 56))


def test_a_whole_joint_has_one_utilisation_and_an_audit_none():
    assert checked(STIFFENER, loading=load(40)).utilisation_range == pytest.approx((0.5, 0.5))
    assert weldcheck.audit(design(STIFFENER)).joints[0].utilisation_range is None


@pytest.mark.parametrize(
    "name", ["terminal", "json", "csv", "markdown", "html", "junit", "sarif", "github", "gitlab"]
)
def test_every_format_gives_the_ranges_and_the_question(report, name):
    text = " ".join(render(report, name).replace("\\_", "_").split())
    assert "the class at the toe is 56 to 80; the utilisation is 0.90 to 1.29" in text
    assert "State attachment_length" in text


@pytest.mark.parametrize("name", ["terminal", "markdown", "html"])
def test_people_get_the_range_and_no_life(name):
    text = render(weldcheck.check(design(GUSSET | {"loading": load(72)}), explain=True), name)
    assert "0.900..1.286" in text
    assert "56..80" in text
    assert not re.search(r"Life:|<td[^>]*>[^<]* cycles", text)


@pytest.mark.parametrize("name", ["markdown", "html"])
def test_a_question_sorts_below_a_failure(report, name):
    text = render(report, name)
    start = text.find("<body>") + 1
    assert text.index("J2", start) < text.index("J1", start)
    assert text.index("1.050") < text.index("0.900..1.286")


def test_csv_keeps_the_worst_case_beside_the_ranges(report):
    row = next(csv.DictReader(io.StringIO(render(report, "csv").removeprefix("\ufeff"))))
    assert float(row["utilisation"]) == pytest.approx(72 / 56)
    assert (row["utilisation_range"], row["fat_range"]) == ("0.9..1.28571", "56..80")
