"""What plugins exchange when they read users' files and the text that describes a part."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..tables.table import Table


@dataclass(frozen=True, kw_only=True)
class PartText:
    """What a BOM or a price list says about one part, as written.

    `remarks` holds the row's other free text. `decimal_mark` is "." or "," where the file as a
    whole shows which it uses.
    """

    ref: str = ""
    value: str = ""
    description: str = ""
    package: str = ""
    mpn: str = ""
    sku: str = ""
    remarks: tuple[str, ...] = ()
    decimal_mark: str = ""
    manufacturer: str = ""


@dataclass(frozen=True, kw_only=True)
class PartSpec:
    """What that text states. A figure that it does not state stays empty: nothing is guessed.

    `special` says what sets the part apart from the ordinary series, which cannot replace it.
    `basis` names the evidence for the family; `warnings` name contradictions and unread text.
    `series` is the maker's, where the part number shows it.
    """

    family: str = ""
    technology: str = ""
    value: float | None = None
    ratings: Mapping[str, float] = field(default_factory=dict[str, float])
    tolerance_pct: float | None = None
    package: str = ""
    mounting: str = ""
    pins: int | None = None
    grade: str = ""
    special: str = ""
    basis: str = ""
    warnings: tuple[str, ...] = ()
    series: str = ""


@dataclass(frozen=True)
class BomRequest:
    """A file to read as a BOM. `score_header` counts the cells of a row that name BOM columns."""

    path: Path
    sheet: str | None
    score_header: Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class BomReader:
    """Turns one kind of file into a table of parts. `read` returns None for other kinds."""

    name: str
    read: Callable[[BomRequest], "Table | None"]
