"""Worker processes on this machine, which never outlive the run."""

import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from multiprocessing import Pipe, resource_tracker
from multiprocessing.connection import Connection

import loky

# Each takes some 100 MB, and with more the main process, which reads and reports, cannot keep up.
_MOST_BY_DEFAULT = 6
_MOST_ON_WINDOWS = 60
_QUICK_SWITCH = 0.0005
_KILL = getattr(signal, "SIGKILL", signal.SIGTERM)


def default_jobs() -> int:
    """The cores that this process may use; a container's limit counts."""
    return min(int(loky.cpu_count()), _MOST_BY_DEFAULT)


@contextmanager
def pool(workers: int) -> Iterator[Executor]:
    """At the end the workers are killed, whatever they are doing: nothing of theirs is lost."""
    workers = min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers
    with ExitStack() as stack:
        # loky replaces a worker that has grown, as one does that keeps long histories.
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "A worker (stopped|was restarted)")
        # A worker waits whenever the threads that pass its results wait for this one.
        stack.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(_QUICK_SWITCH)
        lifeline, _ = (stack.enter_context(end) for end in Pipe(duplex=False))
        executor = loky.ProcessPoolExecutor(workers, initializer=_begin, initargs=(lifeline,))
        stack.callback(_end, executor)
        with _ctrl_c_held_back():
            executor.submit(int)  # The first job starts them all.
        yield executor


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A process that is started meanwhile inherits this, and so prints no traceback as it loads."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # Starting it lets the signal through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _end(executor: loky.ProcessPoolExecutor) -> None:
    # loky's own shutdown waits for ever for the rest of a result that a dead worker was sending,
    # unless the pipe's other writers are gone too.
    for process in list(executor._processes.values()):
        with suppress(OSError):
            os.kill(process.pid, _KILL)
    executor._result_queue._writer.close()
    executor.shutdown()


def _begin(lifeline: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The main process answers Ctrl-C.
    threading.Thread(target=_end_with_main, args=(lifeline,), daemon=True).start()
    gc.disable()  # loky collects between jobs.
    import_module("weldcheck.assessment.project.batches")
    gc.freeze()


def _end_with_main(lifeline: Connection) -> None:
    """The pipe closes when the main process ends, even if it is killed."""
    with suppress(EOFError, OSError):
        lifeline.recv_bytes()
    os._exit(1)
