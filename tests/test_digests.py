import hashlib
import io
import json
import sys
from pathlib import Path

import numpy as np

import weldcheck
from support import STIFFENER, design, load, write_design


def test_the_report_names_each_file_that_was_read_with_its_hash(cli):
    Path("loads.csv").write_text("stress_range (MPa),cycles\n50,1000\n")
    np.save("gauge.npy", [0.0, 40, 0])
    Path("path.csv").write_text("distance (mm),stress (MPa)\n2,60\n8,50\n20,40\n40,30\n")
    Path("unread.csv").write_text("time,stress\n0,1\n")
    Path("weldcheck.toml").write_text('rule_sets = ["ours"]')
    Path("ours").mkdir()
    manifest = 'id = "ours"\nversion = "1.0.0"\ntitle = "Ours"\nextends = "ec3-2005"'
    Path("ours/rule-set.toml").write_text(f"[rule_set]\n{manifest}\nsources = ['Ours']")
    hot_spot = {
        "approach": "hot_spot",
        "local": {"surface_path": "path.csv"},
        "loading": {"cycles": 1e5},
    }
    write_design(
        Path("a.json"),
        STIFFENER | {"loading": {"spectrum": "loads.csv"}},
        STIFFENER | {"loading": {"history": {"file": "gauge.npy", "unit": "MPa"}}},
        STIFFENER | hot_spot,
    )
    report = json.loads(cli("check", ".", "--format", "json").out)
    read = ["a.json", "gauge.npy", "loads.csv", "ours/rule-set.toml", "path.csv", "weldcheck.toml"]
    assert report["files"] == [
        {"file": name, "sha256": hashlib.sha256(Path(name).read_bytes()).hexdigest()}
        for name in read
    ]
    assert report["version"] == weldcheck.__version__


def test_standard_input_has_a_hash_and_a_mapping_has_none(monkeypatch):
    whole = design(STIFFENER | {"loading": load(40)})
    data = json.dumps(whole).encode()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    [read] = weldcheck.check("-", whole).files
    assert (read.file, read.sha256) == ("-", hashlib.sha256(data).hexdigest())
