"""A file's bytes as text, however it was saved."""

import codecs
import sys
from collections.abc import Iterator
from pathlib import Path

from weldcheck.findings import InputError, Place, finding_at
from weldcheck.uploads import uploaded

STANDARD_INPUT = "-"
LARGEST_FILE = 4 * 2**30
LONGEST_EXCERPT = 400

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}


def unreadable(place: Place, message: str, mend: str) -> InputError:
    return InputError(finding_at(place, "unreadable-file", message, mend))


def first_bytes(name: str, count: int) -> bytes:
    """The start of a file; nothing if it cannot be read."""
    if (files := uploaded()) is not None:
        return files.get(name, b"")[:count]
    try:
        with Path(name).open("rb") as file:
            return file.read(count)
    except (OSError, ValueError):
        return b""


def read_bytes(name: str) -> bytes:
    """The content of a file, or of standard input for ``-``."""
    if (files := uploaded()) is not None:
        if (name := Path(name).as_posix()) not in files:
            raise unreadable(Place(name), "the file was not uploaded", "Open it with the design.")
        return files[name]
    try:
        if name == STANDARD_INPUT:
            if sys.stdin is None:
                raise ValueError("standard input is closed")
            data = sys.stdin.buffer.read(LARGEST_FILE + 1)
            size = len(data)
        else:
            size = Path(name).stat().st_size
            if Path(name).is_char_device() or Path(name).is_block_device():
                raise unreadable(Place(name), "this is a device", "Name an ordinary file.")
            data = Path(name).read_bytes() if size <= LARGEST_FILE else b""
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        message = f"the file cannot be read: {reason}"
        raise unreadable(Place(name), message, "Check the file's name and folder.") from None
    if size > LARGEST_FILE:
        message = f"the file is larger than {LARGEST_FILE >> 30} GiB"
        raise unreadable(Place(name), message, "Split it.")
    return data


def decode(data: bytes, name: str) -> str:
    """Text with ``\\n`` line ends. Bytes that are not Unicode are read as Windows-1252."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding else _as_windows_text(data)
    return _as_lines(text, name)


def _as_windows_text(data: bytes) -> str:
    """A few stray bytes in what is otherwise UTF-8 must not garble the rest."""
    sound = data.decode(errors="ignore")
    stray, wide = len(data) - len(sound.encode()), len(sound) - len(sound.encode("ascii", "ignore"))
    if stray > wide:
        return data.decode("cp1252", errors="replace")
    return data.decode(errors="surrogateescape").translate(_STRAY_BYTES)


def decode_start(data: bytes) -> str:
    """As much as can be made of bytes that may be cut short or no text, to tell a file's kind."""
    return data.decode(_marked_encoding(data) or "utf-8", errors="replace").replace("\r", "\n")


def decode_in_parts(data: bytes, name: str, size: int) -> Iterator[tuple[list[str], float]]:
    """The lines of a long file, some ``size`` bytes at a time, each with the share done."""
    if len(data) <= size or _marked_encoding(data) not in (None, "utf-8-sig"):
        data = decode(data, name).encode(errors="replace")
    line_end, start = b"\n" if b"\n" in data[:size] else b"\r", 0
    while start < len(data):
        end = data.find(line_end, start + size) + 1 or len(data)
        yield decode(data[start:end], name).removesuffix("\n").split("\n"), end / len(data)
        start = end


def _marked_encoding(data: bytes) -> str | None:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:4]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return encoding


def _as_lines(text: str, name: str) -> str:
    if "\0" in text:
        raise unreadable(Place(name), "this is not a text file", "Save it as UTF-8 text.")
    if "\r" in text:
        # A program that forgets Windows' own translation ends its lines with CR CR LF.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff")
