"""Turn the rows of a catalogue file into patches: what each row says about one record."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ...tables.cell_errors import refuse_error
from ...tables.errors import InputError, Place
from ...tables.money import parse_money
from ..storage.records import OFFERS, SETTINGS, TYPES, Key, Kind, Record
from ..values import names_in
from .breaks import read_price
from .cells import currency
from .columns import PRICES, TERMS, Column, column_named


@dataclass
class Patch:
    """Fields to set on one record; None clears a field, and one left out keeps its value.

    `origin` stands as the source where none is given. `faulty` marks a row that has an error
    already, so that what follows from that error is not reported too. `optional` marks the offer
    in a type's row, whose price may be blank.
    """

    kind: Kind
    fields: Record
    place: Place
    origin: str
    faulty: bool = False
    optional: bool = False

    @cached_property
    def key(self) -> Key:
        return self.kind.key(self.fields)


@dataclass
class Findings:
    """What went wrong and what is doubtful, gathered so that all of it is reported at once."""

    errors: list[InputError] = field(default_factory=list[InputError])
    warnings: list[str] = field(default_factory=list[str])

    def refuse(self, patch: Patch, column: str, problem: str, remedy: str = "") -> None:
        patch.faulty = True
        self.errors.append(InputError(problem, patch.place.at(column), remedy))


class RowReader:
    """Reads rows that share a header. `unknown` holds the headings that it does not use."""

    def __init__(
        self,
        kind: Kind,
        header: Sequence[str],
        place: Place,
        stresses: Collection[str],
        findings: Findings,
    ) -> None:
        self.kind, self.findings = kind, findings
        self.columns: list[tuple[int, str, Column]] = []
        self.unknown: list[int] = []
        for index, heading in enumerate(header):
            try:
                column = column_named(kind, heading, stresses)
            except InputError as error:
                findings.errors.append(error.located(place.at(heading)))
                continue
            if column:
                self.columns.append((index, heading, column))
            else:
                self.unknown.append(index)

    def patches(
        self, cells: Sequence[str], place: Place, origin: str, decimal_mark: str
    ) -> Iterator[Patch]:
        """Yield the row's patch, and a second for the offer where a type's row has a price."""
        patch = Patch(self.kind, {}, place, origin)
        for index, heading, column in self.columns:
            self._read_cell(patch, heading, column, cells[index], decimal_mark)
        self._read_price(patch, decimal_mark)
        if not self._has_key(patch):
            return
        if self.kind is SETTINGS:
            self._read_setting(patch, decimal_mark)
        offer = self._split_type(patch) if self.kind is TYPES else None
        yield patch
        if offer:
            yield offer

    def _read_cell(self, patch: Patch, heading: str, column: Column, cell: str, mark: str) -> None:
        try:
            refuse_error(cell)
            value = column.read(cell, mark) if cell else None
            value = None if value == "" else value
        except InputError as error:
            self.findings.refuse(patch, heading, error.problem, error.remedy)
            return
        earlier = patch.fields.get(column.field)
        if earlier is None:
            patch.fields[column.field] = value
        elif value is not None and value != earlier:
            problem = f"another column already gives {column.field} as {earlier}"
            self.findings.refuse(patch, heading, problem, "Fill in only one of them.")

    def _read_price(self, patch: Patch, decimal_mark: str) -> None:
        fields = patch.fields
        given = {name: fields.pop(name) for name in PRICES if name in fields}
        name = next((name for name, cell in given.items() if cell), None)
        if name is None:
            fields.update({"price_breaks": None} if given else {})
            return
        try:
            price = read_price(given[name], decimal_mark, fields.get("currency") or "")
            if name == "price_breaks" and given.get("price") and price.steps[0][0] > 1:
                # The plain price then covers the quantities below the first break.
                cell = f"1:{given['price']};{price.text}"
                price = read_price(cell, decimal_mark, fields.get("currency") or price.currency)
        except InputError as error:
            self.findings.refuse(patch, name, error.problem, error.remedy)
            return
        fields["price_breaks"] = price.text
        if price.currency:
            fields["currency"] = price.currency
        if per := {"unit_price": "piece", "pack_price": "pack"}.get(name):
            fields["price_per"] = fields.get("price_per") or per

    def _read_setting(self, patch: Patch, decimal_mark: str) -> None:
        """Read the value as its setting needs: a currency, or a sum of money."""
        fields = patch.fields
        if not (cell := fields.get("value")):
            return
        try:
            if fields["setting"] == "currency":
                patch.fields = {"setting": "currency", "value": currency(cell)}
                return
            stated = fields.get("currency") or ""
            amount, code = parse_money(cell, decimal_mark, stated)
            if stated and code != stated:
                raise InputError(f"'{cell}' is not in {stated}", remedy="Correct one of the two.")
        except InputError as error:
            self.findings.refuse(patch, "value", error.problem, error.remedy)
            return
        # What described the old sum does not describe the new one.
        patch.fields = {"estimated": None} | fields
        patch.fields |= {"value": repr(amount).removesuffix(".0"), "currency": code or None}

    def _has_key(self, patch: Patch) -> bool:
        blank = [name for name in self.kind.key_columns if patch.fields.get(name) is None]
        if self.kind is OFFERS:
            patch.fields.update({name: "" for name in blank if name != "type"})
            blank = [name for name in blank if name == "type"]
        # A key that could not be read has been reported, and is not among the fields.
        for name in blank:
            if name in patch.fields or not patch.faulty:
                self.findings.refuse(patch, name, f"the {name} is missing", "Fill it in.")
        first = self.kind.key_columns[0]
        if (patch.fields.get(first) or "").startswith("# "):
            problem = "a name that starts with '# ' would be read back from an export as a remark"
            self.findings.refuse(patch, first, problem, "Leave the '#' out.")
        return not blank

    def _split_type(self, patch: Patch) -> Patch | None:
        """Resolve the columns that are not fields of a type, and return its offer if any."""
        fields = patch.fields
        if "value" in fields:
            value = fields.pop("value")
            fields.update({n: value for n in ("value_min", "value_max") if fields.get(n) is None})
        if (breakdown := fields.pop("breakdown_pct", None)) is not None:
            fields["short_pct"] = round((fields.get("short_pct") or 0.0) + breakdown, 9)
            if fields["short_pct"] > 100:
                problem = "short and breakdown together are over 100 %"
                self.findings.refuse(patch, "breakdown_pct", problem, "Correct the shares.")
        terms = {name: fields.pop(name) for name in TERMS if name in fields}
        if not terms:
            return None
        terms |= {name: terms.get(name) or "" for name in ("supplier", "sku")}
        if "price_breaks" in terms:
            terms["source"] = fields.get("source")
            if "estimated" in fields:
                terms["estimated"] = _names_a_price(names_in(fields["estimated"])) or None
        terms["type"] = fields["id"]
        return Patch(OFFERS, terms, patch.place, patch.origin, patch.faulty, optional=True)


def _names_a_price(names: Iterable[str]) -> bool:
    return any(name in PRICES for name in names)
