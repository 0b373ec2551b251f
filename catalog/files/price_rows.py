"""Read a distributor's price list into quotes: an offer, and what the row says of the part."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...plugins.reading import PartText
from ...tables.errors import InputError, Place
from ...tables.money import currency_code, currency_in
from ...tables.table import Row, Table
from ..records import Record
from . import cells
from .columns import TERMS, key_of
from .merging import pack_problem
from .price_columns import SELLERS, price_list_role
from .prices import Price, combine, read_price
from .sources import header_place, origin_of

_NOT_GIVEN = ("", "-", "n/a", "na", "nan")


@dataclass(frozen=True)
class ListTerms:
    """What the user says of a price list, for the rows that do not say it themselves."""

    supplier: str = ""
    currency: str = ""
    date: str = ""


@dataclass(frozen=True)
class Unplaced:
    """A row of a price list that became no offer."""

    place: Place
    part: str
    reason: str


@dataclass(frozen=True)
class Quote:
    """One row. `offer` lacks the type and the price; `stepped` rows each hold one break."""

    place: Place
    type_id: str
    text: PartText
    manufacturer: str
    pins: int | None
    offer: Record
    price: Price
    stepped: bool

    @property
    def name(self) -> str:
        return self.text.mpn or self.text.sku


class PriceList:
    """One table of a price list. `warnings` say what had to be taken for granted."""

    def __init__(self, table: Table, terms: ListTerms, catalog_currency: str) -> None:
        self.table, self.terms, self.catalog_currency = table, terms, catalog_currency
        self.origin = origin_of(table)
        self.roles: dict[str, list[int]] = defaultdict(list)
        for index, heading in enumerate(table.header):
            self.roles[price_list_role(heading)].append(index)
        self.warnings: dict[str, None] = {}
        self._read_header()

    def _read_header(self) -> None:
        header, prices = self.table.header, self.roles["price"]
        self.steps = {i: int(header[i].rstrip("+ ")) for i in prices if header[i][0].isdigit()}
        if not self.steps:
            ladders = [index for index in prices if "breaks" in key_of(header[index])]
            self.steps = {(ladders or prices)[0]: 1}
        heading = header[min(self.steps)]
        key, _, self.included = key_of(heading).partition("_incl")
        self.included = self.included.partition("_")[2].replace("_", " ")
        self.per = "pack" if "pack_" in key else "piece" if re.search("unit_|_each", key) else ""
        sign = currency_in(heading) or "".join(re.findall("(?<=_)[a-z]{3}$", key)).upper()
        self.currency = currency_code(sign, self.terms.currency) if sign else ""
        sku_key = "".join(key_of(header[index]) for index in self.roles["sku"][:1])
        seller = next((name for start, name in SELLERS.items() if sku_key.startswith(start)), "")
        self.supplier = self.terms.supplier or seller or Path(self.origin).stem
        if seller and len(self.roles["sku"]) == 1:
            self.roles[""] += self.roles.pop("supplier", [])  # Digi-Key's names the maker.
        # Beside "Package / Case", Digi-Key's "Package" is the tape or tube.
        packages = {key_of(header[index]): index for index in self.roles["package"]}
        if {"package", "package_case"} <= packages.keys():
            self.roles["package"].remove(packages["package"])
        if unused := [*self.roles[""], *(index for index in prices if index not in self.steps)]:
            self._warn(f"columns not imported: {', '.join(header[index] for index in unused)}")
        if self.included:
            self._warn(
                f"the prices include {self.included}, which cannot be taken off exactly; they are "
                f"stored as they stand, as estimates, under the supplier's name with "
                f"'incl. {self.included}'"
            )

    def quotes(self) -> Iterator[Quote | Unplaced]:
        for row in self.table.rows:
            try:
                yield self._quote(row)
            except InputError as error:
                part = self._cell(row, "mpn") or self._cell(row, "sku")
                yield Unplaced(error.place or self.table.place(row), part, error.problem)

    def _quote(self, row: Row) -> Quote:
        text = PartText(
            value=self._cell(row, "value"),
            description=self._cell(row, "description"),
            package=self._cell(row, "package"),
            mpn=self._cell(row, "mpn"),
            sku=self._cell(row, "sku"),
            remarks=tuple(cells.text(row.cells[index]) for index in self.roles["category"]),
            decimal_mark=self.table.decimal_mark,
        )
        if not text.mpn and not text.sku:
            raise InputError("it has no part number")
        offer = self._terms(row)
        quantity = self._read(row, "quantity", cells.count(1))
        price = self._price(row, offer.get("currency", self.currency), quantity)
        offer["currency"] = price.currency or offer.get("currency") or self._assumed_currency()
        pins = self._read(row, "pins", cells.count(0))
        maker, stepped = self._cell(row, "manufacturer"), quantity is not None
        # Only relopt's own spelling names a type: a distributor's "Type" is a category.
        header = self.table.header
        type_id = row.cells[header.index("type")] if "type" in header else ""
        return Quote(self.table.place(row), type_id, text, maker, pins, offer, price, stepped)

    def _terms(self, row: Row) -> Record:
        names = ("currency", "price_per", "pack_size", "moq", "multiple", "stock", "lead_days")
        offer = {name: self._read(row, name, TERMS[name].read) for name in names}
        if both := re.fullmatch(r"(\d+) ?[\\/] ?(\d+)", self._cell(row, "moq_and_multiple")):
            offer["moq"], offer["multiple"] = (cells.count(1)(n, "") for n in both.groups())
        if (weeks := self._read(row, "lead_weeks", cells.Figure())) is not None:
            offer["lead_days"] = weeks * 7
        if re.search(r"tape (&|and) reel|full reel", self._cell(row, "packaging"), re.I):
            offer["multiple"] = offer["multiple"] or offer["moq"]  # Only whole reels are sold.
        offer["price_per"] = offer["price_per"] or self.per or None
        offer["date"] = self._date(row) or None
        offer["supplier"] = self._cell(row, "supplier") or self.supplier
        offer["sku"] = self._cell(row, "sku")
        offer["source"] = ": ".join(filter(None, (self.origin, self._cell(row, "source"))))
        if self.included:
            offer["supplier"] += f" incl. {self.included}"
            offer["estimated"] = True
        offer = {name: value for name, value in offer.items() if value is not None}
        if problem := pack_problem(offer):
            raise InputError(problem[1])
        return offer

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
        for index, least in self.steps.items():
            cell, mark = row.cells[index], self.table.decimal_mark
            if cell.lower() in _NOT_GIVEN:
                continue
            stated = currency or self.terms.currency
            try:
                start = quantity if quantity and len(self.steps) == 1 else least
                steps.append(read_price(cell, mark, stated, quantity=start))
            except InputError as error:
                raise error.located(self.table.place(row, index)) from error
        price = combine(steps)
        # Distributors write 0 for "ask us".
        if not price.steps or any(amount == 0 for _, amount in price.steps):
            raise InputError("it has no price")
        return price

    def _assumed_currency(self) -> str:
        if stated := self.currency or self.terms.currency:
            return stated
        self._warn(f"no currency is named, so {self.catalog_currency} is taken; see --currency")
        return self.catalog_currency

    def _cell(self, row: Row, role: str) -> str:
        found = (row.cells[index] for index in self.roles[role])
        return next((cells.text(cell) for cell in found if cell.lower() not in _NOT_GIVEN), "")

    def _read(self, row: Row, role: str, read: cells.Reader) -> Any:
        cell = self._cell(row, role)
        try:
            return read(cell, self.table.decimal_mark) if cell else None
        except InputError as error:
            raise error.located(self.table.place(row, self.roles[role][0])) from error

    def _warn(self, text: str) -> None:
        self.warnings[f"{header_place(self.table)}: {text}"] = None
