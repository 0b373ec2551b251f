"""The hazard H = −ln P of a redundant group, from the hazards of its units over the same time.

P and 1 − P are summed apart and in logarithms, so neither end of the scale loses digits.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from math import exp, expm1, inf, log, log1p

from ..tables.errors import InputError, suggest
from .markov import chain_hazard
from .numerics import hazard_from_logs, log_add, log_failure, safe_log

WIRINGS = ("parallel", "series", "quad", "quad-bridged")
MOST_UNITS = 100
# Unlike warm spares have a state for every set of survivors.
_MOST_UNLIKE_WARM = 7


def hot_spares(hazards: Sequence[float], needed: int = 1) -> float:
    """Return the hazard of units that all work, of which `needed` must survive."""
    _check_needed(len(hazards), needed)
    spares = len(hazards) - needed
    if not spares:
        return sum(hazards)
    if needed <= spares:
        failed, alive = _at_least(needed, [(-h, log_failure(h)) for h in hazards])
    else:
        alive, failed = _at_least(spares + 1, [(log_failure(h), -h) for h in hazards])
    return hazard_from_logs(alive, failed)


def _at_least(count: int, events: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """Return ln P(fewer than `count` events happen), and ln P(at least that many do)."""
    exactly = [0.0] + [-inf] * (count - 1)
    enough = -inf
    for happens, misses in events:
        enough = log_add(enough, exactly[-1] + happens)
        for seen in range(count - 1, 0, -1):
            exactly[seen] = log_add(exactly[seen] + misses, exactly[seen - 1] + happens)
        exactly[0] += misses
    return reduce(log_add, exactly), enough


def standby(
    hazard: float,
    units: int,
    *,
    needed: int = 1,
    waiting_ratio: float = 0.0,
    switch_reliability: float = 1.0,
) -> float:
    """Return the hazard of equal constant-rate units, of which `needed` work and the rest wait.

    A waiting unit fails at `waiting_ratio` times the working rate: 0 is cold, 1 is hot. Each
    change-over succeeds with `switch_reliability`; one that does not fails the group.
    """
    _check_needed(units, needed)
    _check_standby(waiting_ratio, switch_reliability)
    if units == needed or hazard in (0, inf) or switch_reliability == 0:
        return needed * hazard
    # Failures that the switch misses are a stream of their own. The number of spares that the
    # rest call for is negative binomial (Poisson when cold).
    missed = needed * (1 - switch_reliability) * hazard
    working = needed * switch_reliability
    waited = waiting_ratio * hazard
    exposure = -expm1(-waited) / waiting_ratio if waited > 1e-17 else hazard

    def next_term(used: int) -> float:
        return log(exposure) + log((working + waiting_ratio * used) / (used + 1))

    used = units - needed
    term = alive = -working * hazard
    for earlier in range(used):
        term += next_term(earlier)
        alive = log_add(alive, term)
    if missed - alive > 0.01:
        return missed - alive
    failed = -inf
    while term > failed - 42:
        term += next_term(used)
        failed = log_add(failed, term)
        used += 1
    return missed - log1p(-exp(failed))


def standby_unlike(
    hazards: Sequence[float], *, waiting_ratio: float = 0.0, switch_reliability: float = 1.0
) -> float:
    """Return the hazard of constant-rate units that take over in the order given; see `standby`."""
    _check_needed(len(hazards), 1)
    _check_standby(waiting_ratio, switch_reliability)
    if len(set(hazards)) == 1 or switch_reliability == 0:
        return standby(
            hazards[0],
            len(hazards),
            waiting_ratio=waiting_ratio,
            switch_reliability=switch_reliability,
        )
    if waiting_ratio and len(hazards) > _MOST_UNLIKE_WARM:
        raise InputError(
            f"warm standby takes at most {_MOST_UNLIKE_WARM} unlike units, got {len(hazards)}",
            remedy="Make the units equal, or the standby cold.",
        )
    # A state lists the hazards of the units left, the working one first.
    states = [tuple(min(hazard, 1e30) for hazard in hazards)]
    moves: list[dict[tuple[float, ...], float]] = []
    for state in states:
        moves.append(_standby_moves(state, waiting_ratio, switch_reliability))
        states.extend(after for after in moves[-1] if after and after not in states)
    number = {state: index for index, state in enumerate([*states, ()])}
    return chain_hazard([{number[after]: rate for after, rate in row.items()} for row in moves])


def _standby_moves(
    state: tuple[float, ...], waiting_ratio: float, switch_reliability: float
) -> dict[tuple[float, ...], float]:
    moves: dict[tuple[float, ...], float] = defaultdict(float)
    moves[state[1:]] += state[0] * switch_reliability
    moves[()] += state[0] * (1 - switch_reliability)
    for spare in range(1, len(state)):
        moves[state[:spare] + state[spare + 1 :]] += state[spare] * waiting_ratio
    return {after: rate for after, rate in moves.items() if rate}


def units_needed(
    hazard: float,
    target_hazard: float,
    *,
    needed: int = 1,
    waiting_ratio: float = 1.0,
    switch_reliability: float = 1.0,
) -> int | None:
    """Return the fewest equal units that meet the target; by default the spares are hot.

    None means that no number short of `MOST_UNITS` spares is enough.
    """
    for units in range(needed, needed + MOST_UNITS):
        reached = standby(
            hazard,
            units,
            needed=needed,
            waiting_ratio=waiting_ratio,
            switch_reliability=switch_reliability,
        )
        # Two units of 0.9 meet 0.99, whatever rounding says.
        if reached <= target_hazard * (1 + 1e-9):
            return units
    return None


@dataclass(frozen=True)
class Modes:
    """How a part's failures divide. Shares or per cent: only their proportions count."""

    open: float
    short: float
    drift: float

    def __post_init__(self) -> None:
        shares = (self.open, self.short, self.drift)
        if min(shares) < 0 or not 0 < sum(shares) < inf:
            raise InputError(f"failure mode shares must be 0 or more, and not all 0, got {shares}")


