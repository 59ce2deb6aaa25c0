"""Sets of the ways in which a joint's missing facts could be.

A region is a decision diagram: it asks about one key, and leads to another region for each set of
that key's candidates. Joints that lack the same facts meet the same regions, so every operation
is remembered.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache, reduce
from operator import and_, or_

_REMEMBERED = 2**16
_LAST_KEY = "\U0010ffff"

_Branches = tuple[tuple[int, "Region"], ...]


class Region:
    """``branches`` pairs bit masks of the candidates of ``key`` with what each leads to."""

    __slots__ = ("branches", "key", "keys")

    def __init__(self, key: str = _LAST_KEY, branches: _Branches = ()) -> None:
        self.key, self.branches = key, branches
        below = (child.keys for _, child in branches)
        self.keys: frozenset[str] = frozenset([key] if branches else []).union(*below)

    def __bool__(self) -> bool:
        return self is not NOWHERE

    def __and__(self, other: "Region") -> "Region":
        return _combined(and_, self, other)

    def __or__(self, other: "Region") -> "Region":
        return _combined(or_, self, other)

    def __sub__(self, other: "Region") -> "Region":
        return _combined(_but_not, self, other)

    def possible(self, key: str) -> int:
        """The candidates that ``key`` has somewhere in the region; -1 if it may have any."""
        return _possible(self, key) if key in self.keys else -1


EVERYWHERE, NOWHERE = Region(), Region()


@lru_cache(_REMEMBERED)
def where(key: str, mask: int, count: int) -> Region:
    """The region in which ``key`` has one of the candidates in ``mask``, of ``count`` in all."""
    every = (1 << count) - 1
    return _node(key, [(every & mask, EVERYWHERE), (every & ~mask, NOWHERE)])


def union(regions: Iterable[Region]) -> Region:
    return reduce(or_, regions, NOWHERE)


@lru_cache(_REMEMBERED)
def deciding_keys(part: Region, whole: Region) -> frozenset[str]:
    """The keys of which a change alone can lead out of ``part``, to the rest of ``whole``."""
    rest = whole - part
    return frozenset(key for key in part.keys if _whatever(part, key) & rest)


def _but_not(first: bool, second: bool) -> bool:
    return first and not second


@lru_cache(_REMEMBERED)
def _combined(keeps: Callable[[bool, bool], bool], first: Region, second: Region) -> Region:
    for fixed, other, outside, inside in (
        (first, second, keeps(bool(first), False), keeps(bool(first), True)),
        (second, first, keeps(False, bool(second)), keeps(True, bool(second))),
    ):
        if not fixed.branches and (inside or not outside or not other.branches):
            if outside == inside or not other.branches:
                return EVERYWHERE if (inside if other else outside) else NOWHERE
            return other
    key = min(first.key, second.key)
    ours, theirs = (r.branches if r.key == key else ((-1, r),) for r in (first, second))
    pairs = ((a & b, left, right) for a, left in ours for b, right in theirs)
    return _node(key, [(mask, _combined(keeps, a, b)) for mask, a, b in pairs if mask])


def _node(key: str, branches: Iterable[tuple[int, Region]]) -> Region:
    masks: dict[Region, int] = {}
    for mask, child in branches:
        if mask:
            masks[child] = masks.get(child, 0) | mask
    if len(masks) == 1:
        return next(iter(masks))
    return _shared(key, tuple(sorted((mask, child) for child, mask in masks.items())))


@lru_cache(_REMEMBERED)
def _shared(key: str, branches: _Branches) -> Region:
    return Region(key, branches)


@lru_cache(_REMEMBERED)
def _possible(region: Region, key: str) -> int:
    live = [(mask, child) for mask, child in region.branches if child]
    return reduce(or_, [mask if region.key == key else c.possible(key) for mask, c in live])


@lru_cache(_REMEMBERED)
def _whatever(region: Region, key: str) -> Region:
    """The region, widened to every value of ``key``."""
    if key not in region.keys:
        return region
    if region.key == key:
        return union(child for _, child in region.branches)
    return _node(region.key, [(mask, _whatever(child, key)) for mask, child in region.branches])
