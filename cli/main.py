"""The `relopt` command, and the one place where errors become messages and exit codes."""

import atexit
import gc
import sys
from io import TextIOWrapper
from typing import Annotated

import typer

from ..tables.errors import ReloptError
from . import (
    allocate,
    analog,
    catalog,
    choose,
    compare,
    derating,
    fit,
    frontier,
    init,
    plugins,
    predict,
)
from .console import fail

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"relopt {version('relopt')}")
        raise typer.Exit


@app.callback()
def relopt(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find which parts, derated how far, meet a reliability target at the lowest cost.

    Example: relopt choose --example strain-gauge --target 0.99
    """


app.command()(choose.choose)
app.command()(predict.predict)
app.command()(frontier.frontier)
app.command()(compare.compare)
app.command()(init.init)
app.command()(fit.fit)
app.command()(allocate.allocate)
app.command()(analog.analog)
app.add_typer(catalog.app)
app.command()(derating.derating)
app.command()(plugins.plugins)


def main() -> None:
    # A run makes many objects and few cycles; collecting as often as usual costs a tenth of it.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            # Pipes get UTF-8 on every system; an old terminal gets "?" for Ω, not a crash.
            stream.reconfigure(
                encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace"
            )
    try:
        app(prog_name="relopt")
    except ReloptError as error:
        fail(str(error))
        sys.exit(1)
