"""Where each part of a design can be bought, and in what currency."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from ..catalog.offers import Offer
from ..design.file.layers import stress_unit
from ..design.matching.grades import is_same_part
from ..design.model import Design, Fitting, Line, part_key
from ..plugins.parts import PartType
from ..tables.errors import InputError
from ..tables.quantities import format_quantity
from .tariff import Tariff, Tier, tiers_of

OWN_PRICE = "own price"


@dataclass(frozen=True, eq=False)
class Lot:
    """Equal parts, bought together whatever lines they stand on. No tiers means no price."""

    part: PartType
    value: float | None
    identity: str
    tariff: Tariff


class Prices:
    """Gives each part its lot, under the design's limits on supply."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._lots: dict[object, Lot] = {}
        self._tariffs: dict[str, Tariff] = {}
        self.unconverted: set[str] = set()

    @cached_property
    def currency(self) -> str:
        """The catalogue's currency, or the only one that this design's prices are in."""
        catalog, used = self._design.catalog, set[str]()
        for line in self._design.lines:
            if line.price is not None:
                used.add(line.price_currency)
            else:
                used.update(offer.currency for offer in catalog.offers(line.built.part.id))
        used.discard("")
        if len(used) == 1 and catalog.exchange_rate(*used) is None:
            return used.pop()
        return catalog.currency

    @cached_property
    def _built_types(self) -> set[str]:
        return {line.built.part.id for line in self._design.lines if not line.is_open}

    def _exchange_rate(self, currency: str) -> float | None:
        if currency in ("", self.currency):
            return 1.0
        catalog = self._design.catalog
        return catalog.exchange_rate(currency) if self.currency == catalog.currency else None

    def lot(self, line: Line, part: PartType, value: float | None) -> Lot:
        own = self._own_offer(line, part)
        # A series is many parts, told apart by value; a class of ICs, by what the BOM calls them.
        told_apart = () if part.mpn else (_rounded(value), line.identity.casefold(), part_key(part))
        key = (part.id, told_apart, own)
        if key not in self._lots:
            if own:
                rate = self._own_rate(line)
                tariff = Tariff(tuple(tiers_of(own, rate, within_stock=False)))
            else:
                tariff = self.tariff(part.id)
            name = part.mpn or line.identity or self._own_figures(part)
            self._lots[key] = Lot(part, value, name, tariff)
        return self._lots[key]

    def _own_figures(self, part: PartType) -> str:
        """Name what a BOM states otherwise than its type, or the wrong part would be bought."""
        stored = self._design.catalog.require(part.id)
        figures = [
            format_quantity(rating, stress_unit(name))
            for name, rating in part.ratings.items()
            if rating != stored.ratings.get(name)
        ]
        if (part.tolerance_pct or inf) < (stored.tolerance_pct or inf):
            figures.append(f"{part.tolerance_pct:g} %")
        if part.package != stored.package:
            figures.append(part.package)
        return ", ".join(figures)

    def tariff(self, type_id: str) -> Tariff:
        if type_id not in self._tariffs:
            tiers: list[Tier] = []
            for offer in self._design.catalog.offers(type_id):
                if self.refusal(offer):
                    continue
                rate = self._exchange_rate(offer.currency)
                if rate is None:
                    self.unconverted.add(offer.currency)
                else:
                    counted = self._design.limits.in_stock and offer.stock is not None
                    tiers += tiers_of(offer, rate, within_stock=counted)
            self._tariffs[type_id] = Tariff(tuple(tiers))
        return self._tariffs[type_id]

    def refusal(self, offer: Offer) -> str | None:
        """Say which limit rules an offer out. Stock or a lead time that is not known does not."""
        limits = self._design.limits
        allowed = not limits.suppliers or offer.supplier.casefold() in map(
            str.casefold, limits.suppliers
        )
        # An estimate names no real supplier, so it cannot rule out a part that is already there.
        if not allowed and not (offer.estimated and offer.type_id in self._built_types):
            return "not sold by an allowed supplier"
        if limits.max_lead_days is not None and (offer.lead_days or 0) > limits.max_lead_days:
            return f"lead time is over {limits.max_lead_days:g} days"
        if limits.in_stock and offer.stock == 0:
            return "not in stock"
        return None

    def require_rate(self, line: Line, part: PartType) -> None:
        """Refuse to go on without a part whose only prices are in a currency with no rate."""
        for offer in self._design.catalog.offers(part.id):
            if not self.refusal(offer) and self._exchange_rate(offer.currency) is None:
                raise self._no_rate(line, offer.currency)

    def _no_rate(self, line: Line, currency: str) -> InputError:
        foreign = self.currency if currency == self._design.catalog.currency else currency
        return InputError(
            f"{line.label} is priced in {currency}, and other parts in {self.currency}",
            line.place,
            f"Store a rate first: `relopt catalog rate {foreign} RATE`.",
        )

    def _own_rate(self, line: Line) -> float:
        rate = self._exchange_rate(line.price_currency)
        if rate is None:
            raise self._no_rate(line, line.price_currency)
        return rate

    def _own_offer(self, line: Line, part: PartType) -> Offer | None:
        """Return the designer's own price, which also anchors other grades of the same part."""
        if line.price is None or not line.priced_type:
            return None
        rate = self._own_rate(line)
        own = Offer(
            type_id=part.id,
            breaks=((1, line.price),),
            currency=line.price_currency or self.currency,
            supplier=OWN_PRICE,
        )
        if part.id == line.priced_type:
            return own
        catalog = self._design.catalog
        priced = catalog.get(line.priced_type)
        if not priced or not is_same_part(line.family, priced, catalog.require(part.id)):
            return None
        pieces = self._design.conditions.quantity
        extra = (self.tariff(part.id).total(pieces) - self.tariff(priced.id).total(pieces)) / pieces
        if not abs(extra) < inf:
            return None
        return replace(own, breaks=((1, line.price + max(extra, 0.0) / rate),), estimated=True)

    def fitting_cost(self, line: Line, fitting: Fitting, copies: int) -> float:
        """Return what a line's modes, and the mounting of its extra parts, cost per board."""
        parts = fitting.parts
        modes = sum(line.rules.mode_costs.get(mode, 0.0) for mode in fitting.modes)
        if copies * len(parts) == 1:
            return line.quantity * modes
        mounting = [self._mounting_cost(part) for part in parts]
        return line.quantity * (copies * (modes * len(parts) + sum(mounting)) - mounting[0])

    def _mounting_cost(self, part: PartType) -> float:
        conditions = self._design.conditions
        joint_cost = conditions.joint_cost
        if joint_cost is None:
            joint = self._design.joint_type(part)
            offers = self._design.catalog.offers(joint.id) if joint else ()
            joint_cost = (
                offers[0].breaks[0][1] * (self._exchange_rate(offers[0].currency) or 0.0)
                if offers
                else 0.0
            )
        return conditions.placement_cost + (part.pins or 0) * joint_cost


def _rounded(value: float | None) -> str:
    """Make 0.1 µF and 100 nF one value, though their floats differ."""
    return "" if value is None else f"{value:.9g}"
