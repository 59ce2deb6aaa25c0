import os
from typing import NamedTuple

import pytest
from hypothesis import settings

from weldcheck.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
os.environ["WELDCHECK_DEBUG"] = "1"
# As the command does: threads only slow the small matrices of the section model.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


class Ran(NamedTuple):
    exit_code: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)

    def run(*arguments):
        exit_code = main([str(argument) for argument in arguments])
        return Ran(exit_code, *capsys.readouterr())

    return run
