"""Sets of the ways in which a joint's missing facts could be.

A region is a decision diagram: it asks about one key, and leads to another region for each set of
that key's candidates. Joints that lack the same facts meet the same regions, so every operation
is remembered.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache, reduce
from operator import or_

_REMEMBERED = 2**18
_LAST_KEY = "\U0010ffff"

_Branches = tuple[tuple[int, "Region"], ...]
_Operation = Callable[["Region", "Region"], "Region"]


class Region:
    """``branches`` pairs bit masks of the candidates of ``key`` with what each leads to."""

    __slots__ = ("_keys", "branches", "key")

    def __init__(self, key: str = _LAST_KEY, branches: _Branches = ()) -> None:
        self.key, self.branches = key, branches
        self._keys: frozenset[str] | None = None if branches else frozenset()

    @property
    def keys(self) -> frozenset[str]:
        if self._keys is None:
            self._keys = frozenset([self.key]).union(*(child.keys for _, child in self.branches))
        return self._keys

    def __bool__(self) -> bool:
        return self is not NOWHERE

    def __and__(self, other: "Region") -> "Region":
        if self is other or other is EVERYWHERE or self is NOWHERE:
            return self
        return other if self is EVERYWHERE or other is NOWHERE else _both(self, other)

    def __or__(self, other: "Region") -> "Region":
        if self is other or other is NOWHERE or self is EVERYWHERE:
            return self
        return other if self is NOWHERE or other is EVERYWHERE else _either(self, other)

    def __sub__(self, other: "Region") -> "Region":
        if self is other or other is EVERYWHERE or self is NOWHERE:
            return NOWHERE
        return self if other is NOWHERE else _but_not(self, other)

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
    """Neighbours are joined first, so that few operations have a large region to go through."""
    left = list(regions)
    while len(left) > 1:
        left = [*map(or_, left[::2], left[1::2]), *left[len(left) // 2 * 2 :]]
    return left[0] if left else NOWHERE


@lru_cache(_REMEMBERED)
def deciding_keys(part: Region, whole: Region) -> frozenset[str]:
    """The keys of which a change alone can lead out of ``part``, to the rest of ``whole``."""
    rest = whole - part
    return frozenset(key for key in part.keys if _whatever(part, key) & rest)


def sway(key: str, part: Region, whole: Region) -> float:
    """The share of ``whole`` in which a change of ``key`` alone leads into or out of ``part``."""
    if key not in part.keys:
        return 0.0
    either = _whatever(part, key) & _whatever(whole - part, key)
    return _share(either & whole) / _share(whole)


@lru_cache(_REMEMBERED)
def _share(region: Region) -> float:
    """Of all the ways in which the facts could be, with a key's candidates equally likely."""
    if not region.branches:
        return float(bool(region))
    counts = [(mask.bit_count(), child) for mask, child in region.branches]
    return sum(count * _share(child) for count, child in counts) / sum(n for n, _ in counts)


def _remembered(operation: _Operation) -> _Operation:
    """An operation on two regions of which one at least asks about a key, branch by branch."""

    @lru_cache(_REMEMBERED)
    def combined(first: Region, second: Region) -> Region:
        key = first.key if first.key < second.key else second.key
        masks: dict[Region, int] = {}
        others = second.branches if second.key == key else ((-1, second),)
        for x, a in first.branches if first.key == key else ((-1, first),):
            for y, b in others:
                if x & y:
                    child = operation(a, b)
                    masks[child] = masks.get(child, 0) | x & y
        return _of_masks(key, masks)

    return combined


_both, _either, _but_not = map(_remembered, (Region.__and__, Region.__or__, Region.__sub__))


def _node(key: str, branches: Iterable[tuple[int, Region]]) -> Region:
    masks: dict[Region, int] = {}
    for mask, child in branches:
        if mask:
            masks[child] = masks.get(child, 0) | mask
    return _of_masks(key, masks)


def _of_masks(key: str, masks: dict[Region, int]) -> Region:
    if len(masks) == 1:
        return next(iter(masks))
    if len(masks) == 2:
        (a, x), (b, y) = masks.items()
        return _shared(key, ((x, a), (y, b)) if x < y else ((y, b), (x, a)))
    return _shared(key, tuple(sorted([(mask, child) for child, mask in masks.items()])))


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
