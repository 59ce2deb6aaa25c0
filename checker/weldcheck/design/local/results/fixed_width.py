"""Columns of numbers in lines of equal length, converted many at a time."""

import numpy as np
from numpy.typing import NDArray

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import Indices

Characters = NDArray[np.uint8]

_POWERS = 10.0 ** np.arange(-104, 95)


def integers(fields: Characters) -> Indices:
    """The last axis holds each number, flush right. Raises ``ValueError``."""
    digits, is_blank = fields - np.uint8(ord("0")), fields == ord(" ")
    if ((digits > 9) & ~is_blank).any() or is_blank[..., -1].any():
        raise ValueError
    if (is_blank[..., 1:] > is_blank[..., :-1]).any():
        raise ValueError
    return _joined(digits * ~is_blank, range(fields.shape[-1]))


def reals(fields: Characters) -> Array:
    """The last axis holds each number, as in ``-1.23456E+02``. Raises ``ValueError``."""
    digits = fields - np.uint8(ord("0"))
    is_negative, is_small = fields[..., 0] == ord("-"), fields[..., 9] == ord("-")
    is_plain = (fields[..., 2] == ord(".")) & (fields[..., 8] == ord("E"))
    is_plain &= is_negative | (fields[..., 0] == ord(" "))
    is_plain &= is_small | (fields[..., 9] == ord("+"))
    for column in (1, 3, 4, 5, 6, 7, 10, 11):
        is_plain &= digits[..., column] <= 9
    if not is_plain.all():
        raise ValueError
    exponents = _joined(digits, (10, 11))
    scales = _POWERS[99 + np.where(is_small, -exponents, exponents)]
    found: Array = _joined(digits, (1, 3, 4, 5, 6, 7)) * np.where(is_negative, -scales, scales)
    return found


def _joined(digits: Characters, columns: range | tuple[int, ...]) -> Indices:
    found = np.zeros(digits.shape[:-1], dtype=np.intp)
    for column in columns:
        found *= 10
        found += digits[..., column]
    return found
