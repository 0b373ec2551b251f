"""Compare like prices: a dear seller, or a high estimate, must not make a swap look a saving."""

from collections.abc import Iterable

from ..catalog.offers import Offer
from ..design.model import Line
from .lots import Lot
from .market import Market
from .naming import Namer
from .tariff import Tariff

OWN_PRICE = "own price"


def allowance(line: Line, built: Lot, new: Lot, pieces: int, market: Market, namer: Namer) -> float:
    """Return how much dearer a piece as built is than it would be where `new` is priced.

    `pieces` are those of `built` that the order needs. If it has no price of its own there, the
    allowance is at least as much as keeps the swap from saving anything.
    """
    paid, asked = _quote(built.tariff, pieces), _quote(new.tariff, pieces)
    if not (paid and asked) or _footing(paid[0]) == _footing(asked[0]):
        return 0.0

    def there(offers: Iterable[Offer]) -> tuple[Offer, float] | None:
        alike = (offer for offer in offers if _footing(offer) == _footing(asked[0]))
        return _quote(market.tariff(alike), pieces)

    if same := there(market.offers(built.part)):
        return max(0.0, paid[1] - same[1])
    # Other lines of the value may take the new part too, and so reach a better break.
    least = min(asked[1], (_quote(new.tariff, namer.pieces(line)) or asked)[1])
    stand_ins = namer.alike(line) if market.listings(new.part) else ()
    quotes = (there(market.offers(part)) for part in stand_ins)
    if like := next(filter(None, quotes), None):
        return max(0.0, paid[1] - min(like[1], least))
    # An imported part has no estimate of its own, but the series that it belongs to has.
    if likes := [like[1] for part in namer.series_of(line) if (like := there(market.offers(part)))]:
        return max(0.0, paid[1] - min(*likes, least))
    # Real quotes for the user's own types are what the user would pay, whoever gave them.
    is_doubtful = paid[0].estimated or asked[0].estimated or new.part.mpn
    return max(0.0, paid[1] - least) if is_doubtful else 0.0


def _quote(tariff: Tariff, pieces: int) -> tuple[Offer, float] | None:
    best = tariff.cheapest(pieces)
    return (best[0].offer, best[0].price(best[1]) / pieces) if best and best[0].offer else None


def _footing(offer: Offer) -> tuple[str, bool]:
    # An estimate that is anchored to the designer's own price stands on that price's footing.
    return offer.supplier.casefold(), offer.estimated and offer.supplier != OWN_PRICE
