"""Options that mean the same in every command. None stands for "not given on the command line"."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


CatalogOption = Annotated[
    Path | None,
    Option(
        "--catalog",
        envvar="RELOPT_CATALOG",
        metavar="PATH",
        help="Catalogue file. Default: your own, made on first use.",
    ),
]
FormatOption = Annotated[Format, Option("--format", help="How to print the result.")]
OutputOption = Annotated[
    Path | None,
    Option("--output", "-o", metavar="FILE", help="Also write a file; its ending sets the format."),
]
SheetOption = Annotated[
    str | None, Option("--sheet", metavar="NAME", help="Sheet of a workbook, by name or number.")
]
