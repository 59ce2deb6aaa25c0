"""Speed, as ratios measured in one run: python tests/benchmarks/speed.py [--quick]

The peers are for this file alone: pip install pylife fatpack. The exit code is 1 if a target is
missed. With --quick, there are fewer runs, and none of 100,000 joints.
"""

import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

import numpy as np

WELDCHECK = str(Path(sys.executable).with_name("weldcheck"))
BASELINE = [
    sys.executable,
    "-c",
    "import numpy, pint, rich.console; from pydantic import BaseModel",
]
DEFAULTS = {"material": "steel", "yield_strength": "355 MPa", "member": "plate"}
DEFAULTS |= {"design_strategy": "safe_life", "consequence": "low", "backing": "none"}
DEFAULTS |= {"penetration": "fillet", "welded_sides": 2, "finish": "as_welded"}
missed = []


def process(command, watched=False):
    """The wall time in seconds, and if ``watched``, the peak GB of all its processes together."""
    start, peak = time.perf_counter(), 0
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    while watched and child.poll() is None:
        peak = max(peak, memory_of(child.pid))
        time.sleep(0.02)
    if child.wait() > 1:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, peak / 1e9


def memory_of(pid):
    """The resident bytes of a process and its children, on Linux."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(map(memory_of, children))


def time_to_end(command, after):
    """From a Ctrl-C until no process holds the output open."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    child = subprocess.Popen(command, start_new_session=True, **pipes)
    time.sleep(after)
    os.killpg(child.pid, signal.SIGINT)
    return call(child.communicate, 1)


def call(function, runs=3):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def tell(work, seconds, ratio, unit, most=None):
    verdict = "" if most is None else f"  (at most {most:g}: {'ok' if ratio <= most else 'MISSED'})"
    print(f"{work:48}{seconds:8.3f} s{ratio:8.2f} {unit}{verdict}", flush=True)
    if most is not None and ratio > most:
        missed.append(work)


def joint(number, draw):
    """Five kinds of joint under two codes. No two have the same dimensions or the same blocks."""
    facts = {"id": f"W{number}", "rules": draw.choice(["ec3-2005", "iiw-2008"])}
    facts |= {"thickness": f"{draw.uniform(10, 60):.2f} mm"}
    facts |= {"attachment_thickness": f"{draw.uniform(6, 10):.1f} mm"}
    short, long = f"{draw.uniform(20, 78):.1f} mm", f"{draw.uniform(40, 400):.1f} mm"
    throat = draw.uniform(12, 25)
    facts |= draw.choice(
        [
            {"type": "transverse_attachment", "attachment_length": short, "assumed_fat": 71},
            {"type": "longitudinal_attachment", "attachment_length": long, "end_shape": "square"},
            {"type": "edge_gusset", "attachment_length": long, "end_shape": "square"},
            {
                "type": "cruciform",
                "attachment_length": f"{10 + 2.9 * throat:.1f} mm",
                "throat": f"{throat:.1f} mm",
            },
            {
                "type": "transverse_butt",
                "penetration": "full",
                "finish": "ground_flush",
                "ndt": True,
            },
        ]
    )
    blocks = [
        {"stress_range": f"{draw.uniform(5, 70):.2f} MPa", "cycles": draw.randrange(100, 60_000)}
        for _ in range(20)
    ]
    return facts | {"loading": {"spectrum": blocks}}


def write_design(path, count, history=None):
    """With a ``history``, each joint scales that in place of its blocks."""
    draw = random.Random(1)
    with path.open("w") as file:
        file.write(f'{{"format": 1, "defaults": {json.dumps(DEFAULTS)}, ')
        if history:
            gauge = {"history": {"file": history, "unit": "MPa"}, "repeats": 20}
            file.write(f'"loadings": {json.dumps({"gauge": gauge})}, ')
        file.write('"joints": [')
        for number in range(count):
            facts = joint(number, draw)
            if history:
                facts["loading"] = {"use": "gauge", "scale": round(draw.uniform(0.3, 1.2), 4)}
            file.write(f"{',' * bool(number)}\n{json.dumps(facts)}")
        file.write("]}")
    return str(path)


