"""`relopt derating`: print a file of derating rules."""

from typing import Annotated

from typer import Argument

from .console import plain


def derating(
    name: Annotated[
        str, Argument(metavar="[NAME]", help="none, default, nasa, ecss, or a file to check.")
    ] = "default",
) -> None:
    """Print derating rules, to read or to copy and edit.

    Example: relopt derating nasa > company.toml
    """
    from ..design.derating import load_derating, rule_file
    from ..plugins.registry import load_registry
    from ..tables.text import read_text

    load_derating(name, load_registry().families)
    for line in read_text(rule_file(name)).splitlines():
        print(plain(line))
