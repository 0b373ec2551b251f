"""Hand a result over: its warnings, its files, and standard output."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from .. import api
from ..report.terminal.console import note, warn
from .options import Format
from .solving import Effort

if TYPE_CHECKING:
    from ..report.files import Result

TARGET_NOT_MET = 3


def deliver(
    result: "Result",
    output_format: Format,
    outputs: Sequence[Path] | None = None,
    everything: bool = False,
    *,
    order: bool = False,
    life_table: bool = False,
    more: "api.Indicators | None" = None,
    saved: "api.Saved | None" = None,
    effort: Effort | None = None,
) -> None:
    """With `order`, the order list is printed after the table, and is what any CSV holds."""
    from ..report.files import Extras
    from ..report.terminal.results import show_result

    for warning in api.warnings_of(result, fold=not everything):
        warn(warning)
    if outputs:
        api.write(
            result,
            outputs,
            order=order,
            indicators=more,
            saved=saved,
            life_table=life_table,
            time_limit_s=effort and effort.time_left_s,
            progress=effort and effort.tell,
        )
    if effort:
        effort.finish()
    show_result(result, output_format, Extras(order, everything, life_table, more, saved))
    for path in outputs or ():
        note(f"Wrote {path}{_holding(result, path.suffix.casefold(), order)}")


def _holding(result: "Result", ending: str, order: bool) -> str:
    """Say what a file holds, where it could be either of two things."""
    if order:
        return {".csv": ": the order list", ".xlsx": ": the order list is its sheet Order"}.get(
            ending, ""
        )
    if ending == ".csv" and isinstance(result, api.Choice):
        return ": the new BOM (--order writes the order list instead)"
    return ""
