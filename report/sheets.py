"""Results as rows and columns, for CSV and for spreadsheets. Figures stay numbers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from ..design.model import Fitting, Line
from ..optimizer.changes import Change
from ..optimizer.frontier import Frontier, Point
from ..prediction.assumptions import Assumption
from ..prediction.comparison import Comparison
from ..prediction.predict import Prediction
from ..purchasing.order import Order, OrderItem
from ..tables.quantities import format_quantity
from .figures import refs_text
from .parts import number_of, what_changes

Cell = str | float | int | None
Item = TypeVar("Item")
# About as much as a distributor prints on a bag's label.
_REFERENCE_CHARACTERS = 40


class Sheet(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def _sheet(items: Iterable[Item], columns: Mapping[str, Callable[[Item], Cell]]) -> Sheet:
    return Sheet(list(columns), [[cell(item) for cell in columns.values()] for item in items])


def parts_sheet(prediction: Prediction) -> Sheet:
    return _sheet(
        prediction.lines,
        {
            "refs": lambda r: r.line.label,
            "quantity": lambda r: r.line.quantity,
            "family": lambda r: r.fitting.part.family,
            "value": lambda r: r.line.value,
            "type": lambda r: str(r.fitting),
            "package": lambda r: r.fitting.part.package,
            "block": lambda r: r.line.block,
            "matched_by": lambda r: r.line.matched_by.value,
            "load_factor": lambda r: r.load_factor,
            "temp_c": lambda r: r.unit.use.temp_c,
            "law": lambda r: r.unit.stated_law,
            "failure_rate_fit": lambda r: r.failure_rate_fit,
            "share": prediction.share,
            "cost": lambda r: r.cost,
            "violations": lambda r: "; ".join(violation.message for violation in r.violations),
            "assumptions": lambda r: " ".join(r.assumptions),
            "mpn": lambda r: number_of(r.line, prediction.order.line_items[r.line])[0],
        },
    )


def changes_sheet(changes: Iterable[Change]) -> Sheet:
    return _sheet(
        changes,
        {
            "refs": lambda c: c.after.line.label,
            "change": what_changes,
            "mpn": lambda c: number_of(c.after.line, c.new_item)[0],
            "manufacturer": lambda c: number_of(c.after.line, c.new_item)[1],
            "sourcing": lambda c: c.new_item.lot.sourcing.value,
            "new_footprint": lambda c: (
                (c.after.fitting.part.package or "yes") if c.changes_footprint else ""
            ),
            "reason": lambda c: c.reason,
            "saved_fit": lambda c: c.fit_saved,
            "extra_cost": lambda c: c.extra_cost,
            "before": lambda c: "open" if c.after.line.is_open else str(c.before.fitting),
            "after": lambda c: str(c.after.fitting),
        },
    )


def assumptions_sheet(assumptions: Iterable[Assumption]) -> Sheet:
    return _sheet(
        assumptions,
        {
            "share": lambda each: each.share,
            "assumption": lambda each: each.text,
            "refs": lambda each: refs_text(each.refs, 2000),
        },
    )


def item_text(item: OrderItem) -> str:
    """Name what to order, beside its type: its value, its part number, or both."""
    lot, line = item.lot, item.lines[0]
    unit = line.family.value_unit
    if lot.value is None or not unit or (lot.identity and lot.identity == line.row.text.value):
        return item.name
    return f"{format_quantity(lot.value, unit)} {item.name}".strip()


def _refs(item: OrderItem) -> list[str]:
    return [ref for line in item.lines for ref in line.refs]


def _sku(item: OrderItem) -> str:
    return item.offer.sku if item.offer else ""


def _supplier(item: OrderItem) -> str:
    return (item.offer.supplier or "no supplier named") if item.offer else "no price"


def by_supplier(order: Order) -> dict[str, list[OrderItem]]:
    """Group the order by supplier, the dearest items first."""
    groups: dict[str, list[OrderItem]] = {}
    for item in sorted(order.items, key=lambda item: (_supplier(item), -(item.total or 0.0))):
        groups.setdefault(_supplier(item), []).append(item)
    return groups


def order_sheet(order: Order) -> Sheet:
    return _sheet(
        (item for items in by_supplier(order).values() for item in items),
        {
            "supplier": _supplier,
            "sku": _sku,
            "type": lambda item: item.lot.part.id,
            "part": item_text,
            "refs": lambda item: refs_text(_refs(item)),
            "needed": lambda item: item.needed,
            "bought": lambda item: item.bought,
            "spare": lambda item: item.bought - item.needed,
            "break_quantity": lambda item: item.tier.break_quantity if item.tier else None,
            "unit_price": lambda item: item.tier.unit_price if item.tier else None,
            "total": lambda item: item.total,
            "currency": lambda _: order.currency,
            "quoted_unit_price": lambda item: item.quoted_unit_price,
            "quoted_total": lambda item: item.quoted_total,
            "quoted_currency": order.quoted_currency,
            "estimated": lambda item: "yes" if item.is_estimated else "no",
            "risks": lambda item: "; ".join(item.risks),
            "sourcing": lambda item: item.lot.sourcing.value,
            "age_days": lambda item: item.age_days,
            # Distributors' BOM uploads look for these headings.
            "Manufacturer Part Number": lambda item: item.mpn,
            "Manufacturer": lambda item: item.mpn and number_of(item.lines[0], item)[1],
            "Quantity": lambda item: item.bought,
            "Customer Reference": lambda item: refs_text(_refs(item), _REFERENCE_CHARACTERS),
            "Distributor Part Number": lambda item: item.bom_sku,
            "Part Number": lambda item: item.mpn or item.bom_sku or _sku(item),
        },
    )


def step_text(point: Point) -> str:
    def name(line: Line, fitting: Fitting) -> str:
        if not line.is_open and fitting.key == line.built.key:
            return "as built"
        return fitting.part.mpn if fitting.part.mpn and len(fitting.parts) == 1 else str(fitting)

    changes = [
        f"{c.after.line.label} → {name(c.after.line, c.after.fitting)}" for c in point.changes
    ]
    return "; ".join([*point.board_changes, *changes])


def frontier_sheet(frontier: Frontier) -> Sheet:
    points = frontier.points
    return _sheet(
        range(len(points)),
        {
            "point": lambda i: i + 1,
            "cost": lambda i: points[i].prediction.cost,
            "reliability": lambda i: points[i].reliability,
            "failure_rate_fit": lambda i: points[i].prediction.failure_rate_fit,
            "extra_cost": lambda i: points[i].extra_cost,
            "cost_per_fit": lambda i: points[i].cost_per_fit,
            "priced_cost": lambda i: points[i].cost,
            "knee": lambda i: "yes" if i == frontier.knee else "",
            "changes": lambda i: step_text(points[i]),
            "one_off_cost": lambda i: points[i].one_off_cost,
            "whole_cost": lambda i: points[i].whole_cost,
            "special_order": lambda i: "yes" if points[i].needs_special_order else "",
        },
    )


def targets_sheet(frontier: Frontier) -> Sheet:
    return _sheet(
        frontier.targets,
        {
            "target": lambda row: row.target,
            "cost": lambda row: row.prediction and row.prediction.cost,
            "reliability": lambda row: row.prediction and row.prediction.reliability,
            "failure_rate_fit": lambda row: row.prediction and row.prediction.failure_rate_fit,
        },
    )


def comparison_sheet(comparison: Comparison) -> Sheet:
    return _sheet(
        comparison.differences,
        {
            "refs": lambda d: refs_text(d.refs),
            "type_a": lambda d: d.a.type if d.a else "",
            "type_b": lambda d: d.b.type if d.b else "",
            "failure_rate_a_fit": lambda d: d.fit(d.a),
            "failure_rate_b_fit": lambda d: d.fit(d.b),
            "extra_fit": lambda d: d.extra_fit,
            "cost_a": lambda d: d.cost(d.a),
            "cost_b": lambda d: d.cost(d.b),
            "extra_cost": lambda d: d.extra_cost if comparison.same_currency else None,
        },
    )
