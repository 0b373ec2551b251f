"""The `relopt` command, and the one place where errors become messages and exit codes."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from .. import api
from ..report.terminal.console import fail, set_up_streams
from .catalog import group as catalog
from .commands import (
    allocate,
    analog,
    choose,
    compare,
    derating,
    fit,
    frontier,
    init,
    plugins,
    predict,
    stress,
)
from .help import GroupedHelp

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


app.command(cls=GroupedHelp)(choose.choose)
app.command(cls=GroupedHelp)(predict.predict)
app.command(cls=GroupedHelp)(stress.stress)
app.command(cls=GroupedHelp)(frontier.frontier)
app.command(cls=GroupedHelp)(compare.compare)
app.command(cls=GroupedHelp)(init.init)
app.command(cls=GroupedHelp)(fit.fit)
app.command(cls=GroupedHelp)(allocate.allocate)
app.command(cls=GroupedHelp)(analog.analog)
app.add_typer(catalog.app)
app.command(cls=GroupedHelp)(derating.derating)
app.command(cls=GroupedHelp)(plugins.plugins)


def main() -> None:
    # A run makes many objects and few cycles; collecting as often as usual costs a tenth of it.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    set_up_streams()
    try:
        if sys.stdout is None:
            raise api.ReloptError("standard output is closed")
        try:
            app(prog_name="relopt")
        finally:
            sys.stdout.flush()
    except api.ReloptError as error:
        fail(str(error))
        sys.exit(1)
    except OSError as error:
        fail(f"{error.filename or 'cannot go on'}: {error.strerror or error}")
        _drop_unwritten_output()
        sys.exit(1)


def _drop_unwritten_output() -> None:
    """Python flushes once more as it exits, and would report the same fault with a traceback."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
