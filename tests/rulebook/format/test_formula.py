import math
import random

import numpy as np
import pytest

from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula

FACTS = {"t": 40.0, "a": 5.0, "angle": 30.0, "low": -2.0}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(25 mm / t)^0.2", 0.625**0.2),
        ("(0.025 m / t)^0.2", 0.625**0.2),
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("-a^2", -25),
        ("2^3^2", 512),
        ("a^-1", 0.2),
        ("1.5e3 + 2E-1 + .5", 1500.7),
        ("min(t, a, 7) + max(t, a)", 45),
        ("abs(low) * sqrt(16)", 8),
        ("ln(exp(2)) + log10(1000)", 5),
        ("sin(angle) + cos(60 deg) + tan(45 deg)", 2),
        ("radians(angle)", math.pi / 6),
        ("1 inch + 10 %", 25.5),
        ("-40 degC", -40),
        ("74 MPa*mm^0.326", 74),
        ("t\n + a", 45),
    ],
)
def test_it_computes_as_written(text, expected):
    assert Formula(text).number(FACTS.__getitem__) == pytest.approx(expected)


def test_it_takes_a_value_for_each_cycle():
    found = Formula("max(s, 0 MPa) + 1").evaluate({"s": np.array([-5.0, 3.0])}.__getitem__)
    assert found.tolist() == [1, 4]


def test_it_knows_its_names_and_whether_it_is_constant():
    assert Formula("t / (a + t) * 3 mm").names == ("t", "a")
    assert (Formula("2 * 3 mm").constant, Formula(1.35).constant) == (6, 1.35)
    assert Formula("t").constant is None


def test_substitution_keeps_units_and_brackets_negatives():
    assert Formula("25 mm / t - low").substituted(FACTS.__getitem__) == "25 mm / 40 - (-2)"


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').getcwd()",
        "t.real",
        "t[0]",
        "lambda: 1",
        "open(t)",
        "(x for x in t)",
        "1if t else 2",
        "t > 1",
        "t % 2",
        "t // 2",
        "t # * 2",
        "True",
        "1j",
        "0x10",
        "ｔ",
        "min(t)",
        "sqrt(t, a)",
        "sqrt(*t)",
        "25mm",
        "25 mm/thickness",
        "-40 degF",
        "",
        "t\0",
        "9^9^9",
        "1 / 0",
        "1e999",
        "9" * 400,
        "-" * 100 + "1",
        "(" * 240 + "1" + ")" * 240,
        "1 + " * 200 + "1",
    ],
    ids=lambda text: ascii(text[:20]),
)
@pytest.mark.filterwarnings("error")
def test_anything_but_arithmetic_is_refused(text):
    with pytest.raises(RuleError):
        Formula(text)


@pytest.mark.parametrize("text", ["sqrt(low)", "1 / (a - 5)", "low^0.5", "t^t^t"])
def test_no_value_is_an_error_and_not_a_number(text):
    with pytest.raises(RuleError, match="has no value"):
        Formula(text).number(FACTS.__getitem__)


def _expression(chance, depth):
    """A random formula, with its value worked out as it is built."""
    if not depth or chance.random() < 0.2:
        number = round(chance.uniform(0.5, 9), 2)
        return chance.choice([(str(number), number), ("t", 40.0), (f"{number} cm", number * 10)])
    (a, x), (b, y) = _expression(chance, depth - 1), _expression(chance, depth - 1)
    return chance.choice(
        [
            (f"({a} + {b})", x + y),
            (f"({a} - {b})", x - y),
            (f"({a} * {b})", x * y),
            (f"({a} / (1 + abs({b})))", x / (1 + abs(y))),
            (f"min({a}, {b})", min(x, y)),
            (f"(abs({a})^0.5)", math.sqrt(abs(x))),
        ]
    )


def test_random_formulas_agree_with_plain_arithmetic():
    chance = random.Random(1)
    for _ in range(500):
        text, expected = _expression(chance, 4)
        assert Formula(text).number(FACTS.__getitem__) == pytest.approx(expected, abs=1e-6), text


@pytest.mark.filterwarnings("error")
def test_random_text_gives_a_number_or_a_rule_error():
    chance, accepted = random.Random(2), 0
    pieces = [*"+-*/^(),. _'[]=#\\\n0179", "t", "a", " mm", "e", "min(", "sqrt(", "if", "not", "%"]
    for _ in range(8000):
        text = "".join(chance.choices(pieces, k=chance.randint(1, 7)))
        try:
            assert math.isfinite(Formula(text).number(lambda _: 2.0)), text
            accepted += 1
        except RuleError:
            pass
    assert 100 < accepted < 4000