def write_bare_design(path, count, defaults):
    """Only type, thickness and load, so every joint is searched over many missing facts."""
    draw = random.Random(1)
    types = ["transverse_attachment", "longitudinal_attachment", "edge_gusset", "cruciform", "lap"]
    types += ["transverse_butt", "cover_plate", "longitudinal_weld"]
    joints = [
        {
            "id": f"B{number}",
            "rules": draw.choice(["ec3-2005", "iiw-2008"]),
            "type": draw.choice(types),
            "thickness": f"{draw.uniform(8, 40):.1f} mm",
            "loading": {"stress_range": f"{draw.uniform(20, 80):.1f} MPa", "cycles": 2e6},
        }
        for number in range(count)
    ]
    path.write_text(json.dumps({"format": 1, "defaults": defaults, "joints": joints}))
    return str(path)


def write_sections(path, count):
    """Five kinds of joint by notch stress. No two have the same dimensions."""
    draw = random.Random(1)
    defaults = {"rules": "iiw-2008", "approach": "notch", "local": {"model": "section"}}
    defaults |= {"material": "steel", "yield_strength": "355 MPa", "gamma_m": 1.0}
    defaults |= {"member": "plate", "welded_sides": 2, "support": "pinned"}
    defaults |= {"loading": {"stress_range": "10 MPa", "cycles": 2e6, "load_type": "axial"}}
    fillets = {"penetration": "fillet", "attachment_thickness": "12 mm", "leg": "7 mm"}
    covers = {"cover_thickness": "24 mm", "attachment_length": "160 mm", "leg": "8 mm"}
    cap = {"cap_width": "20 mm", "cap_height": "2 mm", "cap_sides": 2, "flank_angle": "30 deg"}
    kinds = [
        {"type": "cruciform", **fillets},
        {"type": "transverse_attachment", "attachment_sides": 2, **fillets},
        {"type": "transverse_butt", "penetration": "full", "backing": "none", **cap},
        {"type": "lap", "lap_welds": "transverse", "single_lap": False, **covers},
        {"type": "cover_plate", **covers},
    ]
    joints = [
        {"id": f"S{n}", "thickness": f"{draw.uniform(12, 24):.3f} mm", **kinds[n % len(kinds)]}
        for n in range(count)
    ]
    path.write_text(json.dumps({"format": 1, "defaults": defaults, "joints": joints}))
    return str(path)


def sections(folder):
    one = [WELDCHECK, "check", write_sections(folder / "section.json", 1)]
    baseline, single = map(
        median, zip(*[(process(BASELINE)[0], process(one)[0]) for _ in range(7)], strict=True)
    )
    tell("check, one modelled joint", single, single / baseline, "B", 4)
    many, _ = process([WELDCHECK, "check", write_sections(folder / "sections.json", 100)])
    tell("check, 100 different sections", many, many / baseline, "B", 60)


def commands(folder, quick):
    """Medians of runs that take turns, since a shared machine's speed drifts."""
    checking = [WELDCHECK, "check", "--format", "json"]
    short = {
        "B": BASELINE,
        "--help": [WELDCHECK, "--help"],
        "--version": [WELDCHECK, "--version"],
        "check, one joint": [WELDCHECK, "check", write_design(folder / "one.json", 1)],
    }
    np.save(folder / "gauge.npy", np.random.default_rng(1).normal(0, 12, 10**6))
    steel = {"material": "steel", "yield_strength": "355 MPa", "gamma_m": 1.15}
    many = "check, 10,000 joints of 20 blocks"
    designs = {
        many: write_design(folder / "many.json", 10_000),
        "check, 1,000 bare joints": write_bare_design(folder / "bare.json", 1000, steel),
        "check, 1,000 joints of one history": write_design(folder / "h.json", 1000, "gauge.npy"),
    }
    long = {name: [*checking, design] for name, design in designs.items()}
    times = {name: [] for name in (*short, *long)}
    for _ in range(3 if quick else 7):
        for name, command in [*short.items()] * 3 + [*long.items()]:
            times[name].append(process(command)[0])
    medians = {name: median(runs) for name, runs in times.items()}
    for name, most in zip(medians, (None, 0.4, 0.4, 0.9, 6, 8, 6), strict=True):
        tell(name, medians[name], medians[name] / medians["B"], "B", most)
    bare, _ = process([*checking, write_bare_design(folder / "barer.json", 1000, {})])
    tell("check, 1,000 bare joints with no defaults", bare, bare / medians["B"], "B")
    if not quick:
        largest = [*checking, write_design(folder / "most.json", 100_000)]
        most, memory = process(largest, watched=True)
        tell("check, 100,000 joints", most, most / medians[many], "times that", 12)
        tell("  its peak memory", most, memory, "GB", 2)
        ending = time_to_end(largest, 0.7 * most)
        tell("  its end after Ctrl-C", ending, ending, "s", 2)


