"""Paths. A question about one never raises, as pathlib's do for a name that is too long."""

import os
import shutil
from pathlib import Path

from weldcheck.uploads import uploaded


def is_file(path: str | Path) -> bool:
    if (files := uploaded()) is not None:
        return Path(path).as_posix() in files
    return os.path.isfile(path)  # noqa: PTH113


def is_folder(path: str | Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112


def size_of(path: str | Path) -> int:
    """In bytes; 0 if there is no such file."""
    try:
        return Path(path).stat().st_size
    except (OSError, ValueError):
        return 0


def real_path(name: str | Path) -> Path:
    """The path through any links. A name that no file can have is left as it is."""
    try:
        return Path(os.path.realpath(name))
    except ValueError:
        return Path(name)


def replace_whole(path: Path, data: bytes) -> None:
    """Write a file whole, or leave it as it was and raise ``OSError``."""
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # A pipe or a device must not be replaced.
        return
    target = real_path(path)
    draft = target.parent / f".{target.name[:50]}.{os.getpid()}.part"
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.write_bytes(data)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
