"""`relopt stress`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from ... import api
from ..delivery import deliver
from ..design_options import CONDITIONS, DESIGN, READING, AllOption, Source, takes
from ..options import Format, FormatOption

_OutputsOption = Annotated[
    list[Path] | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Also write .csv or .json. May be repeated.",
        rich_help_panel="Output",
    ),
]


@takes(DESIGN, CONDITIONS, READING)
def stress(
    source: Source,
    everything: AllOption = False,
    output_format: FormatOption = Format.TABLE,
    outputs: _OutputsOption = None,
) -> None:
    """Show the rails, and each part's stress and load, worst first.

    Example: relopt stress board.kicad_pcb --rail VIN=24
    """
    with source.opened(outputs) as design:
        deliver(api.stress(design), output_format, outputs, everything)
