"""The order list, by supplier."""

from ...design.order import Order, OrderItem
from ..figures import counted, money, percent
from ..sheets import by_supplier, item_text
from .layout import Section, Table

_COLUMNS = ("Part", ">Need", ">Buy", ">Spare", ">Break", ">Each", ">Total")


def order_sections(order: Order) -> list[Section]:
    sections: list[Section] = []
    for supplier, items in by_supplier(order).items():
        totals = [item.total for item in items if item.total is not None]
        total = f", {money(sum(totals), order.currency)}" if totals else ""
        table = Table(_COLUMNS, [_row(item) for item in items], sortable=True)
        sections.append(Section(f"Order: {supplier}{total}", [table]))
    return [*sections, Section("", _totals(order))]


def _row(item: OrderItem) -> list[str]:
    sku, tier = item.offer and item.offer.sku, item.tier
    names = dict.fromkeys(filter(None, [item_text(item), sku or item.lot.part.id]))
    return [
        "\n".join([*names, *(f"! {risk}" for risk in item.risks)]),
        f"{item.needed:,}",
        f"{item.bought:,}",
        f"{item.bought - item.needed:,}",
        f"{tier.break_quantity:,}" if tier else "",
        f"{'~' if item.is_estimated else ''}{money(tier.unit_price)}" if tier else "",
        money(item.total),
    ]


def _totals(order: Order) -> list[str]:
    other, total = (money(sum_, order.currency) for sum_ in (order.other_total, order.priced_total))
    texts = {
        f"Mounting of extra parts, measures and bought-in blocks: {other}": order.other_total,
        f"Total for {counted(order.boards, 'board')}: "
        f"{'at least ' if order.unpriced else ''}{total}": True,
        f"{percent(order.estimated_share)} of it rests on estimated prices (~).": (
            order.estimated_share
        ),
    }
    return [text for text, holds in texts.items() if holds]
