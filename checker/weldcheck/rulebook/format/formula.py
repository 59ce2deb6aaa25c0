"""Arithmetic over facts. The text is parsed and walked, never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from weldcheck.rulebook.format.errors import RuleError
from weldcheck.units.dimensions import Dimension
from weldcheck.units.numbers import QuantityError, format_number
from weldcheck.units.quantities import parse_any_quantity

Lookup = Callable[[str], Any]
_Node = Callable[[Lookup], Any]

_LONGEST = 500
_DEEPEST = 40
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: np.divide,
    ast.Pow: np.power,
}
# On floats these are many times quicker than numpy's, and raise where those give no finite value.
_ON_FLOATS: dict[Any, Callable[..., float]] = {
    np.divide: operator.truediv,
    np.power: math.pow,
    np.minimum: lambda a, b: a if a <= b or a != a else b,
    np.maximum: lambda a, b: a if a >= b or a != a else b,
    np.abs: abs,
    np.sqrt: math.sqrt,
    **{function: function for function in (operator.add, operator.sub, operator.mul)},
}
_REDUCERS: dict[str, Callable[[Any, Any], Any]] = {"min": np.minimum, "max": np.maximum}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "abs": np.abs,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "tanh": np.tanh,
    "radians": np.radians,
    "sin": lambda angle: np.sin(np.radians(angle)),
    "cos": lambda angle: np.cos(np.radians(angle)),
    "tan": lambda angle: np.tan(np.radians(angle)),
}
# A unit follows its number after a space and holds no space: `25 mm`, `74 MPa*mm^0.326`.
_QUANTITY = re.compile(
    r"(?<![\w.])[0-9][0-9.]*(?:e[-+]?[0-9]+)? [A-Za-z%]+(?:\^-?[0-9.]+)?"
    r"(?:[*/][A-Za-z]+(?:\^-?[0-9.]+)?)*"
)
# Python would take a comment, a look-alike letter or `1if` in silence, or with only a warning.
_FOREIGN = re.compile(
    r"[^A-Za-z0-9_.,+\-*/() \t\n]|(?<![\w.])[0-9.]+(?:e[-+]?[0-9]+)?(?!e[-+]?[0-9])[A-Za-z_]", re.I
)
_SPACING = "Put a space before a unit and round each operator, as in (25 mm / thickness)^0.2."
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*")


class Formula:
    """An expression such as ``(25 mm / thickness)^0.2``. Values may be floats or arrays."""

    __slots__ = ("_on_floats", "_root", "constant", "literals", "names", "text", "tree")

    def __init__(self, written: str | float) -> None:
        self.text = written.strip() if isinstance(written, str) else f"{written:.12g}"
        if len(self.text) > _LONGEST:
            raise RuleError(f"a formula may be at most {_LONGEST} characters long")
        self.literals: dict[str, tuple[float, Dimension]] = {}
        self.names: tuple[str, ...] = ()
        self.constant: float | None = None
        self._on_floats: _Node | None = None
        try:
            source = _QUANTITY.sub(self._hold_literal, self.text).replace("^", "**")
            if _FOREIGN.search(source):
                raise SyntaxError
            self.tree = ast.parse(" ".join(source.split()), mode="eval").body
        except QuantityError as error:
            raise RuleError(f"formula '{self.text}': {error.message}. {_SPACING}") from None
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise RuleError(f"'{self.text}' is not a formula. {_SPACING}") from None
        self._root = self._compile(self.tree, 0, lambda function: function)
        if not self.names:
            self.constant = self.number(dict[str, float]().__getitem__)

    @property
    def is_largest_at_an_end(self) -> bool:
        """Whether it is surely largest where one of its names is highest or lowest."""
        return _is_largest_at_an_end(self.tree)

    def evaluate(self, lookup: Lookup) -> Any:
        """The value, which may hold NaN or infinity."""
        if self.constant is not None:
            return self.constant
        with np.errstate(all="ignore"):
            return self._root(lookup)

    def scalar(self, lookup: Lookup) -> float:
        """The same, where every name is one number."""
        if self.constant is not None:
            return self.constant
        if self._on_floats is None:
            self._on_floats = self._compile(self.tree, 0, _for_floats)
        try:
            return float(self._on_floats(lookup))
        except (ArithmeticError, ValueError):
            return float(self.evaluate(lookup))

    def number(self, lookup: Lookup) -> float:
        """The value, as one finite float."""
        value = self.scalar(lookup)
        if not math.isfinite(value):
            raise RuleError(f"formula '{self.text}' has no value: {self.substituted(lookup)}")
        return value

    def substituted(self, lookup: Lookup) -> str:
        """The text with each name replaced by its value, in base units."""

        def value_of(match: re.Match[str]) -> str:
            if match[0] not in self.names:
                return match[0]
            value = float(lookup(match[0])) or 0.0
            return f"({format_number(value, 5)})" if value < 0 else format_number(value, 5)

        return _NAME.sub(value_of, self.text)

    def _hold_literal(self, match: re.Match[str]) -> str:
        name = f"_{len(self.literals)}"
        self.literals[name] = parse_any_quantity(match[0])
        if parse_any_quantity(f"-{match[0]}")[0] != -self.literals[name][0]:
            raise RuleError(f"formula '{self.text}': give temperatures in degC")
        return name

    def _compile(self, node: ast.expr, depth: int, adapt: Callable[[Any], Any]) -> _Node:
        if depth > _DEEPEST:
            raise RuleError(f"formula '{self.text}' is nested too deeply")
        match node:
            case ast.Constant(value=int() | float() as number) if abs(
                number
            ) < 1e300 and not isinstance(number, bool):
                return lambda _: float(number)
            case ast.Name(id=name) if name in self.literals:
                literal = self.literals[name][0]
                return lambda _: literal
            case ast.Name(id=name):
                self.names += () if name in self.names else (name,)
                return lambda lookup: lookup(name)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                inner = self._compile(operand, depth + 1, adapt)
                return lambda lookup: -inner(lookup)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                apply = adapt(_OPERATORS[type(op)])
                first, second = (
                    self._compile(left, depth + 1, adapt),
                    self._compile(right, depth + 1, adapt),
                )
                return lambda lookup: apply(first(lookup), second(lookup))
            case ast.Call(func=ast.Name(id=name), args=[only], keywords=[]) if name in _FUNCTIONS:
                function, argument = adapt(_FUNCTIONS[name]), self._compile(only, depth + 1, adapt)
                return lambda lookup: function(argument(lookup))
            case ast.Call(func=ast.Name(id=name), args=[_, _, *_] as args, keywords=[]) if (
                name in _REDUCERS
            ):
                pick, parts = (
                    adapt(_REDUCERS[name]),
                    [self._compile(arg, depth + 1, adapt) for arg in args],
                )
                return lambda lookup: reduce(pick, [part(lookup) for part in parts])
        functions = ", ".join([*_REDUCERS, *_FUNCTIONS])
        raise RuleError(
            f"formula '{self.text}' may hold only numbers, facts, + - * / ^ and {functions}"
        )


def _is_largest_at_an_end(node: ast.expr) -> bool:
    match node:
        case ast.Call(func=ast.Name(id="max"), args=args):
            return all(map(_is_largest_at_an_end, args))
        case ast.Call(func=ast.Name(id="abs"), args=[inner]) | ast.UnaryOp(operand=inner):
            return isinstance(inner, ast.Name)
    return isinstance(node, ast.Name | ast.Constant)


def _for_floats(function: Callable[..., Any]) -> Callable[..., Any]:
    return _ON_FLOATS.get(function) or np.errstate(all="ignore")(function)
