"""Windows, by simulation: its code pages, its errors, and its shell that expands nothing."""

import ctypes
import errno
import io
import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from support import STIFFENER, load, write_design
from weldcheck.cli import main, streams, windows


@pytest.fixture(autouse=True)
def on_windows(cli, monkeypatch):
    """Only these modules are told so, since Python's own would look for what is not here."""

    class System:
        platform = "win32"

        def __getattr__(self, name):
            return getattr(sys, name)

    for module in (sys.modules["weldcheck.cli"], streams, windows):
        monkeypatch.setattr(module, "sys", System())
    write_design(Path("welds1.json"), STIFFENER | {"loading": load(40)})
    write_design(Path("welds[1].json"), STIFFENER | {"loading": load(90)})


def test_a_name_outside_the_code_page_is_written_and_told(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["init", "溶接.json"]) == 0 and Path("溶接.json").is_file()
    assert b"Wrote \\u6eb6\\u63a5.json" in sys.stdout.buffer.getvalue()


@pytest.mark.parametrize(("name", "exit_code"), [("welds1.json", 0), ("welds[1].json", 1)])
def test_a_closed_pipe_leaves_the_exit_code_to_the_verdict(monkeypatch, name, exit_code):
    class Closed(io.BytesIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Closed()))
    assert main(["check", name]) == exit_code


@pytest.mark.parametrize(
    ("typed", "checked"),
    [
        ("welds[1].json", ["welds[1].json"]),
        ("welds[1].*", ["welds[1].json"]),
        ("*.json", ["welds1.json", "welds[1].json"]),
        ("welds[0-9].json", []),
    ],
)
def test_only_a_star_or_a_question_mark_makes_a_pattern(monkeypatch, capsys, typed, checked):
    monkeypatch.setattr(sys, "argv", ["weldcheck", "check", typed, "--format", "json"])
    monkeypatch.setattr("click.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    main()
    assert [joint["file"] for joint in json.loads(capsys.readouterr().out)["joints"]] == checked


@pytest.mark.parametrize("is_modern", [True, False])
def test_a_console_gets_colour_only_once_it_obeys_escape_codes(cli, monkeypatch, is_modern):
    modes = []

    def get_mode(handle, mode):
        mode.contents.value = 3
        return 1

    kernel = SimpleNamespace(
        GetConsoleMode=get_mode, SetConsoleMode=lambda _, mode: modes.append(mode) or is_modern
    )
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setattr(sys.stdout, "fileno", lambda: 1)
    monkeypatch.setenv("TERM", "xterm")
    assert ("\x1b[" in cli("check", "welds1.json").out, modes) == (is_modern, [7])


def test_exclude_works_where_a_drive_is_mapped(cli, monkeypatch):
    def across_drives(path, start=None):
        raise ValueError("path is on mount 'Z:', start on mount '//server/share'")

    Path("weldcheck.toml").write_text('exclude = ["welds[1].json"]')
    monkeypatch.setattr(os.path, "relpath", across_drives)
    ran = cli("check", ".")
    assert ran.exit_code == 0 and "1 joint checked" in ran.out, ran
