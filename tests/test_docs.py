"""The manual's links lead somewhere, and its examples run."""

import json
import re
import shlex
import shutil

import pytest

import weldcheck
from support import CASES, ROOT, STEEL, STIFFENER, design, load
from weldcheck.design.loads.reader import LOADING_KEYS
from weldcheck.rulebook.library import Library

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(CASES.rglob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}:{block.strip()[:30]}")
        for page in PAGES
        for block in re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text(encoding="utf-8"))
    ]


@pytest.fixture
def examples(tmp_path, monkeypatch):
    """A folder with the cases, and the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(CASES, "cases")
    (tmp_path / "crane.csv").write_text("range [MPa],cycles\n60,100000\n")
    (tmp_path / "gauge.csv").write_text("time,SG1\n0,0\n1,50\n2,-20\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    text = re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))
    broken = []
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name if name else page
        found = target.exists()
        if found and anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            found = anchor in [
                re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
            ]
        broken += [] if found else [f"{name}#{anchor}"]
    assert not broken


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [
        p for p in ROOT.glob("docs/**/*.md") if p.relative_to(ROOT).as_posix() not in readme
    ] == []


@pytest.mark.parametrize("block", blocks("json"))
def test_json_examples_are_valid(examples, block):
    written = json.loads(block if block.startswith("{") else f"{{{block}}}")
    if written.keys() <= LOADING_KEYS:
        written = design({"loading": written}, defaults=STIFFENER)
    elif "joints" not in written:
        written = design({}, **written) if "waivers" in written else design(written)
    defaults = written.get("defaults", {"rules": "ec3-2005"})
    report = weldcheck.check(written | {"defaults": defaults})
    # Rule sets that the reader has written are not here; tests/rulebook/test_manual.py has those.
    faults = [
        f for joint, f in report.all_findings() if joint is None or joint.verdict == "invalid"
    ]
    errors = {finding.code for finding in faults if finding.severity == "error"}
    assert errors <= {"invalid-rules", "unknown-rule-set"}, faults


@pytest.mark.parametrize("block", blocks("sh"))
def test_commands_run(examples, cli, block):
    """Those that name a file of the reader's own must at least be understood."""
    for line in block.replace("\\\n", " ").splitlines():
        words = shlex.split(line, comments=True)
        if words[:1] == ["weldcheck"]:
            ran = cli(*words[1:])
            said = ran.out + ran.err
            assert ran.exit_code != 2 or re.search("cannot be read|not a folder|no joint", said), (
                said
            )


@pytest.mark.parametrize("block", blocks("python"))
def test_python_examples_run(examples, block, capsys):
    exec(block, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("rules", ["ec3-2005", "iiw-2008", "iiw-2016"])
def test_the_examples_of_common_joints_lack_no_fact(rules):
    page = (ROOT / "docs" / "joints.md").read_text(encoding="utf-8")
    examples = [json.loads(block) for block in re.findall(r"(?s)```json\n(.*?)```", page)]
    details = [detail for detail in Library().get(rules).details if detail.approach == "nominal"]
    held = {name for detail in details if detail.stress == "normal" for name in detail.types or ()}
    covered = [each for each in examples if each["type"] in held]
    joints = [{"loading": load(stress)} | each for each in covered for stress in (10, 45, 200)]
    report = weldcheck.check(design(*joints, defaults={"rules": rules, **STEEL}))
    assert len(examples) == page.count("\n### `")
    assert {joint.verdict for joint in report.joints} == {"pass", "fail"}
    ranges = [c.fat_range for joint in report.joints for c in joint.checks if c.fat]
    assert all(low == high for low, high in ranges)
