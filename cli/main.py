"""The `relopt` command, and the one place where errors become messages and exit codes."""

import sys

import typer

from ..tables.errors import ReloptError
from . import catalog, plugins
from .console import fail

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


@app.callback()
def relopt() -> None:
    """Find which parts, derated how far, meet a reliability target at the lowest cost."""


app.add_typer(catalog.app)
app.command()(plugins.plugins)


def main() -> None:
    try:
        app(prog_name="relopt")
    except ReloptError as error:
        fail(str(error))
        sys.exit(1)
