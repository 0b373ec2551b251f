"""The hazard of a Markov chain without repair, from sums of positive terms alone."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil, exp, log2

from .numerics import hazard_from_logs, safe_log

_Row = Mapping[int, float]


def chain_hazard(moves: Sequence[_Row]) -> float:
    """Return −ln P that a chain, started in state 0, has not failed at time 1.

    `moves[i][j]` is the rate from state i to another state j, and no state can be reached twice.
    The state `len(moves)` is failure.
    """
    failure = len(moves)
    exits = [sum(row.values()) for row in moves]
    slowest = min(exits)
    if slowest > 1e18:
        return slowest
    if slowest < 100:
        reached = _transitions([*moves, {}], [*exits, 0.0])
        failed = reached.pop(failure, 0.0)
        return hazard_from_logs(safe_log(sum(reached.values())), safe_log(failed))
    # Survival would underflow, so the decay that all states share is taken out first.
    living = [{to: rate for to, rate in row.items() if to != failure} for row in moves]
    reached = _transitions(living, [rate - slowest for rate in exits])
    return slowest - safe_log(sum(reached.values()))


def _transitions(moves: Sequence[_Row], exits: Sequence[float]) -> dict[int, float]:
    """Return the first row of the matrix exponential, by scaling and squaring."""
    fastest = max(1.0, *exits, *(sum(row.values()) for row in moves))
    squarings = ceil(log2(fastest))
    step = 0.5**squarings
    # Uniformisation: adding the fastest rate to the diagonal leaves no negative entry.
    jumps = [
        {state: (fastest - exits[state]) * step} | {to: rate * step for to, rate in row.items()}
        for state, row in enumerate(moves)
    ]
    starts = range(len(moves) if squarings else 1)
    matrix = [_series({state: exp(-fastest * step)}, jumps) for state in starts]
    for _ in range(squarings):
        for state, row in enumerate(matrix):
            # Squaring doubles the error of the diagonal, whose exact value is known.
            row[state] = exp(-exits[state] * step)
        matrix = [_times(row, matrix) for row in matrix]
        step *= 2
    return matrix[0]


def _series(term: _Row, jumps: Sequence[_Row]) -> dict[int, float]:
    total = defaultdict(float, term)
    order = 0
    while any(value > 1e-17 * total[state] for state, value in term.items()):
        order += 1
        term = {state: value / order for state, value in _times(term, jumps).items()}
        for state, value in term.items():
            total[state] += value
    return total


def _times(row: _Row, matrix: Sequence[_Row]) -> dict[int, float]:
    product: dict[int, float] = defaultdict(float)
    for middle, left in row.items():
        for state, right in matrix[middle].items():
            product[state] += left * right
    return product
