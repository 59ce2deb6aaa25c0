import pytest

from support import STIFFENER, design, load
from weldcheck.assessment.joint.questions import open_questions
from weldcheck.design.designs import read_design
from weldcheck.rulebook.evaluate.scenarios import AbandonedError, abandoned_when
from weldcheck.rulebook.library import Library


def questions(**facts):
    return open_questions(read_design(design(STIFFENER | facts), {}).joint(0), Library())


def test_a_described_joint_has_none():
    assert questions(loading=load(50)) == []


def test_a_fact_that_moves_the_class_is_asked_even_where_the_joint_passes():
    assert questions(attachment_length=None, loading=load(10)) == ["attachment_length"]


def test_the_partial_factor_is_asked_only_under_load():
    assert questions(gamma_m=None) == []
    assert set(questions(gamma_m=None, loading=load(50))) == {"design_strategy", "consequence"}


def test_the_most_decisive_comes_first():
    # The length moves the class of Table 8.4 from 56 to 80, and the consequence γMf by 1.17.
    open_facts = {"attachment_length": None, "gamma_m": None, "design_strategy": "safe_life"}
    gusset = {"type": "longitudinal_attachment", "end_shape": "square", "loading": load(50)}
    assert questions(**gusset, **open_facts) == ["attachment_length", "consequence"]


def test_a_search_that_nobody_waits_for_stops():
    with abandoned_when(lambda: True), pytest.raises(AbandonedError):
        questions()
