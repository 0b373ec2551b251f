"""What a result rests on: its assumptions, and what is needed to get it again."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...prediction.assumptions import Assumption
from ..figures import percent, refs_text
from .layout import Section, Table


def assumptions_section(
    ranked: Sequence[Assumption], notes: Sequence[str], title: str = "Assumptions"
) -> Section:
    rows = [[percent(each.share), each.text, refs_text(each.refs)] for each in ranked]
    table = Table([">Share of failures", "Assumption", "Parts"], rows)
    return Section(title, [table, *(f"- {note}" for note in notes)])


def provenance_table(sides: Mapping[str, Mapping[str, Any]]) -> Table:
    """Return a column for each side, headed by its name."""
    keys = dict.fromkeys(key for side in sides.values() for key in side)
    rows = [
        [key.replace("_", " ").capitalize(), *(_text(side.get(key)) for side in sides.values())]
        for key in keys
    ]
    return Table(["", *sides], [row for row in rows if any(row[1:])])


def _text(value: object) -> str:
    if isinstance(value, dict):
        texts = {key: _text(item) for key, item in value.items()}
        return ", ".join(f"{key} = {text}" for key, text in texts.items() if text)
    if isinstance(value, list | tuple):
        return "\n".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return (
        "" if value is None else str(value).removesuffix(".0" if isinstance(value, float) else "")
    )
