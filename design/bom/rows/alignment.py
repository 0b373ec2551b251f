"""Catch a row of text that an unquoted separator has shifted: `R1,R2,10k` or `C1,4,7uF`."""

import re

from ....tables.errors import InputError
from ....tables.table import Row
from ..columns.finder import Columns
from ..designators import looks_like_designator, prefix_of
from ..entry import Source, shown

_DECIMALS_AND_PREFIX = re.compile(r"[0-9]{1,4} ?(?:[pnuµkKMRкнп]|мк)[FHΩФ]?")
_FIGURE_AND_PREFIX = re.compile(r"[0-9][0-9.,]* ?[pnuµmkKMRмкнп]")


def check_alignment(source: Source, row: Row) -> None:
    """Refuse a row that has shifted, and warn of any other that is wider than the header."""
    table = source.table
    if table.sheet or table.header_row is None:
        return
    width = max(at for at, name in enumerate(table.header) if name) + 1
    surplus = " ".join(row.cells[width:]).strip()
    # In relopt's own columns a shift would make a wrong stress, and nothing would show it.
    has_figures = any(name.startswith(("op_", "rated_")) for name in source.columns.plain)
    if (surplus and has_figures) or _has_shifted(source.columns, row.cells, bool(surplus)):
        remedy = "Put quotes round any cell that holds the separator."
        raise InputError("the row's cells do not line up with the header", table.place(row), remedy)
    if surplus:
        source.warn(
            table.place(row), f"{shown(surplus)} is under no heading; read as a remark", "surplus"
        )


def _has_shifted(columns: Columns, cells: tuple[str, ...], overflows: bool) -> bool:
    ref, value, after = columns.index("ref"), columns.roles.get("value"), (*cells[1:], "")
    if value is not None and cells[value].isdigit() and after[value]:
        if overflows and _FIGURE_AND_PREFIX.match(after[value]):
            return True
        if _DECIMALS_AND_PREFIX.fullmatch(after[value]) and len(after[value]) < 5:
            return columns.kinds[value + 1] in ("mpn", "package", "qty")
    if ref is None or not looks_like_designator(after[ref]):
        return False
    # R47 may be a value, and R0603 a footprint, but not with a value in the next cell too.
    pushes_value = value == ref + 1 and _FIGURE_AND_PREFIX.match(after[ref + 1])
    return prefix_of(after[ref]) == prefix_of(cells[ref]) and bool(overflows or pushes_value)
