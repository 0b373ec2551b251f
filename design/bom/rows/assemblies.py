"""An indented BOM, in which a sub-assembly's row is only the sum of the rows under it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....plugins.recognise.evidence import families_of_prefix
from ....tables.table import Row
from ..designators import prefix_of, starts_with_designator
from ..entry import Source, lines_named
from ..status import markers
from .sections import GROUP

_MODULES = ("A", "M", "MOD", "PS")


class Nest(NamedTuple):
    """Where a row stands: the line of its assembly, and how many of that the product has."""

    assembly: int = 0
    copies: int = 1


def nesting(source: Source, rows: Sequence[Row]) -> dict[int, Nest | None]:
    """Return the place of each row in a sub-assembly by its line; None for an assembly's own."""
    levels = [(row, level) for row in rows if (level := _level(source, row)) is not None]
    nests: dict[int, Nest | None] = {}
    around: list[tuple[int, Nest]] = []
    for at, (row, level) in enumerate(levels):
        while around and around[-1][0] >= level:
            around.pop()
        nest = nests[row.number] = around[-1][1] if around else Nest()
        if _is_assembly(source, levels, at):
            nests[row.number] = None
            around.append((level, Nest(row.number, nest.copies * _copies(source, row))))
    if heads := [row for row, _ in levels if nests[row.number] is None]:
        text = "a sub-assembly is counted by the parts listed under it"
        source.warn(source.table.file, f"{lines_named(heads)}: {text}")
    return nests


def _level(source: Source, row: Row) -> int | None:
    """Read "2", "..2" or "..." under Level, or else the depth of an item number such as 1.2."""
    columns = source.columns
    if columns.cell(row.cells, "excluded"):
        return None
    if "level" in columns.by_kind:
        cell = columns.cell(row.cells, "level")
        if found := re.fullmatch(r"[\W_]*L?([0-9]{1,2})\W*", cell):
            return int(found[1])
    else:
        cell = columns.cell(row.cells, "item")
    if re.fullmatch(r"[0-9]+(?:\.[0-9]+)*\.?", cell):
        return cell.rstrip(".").count(".")
    return len(cell) if re.fullmatch(r"[.*>+]+", cell) else None


def _is_assembly(source: Source, levels: Sequence[tuple[Row, int]], at: int) -> bool:
    """A placed part stays one if all that stands under it is its sources and fixings."""
    (row, level), columns = levels[at], source.columns
    own = columns.cell(row.cells, "ref")
    prefix = prefix_of(own.partition(",")[0])
    if starts_with_designator(own) and families_of_prefix(prefix) and prefix not in _MODULES:
        return False  # R1 is a resistor, though an item 1.1 was put in after it.
    for below in range(at + 1, len(levels)):
        inner, depth = levels[below]
        if depth <= level:
            break
        written = columns.cell(inner.cells, "ref")
        if starts_with_designator(written) and written != own:
            return True
        if not own and ("level" in columns.by_kind or "ref" not in columns.by_kind):
            return bool(columns.cell(inner.cells, "qty"))
    return False


def _copies(source: Source, row: Row) -> int:
    if any(markers.CLEAR.fullmatch(cell) for cell in row.cells):
        return 0
    if any(map(GROUP.match, row.cells)):
        return 1  # A heading, whose quantity is the sum of its rows.
    found = re.match(r"([0-9]{1,7})(?:[.,]0+)?(?![0-9.,])", source.columns.cell(row.cells, "qty"))
    return int(found[1]) if found else 1
