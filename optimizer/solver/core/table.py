"""Every option of a problem in one flat table, a row each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...problem import Floats, Ints, Problem
from .arrays import Mask, firsts, least_by
from .evaluate import CAPS, CHANGED, COST, HAZARD, Design, evaluate
from .prices import Prices, prices_of


@dataclass(frozen=True)
class Table:
    """The options still in play, sorted by slot. The switches come last, as slots of their own.

    option: the row's index among its slot's options in the problem.
    values: what the row adds to the totals, but for its shared purchases.
    needs: a column per switch, with the state needed or −1.
    bundle: by slot, the bundle that takes its hazard, or −1.
    """

    problem: Problem
    prices: Prices
    bundle: Ints
    slot: Ints
    option: Ints
    values: Floats
    lots: Ints
    pieces: Floats
    needs: Ints

    @property
    def slots(self) -> int:
        return len(self.bundle)

    @cached_property
    def starts(self) -> Ints:
        return np.flatnonzero(firsts(self.slot))

    @property
    def viable(self) -> bool:
        """Whether every slot still has an option."""
        return len(self.starts) == self.slots

    @cached_property
    def purchases(self) -> tuple[Ints, Ints, Floats]:
        """The row, the lot and the pieces of every shared purchase, by row."""
        rows, columns = np.nonzero(self.lots >= 0)
        return rows, self.lots[rows, columns], self.pieces[rows, columns]

    @cached_property
    def claims(self) -> tuple[Ints, Ints, Floats]:
        """The lot, the slot and the most pieces that the slot may take, by lot."""
        rows, lots, pieces = self.purchases
        order = np.argsort(lots, kind="stable")
        lots, slots = lots[order], self.slot[rows[order]]
        starts = np.flatnonzero(firsts(lots) | firsts(slots))
        return lots[starts], slots[starts], np.maximum.reduceat(pieces[order], starts)

    @cached_property
    def most_needed(self) -> Floats:
        """By lot, the most pieces that any design needs."""
        lots, _, pieces = self.claims
        return np.bincount(lots, pieces, len(self.problem.tariffs)).astype(float)

    @cached_property
    def fewest_taken(self) -> Floats:
        """By lot, the fewest pieces that any row takes."""
        _, lots, pieces = self.purchases
        return least_by(lots, pieces, len(self.problem.tariffs))

    @cached_property
    def mergeable(self) -> Mask:
        """Mark the lots in which one order never costs more than the same pieces in two."""
        prices, needed = self.prices, self.most_needed
        finest = np.where(prices.sells, prices.step, np.inf).min(axis=0)
        in_stock = np.ceil(needed / prices.step) * prices.step <= prices.most
        even = (prices.step == finest) | (prices.least >= needed)
        return (~prices.sells | (in_stock & even)).all(axis=0)

    @cached_property
    def rates(self) -> Floats:
        """By lot, a price per needed piece that no design beats."""
        used = np.flatnonzero(self.most_needed)
        rates = np.zeros(len(self.most_needed))
        rates[used] = self.prices.best_rate(used, self.most_needed[used])
        return rates

    @cached_property
    def least_purchase(self) -> Floats:
        """By row, its shared pieces at those rates. No design's orders cost less than the sum."""
        rows, lots, pieces = self.purchases
        return np.bincount(rows, self.rates[lots] * pieces, len(self.slot)).astype(float)

    def take(self, keep: Mask | Ints) -> "Table":
        rows = np.flatnonzero(keep) if keep.dtype == bool else keep
        names = ("slot", "option", "values", "lots", "pieces", "needs")
        return replace(self, **{name: getattr(self, name).take(rows, axis=0) for name in names})

    def under(self, states: Sequence[int]) -> "Table":
        """Return the rows that go with these states of the switches."""
        return self.take(((self.needs < 0) | (self.needs == np.array(states))).all(axis=1))

    def design(self, rows: Ints) -> Design:
        """Evaluate the design made of these rows, one for each slot."""
        return evaluate(self.problem, self.option[np.sort(rows)].tolist())

    def folded(self) -> "Table":
        """Move into the rows' own costs each purchase that no other slot's choice can affect."""
        rows, lots, pieces = self.purchases
        count = len(self.problem.tariffs)
        uneven = np.bincount(lots, ~self.prices.at_lowest_price(lots, pieces), count) > 0
        shared = (uneven & (np.bincount(self.claims[0], minlength=count) > 1))[lots]
        totals = self.prices.total(lots, pieces)
        values, kept = self.values.copy(), self.lots.copy()
        own = np.where(shared & np.isfinite(totals), 0.0, totals)
        values[:, COST] += np.bincount(rows, own, len(values))
        kept[self.lots >= 0] = np.where(shared, lots, -1)
        table = replace(self, values=values, lots=kept)
        possible = np.isfinite(values[:, COST] + values[:, HAZARD])
        return table if possible.all() else table.take(possible)


def table_of(problem: Problem) -> Table:
    items = (*problem.slots, *problem.switches)
    counts = np.array([len(item.cost) for item in items], dtype=np.int64)
    starts = np.concatenate([[0], np.cumsum(counts)])
    slot = np.repeat(np.arange(len(items)), counts)
    values = np.zeros((len(slot), CAPS + len(problem.caps)))
    if items:
        values[:, COST] = np.concatenate([item.cost for item in items])
        values[:, CHANGED] = np.concatenate([item.changed for item in items])
    if items and problem.caps:
        values[:, CAPS:] = np.concatenate([item.usage for item in items])
    width = max((line.lots.shape[1] for line in problem.slots), default=1)
    lots, pieces = np.full((len(slot), width), -1), np.zeros((len(slot), width))
    needs = np.full((len(slot), len(problem.switches)), -1)
    spans = list(map(slice, starts.tolist(), starts[1:].tolist()))
    for line, span in zip(problem.slots, spans, strict=False):
        values[span, HAZARD] = line.hazard
        lots[span, : line.lots.shape[1]] = line.lots
        pieces[span, : line.lots.shape[1]] = line.pieces
        for switch, states in line.needs.items():
            needs[span, switch] = states
    for switch, span in enumerate(spans[len(problem.slots) :]):
        needs[span, switch] = np.arange(span.stop - span.start)
    _merge_columns(lots, pieces)
    bundle = np.full(len(items), -1)
    bundle[: len(problem.slots)] = [-1 if s.bundle is None else s.bundle for s in problem.slots]
    option = np.arange(len(slot)) - starts[slot]
    prices = prices_of(problem.tariffs)
    return Table(problem, prices, bundle, slot, option, values, lots, pieces, needs).folded()


def _merge_columns(lots: Ints, pieces: Floats) -> None:
    """Leave each row with one column for each lot that it really buys from."""
    for later in range(lots.shape[1]):
        for earlier in range(later):
            same = lots[:, later] == lots[:, earlier]
            pieces[same, earlier] += pieces[same, later]
            pieces[same, later] = 0
    lots[pieces <= 0] = -1
