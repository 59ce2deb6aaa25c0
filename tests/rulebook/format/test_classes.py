import pytest

from weldcheck.rulebook.format.classes import FatClass, parse_class, read_class
from weldcheck.units.numbers import QuantityError


@pytest.mark.parametrize(
    ("written", "expected", "shown"),
    [
        (80, FatClass(80), "80"),
        ("80 MPa", FatClass(80), "80"),
        ("80 N/mm²", FatClass(80), "80"),
        ("FAT 71", FatClass(71), "71"),
        ("36*", FatClass(36, starred=True), "36*"),
        ("32-3.4", FatClass(32, 3.4), "32-3.4"),
        ("32 - 3,4", FatClass(32, 3.4), "32-3.4"),
    ],
)
def test_a_class_is_read_as_the_codes_print_it(written, expected, shown):
    assert parse_class(written) == expected
    assert str(expected) == shown


@pytest.mark.parametrize(
    "written", [0, -80, "-80", 1e6, float("nan"), True, None, "", "*", "80 mm", "32-0.5", "B", [80]]
)
def test_what_is_not_a_class_is_refused(written):
    with pytest.raises(QuantityError):
        parse_class(written)


@pytest.mark.parametrize(
    ("written", "name"),
    [("F1", "F1"), (" E\u2032", "E'"), ("E\u2019", "E'"), ("C\u2033", "C''"), ("Category B", "B")],
)
def test_a_name_is_left_for_the_rule_set(written, name):
    assert read_class(written) == name


def test_a_number_after_fat_is_no_name():
    assert read_class("FAT80") == read_class("fat 80") == FatClass(80)
