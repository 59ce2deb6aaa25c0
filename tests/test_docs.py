"""The manual's links lead somewhere, and its examples run."""

import json
import re
import shlex
import shutil
from itertools import takewhile
from pathlib import Path

import pytest

import weldcheck
from support import CASES, ROOT, STEEL, STIFFENER, design, load, write_design
from weldcheck.design.loads.reader import LOADING_KEYS
from weldcheck.rulebook.library import Library

DOCS = ROOT / "docs"
TUTORIAL = DOCS / "tutorial.md"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md")), *sorted(CASES.rglob("*.md"))]
# A sentence may name a command without its file. Other tests run the two that take long.
ONLY_NAMED = {"check", "audit", "compare", "fit", "check .", "rules lint"}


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
    lives = "".join(
        f"{s},{2e6 * (120 / s) ** 3 * k:.0f}\n" for s in (150, 200, 250, 300) for k in (0.8, 1, 1.2)
    )
    (tmp_path / "tests.csv").write_text(f"stress range [MPa],cycles\n{lives}")
    (tmp_path / "welds.csv").write_text(
        "ID,Assumed FAT,Yield strength [MPa],Stress range [MPa]\nS1,80,355,40\n"
    )
    (tmp_path / "designs").mkdir()
    for folder in (tmp_path, tmp_path / "designs"):
        write_design(folder / "design.json", STIFFENER | {"loading": load(40)})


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


def test_the_index_lists_every_page():
    index = (DOCS / "README.md").read_text(encoding="utf-8")
    pages = {page.relative_to(DOCS).as_posix() for page in DOCS.rglob("*.md")}
    assert pages - set(re.findall(r"\]\(([^)#]*)", index)) == {"README.md"}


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


def commands(text):
    """Those in blocks and in sentences, in their order. A capital word stands for an argument."""
    found = re.findall(r"(?s)```(\w*)\n(.*?)```|`(weldcheck [^`]+)`", text)
    lines = "".join(
        block if kind == "sh" else " ".join(told.split()) + "\n" for kind, block, told in found
    )
    arguments = dict.fromkeys(re.findall(r"(?m)^ *weldcheck (.*)", lines))
    return [shlex.split(line, comments=True) for line in arguments]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page != TUTORIAL and commands(page.read_text("utf-8"))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_commands_run(examples, cli, monkeypatch, page):
    # tests/page has the server at work; here it starts and ends at once.
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: None)
    monkeypatch.setattr("gc.freeze", lambda: None)
    for words in commands(page.read_text(encoding="utf-8")):
        if words == ["serve"]:
            words += ["--port", "0", "--no-browser"]
        elif " ".join(words) in ONLY_NAMED or re.search(r"[A-Z]{3}", " ".join(words)):
            words = [*takewhile(str.islower, words), "--help"]
        elif words == ["init"]:
            words += ["starter.json"]
        ran = cli(*words)
        assert ran.exit_code in (0, 1), (words, ran.out + ran.err)


def test_the_tutorial_shows_what_happens(cli):
    """Its files are saved and edited as it says, and each output is the real one."""
    text = TUTORIAL.read_text(encoding="utf-8")
    exit_codes = []
    for name, language, block in re.findall(r"(?s)(?:`([\w.]+)`:\n\n)?```(\w+)\n(.*?)```", text):
        if language == "sh":
            ran = cli(*shlex.split(block)[1:])
            exit_codes.append(ran.exit_code)
        elif language == "text":
            assert re.search("(?s:.*)".join(map(re.escape, block.split("...\n"))), ran.out), ran.out
        elif language == "diff":
            old, new = (re.sub(rf"(?m)^\{mark}.*\n|^.", "", block) for mark in "+-")
            written = Path("girder.json").read_text(encoding="utf-8")
            assert old in written
            Path("girder.json").write_text(written.replace(old, new), encoding="utf-8")
        else:
            Path(name).write_text(block, encoding="utf-8")
    assert exit_codes == [0, 1, 0, 1, 0, 0]
    assert "Prepared by" in Path("girder.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("block", blocks("python"))
def test_python_examples_run(examples, block, capsys):
    exec(block, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("rules", ["ec3-2005", "iiw-2008", "iiw-2016"])
def test_the_examples_of_common_joints_lack_no_fact(rules):
    page = (DOCS / "joints.md").read_text(encoding="utf-8")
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
