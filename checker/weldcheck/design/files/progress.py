"""A line on standard error while a long file is read, only where a person is looking."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

QUIET_SECONDS = 0.5
QUIET_SIZE = 5_000_000

_BAR, _LABEL = 24, 30


@contextmanager
def progress(label: str, work: str = "Reading") -> Iterator[Callable[[float], None]]:
    """Yields a function to tell the share done. The bar is wiped at the end."""
    start, label = time.monotonic(), _shortened(label)
    with status_line() as draw:

        def show(share: float) -> None:
            if time.monotonic() - start >= QUIET_SECONDS:
                draw(f"{work} {label} [{'#' * round(share * _BAR):.<{_BAR}}] {share:4.0%}")

        yield show


@contextmanager
def waiting(work: str, label: str, size: int) -> Iterator[None]:
    """Names work that cannot tell its share done, if it is on many bytes or samples."""
    with status_line() as draw:
        if size >= QUIET_SIZE:
            draw(f"{work} {_shortened(label)} ...")
        yield


def _shortened(label: str) -> str:
    return "".join(sign if sign.isprintable() else "?" for sign in label[-_LABEL:])


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """Yields a function that draws a line over the last. It is wiped, however the work ends."""
    stream, drawn = sys.stderr, 0

    def draw(line: str) -> None:
        nonlocal drawn
        if stream is not None and stream.isatty():
            drawn = len(line)
            print(f"\r{line}", end="", file=stream, flush=True)

    try:
        yield draw
    finally:
        if drawn:
            # A terminal echoes Ctrl-C as two more characters.
            print(f"\r{' ' * (drawn + 2)}\r", end="", file=stream, flush=True)
