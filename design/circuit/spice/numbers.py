"""Numbers and arithmetic as SPICE writes them, in which M is milli and MEG is mega."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Mapping

_SCALES = {
    "t": 1e12, "g": 1e9, "meg": 1e6, "k": 1e3, "mil": 25.4e-6, "m": 1e-3, "u": 1e-6, "n": 1e-9,
    "p": 1e-12, "f": 1e-15, "": 1.0,
}  # fmt: skip
_NUMBER = re.compile(
    r"(?i)(?<![\w.])((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(meg|mil|[tgkmunpf]|)[a-z]*(?![\w.])",
    re.ASCII,
)
_CODED = re.compile(r"(?i)(?<![\w.])(\d+)(meg|[kmunpr])(\d+)(?![\w.])", re.ASCII)
_OPERATORS = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
    ast.Div: operator.truediv, ast.Pow: math.pow,
}  # fmt: skip
_LONGEST = 200


def without_codes(text: str) -> str:
    """Write 4k7 as 4.7k. ngspice would read it as 4k."""
    return _CODED.sub(lambda found: f"{found[1]}.{found[3]}{found[2].strip('rR')}", text)


def evaluate(text: str, parameters: Mapping[str, float | None]) -> float | None:
    """Return the value of `4.7k` or `{2*rload}`, or None if it takes more than arithmetic."""
    if len(text) > _LONGEST:
        return None
    plain = without_codes(re.sub(r"[{}'\s]", "", text).lower().replace("^", "**"))
    plain = _NUMBER.sub(lambda found: repr(float(found[1]) * _SCALES[found[2]]), plain)
    try:
        with warnings.catch_warnings(action="ignore"):  # Python's own, on words such as 1if2.
            value = _value(ast.parse(plain, mode="eval").body, parameters)
    except (SyntaxError, ValueError, ArithmeticError):
        return None
    return value if math.isfinite(value) else None


def _value(node: ast.expr, parameters: Mapping[str, float | None]) -> float:
    match node:
        case ast.Constant(value=float() as number):
            return number
        case ast.Name(id=name) if (known := parameters.get(name)) is not None:
            return known
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return (-1 if isinstance(sign, ast.USub) else 1) * _value(operand, parameters)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, parameters), _value(right, parameters))
    raise ValueError("not plain arithmetic")
