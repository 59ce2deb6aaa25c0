"""A detail's number is never kinder than its type."""

import pytest

import weldcheck
from rule_support import detail, write_set
from support import STEEL, design, load

THICK = 'type = "transverse_attachment", thickness = "> 15 mm"'
BY_ROWS = '{ thickness = "> 15 mm", fat = 56 }, { thickness = "<= 15 mm", fat = 80 }'


@pytest.mark.parametrize(
    "lower",
    [
        detail("A1", "{ fat = 56 }", THICK),
        detail("A1", "{ fat = 56 }", THICK, 'overrides = ["8.4/6"]'),
        detail("A1", BY_ROWS, 'type = "transverse_attachment"'),
    ],
)
@pytest.mark.parametrize(
    ("thickness", "verdict"), [(None, "undecided"), ("20 mm", "fail"), ("10 mm", "pass")]
)
def test_a_number_does_not_escape_a_companys_lower_class(tmp_path, lower, thickness, verdict):
    folder = write_set(tmp_path, lower, extends="ec3-2005")
    joint = {"rules": "ours", **STEEL, "detail": "8.4/6", "attachment_length": "30 mm"}
    joint |= {"thickness": thickness, "loading": load(78)}
    [result] = weldcheck.check(design(joint, rule_sets=[str(folder)])).joints
    assert (result.verdict, result.missing) == (verdict, ("thickness",) * (thickness is None))
