import pytest

from support import CASES, ROOT
from weldcheck.rulebook.library import shipped_ids
from weldcheck.rulebook.lint.faults import lint_all


@pytest.mark.parametrize("target", [*shipped_ids(), "company-rules"])
def test_a_shipped_set_passes_lint(target):
    [result] = lint_all([target if target in shipped_ids() else str(CASES / target)])
    assert [finding.message for finding in result.findings] == []


def test_no_line_of_a_rule_file_is_too_long_to_proofread():
    too_long = [
        f"{path.parent.name}/{path.name}:{number}"
        for path in (ROOT / "rules").glob("*/*.toml")
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if len(line) > 150
    ]
    assert too_long == []
