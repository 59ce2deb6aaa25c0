"""Where each format of a report goes, and what it must never be written over."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import click

from weldcheck.findings import Finding, InputError, Place, finding_at
from weldcheck.paths import is_file, is_folder
from weldcheck.reporting import ALL_FORMATS, BINARY_FORMATS, EXTENSIONS, NO_PDF, format_of

_STANDARD_OUTPUT = ("-", "/dev/stdout")


class Destinations(NamedTuple):
    """``printed`` is the format of standard output, and ``files`` has the format of each file."""

    printed: str
    files: dict[Path, str]


def destinations(format_name: str | None, outputs: Sequence[str]) -> Destinations:
    """``--format`` is the format of each file that names none, or else of standard output."""
    files: dict[Path, str] = {}
    printed, taken, unnamed = None, set[str](), False
    for output in outputs:
        named, equals, name = output.partition("=")
        if not equals or named not in ALL_FORMATS:
            named, name, unnamed = format_name or _by_extension(output), output, True
        if not name:
            raise _refusal(f"{output!r} names no file")
        identity = "-" if name in _STANDARD_OUTPUT else os.path.realpath(name)
        if identity in taken:
            raise _refusal(f"{name!r} is named twice")
        taken.add(identity)
        if identity == "-":
            printed = named
        else:
            files[Path(name)] = named
    if format_name and not unnamed and printed not in (None, format_name):
        raise _refusal(f"standard output cannot take both {format_name} and {printed}")
    printed = printed or (None if unnamed else format_name) or "terminal"
    if printed in BINARY_FORMATS:
        raise _refusal(f"{printed} cannot be printed; name a file, such as report.{printed}")
    return Destinations(printed, files)


class InputGuard:
    """Is told a run's inputs, and refuses to let an output replace one."""

    def __init__(self, outputs: Iterable[Path]) -> None:
        self._outputs = {_identity(path): path for path in outputs}
        self._clashes: dict[Path, None] = {}

    def note(self, inputs: Iterable[Path]) -> None:
        """A folder stands for the rule files in it."""
        for path in inputs:
            rule_files = [*path.glob("*.toml"), *path.glob("*/*.toml")] if is_folder(path) else []
            for identity in map(_identity, (path, *rule_files)):
                if identity in self._outputs:
                    self._clashes[self._outputs[identity]] = None

    def check(self) -> None:
        """A design that this run did not read is kept too: ``--output *.json`` is a slip."""
        from weldcheck.design.designs import looks_like_design

        why = dict.fromkeys(self._clashes, "it is an input of this run")
        for path in self._outputs.values():
            if path not in why and is_file(path) and looks_like_design(path):
                why[path] = "it is a design"
        if why:
            raise InputError(*(_kept(path, reason) for path, reason in why.items()))


def _kept(path: Path, reason: str) -> Finding:
    message = f"no report was written over this file, because {reason}"
    return finding_at(Place(str(path)), "unwritable-file", message, "Name another file.")


def _identity(path: Path) -> object:
    """What two names of one file share, through links and on a disk that ignores case."""
    try:
        status = path.stat()
    except OSError:
        return os.path.realpath(path)
    except ValueError:
        return path
    return status.st_dev, status.st_ino


def _by_extension(name: str) -> str:
    if name in _STANDARD_OUTPUT:
        return "terminal"
    if format_name := format_of(name):
        return format_name
    if name.lower().endswith(".pdf"):
        raise _refusal(NO_PDF)
    raise _refusal(
        f"the format of {name!r} is not known; end it in one of {' '.join(EXTENSIONS)}, "
        "write it as FORMAT=FILE, or add --format"
    )


def _refusal(message: str) -> click.BadParameter:
    return click.BadParameter(message, param_hint="'--output'")
