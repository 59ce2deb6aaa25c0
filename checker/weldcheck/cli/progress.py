"""A count of joints on standard error, for a person who is waiting."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from weldcheck.design.files.progress import status_line

_FIRST_AFTER, _THEN_EVERY = 1.0, 0.1


@contextmanager
def progress() -> Iterator[Callable[[int, int], None] | None]:
    """Gives what to tell the joints done. The line is wiped at the end, however that comes."""
    if not sys.stderr.isatty():
        yield None
        return
    due = monotonic() + _FIRST_AFTER
    with status_line() as draw:

        def tell(done: int, found: int) -> None:
            nonlocal due
            if monotonic() >= due:
                due = monotonic() + _THEN_EVERY
                draw(f"{done} of {found} joints")

        yield tell
