"""Ctrl-C and SIGTERM end a run alike: once, tidily, and soon."""

import os
import signal
import threading

_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_SECONDS_TO_TIDY_UP = 1.2


class Stopping:
    """Answers the signals from now on. ``exit_code`` is set when one has come."""

    def __init__(self) -> None:
        self.exit_code: int | None = None
        for number in _SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._stop)

    def _stop(self, number: int, _: object) -> None:
        if self.exit_code is not None:
            return  # A second one must not break off the tidying up.
        self.exit_code = 128 + number
        deadline = threading.Timer(_SECONDS_TO_TIDY_UP, os._exit, [self.exit_code])
        deadline.daemon = True
        deadline.start()
        raise KeyboardInterrupt
