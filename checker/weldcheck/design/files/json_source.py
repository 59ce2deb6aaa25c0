"""JSON that can say where each value stands. Places are worked out only when asked for."""

import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from heapq import nlargest
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from weldcheck.design.files.text import LONGEST_EXCERPT, unreadable
from weldcheck.findings import Place
from weldcheck.units.numbers import MaybeThousands, in_doubt

Keys = tuple[str | int, ...]

DEEPEST = 64

_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NO_BRACKET = bytes(set(range(256)) - set(b"[{]}"))
_STRIDE = 2048
_GAP = re.compile(r"[\s,:]*")
_JOINTS_OPEN = re.compile(r'("joints"[ \t\n]*:[ \t\n]*)\[[ \t\n]*')
_COMMA = re.compile(r"[ \t\n]*,[ \t\n]*")
# A program that rounds counts to three decimals shows it by others, such as 0.500 or 1000.000.
_COUNT = re.compile(r'"(?:cycles|repeats)"\s*:\s*([0-9]+\.[0-9]{3})(?![0-9eE])')
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{2}0")
_ENDS_IN_ZERO = re.compile(r"\.[0-9][0-9]0(?![0-9eE])")
_WORTH_NOTING = 100_000
_SKIP = json.JSONDecoder().raw_decode


class Repeating(dict[str, Any]):
    """An object that gives the keys in ``repeated`` more than once."""

    repeated: tuple[str, ...]


class _Span(NamedTuple):
    key: int
    start: int


class _Children:
    """The members of one object or list, scanned only as far as has been asked for."""

    def __init__(self, members: Iterator[tuple[str | int, _Span]], whole: bool) -> None:
        self._rest = members
        # Of a key that is given twice, the last counts.
        self._found = dict(self._rest) if whole else {}

    def __len__(self) -> int:
        return len(self._found)

    def get(self, wanted: str | int) -> _Span | None:
        if wanted not in self._found:
            for key, span in self._rest:
                self._found[key] = span
                if key == wanted:
                    break
        return self._found.get(wanted)


class JsonSource:
    def __init__(self, file: str, text: str) -> None:
        self.file, self._text = file, text
        self._children: dict[int, _Children] = {}
        if _nested_too_deeply(text):
            message = f"the JSON is nested more than {DEEPEST} deep"
            raise unreadable(Place(file), message, "Flatten it.")
        try:
            self.data = self._parsed()
        except json.JSONDecodeError as error:
            place = self._place(error.pos, error.pos + 1)
            message = f"this is not valid JSON: {error.msg.removesuffix(' at').lower()}"
            raise unreadable(place, message, _mend(text, error.pos)) from None
        except RecursionError:
            raise unreadable(Place(file), "the JSON is nested too deeply", "Flatten it.") from None
        except ValueError:
            raise unreadable(Place(file), "a number is too long", "Shorten it.") from None

    def _parsed(self) -> Any:
        """The document. Where the joints start is noted on the way, to spare a second reading."""
        decoder = json.JSONDecoder(object_pairs_hook=_object, parse_float=_floats_of(self._text))
        opening = _JOINTS_OPEN.search(self._text)
        if opening is None or len(self._text) < _WORTH_NOTING:
            return decoder.decode(self._text)
        text, joints, spans = self._text, list[Any](), list[tuple[str | int, _Span]]()
        start, at = opening.end(1), opening.end()
        with suppress(json.JSONDecodeError):
            while True:
                joint, end = decoder.raw_decode(text, at)
                spans.append((len(joints), _Span(at, at)))
                joints.append(joint)
                if not (comma := _COMMA.match(text, end)):
                    break
                at = comma.end()
            # The rest is read with a mark in their place. If it is not where the joints belong,
            # or anything is wrong, the plain reading below gives the answer or the fault.
            mark = os.urandom(16).hex()
            data = decoder.decode(f'{text[: opening.end()]}"{mark}"{text[end:]}')
            if type(data) is dict and data.get("joints") == [mark]:
                self._children[start] = _Children(iter(spans), whole=True)
                first = _after_gap(text, 0)
                skipped = {start: _after_gap(text, end) + 1}
                self._children[first] = _Children(_members(text, first, skipped), whole=False)
                return data | {"joints": joints}
        return decoder.decode(text)

    def locate(self, keys: Keys, on_key: bool = False) -> Place:
        """The place of a value, or of its key; if it is absent, of the nearest one round it."""
        text, value = self._text, self.data
        span = _Span(start := _after_gap(text, 0), start)
        for key in keys:
            child = self._child(span.start, value, key)
            if child is None:
                on_key = False
                break
            span, value = child, value[key]
        opens = text[span.start] in "[{"
        if on_key or (opens and span.key != span.start):
            return self._place(span.key, _SKIP(text, span.key)[1])
        return self._place(span.start, span.start + 1 if opens else _SKIP(text, span.start)[1])

    def _child(self, start: int, parent: object, key: str | int) -> _Span | None:
        if not (isinstance(parent, list) or (isinstance(parent, dict) and key in parent)):
            return None
        if start not in self._children:
            if len(self._children) > 1000:
                # The outermost and the longest containers are the costly ones to scan again.
                scanned = list(self._children.items())
                self._children = dict(scanned[:2] + nlargest(8, scanned, lambda c: len(c[1])))
            members = _members(self._text, start, {})
            self._children[start] = _Children(members, whole=isinstance(parent, Repeating))
        return self._children[start].get(key)

    @cached_property
    def _milestones(self) -> list[tuple[int, int]]:
        """The line, and where it starts, at each multiple of ``_STRIDE`` characters."""
        found = [(1, 0)]
        for start in range(0, len(self._text), _STRIDE):
            found.append(self._line_at(start + _STRIDE, start, *found[-1]))
        return found

    def _line_at(self, at: int, since: int, line: int, first: int) -> tuple[int, int]:
        text = self._text
        return line + text.count("\n", since, at), text.rfind("\n", since, at) + 1 or first

    def _place(self, start: int, end: int) -> Place:
        passed = start // _STRIDE
        line, first = self._line_at(start, passed * _STRIDE, *self._milestones[passed])
        excerpt = self._text[first : first + LONGEST_EXCERPT + 1].partition("\n")[0]
        shown = excerpt if len(excerpt) <= LONGEST_EXCERPT else None
        return Place(self.file, line, start - first + 1, end - first + 1, shown)


