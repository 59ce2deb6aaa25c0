"""Regions against plain sets of every way in which three facts could be."""

import random
from itertools import product

from weldcheck.rulebook.evaluate.regions import EVERYWHERE, deciding_keys, where

COUNTS = {"a": 2, "b": 3, "c": 4}
WAYS = set(product(*map(range, COUNTS.values())))


def drawn(draw, depth):
    if depth == 0:
        axis = draw.randrange(3)
        key, count = list(COUNTS.items())[axis]
        mask = draw.randrange(1 << count)
        return where(key, mask, count), {way for way in WAYS if mask >> way[axis] & 1}
    (first, ours), (second, theirs) = drawn(draw, depth - 1), drawn(draw, depth - 1)
    operation = draw.choice(["__and__", "__or__", "__sub__"])
    return getattr(first, operation)(second), getattr(ours, operation)(theirs)


def holds(region, way):
    for (key, count), value in zip(COUNTS.items(), way, strict=True):
        region &= where(key, 1 << value, count)
    return bool(region)


def test_regions_combine_as_sets_do():
    draw, sizes = random.Random(1), set()
    for _ in range(300):
        region, ways = drawn(draw, 3)
        assert {way for way in WAYS if holds(region, way)} == ways
        sizes.add(len(ways))
    assert len(sizes) > 12


def test_a_key_decides_if_its_change_alone_leaves_the_region():
    draw = random.Random(2)
    for _ in range(200):
        region, ways = drawn(draw, 2)
        expected = {
            key
            for axis, (key, count) in enumerate(COUNTS.items())
            for way, value in product(ways, range(count))
            if (*way[:axis], value, *way[axis + 1 :]) not in ways
        }
        assert deciding_keys(region, EVERYWHERE) == expected
