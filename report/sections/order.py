"""The order list, by supplier."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import mode

from ...purchasing.order import Order, OrderItem
from ..figures import counted, money, percent
from ..sheets import by_supplier, item_text
from .layout import Section, Table

_COLUMNS = ("Part", ">Need", ">Buy", ">Spare", ">Break", ">Each", ">Total")


def order_sections(order: Order, design: str = "") -> list[Section]:
    """`design` names the design that is ordered, in a report that shows several."""
    sections: list[Section] = []
    for supplier, items in by_supplier(order).items():
        usual = mode(item.age_days for item in items)
        rows = [_row(item, order.currency, usual) for item in items]
        age = "" if usual is None else f"Quoted {counted(usual, 'day')} ago"
        if age and any(item.age_days != usual for item in items):
            age += ", unless a row says otherwise"
        title = f"Order{f', {design}' if design else ''}: {supplier}"
        shown = [*[f"{age}."] * bool(age), Table(_COLUMNS, rows, sortable=True)]
        sections.append(Section(title + _subtotal(items, order.currency), shown))
    return [*sections, Section("", _totals(order))]


def _foreign(item: OrderItem, currency: str) -> str:
    """Return the currency of the item's quote, if it is not that of the result."""
    return item.offer.currency if item.offer and item.offer.currency != currency else ""


def _subtotal(items: Sequence[OrderItem], currency: str) -> str:
    quoted: defaultdict[str, float] = defaultdict(float)
    for item in items:
        if item.quoted_total is not None:
            quoted[_foreign(item, currency) or currency] += item.quoted_total
    if not quoted:
        return ""
    total = f", {money(sum(item.total or 0.0 for item in items), currency)}"
    if list(quoted) == [currency]:
        return total
    return f"{total}, quoted as {' + '.join(money(sum_, own) for own, sum_ in quoted.items())}"


def _row(item: OrderItem, currency: str, usual_age_days: int | None) -> list[str]:
    sku, tier = item.offer and item.offer.sku, item.tier
    names = dict.fromkeys(filter(None, [item_text(item), sku or item.bom_sku or item.lot.part.id]))
    if (age := item.age_days) != usual_age_days:
        names["undated" if age is None else f"quoted {counted(age, 'day')} ago"] = None
    each = f"{'~' if item.is_estimated else ''}{money(tier.unit_price)}" if tier else ""
    total = money(item.total)
    if own := _foreign(item, currency):
        each += f"\n{_as_quoted(item.quoted_unit_price or 0.0)} {own}"
        total += f"\n{money(item.quoted_total, own)}"
    return [
        "\n".join([*names, *(f"! {risk}" for risk in item.supply_risks)]),
        f"{item.needed:,}",
        f"{item.bought:,}",
        f"{item.bought - item.needed:,}",
        f"{tier.break_quantity:,}" if tier else "",
        each,
        total,
    ]


def _as_quoted(price: float) -> str:
    """Keep the decimals of a quote, which a purchase order must repeat."""
    whole, decimals = f"{price:,.6f}".split(".")
    return f"{whole}.{decimals.rstrip('0'):0<2}"


def _totals(order: Order) -> list[str]:
    other, total = (money(sum_, order.currency) for sum_ in (order.other_total, order.priced_total))
    once = money(order.one_off.total, order.currency)
    blank = sum(not item.has_number for item in order.items)
    texts = {
        f"No number to order by: {blank} of {counted(len(order.items), 'row')}.": blank,
        f"Extra mounting, measures, bought-in blocks and allowances: {other}": order.other_total,
        f"Total for {counted(order.boards, 'board')}: "
        f"{'at least ' if order.unpriced else ''}{total}": True,
        f"One-off costs beside it: {once}": order.one_off.total,
        f"{percent(order.estimated_share)} of it rests on estimated prices (~).": (
            order.estimated_share
        ),
    }
    return [text for text, holds in texts.items() if holds]
