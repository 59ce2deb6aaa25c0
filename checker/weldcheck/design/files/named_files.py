"""Files that a design names. Each is read once, however many joints name it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.digests import note_file
from weldcheck.findings import InputError, did_you_mean, finding_at, quoted
from weldcheck.paths import is_file, size_of
from weldcheck.units.numbers import QuantityError
from weldcheck.uploads import upload_path, uploaded

T = TypeVar("T")

# What is kept of files read earlier, by their size, so that many long histories fit in memory.
_MOST_BYTES_KEPT = 2**30


class NamedFile(NamedTuple):
    path: str
    sheet: str | None


def named_file(reader: ObjectReader, key: str) -> NamedFile | None:
    """The file under a key, from the design's folder. ``book.xlsx#Sheet`` names a sheet.

    ``#Sheet`` names one of the design's own workbook.
    """

    def found(written: object) -> NamedFile:
        if not isinstance(written, str) or not written.strip():
            raise QuantityError(f"{quoted(written)} is not a file's name", "Write it in quotes.")
        whole = written.strip()
        book, mark, sheet = whole.rpartition("#")
        book = Path(reader.origin.file).name if mark and not book else book
        meanings = ((whole, None), (book, sheet.strip()))
        if (files := uploaded()) is not None:
            return _among_uploads(files, meanings)
        for name, its_sheet in meanings:
            for path in (reader.origin.folder / n for n in (name, name.replace("\\", "/"))):
                if is_file(path):
                    note_file(path)
                    return NamedFile("./-" if str(path) == "-" else str(path), its_sheet)
        folder = quoted(str(reader.origin.folder))
        mend = _near_name(reader.origin.folder / whole) or "Check the name."
        mend += f" It is looked for from the design's folder, {folder}."
        raise QuantityError(f"there is no file {quoted(whole, 200)}", mend)

    return reader.read(key, found)


def named_folders(reader: ObjectReader, key: str, names: Sequence[str]) -> tuple[Path, ...]:
    """The folders of rule sets under a key. An uploaded design may have none read."""
    if uploaded() is None:
        return tuple(reader.origin.folder / name for name in names)
    for name in names:
        message = f"{key}: the page does not read the folder {quoted(name)}"
        mend = "To use its rule sets, name it with `weldcheck serve --rules`."
        place = reader.place(key)
        reader.faults.append(finding_at(place, "unreadable-file", message, mend, severity="note"))
    return ()


def _among_uploads(
    files: Mapping[str, bytes], meanings: Sequence[tuple[str, str | None]]
) -> NamedFile:
    for name, sheet in meanings:
        if (path := upload_path(name)) in files:
            note_file(path)
            return NamedFile(path, sheet)
    mend = "Open it on the page too. Each file that the design names needs a name of its own."
    raise QuantityError(f"there is no file {quoted(meanings[0][0], 200)} among those opened", mend)


def _near_name(path: Path) -> str | None:
    try:
        return did_you_mean(path.name, [near.name for near in islice(path.parent.iterdir(), 200)])
    except (OSError, ValueError):
        return None


class ReadOnce:
    """Remembers what came of reading files, faults included."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[Any, int]] = {}
        self._bytes = 0

    def get(
        self, reader: ObjectReader, read: Callable[..., T], file: NamedFile, *how: Hashable
    ) -> T | None:
        """``read(file, *how)``; or None, with its faults reported to ``reader``."""
        key = (read, file, how)
        if key not in self._kept:
            size = size_of(file.path)
            while self._kept and self._bytes + size > _MOST_BYTES_KEPT:
                self._bytes -= self._kept.pop(next(iter(self._kept)))[1]
            try:
                self._kept[key] = read(file, *how), size
            except InputError as error:
                self._kept[key] = InputError(*error.findings), size
            self._bytes += size
        result = self._kept[key][0]
        if isinstance(result, InputError):
            reader.faults += result.findings
            return None
        return cast(T, result)
