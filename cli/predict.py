"""`relopt predict`."""

from typing import Annotated

from typer import Exit, Option

from .design_options import (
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
from .options import Format, FormatOption


@takes(DESIGN, TARGETS, CONDITIONS, SUPPLY, READING)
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
    from ..design.assumptions import warnings_of
    from ..design.indicators import indicators
    from ..design.predict import predict
    from ..optimizer.goals import meets_targets
    from ..report.files import check_outputs
    from ..tables.quantities import parse_hours
    from .delivery import TARGET_NOT_MET, deliver
    from .screens.prediction import show_prediction

    hours = [parse_hours(time) for time in times.split(",") if time.strip()]
    with source.opened() as design:
        check_outputs(outputs or [], design.inputs)
        result = predict(design)
        more = indicators(
            result,
            times=hours,
            gamma_pct=gamma_pct,
            repair_within_hours=repair_hours,
            side_by_side=side_by_side,
        )
        deliver(
            result,
            lambda: show_prediction(result, more, everything=everything),
            output_format,
            outputs or [],
            warnings_of(result),
            order=result.order if order else None,
            more=more,
        )
        asked = any(source.given[key] is not None for key in TARGETS)
        if asked and not meets_targets(result):
            raise Exit(TARGET_NOT_MET)
