"""The order for a build: what to buy, from whom, and what each line's share of it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import starmap
from math import fsum

from ..catalog.offers import Offer
from ..design.matching.grades import plain
from ..design.matching.listings import belies, is_same_value
from ..design.matching.trust import MatchedBy
from ..design.model import Build, Design, Line
from ..plugins.numbers.reading import read_number
from ..tables.quantities import format_quantity
from .lots import Lot, Sourcing
from .naming import own_code
from .one_off import OneOff, is_change, needs_layout
from .prices import Prices
from .tariff import Tier

LONG_LEAD_DAYS = 56
OLD_OFFER_DAYS = 90


@dataclass(frozen=True)
class OrderItem:
    """One lot. `tier` is None where it has no price."""

    lot: Lot
    lines: tuple[Line, ...]
    needed: int
    bought: int
    tier: Tier | None

    @property
    def offer(self) -> Offer | None:
        return self.tier.offer if self.tier else None

    @property
    def total(self) -> float | None:
        return self.tier.price(self.bought) if self.tier else None

    @property
    def quoted_unit_price(self) -> float | None:
        """The price of a piece in the offer's own currency."""
        tier, offer = self.tier, self.offer
        if not (tier and offer):
            return None
        return dict(offer.breaks)[tier.break_quantity] / offer.pieces_per_price

    @property
    def quoted_total(self) -> float | None:
        each = self.quoted_unit_price
        return None if each is None or not self.offer else each * self.bought + self.offer.fee

    @property
    def name(self) -> str:
        """What to ask for beside the type. A part as built keeps the BOM's own number."""
        numbers = [mpn for mpn in self._kept_numbers if mpn and mpn != self.lot.identity]
        return " ".join(
            filter(None, [self.lot.identity, f"({', '.join(numbers)})" if numbers else ""])
        )

    @property
    def _kept_numbers(self) -> list[str]:
        part = self.lot.part
        kept = (line for line in self.lines if not part.mpn and line.priced_type == part.id)
        return list(
            dict.fromkeys("" if _is_overruled(line) else line.row.text.mpn for line in kept)
        )

    @property
    def mpn(self) -> str:
        """The maker's number, where one is known for all that the lot holds."""
        kept = self._kept_numbers
        return self.lot.part.mpn or (kept[0] if len(kept) == 1 else "")

    @property
    def bom_sku(self) -> str:
        """The seller's code that the BOM gives for a part as built, if its rows agree on one."""
        lot = self.lot
        kept = (line for line in self.lines if not _is_overruled(line))
        codes = {own_code(line, lot.part, lot.value) for line in kept} - {""}
        return codes.pop() if len(codes) == 1 else ""

    @property
    def misnumbered_as(self) -> str:
        """The value or size that the number spells, where that is not the lot's."""
        lot, line = self.lot, self.lines[0]
        if not (number := self.mpn and read_number(self.mpn)):
            return ""
        spelt, unit = number.spec, line.family.value_unit
        if unit and spelt.value and lot.value and not is_same_value(spelt.value, lot.value):
            return format_quantity(spelt.value, unit)
        is_sized = lot.part.package and line.matched_by.describes_part and not line.package_guessed
        return spelt.package if is_sized and spelt.package != lot.part.package else ""

    @property
    def has_number(self) -> bool:
        return bool(self.mpn or self.bom_sku or (self.offer and self.offer.sku))

    @property
    def grade(self) -> str:
        """The type's grade, or the better one that the rows of a part as built state."""
        part = self.lot.part
        stated = (line.spec.grade for line in self.lines if line.holds(part))
        return next(filter(None, stated), None) or plain(part.grade)

    @property
    def age_days(self) -> int | None:
        """How old the quote is. An estimate has no age that matters."""
        offer = self.offer
        if not (offer and offer.date) or offer.estimated:
            return None
        return (date.today() - date.fromisoformat(offer.date[:10])).days

    @property
    def is_old(self) -> bool:
        return (self.age_days or 0) > OLD_OFFER_DAYS

    @property
    def is_estimated(self) -> bool:
        return bool(self.offer and self.offer.estimated)

    @property
    def exceeds_stock(self) -> bool:
        offer = self.offer
        return bool(offer and offer.stock is not None and offer.stock < self.bought)

    @property
    def risks(self) -> tuple[str, ...]:
        return (*self.supply_risks, *[f"quoted {self.age_days} days ago"] * self.is_old)

    @property
    def supply_risks(self) -> tuple[str, ...]:
        offer, lifecycle = self.offer, self.lot.part.lifecycle
        risks = [] if lifecycle in ("", "active") else [lifecycle]
        if spelt := self.misnumbered_as:
            risks.append(f"the number is for {spelt}")
        if offer is None:
            return (*risks, "no price")
        if self.exceeds_stock:
            risks.append(f"only {offer.stock} in stock")
        if offer.lead_days is not None and offer.lead_days > LONG_LEAD_DAYS:
            risks.append(f"lead time {offer.lead_days:g} days")
        return tuple(risks)


