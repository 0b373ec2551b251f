"""How far a predicted total may be from the truth: Λ = B · Σ Ff · Λf.

B, one for the board, and the Ff, one for each family, are independent and lognormal with median 1.
There is never a factor for each part: like parts share their error, so it does not average out.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from math import erfc, exp, fsum, hypot, log, sqrt
from random import Random
from statistics import NormalDist

from .numerics import crossing

# A convention: a factor of 3 either way, 9 times in 10.
BOARD_SIGMA = 0.67
# A judgement, between the spreads within a class that Telcordia SR-332 and NPRD give.
FAMILY_SIGMA = 1.0
LOW, HIGH = 0.05, 0.95
_DRAWS = 2000


@dataclass(frozen=True)
class Spread:
    """The true total over the predicted one: a lognormal of `sigma` around any of `log_centres`."""

    log_centres: tuple[float, ...]
    sigma: float

    def below(self, factor: float) -> float:
        """Return the share of outcomes under `factor`."""
        at, width = log(factor), self.sigma * sqrt(2)
        doubled = sum(erfc((centre - at) / width) for centre in self.log_centres)
        return doubled / 2 / len(self.log_centres)

    def quantile(self, share: float) -> float:
        return crossing(self.below, share, exp(self.sigma * NormalDist().inv_cdf(share)))


def spread_of(
    families: Mapping[str, float],
    board_sigma: float = BOARD_SIGMA,
    family_sigma: float = FAMILY_SIGMA,
) -> Spread:
    """Draw the families' factors. That of the board needs no draws: it is the width of each."""
    rates = {name: rate for name, rate in sorted(families.items()) if rate > 0}
    if len(rates) < 2:
        return Spread((0.0,), hypot(board_sigma, family_sigma))
    total, sums = fsum(rates.values()), [0.0] * _DRAWS
    for name, rate in rates.items():
        share = rate / total
        sums = [s + share * f for s, f in zip(sums, _factors(name, family_sigma), strict=True)]
    return Spread(tuple(map(log, sums)), board_sigma)


def plausible_factors(families: Mapping[str, float]) -> tuple[float, float]:
    """Return what the predicted total is multiplied by at each end of its plausible range."""
    spread = spread_of(families)
    return spread.quantile(LOW), spread.quantile(HIGH)


@lru_cache(maxsize=256)
def _factors(family: str, sigma: float) -> list[float]:
    """A family's name is its seed, so every design and every run gets the same draws for it."""
    order = Random(family)
    return [exp(sigma * z) for z in sorted(_strata(), key=lambda _: order.random())]


@cache
def _strata() -> list[float]:
    """One normal draw from each of many equally likely slices, which is steadier than chance."""
    normal = NormalDist()
    return [normal.inv_cdf((slice_ + 0.5) / _DRAWS) for slice_ in range(_DRAWS)]
