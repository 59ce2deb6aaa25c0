"""The examples of docs/rule-sets.md, put in the files that they name and run."""

import re
import tomllib

import pytest

import weldcheck
from support import ROOT, STEEL, design, load
from weldcheck.rulebook.format.conditions import Reader
from weldcheck.rulebook.format.models import SECTIONS, Manifest
from weldcheck.rulebook.lint.faults import lint_all

PAGE = (ROOT / "docs" / "rule-sets.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    for language, text in re.findall(r"```(\w+)\n(.*?)```", PAGE, re.DOTALL):
        path = folder / (text.split()[1] if language == "toml" else "design.json")
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    return folder


def test_the_examples_pass_lint(folder):
    assert {r.name: r.findings for r in lint_all([str(folder)])} == {"acme": (), "pads": ()}


def test_the_extending_example_overrides_the_factor(folder):
    report = weldcheck.check(folder / "design.json")
    assert (report.verdict, report.joints[0].utilisation) == ("pass", pytest.approx(40 * 1.5 / 80))
    assert report.rule_sets[0].overridden[0] == "replaced table gamma_m"


@pytest.mark.parametrize(
    ("facts", "strength"),
    [
        ({}, 80),
        ({"finish": "toe_ground"}, 90),
        ({"finish": "toe_ground", "undercut": "0.2 mm"}, 80),
        ({"weathering_steel": True}, 71),
        ({"thickness": "50 mm"}, 80 * 0.5**0.2),
        ({"type": "cover_plate", "member": "plate", "undercut": "0 mm"}, 63),
        ({"improvement": "hammer_peening"}, 90),
        ({"improvement": "hammer_peening", "thickness": "8 mm"}, 80),
        ({"improvement": "hammer_peening", "undercut": "0.2 mm"}, 80),
    ],
)
def test_the_set_from_nothing_does_what_the_page_says(folder, facts, strength):
    pad = {"type": "pad", "finish": "as_welded", "thickness": "20 mm", "attachment_length": "40 mm"}
    joint = {"rules": "pads", **STEEL, **pad, **facts, "loading": load(40)}
    [result] = weldcheck.check(design(joint), rules=folder).joints
    assert result.utilisation == pytest.approx(40 / strength)


def test_each_example_of_a_condition_compiles():
    section = PAGE.partition("### Conditions")[2].partition("###")[0]
    examples = re.findall(r"`([^`]+ = [^`]+)`", section)
    assert len(examples) > 5
    assert all(Reader().clause(tomllib.loads(example)) for example in examples)


def test_every_section_and_manifest_key_is_described():
    names = [*SECTIONS, *Manifest.model_fields]
    assert [n for n in names if f"`{n}`" not in PAGE and f"[[{n}]]" not in PAGE] == []
