"""What a buyer should know of an order."""

from collections.abc import Callable

from ..design.model import Design
from ..tables.notices import some_of
from .market import Refusal
from .order import OLD_OFFER_DAYS, Order, OrderItem

_ONE_OFF = {
    "part_cost": "for each distinct part",
    "change_cost": "for each changed line",
    "respin_cost": "for a new layout",
}


def order_warnings(design: Design, order: Order) -> list[str]:
    dates = sorted({item.offer.date[:10] for item in order.items if item.offer and item.is_old})
    dated = " to ".join(dict.fromkeys([*dates[:1], *dates[-1:]]))
    checks: dict[str, Callable[[OrderItem], bool]] = {
        "the number of {} is for another value or size than its row; check it before you order": (
            lambda item: bool(item.misnumbered_as)
        ),
        "the order for {} is more than is in stock; see --in-stock": lambda i: i.exceeds_stock,
        f"the offers for {{}} are over {OLD_OFFER_DAYS} days old (dated {dated}); "
        "check prices and stock before you order": lambda item: item.is_old,
        "no allowed supplier sells {} as built": lambda i: i.lot.refusal is Refusal.ELSEWHERE,
    }
    warnings: list[str] = []
    for text, holds in checks.items():
        if labels := [line.label for item in filter(holds, order.items) for line in item.lines]:
            warnings.append(text.format(some_of(labels, 5)))
    return warnings


def order_notes(design: Design, order: Order) -> list[str]:
    limits, rates = design.limits, order.one_off.rates
    offers = [item.offer for item in order.items if item.offer]
    assumed = [f"{getattr(rates, key):g} {order.currency} {_ONE_OFF[key]}" for key in rates.assumed]
    flags = ", ".join(f"--{key.replace('_', '-')}" for key in rates.assumed)
    notes = {
        f"{100 * order.estimated_share:.0f} % of the cost rests on estimated prices.": (
            order.estimated_share
        ),
        f"One-off costs are assumed: {', '.join(assumed)}. Give your own with {flags}.": assumed,
        f"The catalogue's one-off costs are left out: there is no rate for "
        f"{', '.join(rates.unconverted)}.": rates.unconverted,
        f"The cost includes {order.allowance_total / order.boards:.2g} {order.currency} a board "
        "that puts replacements on the same footing as the dearer prices of the parts as built.": (
            order.allowance_total
        ),
        "Stock is not known for some offers; they were allowed.": (
            limits.in_stock and any(offer.stock is None for offer in offers)
        ),
        "The lead time is not known for some offers; they were allowed.": (
            limits.max_lead_days is not None and any(offer.lead_days is None for offer in offers)
        ),
        "Some parts as built have only an estimated price, from no allowed supplier.": (
            limits.suppliers and any(offer.estimated for offer in offers)
        ),
    }
    return [text for text, holds in notes.items() if holds]
