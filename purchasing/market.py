"""Who sells a part, at what prices, under a design's limits on supply."""

from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property
from math import inf

from ..catalog.offers import Offer
from ..design.matching.listings import listings_of
from ..design.model import Design
from ..plugins.parts import PartType
from ..plugins.supply import Listing, number_key
from .tariff import Tariff, Tier, tiers_of


class Refusal(StrEnum):
    """Why a part cannot be bought."""

    NO_PRICE = "has no price"
    NO_NUMBER = "no part number is known for it in this value"
    ELSEWHERE = "not sold by an allowed supplier"
    LATE = "its lead time is over --max-lead-days"
    SOLD_OUT = "not in stock"
    SHORT = "not enough in stock"
    OBSOLETE = "obsolete"
    NO_MASS = "states no mass_g"
    NO_AREA = "states no area_mm2"
    MAKER = "not from an allowed maker"
    GRADE = "not of an allowed grade"
    SPECIAL = "needs a special order"


class Market:
    """`unconverted` gathers the currencies of offers that were left out for want of a rate."""

    def __init__(self, design: Design) -> None:
        self._design, self._catalog = design, design.catalog
        self._suppliers = {name.casefold() for name in design.limits.suppliers}
        self._is_limited = bool(self._suppliers) or design.limits.max_lead_days is not None
        self._listings: dict[tuple[str, str, str], tuple[Listing, ...]] = {}
        self.unconverted: set[str] = set()

    @cached_property
    def currency(self) -> str:
        """The catalogue's currency, or the only one that this design's prices are in."""
        used = set[str]()
        for line in self._design.lines:
            if line.price is not None:
                used.add(line.price_currency)
            else:
                used.update(offer.currency for offer in self._catalog.offers(line.built.part.id))
        used.discard("")
        if len(used) == 1 and self._catalog.exchange_rate(*used) is None:
            return used.pop()
        return self._catalog.currency

    def exchange_rate(self, currency: str) -> float | None:
        if currency in ("", self.currency):
            return 1.0
        is_own = self.currency == self._catalog.currency
        return self._catalog.exchange_rate(currency) if is_own else None

    def listings(self, part: PartType) -> tuple[Listing, ...]:
        """Return the listings of the part's number that have a price."""
        key = (part.mpn, part.manufacturer, part.package)
        if key not in self._listings:
            found = listings_of(self._catalog, *key) if part.mpn else ()
            self._listings[key] = tuple(
                one for one in found if one.breaks and number_key(one.mpn) == number_key(part.mpn)
            )
        return self._listings[key]

    def remember(self, part: PartType, listings: Iterable[Listing]) -> None:
        """Spare the look-up of a part that was made from its listings."""
        self._listings.setdefault((part.mpn, part.manufacturer, part.package), tuple(listings))

    def offers(self, part: PartType) -> tuple[Offer, ...]:
        """Return the offers for the part's own number or, if none can be used, its type's."""
        of_type = self._catalog.offers(part.id)
        listed = tuple(offer_of(listing, part.id) for listing in self.listings(part))
        if not self.tariff(listed).tiers:
            # An estimate must not stand in for a number that is known to be sold out or late.
            is_out = any(self.refusal(one) in (Refusal.SOLD_OUT, Refusal.LATE) for one in listed)
            return (*listed, *(offer for offer in of_type if not (is_out and offer.estimated)))
        is_that_part = part.mpn == self._catalog.require(part.id).mpn
        return (*listed, *(offer for offer in of_type if is_that_part and not offer.estimated))

    def tariff(self, offers: Iterable[Offer], *, any_estimate: bool = False) -> Tariff:
        tiers: list[Tier] = []
        for offer in offers:
            if self.refusal(offer, any_estimate=any_estimate):
                continue
            rate = self.exchange_rate(offer.currency)
            if rate is None:
                self.unconverted.add(offer.currency)
            else:
                counted = self._design.limits.in_stock and offer.stock is not None
                tiers += tiers_of(offer, rate, within_stock=counted)
        return Tariff(tuple(tiers))

    def price_of(self, listing: Listing, pieces: int) -> float:
        """Return about what an order costs, to rank thousands of listings by."""
        rate = self.exchange_rate(listing.currency)
        if rate is None or (self._is_limited and self.refusal(offer_of(listing, ""))):
            return inf
        least = max(pieces, listing.moq)
        return rate * (listing.fee + min(max(least, n) * price for n, price in listing.breaks))

    def allows(self, supplier: str) -> bool:
        return not self._suppliers or supplier.casefold() in self._suppliers

    def refusal(self, offer: Offer, *, any_estimate: bool = False) -> Refusal | None:
        """Say which limit rules an offer out. Stock or a lead time that is not known does not."""
        limits = self._design.limits
        if not ((any_estimate and offer.estimated) or self.allows(offer.supplier)):
            return Refusal.ELSEWHERE
        if limits.max_lead_days is not None and (offer.lead_days or 0) > limits.max_lead_days:
            return Refusal.LATE
        if limits.in_stock and offer.stock == 0:
            return Refusal.SOLD_OUT
        return None


def offer_of(listing: Listing, type_id: str) -> Offer:
    return Offer(
        type_id=type_id,
        breaks=listing.breaks,
        currency=listing.currency,
        supplier=listing.seller,
        sku=listing.sku,
        moq=listing.moq,
        multiple=listing.multiple,
        fee=listing.fee,
        stock=listing.stock,
        lead_days=listing.lead_days,
        date=listing.date,
    )
