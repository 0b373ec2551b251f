"""`relopt predict`."""

from typing import Annotated

from typer import Exit, Option

from ... import api
from ..delivery import TARGET_NOT_MET, deliver
from ..design_options import (
    CHECKING,
    CONDITIONS,
    DESIGN,
    READING,
    SUPPLY,
    TARGETS,
    AllOption,
    OrderOption,
    OutputsOption,
    Source,
    takes,
)
from ..options import Format, FormatOption, items
from ..solving import solving


@takes(DESIGN, TARGETS, CONDITIONS, SUPPLY, READING, CHECKING)
def predict(
    source: Source,
    times: Annotated[
        str, Option("--times", metavar="LIST", help="Times for P(t), as 100,1000,5y.")
    ] = "",
    gamma_pct: Annotated[
        float, Option("--gamma", metavar="PERCENT", help="For the γ-percent life.")
    ] = 95,
    repair_hours: Annotated[
        float, Option("--repair-within", metavar="HOURS", help="Time allowed for a repair.")
    ] = 1,
    side_by_side: Annotated[
        bool, Option("--side-by-side", help="Rough, refined and DN in one table.")
    ] = False,
    everything: AllOption = False,
    order: OrderOption = False,
    output_format: FormatOption = Format.TABLE,
    outputs: OutputsOption = None,
) -> None:
    """Predict the reliability and cost of a design as built.

    With a target, the exit code is 3 if it is not met.

    Example: relopt predict bom.csv --hours 5y --temp 40
    """
    with solving(source) as effort, source.opened(outputs) as design:
        effort.tell("rating the parts")
        result = api.predict(design)
        more = api.indicators(
            result,
            times=items(times),
            gamma_pct=gamma_pct,
            repair_within_hours=repair_hours,
            side_by_side=side_by_side,
        )
        deliver(result, output_format, outputs, everything, order=order, more=more, effort=effort)
        if source.stated(*TARGETS) and not result.meets_targets:
            raise Exit(TARGET_NOT_MET)
