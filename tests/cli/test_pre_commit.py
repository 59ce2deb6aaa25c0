"""The published hooks under pre-commit itself, with this environment in place of a new one."""

import json
import os
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import numpy as np
import pytest

from support import ROOT, STIFFENER, load, write_design

clientlib = pytest.importorskip("pre_commit.clientlib")


@pytest.fixture
def committer(tmp_path):
    """Sets up a repository in the working folder with a hook, and gives what commits all of it."""
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "HOME": str(tmp_path),
    }
    environment = {k: v for k, v in environment.items() if not k.startswith(("GIT_", "XDG_"))}

    def run(*command):
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    def commit():
        run("git", "add", ".")
        return run("git", "-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "Add")

    def with_hook(hook_id):
        hooks = {h["id"]: h for h in clientlib.load_manifest(ROOT / ".pre-commit-hooks.yaml")}
        config = {"repos": [{"repo": "local", "hooks": [hooks[hook_id] | {"language": "system"}]}]}
        Path(".pre-commit-config.yaml").write_text(json.dumps(config))
        Path("package.json").write_text('{"name": "other"}')
        run("git", "init")
        assert run(sys.executable, "-m", "pre_commit", "install").returncode == 0
        return commit

    (tmp_path / "repository").mkdir()
    with chdir(tmp_path / "repository"):
        yield with_hook


@pytest.mark.parametrize("hook_id", ["weldcheck", "weldcheck-files"])
def test_the_hook_stops_the_commit_of_a_failing_design(committer, hook_id):
    commit = committer(hook_id)
    write_design(Path("girder.weld.json"), {**STIFFENER, "loading": load(100)})
    refused = commit()
    assert refused.returncode == 1 and "fatigue-exceeded" in refused.stderr
    write_design(Path("girder.weld.json"), {**STIFFENER, "loading": load(60)})
    assert commit().returncode == 0


def test_the_hook_stops_a_commit_that_only_changes_or_removes_a_history(committer):
    commit = committer("weldcheck")
    loading = {"history": {"file": "gauge.npy", "unit": "MPa"}, "repeats": 2e6}
    write_design(Path("girder.json"), {**STIFFENER, "loading": loading})
    np.save("gauge.npy", [0.0, 40, 0])
    assert commit().returncode == 0
    np.save("gauge.npy", [0.0, 100, 0])
    assert "fatigue-exceeded" in commit().stderr
    Path("gauge.npy").unlink()
    refused = commit()
    assert refused.returncode == 1 and "there is no file" in refused.stderr
