"""The document of `compare`."""

from ...prediction.comparison import Comparison, Difference, Outcome
from ..answers import comparison_answer
from .common import FORMAT, Document


def _outcome(outcome: Outcome) -> Document:
    bulky = ("placements", "curve", "assumptions")
    return {key: value for key, value in vars(outcome).items() if key not in bulky}


def _difference(difference: Difference, *, costs: bool) -> Document:
    sides = {
        name: side
        and {
            "type": side.type,
            "value": side.value,
            "failure_rate_fit": difference.fit(side),
            "cost": difference.cost(side),
        }
        for name, side in (("a", difference.a), ("b", difference.b))
    }
    extra_cost = difference.extra_cost if costs else None
    return {
        "refs": list(difference.refs),
        **sides,
        "extra_fit": difference.extra_fit,
        "extra_cost": extra_cost,
    }


def comparison_document(comparison: Comparison) -> Document:
    a, b = comparison.a, comparison.b
    return {
        "format": FORMAT,
        "command": "compare",
        "answer": comparison_answer(comparison),
        "a": _outcome(a),
        "b": _outcome(b),
        "extra_cost": comparison.extra_cost,
        "extra_fit": b.failure_rate_fit - a.failure_rate_fit,
        "extra_reliability": b.reliability - a.reliability,
        "lines": [_difference(d, costs=comparison.same_currency) for d in comparison.differences],
        "unchanged": comparison.unchanged,
        "warnings": list(comparison.warnings),
    }
