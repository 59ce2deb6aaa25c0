"""The manual's snippets for CI services, in a repository that is laid out as it says."""

import re
import shlex
from pathlib import Path

import pytest

from support import ROOT, STIFFENER, load, write_design

PAGE = (ROOT / "docs" / "ci.md").read_text(encoding="utf-8")
SNIPPETS = dict(re.findall(r"(?s)### (\S+).*?```(?:yaml|groovy)\n(.*?)```", PAGE))


@pytest.mark.parametrize("service", ["pre-commit", "GitHub", "GitLab", "Jenkins"])
@pytest.mark.parametrize(("stress_range", "exit_code"), [(40, 0), (90, 1)])
def test_a_snippet_gates_and_writes_each_file_that_it_hands_on(
    cli, service, stress_range, exit_code
):
    Path(".weldcheck").symlink_to(ROOT)
    write_design(Path("girder.json"), STIFFENER | {"loading": load(stress_range)})
    snippet = SNIPPETS[service]
    [arguments] = re.findall(r"weldcheck (check (?:[^'\n]|\n +(?=-o))*)", snippet)
    assert cli(*shlex.split(arguments)).exit_code == exit_code
    handed_on = re.findall(r"\w+\.(?:sarif|html|xml|json)\b", snippet.partition(arguments)[2])
    assert [name for name in handed_on if not Path(name).is_file()] == []


def test_the_workflow_may_upload_its_sarif():
    for needed in ("actions: read", "security-events: write", "upload-sarif@v4", "github-sarif="):
        assert needed in SNIPPETS["GitHub"]