@dataclass(frozen=True)
class Order:
    """All that a run of `boards` costs.

    line_costs: each line's share per board, or None where a part of it has no price.
    other_total: what is not a part: mounting extra parts, modes, measures, bought-in blocks, and
        `allowance_total`, which keeps replacements on the footing of the parts as built.
    line_items: the item of each line's first part.
    """

    boards: int
    currency: str
    items: tuple[OrderItem, ...]
    line_costs: tuple[float | None, ...]
    other_total: float
    allowance_total: float
    line_items: Mapping[Line, OrderItem]
    one_off: OneOff

    @property
    def one_off_cost(self) -> float:
        """The one-off costs, spread over the boards."""
        return self.one_off.total / self.boards

    @property
    def special_items(self) -> tuple[OrderItem, ...]:
        """The special orders that are not on the board as built."""
        return tuple(
            item
            for item in self.items
            if item.lot.sourcing is Sourcing.SPECIAL
            and not all(line.holds(item.lot.part) for line in item.lines)
        )

    @property
    def priced_total(self) -> float:
        return fsum([self.other_total, *(item.total or 0.0 for item in self.items)])

    @property
    def whole_total(self) -> float:
        """What `choose` minimises: all that has a price, and the one-off costs."""
        return self.priced_total + self.one_off.total

    @property
    def whole_cost(self) -> float:
        return self.whole_total / self.boards

    @property
    def unpriced(self) -> tuple[OrderItem, ...]:
        return tuple(item for item in self.items if item.tier is None)

    def quoted_currency(self, item: OrderItem) -> str | None:
        return (item.offer.currency or self.currency) if item.offer else None

    @property
    def estimated_share(self) -> float:
        """The share of the priced total that rests on estimated prices."""
        estimated = fsum(item.total or 0.0 for item in self.items if item.is_estimated)
        return estimated / self.priced_total if estimated else 0.0


def bought_in_cost(design: Design, build: Build) -> float:
    """Return the cost per board of the measures, and of blocks that have a price of their own."""
    measures = [design.measures[name].cost for name in build.measures]
    blocks = [
        (block.rules.cost or 0.0) * design.copies(name, build.units)
        for name, block in design.blocks.items()
    ]
    return fsum([*measures, *blocks])


def place_order(
    design: Design, prices: Prices, build: Build, values: Sequence[float | None]
) -> Order:
    """Order a build. `values` holds each line's value per part, which sharing a load changes."""
    boards = design.conditions.quantity
    demands: list[list[tuple[Lot, int]]] = []
    needed: dict[Lot, int] = {}
    users: dict[Lot, dict[Line, None]] = {}
    beside: list[float] = []
    allowances: list[float] = []
    for line, fitting, value in zip(design.lines, build.fittings, values, strict=True):
        copies = design.copies(line.block, build.units)
        pieces = line.quantity * copies * boards
        lots = [prices.lot(line, part, value) for part in fitting.parts]
        demands.append([(lot, pieces) for lot in lots])
        allowances.append(prices.allowance(line, lots[0]) * line.quantity * copies)
        beside.append(prices.fitting_cost(line, fitting, copies) + allowances[-1])
        for lot in lots:
            if not lot.tariff.tiers:
                prices.require_rate(line, lot.part)
            needed[lot] = needed.get(lot, 0) + pieces
            users.setdefault(lot, {})[line] = None
    items: dict[Lot, OrderItem] = {}
    for lot, pieces in needed.items():
        tier, bought = lot.tariff.cheapest(pieces) or (None, pieces)
        items[lot] = OrderItem(lot, tuple(users[lot]), pieces, bought, tier)

    def line_cost(demand: list[tuple[Lot, int]], other: float) -> float | None:
        shares = [(items[lot].total, pieces / needed[lot]) for lot, pieces in demand]
        if any(total is None for total, _ in shares):
            return None
        return other + fsum((total or 0.0) * share for total, share in shares) / boards

    fitted = list(zip(design.lines, build.fittings, strict=True))
    respin = any(starmap(needs_layout, fitted)) or design.adds_copies(build.units)
    return Order(
        boards,
        prices.currency,
        tuple(items.values()),
        tuple(map(line_cost, demands, beside)),
        boards * fsum([*beside, bought_in_cost(design, build)]),
        boards * fsum(allowances),
        {line: items[demand[0][0]] for line, demand in zip(design.lines, demands, strict=True)},
        OneOff(prices.one_off, len(items), sum(starmap(is_change, fitted)), respin),
    )


def _is_overruled(line: Line) -> bool:
    """Tell whether the line's `type` is another part than its row's number spells."""
    is_named = line.matched_by is MatchedBy.TYPE
    return is_named and belies(line.row.text.mpn, line.built.part, line.value)
