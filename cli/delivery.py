"""Hand a result over: its warnings, its files, and standard output."""

import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from ..design.indicators import Indicators
from ..design.order import Order
from ..optimizer.choose import Choice
from ..optimizer.problem import Effort
from ..report.documents import json_text
from ..report.files import Result, document_of, sheet_of, write_files
from ..report.sections.order import order_sections
from ..report.sheets import order_sheet
from ..tables.writing import csv_text
from .console import note, warn
from .options import Format
from .screens.sections import show_sections

TARGET_NOT_MET = 3


def deliver(
    result: Result,
    show: Callable[[], None],
    output_format: Format,
    outputs: Sequence[Path],
    warnings: Iterable[str],
    *,
    order: Order | None = None,
    more: Indicators | None = None,
    effort: Effort | None = None,
) -> None:
    """`order`, if given, is printed after the table, and is what any CSV holds."""
    for warning in dict.fromkeys(warnings):
        warn(warning)
    write_files(result, outputs, more=more, effort=effort, order=order)
    if output_format is Format.JSON:
        sys.stdout.write(json_text(document_of(result, more)))
    elif output_format is Format.CSV:
        sys.stdout.write(csv_text(*(order_sheet(order) if order else sheet_of(result))))
    else:
        show()
        if order:
            show_sections(*order_sections(order))
    for path in outputs:
        note(f"Wrote {path}{_holding(result, path.suffix.casefold(), order)}")


def _holding(result: Result, ending: str, order: Order | None) -> str:
    """Say what a file holds, where it could be either of two things."""
    if order:
        return {".csv": ": the order list", ".xlsx": ": the order list is its sheet Order"}.get(
            ending, ""
        )
    if ending == ".csv" and isinstance(result, Choice):
        return ": the new BOM (--order writes the order list instead)"
    return ""
