"""Lines that go on with the row above, as in OrCAD's and PADS's reports and in GOST lists."""

import re

from ....tables import limits
from ..columns.finder import Columns
from ..designators import prefix_of
from ..entry import Entry

DESCRIBING = (
    "value", "name", "title", "description", "package", "mpn", "sku", "symbol", "type", "group",
)  # fmt: skip
_DESIGNATORS = re.compile(r"[\w\s,;.…–-]*\d\w?[\s,;]*")
_OWN_VALUE = re.compile(r"(?!0[0-9]{3}|12(?:06|10))[0-9.,]+(?: ?[pnuµμkKMRΩ][0-9]*[FHΩ]?\b|$)")


def continues_designators(columns: Columns, above: Entry, cells: list[str], written: str) -> bool:
    """Tell a line of designators that the quantity above, or a last comma, still waits for."""
    if not above.refs or not _DESIGNATORS.fullmatch(written):
        return False
    before, here = columns.cell(above.cells, "qty"), columns.cell(cells, "qty")
    quantity = int(before or here) if re.fullmatch("[0-9]{1,7}", before or here) else None
    is_open = columns.cell(above.cells, "ref").endswith((",", ";"))
    is_short = quantity is not None and quantity > len(above.refs) and not (before and here)
    if not columns.filled(cells, *DESCRIBING):
        return is_short or (is_open and quantity is None)
    if "title" in columns.by_kind:
        return is_open and is_short
    is_numbered = columns.cell(cells, "item") not in ("", columns.cell(above.cells, "item"))
    if here or is_numbered or not is_short or columns.filled(cells, *columns.plain):
        return False
    naming = columns.filled(cells, "value", "name", "mpn")
    differing = [cell for at, cell in naming if cell != above.cells[at]]
    # A lone designator with a count may be so many parts, and the next row another part.
    is_listing = is_open or len(above.refs) > 1 or bool(columns.cell(above.cells, "item"))
    has_own_value = any(map(_OWN_VALUE.match, differing))
    same_kind = prefix_of(re.split("[-,; ]", written)[0]) in ("", prefix_of(above.refs[-1]))
    if "value" in columns.by_kind and columns.cell(cells, "value") in differing:
        return same_kind and is_open and not has_own_value
    return same_kind and not has_own_value and (is_listing or not differing)


def continues_name(columns: Columns, cells: list[str], above: Entry) -> bool:
    """In a GOST list a long name runs on below, and the quantity may stand on its last line."""
    if "title" not in columns.by_kind or "ref" not in columns.by_kind:
        return False
    has_own_count = columns.cell(cells, "qty") and columns.cell(above.cells, "qty")
    return not has_own_count and not columns.filled(cells, "value", "mpn", "type", "group")


def continues_text(columns: Columns, cells: list[str], above: Entry) -> bool:
    """Where items have numbers and counts, a line with neither is the rest of a wrapped text."""
    is_item = columns.cell(above.cells, "item") and columns.cell(above.cells, "qty")
    is_bare = not columns.filled(cells, "item", "qty", "value", "type", "group")
    return (
        bool(is_item) and is_bare and all(above.cells[at] for at, cell in enumerate(cells) if cell)
    )


def run_on(columns: Columns, entry: Entry, cells: list[str]) -> None:
    """Add a line's cells to the row that it continues. Numbers of parts and prices stay whole."""
    for at, cell in enumerate(cells):
        kind, was = columns.kinds[at], entry.cells[at]
        if kind != "ref" and (cell == was or len(was) >= limits.BOM_CELL_CHARACTERS):
            continue
        if not was or kind in ("ref", "title", "name", "description", "remarks", "package"):
            entry.cells[at] = f"{was} {cell}".strip()
        elif kind in ("mpn", "sku") and (was.endswith("-") or cell.startswith("-")):
            entry.cells[at] = was + cell