def answering():
    """The page's request after an edit, over HTTP. No two joints are alike."""
    command = [WELDCHECK, "serve", "--port", "0", "--no-browser"]
    draw, times = random.Random(1), []
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        address = server.stdout.readline().split()[-1].decode()
        client = HTTPConnection(urlsplit(address).netloc)
        try:
            for number in range(50):
                design = {"defaults": DEFAULTS, "joints": [joint(number, draw)]}
                start = time.perf_counter()
                client.request("POST", "/answer", json.dumps({"design": design}))
                assert json.load(client.getresponse())["verdict"] != "invalid"
                times.append(time.perf_counter() - start)
        finally:
            server.terminate()
    tell("serve, an answer for one nominal joint", median(times), median(times), "s", 0.2)
    tell("  the slowest of 50", max(times), max(times), "s")


def counting():
    from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

    from weldcheck.mechanics.rainflow import count

    noise = np.random.default_rng(1).normal(size=10**7)
    peer = call(lambda: FourPointDetector(recorder=LoopValueRecorder()).process(noise))
    own = call(lambda: count(noise).laid_end_to_end(1))
    tell("rainflow, 10^7 random samples", own, own / peer, "times pyLife", 1.3)
    for name, envelope in (
        ("constant amplitude", lambda n: np.ones(n)),
        ("ring-down", lambda n: np.linspace(1, 0.01, n)),
        ("ring-down, then up", lambda n: 0.01 + abs(np.linspace(-1, 1, n))),
    ):
        signals = [envelope(n) * (-1.0) ** np.arange(n) for n in (10**6, 10**7)]
        short, long = (call(lambda s=signal: count(s).laid_end_to_end(1), 2) for signal in signals)
        tell(f"rainflow, {name}, 10^7", long, long / short, "times 10^6")


def summing():
    import fatpack
    import pandas as pd
    import pylife.strength.fatigue  # noqa: F401 (it registers the accessor)

    from weldcheck.mechanics.curves import Curve

    ranges = np.random.default_rng(1).uniform(5, 150, 10**6)
    curve = Curve.through(80, 2e6, [(3, 5e6), (5, np.inf)])
    theirs = fatpack.BiLinearEnduranceCurve(80)
    woehler = pd.Series({"k_1": 3, "k_2": 5, "ND": 5e6, "SD": 80 * 0.4 ** (1 / 3)}).woehler
    sums = {
        "own": lambda: curve.damage_per_cycle(ranges).sum(),
        "fatpack": lambda: theirs.find_miner_sum(ranges),
        "pyLife": lambda: (1 / woehler.cycles(ranges)).sum(),
    }
    own = call(sums["own"])
    for peer in ("fatpack", "pyLife"):
        np.testing.assert_allclose(sums["own"](), sums[peer]())
        tell("Miner's sum, 10^6 ranges", own, own / call(sums[peer]), f"times {peer}")


if __name__ == "__main__":
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed package has its bytecode.
    with tempfile.TemporaryDirectory() as scratch:
        commands(Path(scratch), "--quick" in sys.argv)
        sections(Path(scratch))
    answering()
    counting()
    summing()
    sys.exit(bool(missed))
