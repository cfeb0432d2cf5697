"""The arithmetic of a lesson's claims and live numbers: `after.lcr < before.lcr / 2`.

Python's parser reads the text, and a short list of its nodes is then walked. Nothing is run, and a
dotted name is looked up among a result's figures, never among an object's attributes.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ...models.core.errors import InputError, shorten, unknown
from ...models.core.results import Metric

Scope = Mapping[str, Callable[[str], Metric]]
"""For "before" and "after", a way to find a figure by its name."""

MAX_LENGTH = 300
_ARITHMETIC = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_ORDER = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}
_FUNCTIONS: dict[str, tuple[tuple[int, ...], Callable[..., Any]]] = {
    "abs": ((1,), abs),
    "min": ((2,), min),
    "max": ((2,), max),
    "near": ((2, 3), lambda a, b, share=1e-9: math.isclose(a, b, rel_tol=abs(share), abs_tol=1e-12)),
}
_ALLOWED = "Use before.NAME, after.NAME, numbers, + - * /, comparisons, and, or, not, abs, min, max and near."


def _refuse(node: ast.AST) -> InputError:
    return InputError(f"'{shorten(ast.unparse(node))}' is not allowed. {_ALLOWED}")


def _number(figure: Metric) -> float | None:
    if figure.value is None:
        return None
    if not isinstance(figure.value, int | float):
        raise InputError(f"'{shorten(str(figure.value))}' is not a number.")
    return float(figure.value)


def _truth(figure: Metric) -> bool:
    if not isinstance(figure.value, bool | None):
        raise InputError("A claim must be true or false, such as after.NAME < before.NAME.")
    return bool(figure.value)


def _calculate(function: Callable[..., Any], *figures: Metric) -> Any:
    """Arithmetic on a figure that does not exist gives none, and so does division by zero."""
    numbers = [_number(figure) for figure in figures]
    try:
        return None if None in numbers else function(*numbers)
    except ZeroDivisionError:
        return None


def _compare(comparison: ast.cmpop, left: Metric, right: Metric) -> bool:
    if isinstance(comparison, ast.Eq | ast.NotEq):
        return bool(left.value == right.value) == isinstance(comparison, ast.Eq)
    if type(comparison) not in _ORDER:
        raise InputError("Compare with <, <=, >, >=, == or !=.")
    return bool(_calculate(_ORDER[type(comparison)], left, right))


def _like(figure: Metric, value: Any) -> Metric:
    return replace(figure, value=value, missing="–")


def _combine(operation: ast.operator, left: Metric, right: Metric) -> Metric:
    """A sum keeps its unit, and a share of an amount is an amount. A ratio of like figures has no unit."""
    value = _calculate(_ARITHMETIC[type(operation)], left, right)
    if isinstance(operation, ast.Div):
        return Metric("", value) if left.unit.kind == right.unit.kind and right.label else _like(left, value)
    return _like(max(left, right, key=lambda figure: (figure.unit.kind == "amount", bool(figure.label))), value)


def _entry(whole: Metric, key: Any) -> Metric:
    if isinstance(whole.value, dict):
        if not isinstance(key, str) or key not in whole.value:
            raise InputError(unknown("key", str(key), whole.value))
        return _like(whole, whole.value[key])
    if not isinstance(whole.value, list | None) or not isinstance(key, int | float) or key % 1:
        raise InputError("Only a list takes [0], and only a table or a mapping takes ['name'].")
    entries = whole.value or []
    return _like(whole, entries[int(key)] if -len(entries) <= key < len(entries) else None)


def _walk(node: ast.expr, scope: Scope) -> Metric:
    """No branch is skipped, so one evaluation finds every wrong name."""
    match node:
        case ast.Constant(value) if isinstance(value, int | float | str | None):
            return Metric("", value)
        case ast.Attribute(ast.Name(moment), name):
            if moment not in scope:
                raise InputError(f"'{shorten(moment)}' is not known here. Use {' or '.join(scope)}.")
            return scope[moment](name.removesuffix("_"))  # Python cannot read `after.lambda`
        case ast.Subscript(whole, key):
            return _entry(_walk(whole, scope), _walk(key, scope).value)
        case ast.UnaryOp(ast.USub(), operand):
            figure = _walk(operand, scope)
            return _like(figure, _calculate(operator.neg, figure))
        case ast.UnaryOp(ast.Not(), operand):
            return Metric("", not _truth(_walk(operand, scope)))
        case ast.BinOp(left, operation, right) if type(operation) in _ARITHMETIC:
            return _combine(operation, _walk(left, scope), _walk(right, scope))
        case ast.BoolOp(operation, parts):
            truths = [_truth(_walk(part, scope)) for part in parts]
            return Metric("", all(truths) if isinstance(operation, ast.And) else any(truths))
        case ast.Compare(first, comparisons, others):
            figures = [_walk(part, scope) for part in (first, *others)]
            truths = list(map(_compare, comparisons, figures, figures[1:]))
            return Metric("", all(truths))
        case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS and len(arguments) in _FUNCTIONS[name][0]:
            figures = [_walk(argument, scope) for argument in arguments]
            return _like(figures[0], _calculate(_FUNCTIONS[name][1], *figures))
    raise _refuse(node)


def evaluate(text: str, scope: Scope) -> Metric:
    try:
        if len(text) > MAX_LENGTH:
            raise InputError(f"It is longer than {MAX_LENGTH} characters. Split it.")
        try:
            tree = ast.parse(text.strip(), mode="eval")
        except (SyntaxError, ValueError):
            raise InputError(f"It cannot be read. {_ALLOWED}") from None
        return _walk(tree.body, scope)
    except (InputError, RecursionError) as error:
        raise InputError(f"In '{shorten(text)}': {error}") from None


def holds(claim: str, scope: Scope) -> bool:
    figure = evaluate(claim, scope)
    try:
        return _truth(figure)
    except InputError as error:
        raise InputError(f"In '{shorten(claim)}': {error}") from None
