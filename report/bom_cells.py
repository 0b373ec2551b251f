"""The designer's own cells of a row, rewritten for the part that replaces its part."""

import re
from collections.abc import Iterable

from ..design.bom.columns.headings import lot_in
from ..design.bom.values import Bom
from ..design.matching.series import rating_text
from ..design.model import Design, Line
from ..plugins.numbers.makers import is_established, maker_name
from ..plugins.numbers.reading import read_number
from ..plugins.parts import CURRENT, POWER, VOLTAGE, PartType
from ..plugins.reading import PartSpec, PartText
from ..plugins.supply import number_key
from ..prediction.predict import LineResult
from ..purchasing.order import OrderItem
from ..tables.names import column_key
from .figures import value_text
from .parts import description_of, technology_text
from .sheets import Cell

# CAD libraries name a chip in both sizes: R_0603_1608Metric.
_METRIC = {
    "0201": "0603", "0402": "1005", "0603": "1608", "0805": "2012", "1206": "3216",
    "1210": "3225", "1812": "4532", "2010": "5025", "2220": "5750", "2512": "6332",
}  # fmt: skip
_SAME_SELLER = {"jlcpcb": ("jlc", "lcsc")}
_RATINGS = {"voltage": VOLTAGE, "power": POWER, "current": CURRENT}
_WORDED = ("value", "name", "title", "description")
# Anything shorter, such as 10k, may stand in a cell by chance.
_SHORTEST_NUMBER = 5


def rewritten(
    result: LineResult,
    item: OrderItem,
    bom: Bom,
    design: Design,
    currency: str,
    fitting_cost: float,
) -> dict[int, Cell]:
    """Return the new cells by position. What is not known of the new part is cleared.

    The price leaves out `fitting_cost`, which is added again when the BOM is read.
    """
    line, part, cells = result.line, result.fitting.part, result.line.row.cells
    each = ((result.cost or 0.0) - fitting_cost) / (line.quantity * result.copies)
    new: dict[int, Cell] = {}
    for kind, positions in bom.part_columns.items():
        for at in positions:
            old = cells[at] if at < len(cells) else ""
            match kind:
                case "mpn":
                    new[at] = part.mpn if at == positions[0] else ""
                case "maker":
                    new[at] = part.manufacturer if at == positions[0] else ""
                case "sku" | "seller":
                    is_free = at == positions[0] and "seller" in bom.part_columns
                    new[at] = _offer_cell(kind, item, bom.header[at], is_free=is_free)
                case "link" | "alternate":
                    new[at] = ""
                case "price" | "total":
                    amount = each * (line.quantity if kind == "total" else lot_in(bom.header[at]))
                    new[at] = _money(amount, line.row.currency, currency, design)
                case "basis":
                    new[at] = 1 if old else ""
                case "package":
                    new[at] = _footprint(old, line.built.part.package, part.package)
                case _ if kind in _WORDED:
                    new[at] = old and _wording(old, result, design, in_full=kind == "description")
                case _ if line.family.interchangeable and (figure := _figure(kind, part)):
                    new[at] = figure
    symbols, numbers = bom.part_columns.get("symbol", ()), _old_numbers(line, part)
    for at in _own_columns(line, bom):
        is_remark = " ".join(cells[at].split()) in line.row.text.remarks
        if is_remark and at not in (*new, *symbols) and not _mentions(cells[at], numbers):
            new[at] = _wording(cells[at], result, design, in_full=True)
    return new | _swept(line, part, bom, new)


def _own_columns(line: Line, bom: Bom) -> list[int]:
    """Return the row's columns but for its designators, its count, and those that relopt wrote."""
    fixed = {at for name, at in bom.roles.items() if name in ("ref", "qty", *line.row.plain)}
    headings = enumerate(bom.header[: len(line.row.cells)])
    return [at for at, heading in headings if at not in fixed and not heading.startswith("was ")]


def _swept(line: Line, part: PartType, bom: Bom, done: dict[int, Cell]) -> dict[int, Cell]:
    """Rewrite the cells, under any heading, that still hold the old part's number or maker."""
    numbers, makers = _old_numbers(line, part), _old_makers(line, part)
    # A footprint may be named after a maker, and fit any.
    footprints = bom.part_columns.get("package", ())
    described = {at for kind in _WORDED for at in bom.part_columns.get(kind, ())}
    new: dict[int, Cell] = {}
    for at in _own_columns(line, bom):
        cell = line.row.cells[at]
        if done.get(at, cell) != cell:
            continue
        if at in footprints:
            new |= {at: part.package} if _mentions(cell, numbers) else {}
        elif maker_name(cell) in makers or is_established(cell):
            new[at] = part.manufacturer
        elif cell != line.row.text.sku and number_key(cell) in map(number_key, numbers):
            new[at] = part.mpn
        elif _mentions(cell, [*numbers, *makers]):
            new[at] = description_of(line, part) if at in described else ""
    return new


