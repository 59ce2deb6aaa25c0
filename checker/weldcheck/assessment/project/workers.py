"""Who assesses which batch of joints. Results come in order, whoever worked them out."""

import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from time import thread_time
from typing import TYPE_CHECKING

from weldcheck.assessment.project.batches import Answer, Workload, do
from weldcheck.assessment.results import JointResult
from weldcheck.digests import Digests, note_file

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

START_SECONDS = 0.5
"""What a worker takes to load weldcheck and its rules."""
LARGE_INPUT = 5_000_000
"""Designs of so many bytes are sure to repay a worker, which then starts while they are read."""

_BATCH_SECONDS = 0.1
_LARGEST_BATCH = 500
# Enough to keep it busy while this process looks for remedies.
_QUEUED_FOR_A_WORKER = 10
_FIRST_SENT, _MOST_WAITING = 8, 2000


@dataclass
class Batch:
    workload: Workload
    indices: range
    results: list[JointResult] | None = None
    future: "Future[Answer] | None" = None


class _Pace:
    """The time of a joint, from the quickest of the last batches: others had rules to load."""

    def __init__(self) -> None:
        self._recent: deque[float] = deque(maxlen=3)
        self.batch_size = 1

    @property
    def seconds(self) -> float:
        return min(self._recent) if len(self._recent) == self._recent.maxlen else 0.0

    def note(self, joints: int, seconds: float) -> None:
        self._recent.append(seconds / joints)
        fitting = int(_BATCH_SECONDS / max(min(self._recent), 1e-9))
        self.batch_size = max(1, min(fitting, 4 * self.batch_size, _LARGEST_BATCH))


class Workers(ExitStack):
    """This process and up to ``jobs - 1`` others; or else the caller's ``executor`` alone.

    With ``jobs`` None, the machine's cores decide. What a worker fails to do is done here.
    The files that workers read are added to ``files``.
    """

    def __init__(self, jobs: int | None, executor: "Executor | None", files: Digests) -> None:
        super().__init__()
        self._jobs, self._executor, self._files = jobs, executor, files
        self._is_callers = executor is not None
        self._room = _FIRST_SENT if self._is_callers else 0
        self._pace, self._left = _Pace(), 0.0
        self._sent: list[Future[Answer]] = []
        self.callback(self._cancel)

    def expect(self, size: int) -> None:
        """Is told the bytes of the designs, before they are read."""
        if size >= LARGE_INPUT:
            self._start(size // LARGE_INPUT * 4)

    def assessed(self, workloads: Iterable[Workload], designs: int) -> Iterator[Batch]:
        """Every batch of about so many ``designs``, each with its results."""
        waiting: deque[Batch] = deque()
        for batch in self._batches(workloads, designs):
            self._send(batch)
            if batch.future is None:
                self._do_here(batch)
            waiting.append(batch)
            while waiting and self._is_due(waiting):
                yield self._finished(waiting.popleft())
        while waiting:
            yield self._finished(waiting.popleft())

    def _batches(self, workloads: Iterable[Workload], designs: int) -> Iterator[Batch]:
        found = 0
        for number, workload in enumerate(workloads, 1):
            start, count = 0, len(workload.design.rows)
            found += count
            while start < count:
                self._left = left = count - start + (designs - number) * found / number
                # Each worker must be left more to do than its start has cost.
                self._start(int(min(left * self._pace.seconds / START_SECONDS, left)) - 1)
                indices = range(start, min(start + self._pace.batch_size, count))
                yield Batch(workload, indices)
                start = indices.stop

    def _start(self, most: int) -> None:
        if most < 1 or self._jobs == 1 or self._is_callers:
            return
        from weldcheck.assessment.project.pool import default_jobs, pool

        count, self._jobs = min((self._jobs or default_jobs()) - 1, most), 1
        with suppress(OSError, NotImplementedError):  # Some containers have no semaphores.
            if count:
                self._executor = self.enter_context(pool(count))
                self._room = count * _QUEUED_FOR_A_WORKER

    def _send(self, batch: Batch) -> None:
        self._sent = [future for future in self._sent if not future.done()]
        # Near the end, no worker is given more than is left for this process.
        share = min(self._left / len(batch.indices) / _QUEUED_FOR_A_WORKER, 1)
        has_room = len(self._sent) < self._room * share
        if self._executor is not None and (self._is_callers or has_room):
            try:
                batch.future = self._executor.submit(do, batch.workload.job(batch.indices))
                self._sent.append(batch.future)
            except Exception as error:
                self._give_up(error)

    def _is_due(self, waiting: deque[Batch]) -> bool:
        first, most = waiting[0].future, self._room if self._is_callers else _MOST_WAITING
        return first is None or first.done() or len(waiting) >= most

    def _finished(self, batch: Batch) -> Batch:
        if batch.future is not None and self._executor is not None:
            # One of our own that is late may be dead or still starting, and this process is idle.
            patience = _BATCH_SECONDS + 2 * len(batch.indices) * self._pace.seconds
            try:
                self._take(batch, batch.future.result(None if self._is_callers else patience))
            except Exception as error:
                if self._is_callers or batch.future.done():
                    self._give_up(error)
        if batch.results is None:
            self._do_here(batch)
        return batch

    def _take(self, batch: Batch, answer: Answer) -> None:
        for name, sha256 in answer.files.items():
            if self._is_callers:
                note_file(name)  # On another machine, the name may mean another file.
            else:
                self._files.setdefault(name, sha256)
            if self._files.get(name) != sha256:
                raise ValueError(f"a worker has another {name}")
        batch.results = batch.workload.results_of(answer, batch.indices)
        self._pace.note(len(batch.indices), answer.seconds)
        if self._is_callers:  # Its size is not known, so it is sent more as it answers.
            self._room = min(self._room + 1, _MOST_WAITING)

    def _do_here(self, batch: Batch) -> None:
        start = thread_time()
        batch.results = batch.workload.assess(batch.indices)
        self._pace.note(len(batch.indices), thread_time() - start)

    def _give_up(self, error: Exception) -> None:
        self._executor = None
        self._cancel()
        if self._is_callers:
            message = f"the executor failed, so this process checks the rest itself: {error!r}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)

    def _cancel(self) -> None:
        for future in self._sent if self._is_callers else ():
            future.cancel()
