"""Speed on finite-element results: python tests/benchmarks/result_files.py [--quick]

It writes 0.7 GB of scratch files. With --quick, only the small model is timed. The exit code is 1
if a target is missed.
"""

import json
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from speed import BASELINE, WELDCHECK, missed, process, tell

from solved_models import from_nil, grid, on_model, tensors, write_frd

SIX = [f"case{number}" for number in range(6)]


def checking(folder, written):
    (path := folder / "design.json").write_text(json.dumps(written))
    return [WELDCHECK, "check", "--format", "json", str(path)]


def strip(path, xs, zs):
    """A plate with a toe of 10,001 nodes across it, under six plane stresses that vary along it."""
    points, bricks = grid(xs, np.linspace(-5000, 5000, 5001), zs)
    waves = np.sin(points[:, 1, None] / np.arange(300, 2100, 100)).T.reshape(6, 3, -1)
    cases = (tensors(points, xx=20 * xx, yy=8 * yy, xy=8 * xy) for xx, yy, xy in waves)
    write_frd(path, points, bricks, cases)
    local = {"toe": [[0, -5000, 10], [0, 5000, 10]], "towards": [10, 0, 10]}
    return len(points), lambda loading: on_model(path, local, loading, {"cases": SIX})


def channels(folder):
    """Independent white noise, which has more cycles than any measured signal."""
    np.save(path := folder / "run.npy", np.random.default_rng(1).normal(size=(10**5, 6)) / 2)
    each = ({"file": str(path), "column": number, "per": 1} for number in range(1, 7))
    return {"channels": dict(zip(SIX, each, strict=True))}


def measure(folder, quick):
    end = {"toe": [[56, -11, 0], [56, 11, 0]], "towards": [66, 0, 0]}
    small = checking(folder, on_model("b.frd.gz", end, from_nil(tension=0.6)))
    runs = [(process(BASELINE)[0], process(small)[0]) for _ in range(5)]
    base, seconds = map(median, zip(*runs, strict=True))
    tell("B", base, 1, "B")
    tell("3,603 nodes, three cases, nine stations", seconds, seconds / base, "B", 3)
    if quick:
        return
    nodes, design = strip(folder / "large.frd", [0, 4, *range(10, 100, 10)], [0, 2.5, 5, 7.5, 10])
    seconds, memory = process(
        checking(folder, design(from_nil(**dict.fromkeys(SIX, 0.5)))), watched=True
    )
    tell(f"{nodes:,} nodes, six cases, 10,001 stations", seconds, seconds / base, "B", 30)
    tell("  its peak memory", seconds, memory, "GB", 2)
    _, design = strip(folder / "narrow.frd", [0, 4, 12], [0, 10])
    seconds, memory = process(checking(folder, design(channels(folder))), watched=True)
    # A station is counted in one direction or two, and the target is 80 B for each.
    tell("10,001 stations, six channels of 10^5 samples", seconds, seconds / base, "B", 160)
    tell("  its peak memory", seconds, memory, "GB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), "--quick" in sys.argv)
    sys.exit(bool(missed))
