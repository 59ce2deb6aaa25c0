"""The staged search against one that runs the whole calculation in every scenario."""

import random
from collections import Counter

import pytest

from drawn_joints import drawn_joint, without_some
from support import design
from weldcheck.assessment.joint.verdicts import assess_request, rules_of
from weldcheck.assessment.request import Request
from weldcheck.design.designs import read_design
from weldcheck.findings import InputError
from weldcheck.rulebook.library import Library


@pytest.mark.parametrize("seed", [1, 2])
def test_stages_change_no_result(seed):
    draw, library, verdicts = random.Random(seed), Library(), Counter()
    for _ in range(150):
        written, _ = without_some(draw, drawn_joint(draw))
        joint = read_design(design(written), {}).joint(0)
        if joint.faults:
            continue
        request = Request(joint, rules_of(joint, library))
        try:
            staged = assess_request(request, False)
        except InputError:
            continue
        plain = assess_request(request._replace(staged=False), False)
        assert (staged.verdict, set(staged.missing)) == (plain.verdict, set(plain.missing)), written
        assert staged.utilisation == pytest.approx(plain.utilisation), written
        verdicts[staged.verdict] += 1
    assert min(verdicts[each] for each in ("pass", "fail", "undecided", "not_covered")) >= 3
