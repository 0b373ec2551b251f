"""Square the quantity column with the designators."""

import re
from collections import Counter
from collections.abc import Sequence

from ....tables import limits
from ....tables.errors import InputError
from ....tables.quantities import parse_number
from ..designators import looks_like_designator
from ..entry import Entry, Source, is_line_label, is_placeholder, shown
from ..status import markers

_COUNT = re.compile(
    r"(?i)[x×]? ?(.*?) ?(?:x|×|pcs?\.?|pieces?|ea|each|stk\.?|шт\.?"
    r"|[個个只本개]|pzs?\.?|szt\.?|ks)? ?(?:\(.*\))?"
)
_BOARDS = re.compile(
    r"(?i)(?:(?:board|pcb|build|production|batch) (?:qty|quantity|size)|number of (?:pcbs|boards))"
    r"\W*([0-9]{1,7})\b"
)
_BULK = re.compile(
    r"(?i)a\.?/?r\.?|as (?:req\w*|needed)\.?|nach bedarf|適量|适量"
    r"|[0-9.,]+ ?(?:[cm]?m[2²]?|f(?:ee)?t"
    r"|in(?:ch(?:es)?)?|[km]?g|grams?|m?l|oz|met(?:er|re)s?|[см]?м|к?г|м?л)\.?"
)
_FRACTION = re.compile(
    r"(?:[0-9]*[.,](?![0-9]00\b)[0-9]*[1-9][0-9]*|0?[.,][1-9]00|1/[2-9])(?: ?[^\W\d]+)?"
)
_BATCH_SHARE = 0.75


def is_by_measure(source: Source, entry: Entry) -> bool:
    """Tell an item that is used by length or weight, in part, or as required."""
    amount = _amount(source, entry)
    return bool(_BULK.fullmatch(amount) or _FRACTION.fullmatch(amount))


def _amount(source: Source, entry: Entry) -> str:
    return " ".join(source.columns.cell(entry.cells, kind) for kind in ("qty", "unit")).strip()


def read_quantity(source: Source, entry: Entry) -> None:
    """Note the row's quantity. One of zero says that its parts are not fitted."""
    cell, place = source.columns.cell(entry.cells, "qty"), source.place(entry.row, "qty")
    found = _COUNT.fullmatch(" ".join(cell.split()))
    if not found or is_placeholder(cell) or markers.is_marker(cell):
        return
    amount, is_placed = _amount(source, entry), looks_like_designator(entry.refs[0])
    is_placed = is_placed and not is_line_label(entry.refs[0])
    is_worded = is_placed and not re.match(r"\W*[0-9]", cell) and not found[1][:1].isdigit()
    # Half a strip of pins is a part, but one and a half resistors are a slip.
    is_share = _FRACTION.fullmatch(amount) and (not is_placed or re.match("0?[.,]", cell))
    if is_worded or is_share or _BULK.fullmatch(amount):
        if entry.fitted:
            text = f"{shown(amount)} is not a count; each designator is taken as one part"
            source.warn(place, text, "not-a-count")
            entry.stated_quantity = len(entry.refs)
        return
    try:
        quantity = parse_number(found[1] or cell, source.table.decimal_mark)
        if quantity < 0 or not quantity.is_integer():
            raise InputError(f"{shown(cell)} is not a whole number of parts")
        entry.stated_quantity = quantity
    except InputError as error:
        if entry.fitted:
            source.fail(error.located(place))


def share_merged(source: Source, entries: Sequence[Entry]) -> None:
    """A quantity that is merged down over several rows counts their parts together."""
    runs: list[list[Entry]] = []
    for entry in entries:
        if runs and source.columns.index("qty") in entry.row.merged:
            runs[-1].append(entry)
        else:
            runs.append([entry])
    for run in runs:
        stated = run[0].stated_quantity
        if len(run) < 2 or not stated or all(len(entry.refs) == stated for entry in run):
            continue
        place = source.place(run[0].row, "qty")
        text = f"the quantity {stated:.0f} is merged over {len(run)} rows"
        listed, fitted = sum(len(one.refs) for one in run), sum(len(one.fitted) for one in run)
        if stated not in (listed, fitted) and is_line_label(run[0].refs[0]):
            source.warn(place, f"{text}; it is counted for each", "merged-count")
            continue
        if stated not in (listed, fitted):
            source.warn(place, f"{text} that list {listed}; those are counted", "merged-count")
        for entry in run:
            entry.stated_quantity = len(entry.refs)


def settle_counts(source: Source, entries: Sequence[Entry]) -> None:
    """Give each single label its count, and warn wherever quantity and designators disagree."""
    counted = [entry for entry in entries if entry.stated_quantity and entry.refs]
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
                source.warn(place, text, "one-designator")
        elif entry.fitted:
            listed = f"the row lists {len(entry.refs)}"
            source.warn(place, f"{stated} but {listed}; the designators are counted", "count")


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
