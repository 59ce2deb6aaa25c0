"""Standard output and error, made safe: all of a text is written, or the run says why not."""

import errno
import io
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from weldcheck.findings import InputError, Place, finding_at


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Whoever prints within it, Click included, may print any character, and meets no OSError."""
    with redirect_stdout(_guarded(sys.stdout, True)), redirect_stderr(_guarded(sys.stderr, False)):
        yield


def _guarded(stream: TextIO | None, holds_the_result: bool) -> TextIO:
    encoding = getattr(stream, "encoding", None) or "utf-8"
    whole = _Whole(stream, holds_the_result)
    return io.TextIOWrapper(whole, encoding, "backslashreplace", write_through=True)


class _Whole(io.RawIOBase):
    """A fault of standard error has nowhere to be told, so it changes nothing."""

    name = "standard stream"

    def __init__(self, stream: TextIO | None, holds_the_result: bool) -> None:
        self._stream, self._holds_the_result = stream, holds_the_result

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return super().fileno() if self._stream is None else self._stream.fileno()

    def write(self, data: Any) -> int:
        try:
            self._write_all(memoryview(data))
        except OSError as error:
            # A reader that has seen enough, as `head` has, leaves the exit code to the verdict.
            if self._holds_the_result and not _is_closed_pipe(error):
                message = f"the output cannot be written: {error.strerror}"
                mend = "Send it to a place that has room for it."
                place = Place("standard output")
                raise InputError(finding_at(place, "unwritable-file", message, mend)) from None
        return len(data)

    def _write_all(self, rest: memoryview) -> None:
        if self._stream is None:
            if rest:
                raise OSError(errno.EBADF, "it is closed")
            return
        self._stream.flush()
        # Past Python's buffer, which would keep what failed and fail again as the process ends.
        raw = getattr(self._stream.buffer, "raw", self._stream.buffer)
        while rest:
            written = raw.write(rest)
            if not written:  # Another program has set the pipe not to wait.
                time.sleep(0.01)
            rest = rest[written or 0 :]


def _is_closed_pipe(error: OSError) -> bool:
    return error.errno == errno.EPIPE or (error.errno == errno.EINVAL and sys.platform == "win32")
