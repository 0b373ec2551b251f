"""The order list on the screen."""

from ...design.order import Order
from ...report.figures import counted, money, percent
from ...report.sheets import by_supplier, item_text
from ..console import heading, say, show_table


def show_order(order: Order) -> None:
    for supplier, items in by_supplier(order).items():
        totals = [item.total for item in items if item.total is not None]
        heading(
            f"Order: {supplier}" + (f", {money(sum(totals), order.currency)}" if totals else "")
        )
        show_table(
            ["Part", ">Need", ">Buy", ">Spare", ">Break", ">Each", ">Total"],
            [
                [
                    "\n! ".join(
                        [
                            (
                                f"{(item.offer and item.offer.sku) or item.lot.part.id} "
                                f"{item_text(item)}"
                            ).strip(),
                            *item.risks,
                        ]
                    ),
                    f"{item.needed:,}",
                    f"{item.bought:,}",
                    f"{item.bought - item.needed:,}",
                    f"{item.tier.break_quantity:,}" if item.tier else "",
                    f"{'~' if item.is_estimated else ''}{money(item.tier.unit_price)}"
                    if item.tier
                    else "",
                    money(item.total),
                ]
                for item in items
            ],
        )
    say()
    if order.other_total:
        say(
            "Mounting of extra parts, measures and bought-in blocks: "
            f"{money(order.other_total, order.currency)}"
        )
    floor = "at least " if order.unpriced else ""
    say(
        f"Total for {counted(order.boards, 'board')}: "
        f"{floor}{money(order.priced_total, order.currency)}",
        style="bold",
    )
    if order.estimated_share:
        say(f"{percent(order.estimated_share)} of it rests on estimated prices (~).")
