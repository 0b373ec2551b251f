"""The tariffs as arrays, to price many orders at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from ....purchasing.tariff import Tariff
from ...problem import Floats, Ints


@dataclass(frozen=True)
class Prices:
    """A row per tier and a column per lot. `least` is a multiple of `step`.

    A lot with fewer tiers than others is padded with tiers that sell nothing.
    """

    unit: Floats
    least: Floats
    step: Floats
    most: Floats
    fee: Floats

    @cached_property
    def sells(self) -> np.ndarray:
        return self.least <= self.most

    @cached_property
    def linear_from(self) -> Floats:
        """By lot, the need from which every piece has the lowest price; infinite if none."""
        lowest = (self.unit == self.unit.min(axis=0)) & (self.step == 1) & np.isinf(self.most)
        lowest &= self.fee == self.fee.min(axis=0)
        return np.where(lowest, self.least, inf).min(axis=0)

    def total(self, lots: Ints, needed: Floats) -> Floats:
        """Return `Tariff.total` of each order."""
        best = np.full(needed.shape, inf)
        for tier in zip(self.unit, self.least, self.step, self.most, self.fee, strict=True):
            unit, least, step, most, fee = (part[lots] for part in tier)
            bought = np.maximum(np.ceil(needed / step) * step, least)
            np.minimum(best, unit * bought + fee, out=best, where=bought <= most)
        return np.where(needed > 0, best, 0.0)

    def best_rate(self, lots: Ints, most_needed: Floats) -> Floats:
        """Return a price per needed piece that no order of up to `most_needed` pieces beats."""
        least = self.least[:, lots]
        rates = self.unit[:, lots] * (least / np.clip(most_needed, 1, least))
        rates += self.fee[:, lots] / most_needed
        return np.where(least <= self.most[:, lots], rates, inf).min(axis=0)

    def at_lowest_price(self, lots: Ints, needed: Floats) -> np.ndarray:
        """Mark the needs that get the lot's lowest price, alone or added to others like them."""
        tier = self.unit.argmin(axis=0)[lots]
        unlimited = np.isinf(self.most[tier, lots]) & (self.fee[tier, lots] == 0)
        multiples = needed / self.step[tier, lots]
        return unlimited & (needed >= self.least[tier, lots]) & (multiples == np.floor(multiples))


def prices_of(tariffs: Sequence[Tariff]) -> Prices:
    # Many lots share one tariff: a series has the same prices at every value.
    distinct = {id(tariff): tariff for tariff in tariffs}
    column = {key: index for index, key in enumerate(distinct)}
    depth = max([1, *(len(tariff.tiers) for tariff in distinct.values())])
    cells: list[float] = []
    for tariff in distinct.values():
        for tier in tariff.tiers:
            cells += tier.unit_price, tier.least, tier.step, inf if tier.most is None else tier.most
            cells.append(tier.fee)
        dearest = max((tier.unit_price for tier in tariff.tiers), default=0.0)
        cells += (dearest, 1, 1, 0, max((t.fee for t in tariff.tiers), default=0.0)) * (
            depth - len(tariff.tiers)
        )
    table = np.array(cells, dtype=float).reshape(-1, depth, 5).T
    unit, least, step, most, fee = table.take([column[id(tariff)] for tariff in tariffs], axis=2)
    return Prices(unit, np.ceil(np.maximum(least, 1) / step) * step, step, most, fee)
