"""Files that are held in memory, and stand in for the whole disk while a design is read."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

_files: ContextVar[Mapping[str, bytes] | None] = ContextVar("uploads", default=None)


def upload_path(name: str) -> str:
    """An upload has no folder. Its path leads nowhere, even for a reader that tries the disk."""
    return "<upload>/" + name.replace("\\", "/").rpartition("/")[2].lstrip(".")


@contextmanager
def only_uploads(files: Mapping[str, bytes]) -> Iterator[None]:
    """Within it, a design and the files that it names come from ``files``, or are not there."""
    token = _files.set({upload_path(name): data for name, data in files.items()})
    try:
        yield
    finally:
        _files.reset(token)


def uploaded() -> Mapping[str, bytes] | None:
    """The uploads by their paths; None where files come from the disk."""
    return _files.get()