# Logarithms of the chances that a network works, is open, is short, or holds a drifted unit.
_Network = tuple[float, float, float, float]


def wired(
    arrangement: str, units: Sequence[tuple[float, Modes]], *, tolerates_drift: bool = False
) -> float:
    """Return the hazard of parts wired together, with no switch.

    In parallel they survive opens, in series shorts. "quad" is two series pairs in parallel,
    "quad-bridged" two parallel pairs in series. Drift of any part fails the group, unless the
    circuit tolerates it.
    """
    if arrangement not in WIRINGS:
        raise InputError(f"unknown wiring '{arrangement}'", remedy=suggest(arrangement, WIRINGS))
    _check_needed(len(units), 1)
    parts = [_network(hazard, modes, tolerates_drift) for hazard, modes in units]
    if arrangement in ("parallel", "series"):
        whole = reduce(_in_series if arrangement == "series" else _in_parallel, parts)
    elif len(parts) != 4:
        raise InputError(f"a quad has 4 units, got {len(parts)}")
    elif arrangement == "quad":
        whole = _in_parallel(_in_series(*parts[:2]), _in_series(*parts[2:]))
    else:
        whole = _in_series(_in_parallel(*parts[:2]), _in_parallel(*parts[2:]))
    works, opened, shorted, drifted = whole
    return hazard_from_logs(works, log_add(log_add(opened, shorted), drifted))


def _network(hazard: float, modes: Modes, tolerates_drift: bool) -> _Network:
    failed = log_failure(hazard) - log(modes.open + modes.short + modes.drift)
    opened, shorted = failed + safe_log(modes.open), failed + safe_log(modes.short)
    drifted = failed + safe_log(modes.drift)
    if tolerates_drift:
        return log_add(-hazard, drifted), opened, shorted, -inf
    return -hazard, opened, shorted, drifted


def _in_series(first: _Network, second: _Network) -> _Network:
    works_1, open_1, short_1, drift_1 = first
    works_2, open_2, short_2, drift_2 = second
    conducts_1, conducts_2 = log_add(works_1, short_1), log_add(works_2, short_2)
    return (
        log_add(works_1 + conducts_2, short_1 + works_2),
        log_add(open_1 + log_add(conducts_2, open_2), conducts_1 + open_2),
        short_1 + short_2,
        log_add(drift_1, log_add(conducts_1, open_1) + drift_2),
    )


def _in_parallel(first: _Network, second: _Network) -> _Network:
    return _dual(_in_series(_dual(first), _dual(second)))


def _dual(network: _Network) -> _Network:
    """Swap open and short, which turns the series rule into the parallel one."""
    works, opened, shorted, drifted = network
    return works, shorted, opened, drifted


def _check_needed(units: int, needed: int) -> None:
    if not 1 <= needed <= units:
        raise InputError(f"a group of {units} units cannot have {needed} working")


def _check_standby(waiting_ratio: float, switch_reliability: float) -> None:
    if not 0 <= waiting_ratio <= 1:
        raise InputError(f"the waiting ratio must be 0 to 1, got {waiting_ratio:g}")
    if not 0 <= switch_reliability <= 1:
        raise InputError(f"the switch reliability must be 0 to 1, got {switch_reliability:g}")
