"""A bill of materials as read, before any part is recognised."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ...plugins.reading import PartText
from ...tables.errors import Place

Reason = Literal["dnp", "non-electrical"]


@dataclass(frozen=True)
class BomLine:
    """Equal fitted parts on one board.

    refs: one designator for each part, or one label for them all.
    cells: the user's row, under `Bom.header`.
    currency: the ISO code of `unit_price`, or "" if the BOM names none.
    plain: the filled cells of relopt's own columns, unparsed, by their lower-case names.
    """

    refs: tuple[str, ...]
    quantity: int
    place: Place
    cells: tuple[str, ...]
    text: PartText
    unit_price: float | None
    currency: str
    plain: Mapping[str, str]


@dataclass(frozen=True)
class Excluded:
    """Listed items that add neither cost nor failures."""

    refs: tuple[str, ...]
    quantity: int
    reason: Reason
    place: Place
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Bom:
    """The parts of one board.

    roles: the index in `header` of each column that is understood, plain ones too.
    part_columns: the user's columns that describe the part itself and so change with it, by
        their kind in `headings.OF_THE_PART`, the most telling first.
    """

    path: Path
    header: tuple[str, ...]
    roles: Mapping[str, int]
    decimal_mark: str
    lines: tuple[BomLine, ...]
    excluded: tuple[Excluded, ...]
    warnings: tuple[str, ...]
    part_columns: Mapping[str, tuple[int, ...]] = field(default_factory=dict[str, tuple[int, ...]])
