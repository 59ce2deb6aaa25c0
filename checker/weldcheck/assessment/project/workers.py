"""A long list of joints, shared among the machine's cores."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, TypeVar

T = TypeVar("T")

# Fewer joints are done before the workers have started.
LEAST_SHARED = 1500
_BATCH = 250
_MOST_WORKERS = 4

_work: Callable[[int], Any]


def available_cores() -> int:
    """1 where a process cannot safely be forked, since the workers inherit the design."""
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS) if sys.platform == "linux" else 1


def mapped(work: Callable[[int], T], count: int, workers: int) -> Iterator[T]:
    """``work`` for each index under ``count``, in order. It must change nothing that is shared."""
    if workers < 2 or count < LEAST_SHARED:
        yield from map(work, range(count))
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    yield work(0)  # What the first joint loads, the workers need not each load again.
    batches = [range(start, min(start + _BATCH, count)) for start in range(1, count, _BATCH)]
    try:
        pool = ProcessPoolExecutor(workers, get_context("fork"), _start, (work,))
    except (OSError, NotImplementedError):  # Some containers have no semaphores.
        yield from map(work, range(1, count))
        return
    try:
        yield from chain.from_iterable(pool.map(_do, batches))
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[int], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C.


def _do(batch: range) -> list[Any]:
    return [_work(index) for index in batch]
