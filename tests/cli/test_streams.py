"""The program as a process, with standard streams that fail."""

import json
import os
import subprocess
import sys

import pytest

from support import STIFFENER, load, write_design

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It needs bash and /dev/full.")


@pytest.fixture
def shell(tmp_path):
    write_design(tmp_path / "pass.json", *[STIFFENER | {"loading": load(40)}] * 60)
    write_design(tmp_path / "fail.json", *[STIFFENER | {"loading": load(90)}] * 60)

    quiet = {"WELDCHECK_DEBUG": "", "PYTHONUNBUFFERED": ""}
    # Under ulimit, Python would leave a cut bytecode file, which breaks every later run.
    no_cache = {"PYTHONDONTWRITEBYTECODE": "1"}

    def run(line, **environment):
        script = f'set -o pipefail; weldcheck() {{ "$0" -m weldcheck "$@"; }}; {line}'
        return subprocess.run(
            ["bash", "-c", script, sys.executable],
            cwd=tmp_path,
            env=os.environ | quiet | no_cache | environment,
            capture_output=True,
            text=True,
        )

    return run


@pytest.mark.parametrize(
    ("line", "unbuffered", "cause"),
    [
        (
            "ulimit -f 4; weldcheck check pass.json --format json >out",
            "1",
            "File too large",
        ),
        (
            "export PYTHONDONTWRITEBYTECODE=1; ulimit -f 4; weldcheck check pass.json -o out.json",
            "",
            "File too large",
        ),
        ("weldcheck check fail.json >/dev/full", "", "No space left"),
        ("weldcheck check pass.json >&-", "", "closed"),
        ("weldcheck --help >/dev/full", "", "No space left"),
    ],
)
def test_output_that_is_cut_short_is_exit_2_with_its_cause(
    shell, tmp_path, line, unbuffered, cause
):
    ran = shell(line, PYTHONUNBUFFERED=unbuffered)
    assert ran.returncode == 2 and cause in ran.stderr
    assert "itself" not in ran.stderr and "Exception" not in ran.stderr
    assert not [*tmp_path.glob("*out.json*")]


def test_the_files_are_written_though_standard_output_fails(shell, tmp_path):
    assert shell("weldcheck check fail.json -o r.json >/dev/full").returncode == 2
    assert json.loads((tmp_path / "r.json").read_bytes())["verdict"] == "fail"


@pytest.mark.parametrize(
    ("line", "exit_code"),
    [
        ("weldcheck check pass.json --format json | true", 0),
        ("weldcheck check fail.json --format json | true", 1),
        ("weldcheck --help | true", 0),
        ("weldcheck check pass.json 2>&-", 0),
        ("weldcheck check --no-such-flag 2>/dev/full", 2),
    ],
)
def test_a_reader_that_leaves_or_a_lost_standard_error_changes_no_exit_code(shell, line, exit_code):
    ran = shell(line)
    assert (ran.returncode, ran.stderr) == (exit_code, "")


def test_closed_standard_input_is_bad_input(shell):
    ran = shell("weldcheck check - <&-")
    assert ran.returncode == 2 and "standard input is closed" in ran.stdout


def test_a_pipe_that_does_not_wait_gets_the_whole_report(shell, tmp_path):
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    command = [
        sys.executable,
        "-m",
        "weldcheck",
        "check",
        "pass.json",
        "--format=json",
        "--explain",
    ]
    with subprocess.Popen(command, cwd=tmp_path, stdout=writing) as process:
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            assert len(json.load(pipe)["joints"]) == 60
    assert process.returncode == 0
