"""`relopt frontier`."""

from typing import Annotated

from typer import Exit, Option

from ... import api
from ..delivery import TARGET_NOT_MET, deliver
from ..design_options import (
    CHECKING,
    CONDITIONS,
    DESIGN,
    LIMITS,
    ONE_OFF,
    READING,
    REPLACEMENTS,
    SOLVING,
    SUPPLY,
    AllOption,
    OutputsOption,
    Source,
    takes,
)
from ..options import Format, FormatOption, items
from ..solving import solving


@takes(DESIGN, CONDITIONS, LIMITS, SUPPLY, REPLACEMENTS, ONE_OFF, READING, CHECKING, SOLVING)
def frontier(
    source: Source,
    points: Annotated[int, Option("--points", metavar="N", help="Most points to keep.")] = 30,
    targets: Annotated[
        str, Option("--targets", metavar="LIST", help="A row for each, as 0.95,0.99.")
    ] = "",
    everything: AllOption = False,
    output_format: FormatOption = Format.TABLE,
    outputs: OutputsOption = None,
) -> None:
    """Show what each step in reliability costs.

    Every point is the cheapest design that reaches its P(t).

    Example: relopt frontier bom.csv --targets 0.95,0.99 -o report.html
    """
    with solving(source) as effort, source.opened(outputs) as design:
        result = api.frontier(design, points=points, targets=items(targets), **effort.arguments)
        deliver(result, output_format, outputs, everything, effort=effort)
    if not result.points:
        raise Exit(TARGET_NOT_MET)
