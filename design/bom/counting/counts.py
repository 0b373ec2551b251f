"""Square the quantity column with the designators."""

import re
from collections import Counter
from collections.abc import Sequence

from ....tables import limits
from ....tables.errors import InputError
from ....tables.quantities import parse_number
from ..entry import Entry, Source, is_line_label, is_placeholder, shown
from ..status import markers

_COUNT = re.compile(r"(?i)[x×]? ?(.*?) ?(?:x|×|pcs?\.?|pieces?|ea|each|stk\.?|шт\.?)? ?(?:\(.*\))?")
_BOARDS = re.compile(
    r"(?i)(?:(?:board|pcb|build|production|batch) (?:qty|quantity|size)|number of (?:pcbs|boards))"
    r"\W*([0-9]{1,7})\b"
)
_BULK = re.compile(
    r"(?i)a\.?/?r\.?|as (?:req\w*|needed)\.?|[0-9.,]+ ?(?:[cm]?m|ft|in|g|ml|met(?:er|re)s?|[см]?м)"
)
_BATCH_SHARE = 0.75


def read_quantity(source: Source, entry: Entry) -> None:
    """Note the row's quantity. One of zero says that its parts are not fitted."""
    cell = source.columns.cell(entry.cells, "qty")
    found = _COUNT.fullmatch(" ".join(cell.split()))
    if not found or is_placeholder(cell) or markers.is_marker(cell):
        return
    if _BULK.fullmatch(amount := f"{cell} {source.columns.cell(entry.cells, 'unit')}".strip()):
        if entry.fitted:
            text = f"{shown(amount)} is not a count; each designator is taken as one part"
            source.warn(source.place(entry.row, "qty"), text)
        return
    try:
        quantity = parse_number(found[1] or cell, source.table.decimal_mark)
        if quantity < 0 or not quantity.is_integer():
            raise InputError(f"{shown(cell)} is not a whole number of parts")
        entry.stated_quantity = quantity
    except InputError as error:
        if entry.fitted:
            source.fail(error.located(source.place(entry.row, "qty")))


def settle_counts(source: Source, entries: Sequence[Entry]) -> None:
    """Give each single label its count, and warn wherever quantity and designators disagree."""
    counted = [entry for entry in entries if entry.stated_quantity]
    boards = _boards(source, [entry for entry in counted if entry.fitted])
    if boards > 1:
        text = f"the quantities are {boards} times the designators, so taken as for {boards} boards"
        source.warn(source.table.file, text)
    lists_designators = not source.columns.plain and any(len(one.refs) > 1 for one in counted)
    for entry in counted:
        quantity, place = (entry.stated_quantity or 0) / boards, source.place(entry.row, "qty")
        if quantity in (len(entry.refs), len(entry.fitted), len(set(entry.refs))):
            continue
        stated = f"the quantity is {entry.stated_quantity:.0f}"
        if len(entry.refs) == 1 and quantity > limits.PLACEMENTS:
            source.fail(
                InputError(f"the quantity is over the limit of {limits.PLACEMENTS:,}", place)
            )
        elif len(entry.refs) == 1 and quantity.is_integer():
            entry.count = int(quantity)
            is_numbered = entry.refs[0][-1].isdigit() and not is_line_label(entry.refs[0])
            if lists_designators and entry.fitted and is_numbered:
                text = f"{stated} for the one designator {entry.refs[0]}; {entry.count} are counted"
                source.warn(place, text)
        elif entry.fitted:
            listed = f"the row lists {len(entry.refs)}"
            source.warn(place, f"{stated} but {listed}; the designators are counted")


def _boards(source: Source, entries: Sequence[Entry]) -> int:
    """Return how many boards the quantities are for.

    `R1,20` alone is twenty resistors. It takes a list of designators with the same multiple, or a
    title that states the batch, to make it one resistor on each of twenty boards.
    """
    ratios = [(entry.stated_quantity or 0) / len(entry.refs) for entry in entries]
    if not ratios:
        return 1
    ratio, rows = Counter(ratios).most_common(1)[0]
    if ratio < 2 or not ratio.is_integer() or rows < _BATCH_SHARE * len(ratios):
        return 1
    stated = {int(found[1]) for found in map(_BOARDS.search, source.table.preamble) if found}
    lists = any(len(one.refs) > 1 and r == ratio for one, r in zip(entries, ratios, strict=True))
    return int(ratio) if lists or ratio in stated else 1
