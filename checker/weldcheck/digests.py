"""Which files a run has read, each with the SHA-256 of its bytes."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from weldcheck.paths import is_file
from weldcheck.uploads import uploaded

Digests = dict[str, str]

_recorded: ContextVar[Digests | None] = ContextVar("recorded", default=None)


@contextmanager
def recording(digests: Digests) -> Iterator[Digests]:
    """Within it, the files that readers note are added to ``digests``."""
    token = _recorded.set(digests)
    try:
        yield digests
    finally:
        _recorded.reset(token)


def note_file(path: str | Path, content: bytes | None = None) -> None:
    """Tell of a file that a verdict rests on. Without its ``content``, it is read here."""
    digests = _recorded.get()
    if digests is None or (name := Path(path).as_posix()) in digests:
        return
    if content is None and (files := uploaded()) is not None:
        content = files.get(name)
    if content is not None:
        digests[name] = hashlib.sha256(content).hexdigest()
    elif is_file(path):
        # If it cannot be read, its own reader says so.
        with suppress(OSError), Path(path).open("rb") as file:
            digests[name] = hashlib.file_digest(file, "sha256").hexdigest()
