"""Arithmetic that keeps its digits in the tails.

It uses `math` alone, because importing SciPy takes longer than a whole prediction.
"""

from collections.abc import Callable
from math import erfc, exp, expm1, inf, isfinite, log, log1p, pi, sqrt

LN2 = log(2)
# Times and other scales are searched between e to the minus and plus this power.
LOG_RANGE = 690.0

_LOG_ROOT_2PI = log(2 * pi) / 2
_FAR_TAIL = 8.0


def safe_exp(power: float) -> float:
    """Return e to the power, and infinity where that would overflow."""
    return exp(power) if power < 709.78 else inf


def safe_log(value: float) -> float:
    return log(value) if value > 0 else -inf


def log_add(first: float, second: float) -> float:
    """Return the logarithm of the sum of two numbers that are given as logarithms."""
    if first < second:
        first, second = second, first
    return first if second == -inf else first + log1p(exp(second - first))


def log_failure(hazard: float) -> float:
    """Return ln(1 − P) for P = exp(−hazard)."""
    return safe_log(-expm1(-hazard)) if hazard < LN2 else log1p(-exp(-hazard))


def hazard_from_logs(log_survival: float, log_failed: float) -> float:
    """Return −ln P from whichever of P and 1 − P is smaller, and so holds more digits."""
    return -log1p(-exp(log_failed)) if log_failed < log_survival else -log_survival


def log_normal_density(z: float) -> float:
    return -z * z / 2 - _LOG_ROOT_2PI


def normal_hazard(z: float) -> float:
    """Return −ln P(Z > z) for a standard normal Z."""
    if z < 0:
        return -log1p(-erfc(-z / sqrt(2)) / 2)
    if z < _FAR_TAIL:
        return -log(erfc(z / sqrt(2)) / 2)
    return log(normal_rate(z)) - log_normal_density(z)


def normal_rate(z: float) -> float:
    """Return the density of a standard normal Z over P(Z > z)."""
    if z < _FAR_TAIL:
        return exp(log_normal_density(z) + normal_hazard(z))
    return z + normal_excess(z)


def normal_excess(z: float) -> float:
    """Return the mean of Z − z, given that a standard normal Z is above z."""
    if z < _FAR_TAIL:
        return normal_rate(z) - z
    # Laplace's continued fraction, which has converged at this depth so far out.
    fraction = 0.0
    for depth in range(18, 0, -1):
        fraction = depth / (z + fraction)
    return fraction


def crossing(rising: Callable[[float], float], level: float, guess: float) -> float:
    """Return the x > 0 at which a rising, non-negative function reaches `level` > 0.

    The answer is 0 if it is always above the level, and infinity if it never gets there.
    """

    def gap(log_x: float) -> float:
        # In logarithms of both, most life curves are nearly straight.
        return safe_log(rising(exp(log_x)) / level)

    near = log(guess)
    near_gap = gap(near)
    step = 3.0 if near_gap < 0 else -3.0
    while abs(near) < LOG_RANGE:
        far = near + step
        far_gap = gap(far)
        if (far_gap < 0) != (near_gap < 0):
            (low, below), (high, above) = sorted([(near, near_gap), (far, far_gap)])
            return exp(_root(gap, low, below, high, above))
        near, near_gap = far, far_gap
    return inf if step > 0 else 0.0


def _root(
    gap: Callable[[float], float], low: float, below: float, high: float, above: float
) -> float:
    """Close a bracket by the Illinois method, halving it whenever that is slow."""
    moved_low, turn = None, 0
    while high - low > 1e-15 * max(1.0, abs(low)):
        turn += 1
        middle = low + (high - low) * below / (below - above)
        if turn % 5 == 0 or not isfinite(middle) or not low < middle < high:
            middle = (low + high) / 2
        found = gap(middle)
        if found == 0:
            return middle
        shrink = 0.5 if moved_low == (found < 0) else 1.0
        moved_low = found < 0
        if moved_low:
            low, below, above = middle, found, above * shrink
        else:
            high, above, below = middle, found, below * shrink
    return high
