"""Print the catalogue's values, for programs and for the screen."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ....tables.writing import csv_text
from ..console import emit
from ..formats import Format


def print_data(
    output_format: Format, document: Any, header: Sequence[str], rows: Iterable[Mapping[str, Any]]
) -> None:
    """Print `document` as JSON, or `rows` as CSV."""
    if output_format is Format.JSON:
        print(json.dumps(document, indent=2, allow_nan=False))
        return
    cells = ([_flat(row.get(name)) for name in header] for row in rows)
    emit(csv_text(header, cells))


def shown(value: Any) -> str:
    """Write a stored value for the screen."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return (
        "-" if value is None else f"{value:.10g}" if isinstance(value, float) else str(_flat(value))
    )


def _flat(value: Any) -> Any:
    return ";".join(value) if isinstance(value, tuple | list) else value
