"""Compare like prices: a dear seller, or a high estimate, must not make a swap look a saving."""

from collections.abc import Iterable

from ..catalog.offers import Offer
from ..design.model import Line
from .lots import Lot
from .market import Market
from .naming import Namer
from .tariff import Tariff

OWN_PRICE = "own price"


def allowance(line: Line, built: Lot, new: Lot, market: Market, namer: Namer) -> float:
    """Return how much dearer a piece as built is than it would be where `new` is priced.

    If that is not known, it is as much as keeps the swap from saving anything.
    """
    pieces = namer.pieces(line)
    paid, asked = _quote(built.tariff, pieces), _quote(new.tariff, pieces)
    if not (paid and asked) or _footing(paid[0]) == _footing(asked[0]):
        return 0.0

    def there(offers: Iterable[Offer]) -> tuple[Offer, float] | None:
        alike = (offer for offer in offers if _footing(offer) == _footing(asked[0]))
        return _quote(market.tariff(alike), pieces)

    stand_ins = [built.part, *(namer.alike(line) if market.listings(new.part) else ())]
    quotes = (there(market.offers(part)) for part in stand_ins)
    if like := next(filter(None, quotes), None):
        return max(0.0, paid[1] - like[1])
    # An imported part has no estimate of its own, but the series that it belongs to has.
    if likes := [like[1] for part in namer.series_of(line) if (like := there(market.offers(part)))]:
        return max(0.0, paid[1] - min(likes))
    # Real quotes for the user's own types are what the user would pay, whoever gave them.
    is_doubtful = paid[0].estimated or asked[0].estimated or new.part.mpn
    return max(0.0, paid[1] - asked[1]) if is_doubtful else 0.0


def _quote(tariff: Tariff, pieces: int) -> tuple[Offer, float] | None:
    best = tariff.cheapest(pieces)
    return (best[0].offer, best[0].price(best[1]) / pieces) if best and best[0].offer else None


def _footing(offer: Offer) -> tuple[str, bool]:
    # An estimate that is anchored to the designer's own price stands on that price's footing.
    return offer.supplier.casefold(), offer.estimated and offer.supplier != OWN_PRICE