def _floats_of(text: str) -> Callable[[str], float]:
    """What reads this text's decimals. Only a text with a count in doubt pays for marking it."""
    counts = set(_COUNT.findall(text)) if _ENDS_IN_ZERO.search(text) else set()
    doubtful = set(filter(_THOUSANDS.fullmatch, counts))
    if not doubtful or not all(map(in_doubt, counts)):
        return float
    return lambda written: MaybeThousands(written) if written in doubtful else float(written)


def _members(text: str, start: int, ends: dict[int, int]) -> Iterator[tuple[str | int, _Span]]:
    """``ends`` says where some values end, by their start."""
    at = _after_gap(text, start + 1)
    for index in count():
        if text[at] in "]}":
            return
        key, value_at = index, at
        if text[start] == "{":
            key, end = _SKIP(text, at)
            value_at = _after_gap(text, end)
        yield key, _Span(at, value_at)
        at = _after_gap(text, ends.get(value_at) or _SKIP(text, value_at)[1])


def _nested_too_deeply(text: str) -> bool:
    # Taking out the strings is slower, and matters only if their brackets may be to blame.
    return all(steps(text).cumsum().max(initial=0) > DEEPEST for steps in (_steps, _true_steps))


def lists_more_than(text: str, most: int) -> bool:
    """Whether one member of the outermost object holds more objects, told without parsing."""
    if len(text) < 3 * most or text.count("{") <= most:
        return False
    steps = _true_steps(text)
    depths = steps.cumsum(dtype=np.int32)
    opened = ((steps == 1) & (depths == 3)).cumsum(dtype=np.int32)
    return bool(np.diff(opened[depths == 1]).max(initial=0) > most)


def _steps(text: str) -> NDArray[np.int8]:
    """1 for each bracket that opens, and -1 for each that closes."""
    return np.frombuffer(text.encode(errors="replace").translate(_STEPS, _NO_BRACKET), np.int8)


def _true_steps(text: str) -> NDArray[np.int8]:
    """The same, without the brackets in strings."""
    data = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    signs = np.frombuffer(data.translate(_STEPS, _NO_BRACKET.replace(b'"', b"")), np.int8)
    quotes = signs == ord('"')
    outside: NDArray[np.int8] = signs[~(quotes | np.logical_xor.accumulate(quotes))]
    return outside


def _after_gap(text: str, at: int) -> int:
    match = _GAP.match(text, at)
    return match.end() if match else at


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) == len(pairs):
        return found
    seen: set[str] = set()
    repeated: dict[str, None] = {}
    for key, _ in pairs:
        if key in seen:
            repeated[key] = None
        seen.add(key)
    marked = Repeating(found)
    marked.repeated = tuple(repeated)
    return marked


def _mend(text: str, at: int) -> str:
    here = text[at : at + 1]
    if not text.strip():
        return "The file is empty; `weldcheck init` writes a starter design."
    if here in ("/", "#"):
        return 'JSON has no comments; use a "note" key.'
    if here == "\\" or text[at - 1 : at] == "\\":
        return "Write a path with /, or double each backslash."
    if here == "`":
        return "Remove the ``` lines round the JSON."
    if here and here in "“”‘’'":
        return 'Use straight double quotes: ".'
    if here == "," or (here in ("]", "}") and text[:at].rstrip().endswith(",")):
        return "Remove the comma before the closing bracket."
    before, after = text[max(at - 40, 0) : at], text[at : at + 40]
    if re.search(r"[0-9][, ]?$", before) and re.match(r"[.'’]?[0-9]", after):
        return 'Write a number as 2000000 or 1.35, or put it in quotes: "2 000 000".'
    if re.search(r":\s*(?:-?[0-9][0-9.e]* ?)?$", before) and re.match(r"[^\W\d]|[°%·×]", after):
        return 'Put a word or a quantity in quotes, as "55 MPa"; true and false are in lower case.'
    return "Check the commas, quotes and brackets here."
