"""What a POSIX shell and terminal do for a program, and Windows leaves to it."""

import glob
import os
import sys
from collections.abc import Iterable, Iterator
from typing import TextIO

_VIRTUAL_TERMINAL = 0x4


def expanded(arguments: Iterable[str]) -> Iterator[str]:
    """Only ``*`` and ``?`` make a pattern: ``welds[1].csv`` is how Windows names a download."""
    for argument in arguments:
        if not os.path.lexists(argument):
            argument = os.path.expandvars(os.path.expanduser(argument))  # noqa: PTH111
        is_pattern = "*" in argument or "?" in argument
        pattern = argument.replace("[", "[[]")
        matches = sorted(glob.glob(pattern, recursive=True)) if is_pattern else []  # noqa: PTH207
        yield from matches or [argument]


def takes_colour(terminal: TextIO) -> bool:
    """A console of Windows shows escape codes as text until it is told to obey them."""
    if sys.platform != "win32":
        return True
    import ctypes
    import msvcrt

    kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(terminal.fileno()))
    return bool(
        kernel.GetConsoleMode(handle, ctypes.pointer(mode))
        and kernel.SetConsoleMode(handle, mode.value | _VIRTUAL_TERMINAL)
    )
