"""Record the shipped rule sets' hashes, and keep the released versions loadable.

    python tools/lock_rules.py                    record new versions
    python tools/lock_rules.py --amend            after any edit: also renew unreleased versions
    python tools/lock_rules.py --release COMMIT   declare that commit's versions released

A released version stands for its content for good, so that a pin means what it says.
"""

import argparse
import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

from weldcheck.findings import InputError
from weldcheck.rulebook.store.folders import MANIFEST
from weldcheck.rulebook.store.releases import ARCHIVE, LOCK, RECORD, Release, text_digest

RULES = Path(__file__).resolve().parents[1] / "rules"


def declare_release(root: Path, commit: str) -> None:
    """List the files of the sets, the common rules and the vocabulary at ``commit``."""
    commit = _git(root, "rev-parse", "--verify", f"{commit}^{{commit}}").strip()
    earlier = Release(root).earlier
    if any(release.commit == commit for release in earlier):
        sys.exit(f"{commit[:7]} is a release already.")
    names = _git(root, "ls-tree", "-r", "--name-only", commit).splitlines()
    names = [name for name in names if re.fullmatch(r"[^/]+/[^/]+\.toml", name)]
    ids = [Path(name).parent.name for name in names if Path(name).name == MANIFEST]
    texts = {
        name: _git(root, "show", f"{commit}:./{name}")
        for name in names
        if Path(name).parent.name in (*ids, "common", "vocabulary")
    }
    record = {
        "commit": commit,
        "versions": {
            i: tomllib.loads(texts[f"{i}/{MANIFEST}"])["rule_set"]["version"] for i in ids
        },
        "files": {name: text_digest(text) for name, text in texts.items()},
    }
    _write(root / ARCHIVE / str(len(earlier) + 1) / RECORD, json.dumps(record, indent=2) + "\n")


def fill_archive(root: Path) -> None:
    """Keep each released file that has since changed or gone, and keep it only once."""
    for release in reversed(Release(root).earlier):
        own, *later = release.shelves
        for name in release.digests:
            if release.holds(name, later):
                (own / name).unlink(missing_ok=True)
            elif not release.holds(name, [own]):
                _write(own / name, _git(root, "show", f"{release.commit}:./{name}"))


def hashes(release: Release) -> dict[str, str]:
    """By ``id@version``."""
    return {f"{i}@{release.version(i)}": release.contents(i).sha256 for i in release.ids}


def lock(root: Path, amend: bool = False) -> None:
    """If a version's content has changed where it may not, name it and leave the lock alone."""
    fill_archive(root)
    today = Release(root)
    # Not read as JSON, so that a lock with a merge conflict in it is mended too.
    text = (root / LOCK).read_text(encoding="utf-8")
    recorded = dict(re.findall(r'"(\S+@\S+)": "(\w+)"', text))
    released = {name: sha256 for each in today.earlier for name, sha256 in hashes(each).items()}
    current = hashes(today)
    changed = {n for n, sha in [*current.items(), *released.items()] if recorded.get(n, sha) != sha}
    changed |= {name for name, sha256 in current.items() if released.get(name, sha256) != sha256}
    if frozen := sorted(changed & released.keys()):
        sys.exit(
            f"Released, so its content may not change: {', '.join(frozen)}. Raise its version."
        )
    if changed and not amend:
        names = ", ".join(sorted(changed))
        sys.exit(f"The content changed but the version did not: {names}. Raise it, or use --amend.")
    _write(root / LOCK, json.dumps(released | current, indent=2, sort_keys=True) + "\n")


def _git(root: Path, *arguments: str) -> str:
    done = subprocess.run(["git", *arguments], cwd=root, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"git {' '.join(arguments)}: {done.stderr.strip()}\nThis needs the full history.")
    return done.stdout


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--amend", action="store_true")
    parser.add_argument("--release", metavar="COMMIT")
    given = parser.parse_args()
    if given.release:
        declare_release(RULES, given.release)
    try:
        lock(RULES, given.amend)
    except InputError as error:
        sys.exit("\n".join(f"{f.file}:{f.line or 1}: {f.message}" for f in error.findings))
