"""The least and the most that a formula can be, where its names are known only within spans."""

import ast
import math
from collections.abc import Callable

from weldcheck.rulebook.format.formula import Formula

Span = tuple[float, float]
ANYTHING: Span = (-math.inf, math.inf)


def span_of(formula: Formula, spans: Callable[[str], Span]) -> Span:
    """It may be wider than the truth, but is never narrower."""

    def of(node: ast.expr) -> Span:
        match node:
            case ast.Constant(value=int() | float() as number):
                return number, number
            case ast.Name(id=name) if name in formula.literals:
                return formula.literals[name][0], formula.literals[name][0]
            case ast.Name(id=name):
                return spans(name)
            case ast.UnaryOp(operand=operand):
                low, high = of(operand)
                return -high, -low
            case ast.BinOp(left=left, op=op, right=right):
                return _combined(op, of(left), of(right))
            case ast.Call(func=ast.Name(id="sqrt"), args=[only]):
                return _combined(ast.Pow(), of(only), (0.5, 0.5))
            case ast.Call(func=ast.Name(id="min" | "max" as name), args=args):
                pick = min if name == "min" else max
                lows, highs = zip(*map(of, args), strict=True)
                return pick(lows), pick(highs)
        return ANYTHING

    return of(formula.tree)


def _combined(op: ast.operator, left: Span, right: Span) -> Span:
    """Each operation is monotonic in each side, so its extremes are at the corners."""
    pairs = [(a, b) for a in left for b in right]
    try:
        match op:
            case ast.Add():
                corners = [a + b for a, b in pairs]
            case ast.Sub():
                corners = [a - b for a, b in pairs]
            case ast.Mult():
                corners = [a * b for a, b in pairs]
            case ast.Div() if right[0] > 0 or right[1] < 0:
                corners = [a / b for a, b in pairs]
            case ast.Pow() if left[0] >= 0:
                corners = [math.pow(a, b) for a, b in pairs]
            case _:
                return ANYTHING
    except (ArithmeticError, ValueError):
        return ANYTHING
    return ANYTHING if any(map(math.isnan, corners)) else (min(corners), max(corners))
