"""The program with its workers, as processes that are interrupted or killed."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import weldcheck
from support import STIFFENER, load, write_design
from weldcheck.reporting import render

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It finds workers in /proc.")

# Workers start at once, and the main process stops at its first joint until it is told to go on.
PROGRAM = """
import signal, sys, pathlib
# A shell has its background jobs ignore Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)
from weldcheck import cli
from weldcheck.assessment.project import workers
workers.LARGE_INPUT = 1
do_here = workers.Workers._do_here
def held(self, batch):
    pathlib.Path("held").touch()
    sys.stdin.read()
    do_here(self, batch)
workers.Workers._do_here = held
sys.exit(cli.run())
"""
# It waits for the rest of a result that a killed worker has half sent.
HALF_SENT = """
import os, struct, time
from weldcheck.assessment.project.pool import pool
with pool(2) as executor:
    executor.submit(int).result()
    os.write(executor._result_queue._writer.fileno(), struct.pack("!i", 10**6))
    for _ in range(8):
        executor.submit(len, bytes(10**6))
    time.sleep(0.2)
"""
# Far more than it takes; this tells an end from a hang, and the benchmark has the time.
PATIENCE = 30


@pytest.fixture
def running(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_design(Path("a.json"), *(STIFFENER | {"loading": load(40 + n)} for n in range(50)))
    Path("signal.py").write_text("raise SystemExit('a file among the designs was imported')")
    command = [sys.executable, "-P", "-c", PROGRAM, "check", "a.json", "-j", "3", "-o", "r.json"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, start_new_session=True, text=True, **pipes) as process:
        while not Path("held").exists() and process.poll() is None:
            time.sleep(0.02)
        yield process
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def workers_of(process):
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    return [int(pid) for pid in children if "Loky" in Path(f"/proc/{pid}/cmdline").read_text()]


def ended(process):
    """Standard error, once the process has ended and no worker holds its streams open."""
    process.wait(PATIENCE)
    return process.communicate(timeout=PATIENCE)[1]


@pytest.mark.parametrize(
    ("send", "number", "times", "exit_code"),
    [
        (os.killpg, signal.SIGINT, 1, 130),
        (os.killpg, signal.SIGINT, 2, 130),
        (os.kill, signal.SIGTERM, 1, 143),
    ],
)
def test_a_signal_ends_the_run_and_its_workers(running, send, number, times, exit_code):
    assert len(workers_of(running)) == 2
    for _ in range(times):
        send(running.pid, number)
        time.sleep(0.005)
    assert (ended(running).strip(), running.returncode) == ("Interrupted.", exit_code)
    assert not Path("r.json").exists()


def test_workers_do_not_outlive_a_run_that_is_killed(running):
    running.kill()
    assert "Traceback" not in ended(running)


@pytest.mark.parametrize("number", [None, signal.SIGKILL, signal.SIGSTOP])
def test_the_report_is_whole_whatever_befalls_a_worker(running, number):
    for pid in workers_of(running) if number else ():
        os.kill(pid, number)
    assert (running.communicate(timeout=PATIENCE)[1], running.returncode) == ("", 1)
    alone = render(weldcheck.check("a.json"), "json")
    assert json.loads(Path("r.json").read_bytes()) == json.loads(alone)


def test_the_pool_ends_though_a_result_was_cut_short():
    done = subprocess.run([sys.executable, "-c", HALF_SENT], capture_output=True, timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, b"")
