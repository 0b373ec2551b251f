"""What sections are made of. Everything in them is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """A column whose name starts with ">" holds figures and is set flush right."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    sortable: bool = False


@dataclass(frozen=True)
class Section:
    """Paragraphs and tables. A paragraph that starts with "- " is an item of a list."""

    title: str
    items: Sequence[str | Table]

    @property
    def filled(self) -> list[str | Table]:
        """The items that hold anything. A section with none is not shown."""
        return [item for item in self.items if (item.rows if isinstance(item, Table) else item)]
