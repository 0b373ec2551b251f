"""A row of parts on its way from the table to the BOM, and the messages that reading it gave."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...plugins.registry import Registry
from ...tables.errors import InputError, Place, raise_all
from ...tables.notices import Notice, some_of
from ...tables.table import Row, Table
from .columns.finder import Columns
from .values import Reason

_MOST_ERRORS = 20
_PLACEHOLDER = re.compile(
    r"(?i)[\W_]*|n/?a|none|null|tb[dc]|unknown|any|generic|=\w+|\$\{\w+\}|https?://\S+"
)


def is_placeholder(cell: str) -> bool:
    """Tell a cell that says nothing about the part: "~", "N/A", "=Value", a web address."""
    return bool(_PLACEHOLDER.fullmatch(cell))


@dataclass
class Entry:
    """One row with the lines that continue it.

    heading: the title of the group that it stands under.
    status: why each designator is left out; those not in it are fitted.
    count: how many parts a single label stands for.
    is_accessory: the row is for other parts' designators, as in "For JP1".
    in_variant: false if only other variants of the board have the row.
    assembly, copies: the line of the sub-assembly that holds it, and how many of that are built.
    """

    row: Row
    cells: list[str]
    refs: list[str]
    heading: str = ""
    status: dict[str, Reason] = field(default_factory=dict[str, Reason])
    stated_quantity: float | None = None
    count: int = 1
    in_unfitted_section: bool = False
    is_accessory: bool = False
    in_variant: bool = True
    assembly: int = 0
    copies: int = 1

    @property
    def fitted(self) -> list[str]:
        return [ref for ref in self.refs if ref not in self.status]


@dataclass
class Source:
    """The table being read, and what is to be said about it.

    mentions: how many designators its remarks have named so far.
    """

    table: Table
    columns: Columns
    registry: Registry
    warnings: list[str] = field(default_factory=list[str])
    errors: list[InputError] = field(default_factory=list[InputError])
    mentions: int = 0

    def place(self, row: Row, kind: str = "") -> Place:
        return self.table.place(row, self.columns.index(kind) if kind else None)

    def warn(self, where: Place | str, text: str, kind: str = "") -> None:
        """Keep a warning. One that many rows may give has a `kind`, by which they are folded."""
        self.warnings.append(Notice(f"{where}: {text}", kind and f"bom-{kind}"))

    def fail(self, error: InputError) -> None:
        """Keep an error, so that one run shows many."""
        self.errors.append(error)
        if len(self.errors) == _MOST_ERRORS:
            raise_all(self.errors)


def lines_named(rows: Sequence[Row]) -> str:
    """Return "line 3" or "lines 3, 4 and 20 more", for one warning about many rows."""
    numbers = some_of([str(row.number) for row in rows])
    return f"line{'s' * (len(rows) > 1)} {numbers}"


def line_label(row: Row) -> str:
    """Return the name of a part that has no designator."""
    return f"line{row.number}"


def is_line_label(ref: str) -> bool:
    return bool(re.fullmatch("line[0-9]+", ref))


def shown(text: str) -> str:
    """Quote a user's text in a message, cut short if it is long."""
    text = " ".join(text.split())
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
