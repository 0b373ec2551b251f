"""Options that mean the same in every command. None stands for "not given on the command line"."""

from typing import Annotated

from typer import Option

from ..report.terminal.formats import Format as Format

CatalogOption = Annotated[
    str | None,
    Option(
        "--catalog",
        envvar="RELOPT_CATALOG",
        metavar="PATH",
        help="Catalogue file or postgresql:// URL. Default: your own, made on first use.",
        rich_help_panel="Input",
    ),
]
FormatOption = Annotated[
    Format, Option("--format", help="How to print the result.", rich_help_panel="Output")
]
SheetOption = Annotated[
    str | None,
    Option(
        "--sheet",
        metavar="NAME",
        help="Sheet of a workbook, by name or number.",
        rich_help_panel="Input",
    ),
]


def items(text: str) -> list[str]:
    """Split an option's list at its commas."""
    return [item for item in text.split(",") if item.strip()]
