"""Make a row into the BOM's lines: one for each kind of designator in it."""

from collections.abc import Iterator, Sequence

from ....plugins.reading import PartText
from ....plugins.recognise.evidence import families_of_prefix
from ....tables.cell_errors import is_error, refuse_error
from ..columns.finder import is_plain
from ..columns.headings import PARAMETERS, RATINGS
from ..designators import by_prefix, compress_designators, prefix_of
from ..entry import Entry, Source, shown
from ..values import BomLine
from .prices import unit_price
from .texts import Describer, with_own_part_number

_DESCRIBING = (
    "name", "title", "description", "package", "mpn", "sku", "dielectric", *RATINGS, *PARAMETERS,
)  # fmt: skip


def lines_of(source: Source, describer: Describer, entry: Entry) -> Iterator[BomLine]:
    groups = by_prefix(entry.fitted)
    if groups:
        _check_errors(source, entry)
    price, currency = unit_price(source, entry) if groups else (None, "")
    plain = {name: entry.cells[at] for name, at in source.columns.plain.items() if entry.cells[at]}
    plain.pop("excluded", None)
    texts = [describer.text(entry, refs[0]) for refs in groups]
    if len(groups) > 1:
        texts = [with_own_part_number(text, source.registry) for text in texts]
        if "type" not in plain:
            _warn_of_strangers(source, entry, groups, texts)
    for refs, text in zip(groups, texts, strict=True):
        quantity, place = len(refs) * entry.count, source.place(entry.row)
        yield BomLine(
            tuple(refs), quantity, place, tuple(entry.cells), text, price, currency, plain
        )


def _check_errors(source: Source, entry: Entry) -> None:
    """A spreadsheet's error stops the run where it hides what the part is or how it is used."""
    for at, cell in enumerate(entry.cells):
        if is_error(cell):
            kind, place = source.columns.kinds[at], source.table.place(entry.row, at)
            if (
                at == source.columns.roles.get("value")
                or kind in ("dnp", "fitted")
                or is_plain(kind)
            ):
                refuse_error(cell, place)
            elif kind in _DESCRIBING:
                source.warn(
                    place, f"the cell holds the error {cell}, and is read as blank", "error"
                )


def _warn_of_strangers(
    source: Source, entry: Entry, groups: Sequence[list[str]], texts: Sequence[PartText]
) -> None:
    """One row holds one part, so "D4 U2 C1" is a fault of the export."""
    meanings = [families_of_prefix(prefix_of(refs[0])) for refs in groups]
    known = [(refs, families) for refs, families in zip(groups, meanings, strict=True) if families]
    if len(known) < 2 or frozenset.intersection(*(families for _, families in known)):
        return
    said = texts[0].value or texts[0].description or texts[0].mpn
    listed = "; ".join(compress_designators(refs[:4]) for refs, _ in known)
    text = (
        f"{listed} are designators of different kinds of part, yet all are listed as {shown(said)}"
    )
    source.warn(source.place(entry.row, "ref"), f"{text}. Check the row", "mixed-designators")
