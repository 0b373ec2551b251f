"""`relopt derating`: print a file of derating rules."""

from typing import Annotated

from typer import Argument

from ... import api
from ...report.terminal.console import plain


def derating(
    name: Annotated[
        str, Argument(metavar="[NAME]", help="none, default, nasa, ecss, or a file to check.")
    ] = "default",
) -> None:
    """Print derating rules, to read or to copy and edit.

    Example: relopt derating nasa > company.toml
    """
    for line in api.derating_text(name).splitlines():
        print(plain(line))
