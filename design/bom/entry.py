"""A row of parts on its way from the table to the BOM, and the messages that reading it gave."""

import re
from dataclasses import dataclass, field

from ...tables.errors import InputError, Place, raise_all
from ...tables.table import Row, Table
from .columns.finder import Columns
from .values import Reason

_MOST_ERRORS = 20
_MOST_WARNINGS = 50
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
    """

    row: Row
    cells: list[str]
    refs: list[str]
    heading: str = ""
    status: dict[str, Reason] = field(default_factory=dict[str, Reason])
    stated_quantity: float | None = None
    count: int = 1

    @property
    def fitted(self) -> list[str]:
        return [ref for ref in self.refs if ref not in self.status]


@dataclass
class Source:
    """The table being read, and what is to be said about it."""

    table: Table
    columns: Columns
    warnings: list[str] = field(default_factory=list[str])
    errors: list[InputError] = field(default_factory=list[InputError])

    def place(self, row: Row, kind: str = "") -> Place:
        return self.table.place(row, self.columns.index(kind) if kind else None)

    def warn(self, where: Place | str, text: str) -> None:
        if len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(f"{where}: {text}")
        elif len(self.warnings) == _MOST_WARNINGS:
            self.warnings.append(f"{self.table.file}: there are more warnings than are shown")

    def fail(self, error: InputError) -> None:
        """Keep an error, so that one run shows many."""
        self.errors.append(error)
        if len(self.errors) == _MOST_ERRORS:
            raise_all(self.errors)


def line_label(row: Row) -> str:
    """Return the name of a part that has no designator."""
    return f"line{row.number}"


def is_line_label(ref: str) -> bool:
    return bool(re.fullmatch("line[0-9]+", ref))


def shown(text: str) -> str:
    """Quote a user's text in a message, cut short if it is long."""
    text = " ".join(text.split())
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
