"""A version stands for one content, so that a design's pin means what it says."""

import json
import runpy
import shutil
import subprocess
from types import SimpleNamespace

import pytest

from rule_support import table, write_set
from support import ROOT
from weldcheck.findings import InputError
from weldcheck.rulebook.browse.diff import differences
from weldcheck.rulebook.compile.compiler import compile_rules
from weldcheck.rulebook.format.models import SECTIONS
from weldcheck.rulebook.store.folders import rows_of
from weldcheck.rulebook.store.releases import LOCK, Release, today

tool = SimpleNamespace(**runpy.run_path(str(ROOT / "tools" / "lock_rules.py")))
RELEASED = [(release, set_id) for release in today().earlier for set_id in release.ids]
FACTS = """
[gamma_f]
meaning = "Partial factor"
kind = "number"
default = 1.0

[depth]
meaning = "Depth"
kind = "length"

[finish]
meaning = "Finish"
choices = { rough = "As it comes", ground = "Ground" }
"""


def test_each_version_has_the_content_recorded_for_it():
    found = {n: h for each in (*today().earlier, today()) for n, h in tool.hashes(each).items()}
    assert found == json.loads((tool.RULES / LOCK).read_bytes()), "run tools/lock_rules.py --amend"


def test_the_archive_keeps_a_file_only_once():
    for release in today().earlier:
        own, *later = release.shelves
        copies = [path.relative_to(own).as_posix() for path in own.glob("*/*")]
        assert [name for name in copies if release.holds(name, later)] == []


@pytest.mark.parametrize(("release", "set_id"), RELEASED, ids=[i for _, i in RELEASED])
def test_what_a_users_set_could_name_is_still_there(release, set_id):
    """``removes``, ``confirm`` and overriding entries name ids, and ``confirm`` counts rows."""
    old, new = (each.contents(set_id).entries for each in (release, today()))
    assert sorted(old.keys() - new.keys()) == []
    for key, written in old.items():
        assert len(rows_of(new[key].entry, new)) >= len(rows_of(written.entry, old)), key
        assert hasattr(new[key].entry, "evidence") == hasattr(written.entry, "evidence"), key
    # An id without its section must not come to mean two entries.
    sections = {entry_id: {s for s, i in old if i == entry_id} for _, entry_id in old}
    assert [k for k in new if k not in old and len(sections.get(k[1], ())) == 1] == []
    assert compile_rules(release.contents(set_id)).manifest.version == release.version(set_id)


@pytest.mark.parametrize("release", today().earlier, ids=lambda release: release.number)
def test_a_file_that_could_be_included_still_can_and_brings_its_entries(release):
    def ids(each, name):
        folder = each.folder(name.partition("/")[0])
        file = folder.files[each.includable[name]]
        return {(section, entry.id) for section in SECTIONS for entry in getattr(file, section)}

    assert sorted(release.includable.keys() - today().includable.keys()) == []
    assert [n for n in release.includable if ids(release, n) - ids(today(), n)] == []


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def release(root):
    identity = ["-c", "user.name=t", "-c", "user.email=t@example.org"]
    for command in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Release"]):
        subprocess.run(["git", *command], cwd=root.parent, check=True)
    tool.declare_release(root, "HEAD")


def locked(root, **options):
    tool.lock(root, **options)
    return json.loads((root / LOCK).read_bytes())


@pytest.fixture
def root(tmp_path):
    """Set a, which includes a file of b. Both were released at 1.0.0, and are now at 1.1.0."""
    root = tmp_path / "rules"
    write_set(root, name="a", manifest="includes = ['b/rules.toml']")
    write_set(root, table("depth", "5 mm"), name="b")
    for folder, text in (("common", ""), ("vocabulary", FACTS)):
        (root / folder).mkdir()
        (root / folder / "all.toml").write_text(text)
    (root / LOCK).write_text("{}")
    release(root)
    for name in "ab":
        edit(root / name / "rule-set.toml", "1.0.0", "1.1.0")
    tool.lock(root)
    return root


def test_an_unreleased_version_changes_only_when_amended(root):
    before = locked(root)
    edit(root / "b" / "rules.toml", "5 mm", "6 mm")
    with pytest.raises(SystemExit, match=r"a@1\.1\.0, b@1\.1\.0"):
        tool.lock(root)
    after = locked(root, amend=True)
    assert [name for name in after if after[name] != before[name]] == ["a@1.1.0", "b@1.1.0"]
    assert Release(root).earlier[0].contents("a").entries["table", "depth"].entry.value == "5 mm"


def test_a_released_version_is_never_amended_and_each_file_is_kept_once(root):
    before = locked(root)
    release(root)
    edit(root / "b" / "rules.toml", "5 mm", "6 mm")
    with pytest.raises(SystemExit, match="Released"):
        tool.lock(root, amend=True)
    for name in "ab":
        edit(root / name / "rule-set.toml", "1.1.0", "1.2.0")
    assert locked(root).items() > before.items()
    assert [p.parts[-3] for p in root.glob("archive/*/b/rules.toml")] == ["2"]


def test_a_merge_conflict_in_the_lock_is_mended(root):
    before = locked(root)
    edit(root / LOCK, '  "b@1.1.0"', '<<<<<<< ours\n  "b@1.1.0": "0",\n=======\n  "b@1.1.0"')
    assert locked(root, amend=True) == before


@pytest.mark.parametrize(
    ("old", "new", "counts"),
    [
        ("default = 1.0", "default = 1.1", True),
        (', ground = "Ground"', "", True),
        ('kind = "length"', 'kind = "length"\nfield_to_come = 1', True),
        ("Partial factor", "Factor on the load", False),
        ("As it comes", "As welded", False),
        ('"Finish"', '"Finish"\naliases = { raw = "rough" }', False),
    ],
)
def test_the_hash_covers_the_vocabulary_but_not_its_prose(root, old, new, counts):
    before = locked(root)
    edit(root / "vocabulary" / "all.toml", old, new)
    after = locked(root, amend=True)
    assert (after["a@1.1.0"] != before["a@1.1.0"]) == counts
    assert after["a@1.0.0"] == before["a@1.0.0"]


def test_an_old_version_keeps_its_defaults_and_choices_and_gains_the_rest(root):
    path = root / "vocabulary" / "all.toml"
    edit(path, "default = 1.0", "default = 1.1\nremedy = 'less'")
    edit(path, 'kind = "length"', 'kind = "length"\ndefault = "3 mm"')
    edit(path, '"Ground" }', '"Ground", peened = "Peened" }\n[later]\nmeaning = "L"\nkind = "flag"')
    tool.lock(root, amend=True)
    old, new = Release(root).earlier[0].contents("a"), Release(root).contents("a")
    rules = compile_rules(old)
    facts = rules.vocabulary
    assert (facts["gamma_f"].default, facts["gamma_f"].remedy) == (1.0, "less")
    assert facts["depth"].default is None and "later" in facts
    assert rules.candidates.values("finish") == ("rough", "ground")
    told = {d.id: (c.field, c.before, c.after) for d in differences(old, new) for c in d.changes}
    assert told["gamma_f"] == ("default", "1", "1.1")


def test_a_damaged_archive_is_refused(root):
    [old] = Release(root).earlier
    contents = old.contents("a")
    edit(root / LOCK, contents.sha256, "0")
    with pytest.raises(InputError, match="does not have the hash"):
        old.verify(contents)
    shutil.rmtree(root / "archive" / "1" / "b")
    with pytest.raises(InputError, match="is lost"):
        Release(root).earlier[0].contents("b")