def _old_numbers(line: Line, part: PartType) -> list[str]:
    return [
        number
        for number in (line.built.part.mpn, line.row.text.mpn, line.row.text.sku)
        if len(number) >= _SHORTEST_NUMBER and number_key(number) != number_key(part.mpn)
    ]


def _old_makers(line: Line, part: PartType) -> set[str]:
    """Return the spellings of the old part's maker, unless the new part has the same one."""
    old, text = line.built.part, line.row.text
    number = read_number(old.mpn or text.mpn)
    names = filter(None, [text.manufacturer, old.manufacturer, number and number.manufacturer])
    others = [name for name in names if maker_name(name) != maker_name(part.manufacturer)]
    return {*others, *map(maker_name, others)}


def _mentions(cell: str, names: Iterable[str]) -> bool:
    patterns = (rf"(?<![^\W_]){re.escape(name)}(?![^\W_])" for name in names)
    return any(re.search(pattern, cell, re.IGNORECASE) for pattern in patterns)


def _figure(kind: str, part: PartType) -> str:
    if _RATINGS.get(kind) in part.ratings:
        return rating_text(part, _RATINGS[kind])
    if kind == "tolerance" and part.tolerance_pct:
        return f"{part.tolerance_pct:g}%"
    return technology_text(part) if kind == "dielectric" else ""


def _offer_cell(kind: str, item: OrderItem, heading: str, *, is_free: bool) -> str:
    """A column that is headed with one seller's name takes no other seller's code."""
    offer = item.offer
    if not offer or offer.estimated or not offer.sku:
        return ""
    seller = column_key(offer.supplier).replace("_", "")
    is_theirs = any(
        name in column_key(heading).replace("_", "") for name in _SAME_SELLER.get(seller, [seller])
    )
    return (offer.sku if kind == "sku" else offer.supplier) if is_free or is_theirs else ""


def _money(amount: float, row_currency: str, currency: str, design: Design) -> Cell:
    if not row_currency:
        return float(f"{amount:.13g}")
    rate = 1.0 if row_currency == currency else design.catalog.exchange_rate(row_currency)
    return f"{amount / rate:.13g} {row_currency}" if rate else f"{amount:.13g} {currency}"


def _footprint(cell: str, old: str, new: str) -> str:
    if old == new:
        return cell
    if old in _METRIC and new in _METRIC and old in cell:
        sizes = {old: new, _METRIC[old]: _METRIC[new]}
        renamed = re.sub("|".join(sizes), lambda size: sizes[size[0]], cell)
        # The rest of a KiCad name gives the old pads' dimensions.
        return re.sub(r"(?<=Metric)_Pad.*", "", renamed)
    return new


def _figures(part: PartSpec | PartType) -> set[tuple[str, object]]:
    named = {"technology": part.technology, "package": part.package, "tol": part.tolerance_pct}
    return {(name, figure) for name, figure in {**part.ratings, **named}.items() if figure}


def _wording(cell: str, result: LineResult, design: Design, *, in_full: bool) -> str:
    """Leave a cell that is as true of the new part as of the old, such as a bare value."""
    line, part = result.line, result.fitting.part
    old_number = line.built.part.mpn
    pieces = re.split(re.escape(old_number), cell, flags=re.IGNORECASE) if old_number else [cell]
    cell = part.mpn.join(pieces)
    if not line.family.interchangeable:
        return cell
    said = design.registry.recognise(PartText(value=" ".join(pieces)), line.family.name)
    untrue = _figures(said) - _figures(part)
    if said.value is None and cell != line.row.text.value:
        # A remark such as "8 V rail" speaks of the part only if it gives the part's own figure.
        untrue &= _figures(line.built.part)
    if not untrue:
        return cell
    if in_full or said.package or said.technology or said.tolerance_pct:
        return description_of(line, part)
    ratings = (rating_text(part, name) for name in said.ratings if name in part.ratings)
    return " ".join(text.replace(" ", "") for text in (value_text(line), *ratings))
