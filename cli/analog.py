"""`relopt analog`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import BadParameter, Option

from .console import warn
from .design_options import CONDITIONS, DESIGN, READING, Source, takes
from .options import Format, FormatOption

if TYPE_CHECKING:
    from ..design.analog import Product


@takes(DESIGN, CONDITIONS, READING)
def analog(
    source: Source,
    observed: Annotated[
        str, Option("--observed", metavar="TIME", help="The MTTF observed on the analogue.")
    ],
    analog_design: Annotated[
        Path | None, Option("--analog", metavar="DESIGN", help="The analogue's BOM or design file.")
    ] = None,
    analog_parts: Annotated[
        int | None,
        Option("--analog-parts", metavar="N", min=1, max=10**9, help="Or its number of parts."),
    ] = None,
    parts: Annotated[
        int | None,
        Option("--parts", metavar="N", min=1, max=10**9, help="In place of DESIGN: its parts."),
    ] = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Estimate the MTTF of DESIGN from that of a similar product.

    \b
    Example: relopt analog --observed 1500 --analog-parts 8200 --parts 6500
             relopt analog new.csv --analog old.csv --observed 5y
    """
    from ..design.analog import Product, from_analog
    from ..report.allocation import analogy_csv, analogy_document
    from ..report.documents import json_text
    from ..tables.quantities import parse_hours
    from .screens.allocation import show_analogy

    if (analog_design is None) == (analog_parts is None):
        raise BadParameter("give either it or --analog-parts", param_hint="--analog")
    if parts and any(source.given[key] for key in DESIGN):
        raise BadParameter("give a design or its number of parts, not both", param_hint="--parts")
    observed_hours = parse_hours(observed)
    other = Source({**source.given, **dict.fromkeys(DESIGN), "design": analog_design})
    analogy = from_analog(
        Product("", parts) if parts else _predicted(source),
        Product("", analog_parts) if analog_parts else _predicted(other),
        observed_hours,
    )
    if output_format is Format.JSON:
        sys.stdout.write(json_text(analogy_document(analogy)))
    elif output_format is Format.CSV:
        sys.stdout.write(analogy_csv(analogy))
    else:
        show_analogy(analogy)


def _predicted(source: Source) -> "Product":
    from ..design.analog import product_of
    from ..design.assumptions import warnings_of
    from ..design.predict import predict

    with source.opened() as design:
        prediction = predict(design)
        for warning in warnings_of(prediction):
            warn(f"{design.name}: {warning}")
        return product_of(prediction)
