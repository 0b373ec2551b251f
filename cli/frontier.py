"""`relopt frontier`."""

from typing import Annotated

from typer import Exit, Option

from .design_options import (
    CONDITIONS,
    DESIGN,
    LIMITS,
    READING,
    SOLVING,
    SUPPLY,
    AllOption,
    OutputsOption,
    Source,
    takes,
)
from .options import Format, FormatOption


@takes(DESIGN, CONDITIONS, LIMITS, SUPPLY, READING, SOLVING)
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
    from ..design.assumptions import warnings_of
    from ..optimizer.frontier import frontier
    from ..report.files import check_outputs
    from ..report.sections.frontier import front_warnings
    from ..tables.quantities import parse_number
    from .delivery import TARGET_NOT_MET, deliver
    from .screens.frontier import show_frontier
    from .solving import solving

    wanted = [parse_number(target, ".") for target in targets.split(",") if target.strip()]
    with source.opened() as design:
        check_outputs(outputs or [], design.inputs)
        with solving(source) as effort:
            result = frontier(design, points, wanted, effort)
        warnings = [*warnings_of(result.as_built), *result.warnings, *front_warnings(result)]
        deliver(
            result,
            lambda: show_frontier(result, everything=everything),
            output_format,
            outputs or [],
            warnings,
        )
        if not result.points:
            raise Exit(TARGET_NOT_MET)
