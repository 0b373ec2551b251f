"""Read a distributor's price list into quotes: an offer, and what the row says of the part."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ....plugins.reading import PartText
from ....tables.cell_errors import is_error, refuse_error
from ....tables.errors import InputError, Place
from ....tables.money import currency_code
from ....tables.notices import Notice
from ....tables.table import Row, Table
from ...storage.records import Record
from .. import cells
from ..breaks import Price, combine, read_price
from ..columns import TERMS
from ..merging import pack_problem
from ..sources import header_place, origin_of
from . import cells as price_cells
from .layout import layout_of
from .quotes import ListTerms, Quote, Status, Unplaced
from .units import in_pieces, per_piece

_WHOLE_REEL = re.compile(r"tape (&|and) reel|full reel", re.I)
_LEAD_TIMES = {
    role: price_cells.lead_days(days)
    for role, days in (("lead_days", 1), ("lead_weeks", 7), ("lead_time", None))
}


class PriceList:
    """One table of a price list. `warnings` say what had to be taken for granted."""

    def __init__(self, table: Table, terms: ListTerms, catalog_currency: str) -> None:
        self.table, self.terms, self.catalog_currency = table, terms, catalog_currency
        self.origin, self.layout = origin_of(table), layout_of(table)
        self.warnings: dict[str, None] = {}
        self.statuses: list[Status] = []
        self._passed_over: dict[str, list[InputError]] = defaultdict(list)
        self._read_header()

    def _read_header(self) -> None:
        header, prices = self.table.header, self.layout.prices
        at = min(prices, key=lambda index: not prices[index].sign)
        self.included, self.per, sign = prices[at].included, prices[at].per, prices[at].sign
        try:
            self.currency = currency_code(sign, self.terms.currency) if sign else ""
        except InputError as error:
            raise error.located(header_place(self.table).at(header[at])) from None
        unread = [
            heading or f"number {index + 1}"
            for index, heading in enumerate(header)
            if not self.layout.reads(index)
            and index not in self.layout.own_stock
            and (heading or any(row.cells[index] for row in self.table.rows))
        ]
        if unread:
            self._warn(f"columns not imported: {', '.join(unread)}", "columns-unread")
        for index in self.layout.own_stock:
            self._warn(
                f"this looks like an inventory, so '{header[index]}' is taken to count your own "
                "stock and is not imported; head it 'Break Qty' or 'MOQ' if it is the seller's"
            )
        if self.included:
            self._warn(
                f"the prices include {self.included}, which cannot be taken off exactly; they are "
                f"stored as they stand, as estimates, under the supplier's name with "
                f"'incl. {self.included}'"
            )

    def quotes(self) -> Iterator[Quote | Unplaced]:
        for row in self.table.rows:
            part = self._cell(row, "mpn") or self._cell(row, "sku")
            try:
                for role in ("mpn", "sku", "supplier", "packaging"):
                    self._read(row, role, cells.text)
                self._read_status(row, part)
                yield self._quote(row)
            except InputError as error:
                place = error.place or self.table.place(row)
                yield Unplaced(place, part, error.problem, error.remedy)
        for first, *more in self._passed_over.values():
            others = f", as are {len(more):,} more in this column" if more else ""
            text = f"{first.place}: {first.problem}, so it is left out{others}. {first.remedy}"
            self.warnings[Notice(text.strip(), "cell-left-out")] = None

    def _read_status(self, row: Row, part: str) -> None:
        lifecycle = self._read_if_clear(row, "lifecycle", price_cells.lifecycle)
        # Farnell writes "No Longer Manufactured" where the stock would stand.
        if not lifecycle and (words := self._cell(row, "stock"))[:1].isalpha():
            lifecycle = price_cells.lifecycle_in(words)
        if lifecycle and part:
            by_sku = not self._cell(row, "mpn")
            self.statuses.append(Status(self.table.place(row), part, by_sku, lifecycle))

    def _quote(self, row: Row) -> Quote:
        if not self._cell(row, "mpn") and not self._cell(row, "sku"):
            raise InputError("it has no part number")
        offer = self._terms(row)
        quantity = self._read(row, "quantity", price_cells.break_start)
        price = self._price(row, offer.get("currency", self.currency), quantity)
        offer, price = self._in_pieces(row, offer, price)
        if problem := pack_problem(offer):
            raise InputError(problem[1], remedy=problem[2])
        offer["currency"] = price.currency or offer.get("currency") or self._assumed_currency()
        named = self._cell(row, "supplier") or self.terms.supplier or self.layout.seller
        offer["supplier"] = named or self._assumed_supplier()
        if self.included:
            offer["supplier"] += f" incl. {self.included}"
            offer["estimated"] = True
        categories = (row.cells[index] for index in self.layout.categories)
        text = PartText(
            value=self._words(row, "value"),
            description=self._words(row, "description"),
            package=self._words(row, "package"),
            manufacturer=self._words(row, "manufacturer"),
            mpn=self._cell(row, "mpn"),
            sku=offer["sku"],
            remarks=tuple(cells.text(cell) for cell in categories if not is_error(cell)),
            decimal_mark=self.table.decimal_mark,
        )
        # Only relopt's own spelling names a type: a distributor's "Type" is a category.
        header = self.table.header
        return Quote(
            place=self.table.place(row),
            type_id=row.cells[header.index("type")] if "type" in header else "",
            text=text,
            manufacturer=text.manufacturer,
            pins=self._read(row, "pins", cells.count(0)),
            offer=offer,
            price=price,
            stepped=quantity is not None,
            supplier_is_guessed=not named,
        )

    def _terms(self, row: Row) -> Record:
        names = ("pack_size", "moq", "multiple")
        offer = {name: self._read(row, name, price_cells.least_pieces) for name in names}
        offer["currency"] = self._read(row, "currency", cells.currency)
        if both := self._read(row, "moq_and_multiple", price_cells.moq_and_multiple):
            offer["moq"], offer["multiple"] = both
        offer["stock"] = self._read_if_clear(row, "stock", price_cells.stock)
        leads = [self._read_if_clear(row, role, read) for role, read in _LEAD_TIMES.items()]
        offer["lead_days"] = max((days for days in leads if days is not None), default=None)
        offer["sku"], packaging = self._packaged(row, offer["moq"])
        if _WHOLE_REEL.search(packaging):
            offer["multiple"] = offer["multiple"] or offer["moq"]  # Only whole reels are sold.
        per = (
            None if self._per_is_lot(row) else self._read(row, "price_per", TERMS["price_per"].read)
        )
        offer["price_per"] = per or self.per or None
        offer["date"] = self._date(row) or None
        offer["source"] = ": ".join(filter(None, (self.origin, self._words(row, "source"))))
        return {name: value for name, value in offer.items() if value is not None}

    def _packaged(self, row: Row, moq: int | None) -> tuple[str, str]:
        """Digi-Key lists a number for each packaging, and the price of the smallest order."""
        sku, packaging = self._cell(row, "sku"), self._cell(row, "packaging")
        skus, ways = sku.split(","), packaging.split(",")
        if len(skus) == len(ways) > 1:
            for one, way in zip(skus, ways, strict=True):
                if "cut tape" in way.casefold() and moq in (None, 1):
                    return one.strip(), way
        return sku, packaging

    def _per_is_lot(self, row: Row) -> bool:
        return self._cell(row, "price_per")[:1].isdigit()

    def _lot(self, row: Row, headed: int | None) -> int:
        """Return the pieces that a price is quoted for, by its heading or by the row."""
        if self._read(row, "lot_or_break", price_cells.break_start) not in (None, 1):
            raise InputError(
                "this may be the pieces that the price buys, or the quantity from which it holds",
                self._place(row, "lot_or_break"),
                "Head the column 'Price Unit' for the first, or 'Break Qty' for the second.",
            )
        role = "price_per" if self._per_is_lot(row) else "lot"
        lot = self._read(row, role, price_cells.lot)
        if lot and headed and lot != headed:
            problem = f"the price is for {lot:,} pieces here, but for {headed:,} in its heading"
            raise InputError(problem, self._place(row, role), "Correct one of the two.")
        if not lot and not headed:
            self._warn_of_blank("lot")
        return lot or headed or 1

    def _in_pieces(self, row: Row, offer: Record, price: Price) -> tuple[Record, Price]:
        unit = self._read(row, "sale_unit", price_cells.sale_unit)
        if unit is None:
            self._warn_of_blank("sale_unit")
        packed = unit.size != 1 if unit else offer.get("price_per") == "pack"
        if any(self._lot(row, one.lot) > 1 for one in self.layout.prices.values()):
            if packed:
                problem = "the price is said to be both for a pack and for a number of pieces"
                raise InputError(problem, remedy="Keep one of the two columns.")
            offer = offer | {"price_per": "piece"}
        try:
            return in_pieces(offer, price, unit) if unit else (offer, price)
        except InputError as error:
            raise error.located(self._place(row, "sale_unit")) from error

    def _date(self, row: Row) -> str:
        try:
            return self._read(row, "date", cells.day) or self.terms.date
        except InputError as error:
            if not self.terms.date:
                raise InputError(f"{error.problem} (give --date)", error.place) from None
            self._warn(f"dates that cannot be read for certain are taken as {self.terms.date}")
            return self.terms.date

    def _price(self, row: Row, currency: str, quantity: int | None) -> Price:
        steps: list[Price] = []
        for index, heading in self.layout.prices.items():
            cell, mark = row.cells[index], self.table.decimal_mark
            if price_cells.is_blank(cell):
                continue
            stated, start = currency or self.terms.currency, heading.start or quantity or 1
            try:
                quoted = read_price(cell, mark, stated, quantity=start)
            except InputError as error:
                raise error.located(self.table.place(row, index)) from error
            steps.append(per_piece(quoted, self._lot(row, heading.lot)))
        price = combine(steps)
        # Distributors write 0 for "ask us".
        if not price.steps or any(amount == 0 for _, amount in price.steps):
            raise InputError("it has no price")
        return price

    def _assumed_currency(self) -> str:
        if stated := self.currency or self.terms.currency:
            return stated
        self._warn(
            f"no currency is named, so {self.catalog_currency} is taken; see --currency",
            "no-currency",
        )
        return self.catalog_currency

    def _assumed_supplier(self) -> str:
        name = Path(self.origin).stem
        self._warn(
            f"no supplier is named, so the file's name, '{name}', is taken; give --supplier, "
            "so that the supplier's next list replaces this one",
            "no-supplier",
        )
        return name

    def _cell(self, row: Row, role: str) -> str:
        index = self.layout.columns.get(role)
        cell = "" if index is None else row.cells[index]
        return "" if price_cells.is_blank(cell) else cells.text(cell)

    def _words(self, row: Row, role: str) -> str:
        return self._read_if_clear(row, role, cells.text) or ""

    def _place(self, row: Row, role: str) -> Place:
        return self.table.place(row, self.layout.columns[role])

    def _read(self, row: Row, role: str, read: cells.Reader) -> Any:
        cell = self._cell(row, role)
        try:
            refuse_error(cell)
            return read(cell, self.table.decimal_mark) if cell else None
        except InputError as error:
            raise error.located(self._place(row, role)) from error

    def _read_if_clear(self, row: Row, role: str, read: cells.Reader) -> Any:
        """Read a cell that the price does not depend on: if unclear, it costs only a warning."""
        try:
            return self._read(row, role, read)
        except InputError as error:
            self._passed_over[role].append(error)
            return None

    def _warn_of_blank(self, role: str) -> None:
        if (index := self.layout.columns.get(role)) is not None:
            self._warn(f"a blank '{self.table.header[index]}' is taken as one piece")

    def _warn(self, text: str, kind: str = "") -> None:
        self.warnings[Notice(f"{header_place(self.table)}: {text}", kind)] = None
