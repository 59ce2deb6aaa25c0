"""A design on the page reaches no file on the disk, under any key."""

import gzip
import json
import sys
import tempfile
from pathlib import Path

import meshio
import numpy as np
import pytest

import weldcheck
from support import CASES, STIFFENER, design, load
from weldcheck.assessment.project.runs import Options
from weldcheck.design.local.results.vtu import read_vtu
from weldcheck.page.engine import Engine, Upload
from weldcheck.uploads import only_uploads

HISTORY = b"stress [MPa]\n0\n50\n-20\n"
NAMING = {
    "spectrum": (lambda name: {"loading": {"spectrum": name}}, b"range [MPa],cycles\n60,1000\n"),
    "history": (lambda name: {"loading": {"history": name}}, HISTORY),
    "history.file": (lambda name: {"loading": {"history": {"file": name}}}, HISTORY),
    "surface_path": (
        lambda name: {
            "rules": "iiw-2008",
            "approach": "hot_spot",
            "local": {"surface_path": name, "extrapolation": "a_fine_linear"},
            "loading": {"cycles": 1e5},
        },
        b"distance [mm],stress [MPa]\n0,70\n8,60\n20,50\n40,45\n",
    ),
}

touched = []


def note_use_of_disk(event, arguments):
    is_of_a_path = event in ("open", "os.listdir", "os.scandir", "os.mkdir")
    if touched and is_of_a_path and not isinstance(arguments[0], int):
        touched[-1].append(str(arguments[0]))


sys.addaudithook(note_use_of_disk)


@pytest.fixture(scope="module")
def engine():
    return Engine(Options())


@pytest.fixture
def watched(tmp_path, monkeypatch):
    """Checks an upload in a folder, and holds that nothing in that folder is opened."""
    monkeypatch.chdir(tmp_path)

    def check(engine, written, files):
        touched.append([])
        try:
            report = engine.check(Upload.of("design.json", written, files))
        finally:
            opened = touched.pop()
        assert [name for name in opened if Path(name).resolve().is_relative_to(tmp_path)] == []
        return report

    return check


@pytest.mark.parametrize("key", NAMING)
def test_a_named_file_comes_only_from_the_upload(engine, watched, tmp_path, key):
    naming, content = NAMING[key]
    (tmp_path / "own.csv").write_bytes(content)
    for name in ("own.csv", str(tmp_path / "own.csv"), "../own.csv"):
        written = design(STIFFENER | naming(name))
        [joint] = watched(engine, written, {}).joints
        assert joint.verdict == "invalid" and "among those opened" in joint.findings[0].message
    [on_disk] = weldcheck.check(design(STIFFENER | naming("own.csv"))).joints
    [uploaded] = watched(engine, written, {"own.csv": content}).joints
    assert on_disk.utilisation and uploaded.utilisation == on_disk.utilisation


def test_results_and_what_their_deck_includes_come_only_from_the_upload(engine, watched, tmp_path):
    written = json.loads((CASES / "fe" / "bracket.json").read_text(encoding="utf-8"))
    written["joints"] = written["joints"][:1]
    files = {"bracket.frd.gz": (CASES / "fe" / "bracket.frd.gz").read_bytes()}
    deck = gzip.decompress((CASES / "fe" / "bracket.inp.gz").read_bytes())
    for name, content in {**files, "bracket.inp.gz": deck, "part.inp": deck}.items():
        (tmp_path / name).write_bytes(content)
    assert watched(engine, written, {}).verdict == "invalid"
    files["bracket.inp.gz"] = f"*INCLUDE, INPUT={tmp_path / 'part.inp'}\n".encode()
    assert watched(engine, written, files).verdict == "invalid"
    files |= {"bracket.inp.gz": b"*INCLUDE, INPUT=part.inp\n", "part.inp": deck}
    assert watched(engine, written, files).verdict == "pass"


@pytest.mark.skipif(sys.platform != "linux", reason="needs a file in memory")
def test_a_vtk_grid_is_read_without_a_temporary_file(tmp_path, monkeypatch):
    corners = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1.0]]
    grid = meshio.Mesh(corners, [("tetra", [[0, 1, 2, 3]])], {"S": np.full((4, 6), 7.0)})
    grid.write(tmp_path / "grid.vtu")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "not there"))
    with only_uploads({}):
        [case] = read_vtu("grid.vtu", (tmp_path / "grid.vtu").read_bytes()).cases
    assert (case.stresses == 7).all()


def test_a_folder_of_rule_sets_is_not_read(engine, watched, tmp_path):
    (tmp_path / "rule-set.toml").write_text("not TOML")
    written = design(STIFFENER | {"loading": load(50)}, rule_sets=[".", str(tmp_path)])
    assert watched(engine, written, {}).verdict == "pass"
