"""Gather what a row says about its part, each piece in a form that keeps its meaning."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ....plugins.reading import PartText
from ....plugins.registry import Registry
from ....tables.cell_errors import is_error
from ..columns.headings import PARAMETERS, RATINGS, unit_in
from ..designators import prefix_of
from ..entry import Entry, Source, is_line_label, is_placeholder

_BARE_NUMBER = re.compile(r"[±+-]?[0-9.,/ ]*[0-9]")
_QUANTITY = re.compile(r"[0-9.][0-9.,]* ?(?:[pnuµμmkKMRΩмкнп][0-9]*(?:[FHΩФ]|Hz|Ohms?|Ом|Гн)?)?\b")
_PART_NUMBER = re.compile(r"(?=.*[0-9])(?=.*[A-Z-])[A-Z0-9][A-Z0-9/.#+-]{4,}")
_UNIT = re.compile(r"(?i)(?:мк|[pnuµμmkмкнп])?(?:[FHΩRФ]|Ohms?|Ом|Гн|Hz)|k")
_EAGLE_DEVICE = re.compile(
    r"(?<=^[RCL]-(?:EU|US)).+|(?<=^CPOL-(?:EU|US)).+|(?<=[A-Z]{3})(?:SO[DT]-?\d+|SM[ABC]|LFPAK)$"
)
# A spreadsheet takes 0603 for a number.
_LOST_ZERO = ("201", "402", "603", "805")


class Describer:
    """Makes the `PartText` of each row of one table."""

    def __init__(self, source: Source) -> None:
        self._columns, self._decimal_mark = source.columns, source.table.decimal_mark

    def text(self, entry: Entry, ref: str) -> PartText:
        ref = "" if is_line_label(ref) else ref  # Its L would make the part an inductor.
        prefix = prefix_of(ref)
        value, names = self._value(entry, prefix)
        symbols = self._said(entry, "symbol")
        descriptions = self._said(entry, "description")
        packages = self._said(entry, "package")
        package = packages[0] if packages else _package_in(symbols)
        remarks = (
            *descriptions[1:],
            *names,
            *self._ratings(entry),
            *symbols,
            *packages[1:],
            *self._said(entry, "dielectric", "type", "remarks"),
            *self._unknown(entry),
            entry.heading,
        )
        mpn = self._part_number(entry, prefix, symbols)
        return PartText(
            ref=ref,
            value=value,
            description=descriptions[0] if descriptions else "",
            package=f"0{package}" if package in _LOST_ZERO else package,
            mpn=mpn,
            sku=next(iter(self._said(entry, "sku")), ""),
            remarks=tuple(one for one in dict.fromkeys(remarks) if one and one != value),
            decimal_mark=self._decimal_mark,
            manufacturer=self._maker(entry, mpn),
        )

    def names(self, entry: Entry) -> list[str]:
        """Return the cells that name the item. A "Comment" may speak of anything."""
        named = self._cells(entry, "name", "title")
        return [cell for at, cell in named if "comment" not in self._columns.header[at].casefold()]

    def _maker(self, entry: Entry, mpn: str) -> str:
        maker = next(iter(self._said(entry, "maker")), "")
        return maker.removesuffix(f" {mpn}")

    def _said(self, entry: Entry, *kinds: str) -> list[str]:
        return [cell for _, cell in self._cells(entry, *kinds)]

    def _cells(self, entry: Entry, *kinds: str) -> list[tuple[int, str]]:
        filled = self._columns.filled(entry.cells, *kinds)
        said = ((at, cell) for at, cell in filled if not (is_placeholder(cell) or is_error(cell)))
        return [(at, " ".join(cell.split())) for at, cell in said]

    def _value(self, entry: Entry, prefix: str) -> tuple[str, list[str]]:
        """Return the cell that holds the value, and the other cells that name the part."""
        parameters = [kind for kind, letter in PARAMETERS.items() if prefix == letter]
        cells = self._cells(entry, "value", "name", "title", *parameters)
        texts = [self._with_unit(entry, at, cell) for at, cell in cells]
        if not texts:
            # A description that is only "330" can be nothing but the value.
            bare = filter(_BARE_NUMBER.fullmatch, self._said(entry, "description"))
            return next(bare, "") if parameters else "", []
        value = texts[0]
        if prefix in PARAMETERS.values() and not _QUANTITY.match(value):
            # Altium's Comment may say only "Resistor", or give the part number.
            value = next((text for text in texts if _QUANTITY.fullmatch(text)), value)
        is_stand_in = (
            "value" in self._columns.by_kind and self._columns.kinds[cells[0][0]] == "name"
        )
        if is_stand_in and len(value.split()) > 3 and not re.search("[0-9]", value):
            return "", texts  # Beside a Value column, a sentence under "Comment" is a comment.
        return value, texts

    def _with_unit(self, entry: Entry, at: int, cell: str) -> str:
        if not _BARE_NUMBER.fullmatch(cell):
            return cell
        beside = self._columns.cell(entry.cells, "unit")
        return cell + (beside if _UNIT.fullmatch(beside) else unit_in(self._columns.header[at]))

    def _ratings(self, entry: Entry) -> Iterator[str]:
        for kind, unit in RATINGS.items():
            for at, cell in self._cells(entry, kind):
                if not _BARE_NUMBER.fullmatch(cell):
                    yield cell + unit if re.fullmatch(r"[0-9.,]+ ?[mk]", cell) else cell
                else:
                    stated = unit_in(self._columns.header[at])
                    yield cell + (stated.upper() if len(stated) == 1 else stated or unit)

    def _unknown(self, entry: Entry) -> list[str]:
        """A bare number under an unknown heading could be anything, so it is left out."""
        return [cell for cell in self._said(entry, "") if not _BARE_NUMBER.fullmatch(cell)]

    def _part_number(self, entry: Entry, prefix: str, symbols: list[str]) -> str:
        if numbers := self._said(entry, "mpn"):
            return numbers[0]
        # Some write it after the maker's name, or name a passive part's symbol by it.
        makers = [cell.split()[-1] for cell in self._said(entry, "maker") if " " in cell]
        passives = [one for one in symbols if prefix in ("R", "C", "L") and len(one) > 11]
        passives = [one for one in passives if not re.match(r"[RCL]-|CPOL|RES|CAP|IND", one)]
        return next((one for one in (*makers, *passives) if _PART_NUMBER.fullmatch(one)), "")


def _package_in(symbols: list[str]) -> str:
    """Eagle's device name ends in its package: C-EUC1206, ZENER-DIODESOD323."""
    return next((found[0] for one in symbols if (found := _EAGLE_DEVICE.search(one))), "")


def with_own_part_number(text: PartText, registry: Registry) -> PartText:
    """Where one row merges two kinds of part and lists both numbers, keep the one that fits."""
    numbers = [number.strip() for number in text.mpn.split(",")]
    if len(numbers) < 2 or not all(map(_PART_NUMBER.fullmatch, numbers)):
        return text

    def kind(evidence: PartText) -> tuple[str, bool]:
        spec = registry.recognise(evidence)
        return spec.family, spec.technology == "thermistor"

    expected = kind(PartText(ref=text.ref, value=text.value))
    fitting = [number for number in numbers if kind(PartText(mpn=number)) == expected]
    return replace(text, mpn=fitting[0]) if len(fitting) == 1 else text
