"""Questions about a path that never raise, as pathlib's do for a name that is too long."""

import os
from pathlib import Path


def is_file(path: str | Path) -> bool:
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
