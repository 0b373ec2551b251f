"""The terminal: results to standard output, everything else to standard error.

Markup is off everywhere, so users' text is only ever text.
"""

import codecs
import re
import sys
from collections.abc import Iterable, Sequence
from io import TextIOWrapper
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_SPELLINGS = {
    "→": "->", "≥": ">=", "≤": "<=", "λ": "lambda", "Λ": "Lambda", "Ω": "Ohm", "µ": "u", "μ": "u",
    "×": "x", "…": "...", "−": "-", "°": "deg", "π": "pi", "Π": "Pi", "γ": "gamma", "ν": "nu",
    "⁹": "^9", "²": "^2", "∞": "inf", "±": "+/-", "•": "*", "│": "|", "─": "-", "└": "+",
    "\u00a0": " ",
}  # fmt: skip


def plain(text: str) -> str:
    """Replace the control characters with which a file could drive the terminal."""
    return _CONTROL.sub("?", text)


def emit(text: str) -> None:
    """Print data as it is, unless a terminal would obey what it holds."""
    sys.stdout.write(plain(text) if sys.stdout.isatty() else text)


def set_up_streams() -> None:
    """Pipes get UTF-8 on every system; an old terminal gets words for the signs that it lacks."""
    codecs.register_error("relopt", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(
                encoding=stream.encoding if stream.isatty() else "utf-8", errors="relopt"
            )


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    signs = error.object[error.start : error.end]
    return "".join(_SPELLINGS.get(sign, "?") for sign in signs), error.end


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(text: str = "", *, style: str | None = None, indent: int = 0, hang: int = 0) -> None:
    """Print a paragraph, wrapped to the screen. A leading "- " gets a hanging indent."""
    screen = console()
    screen.print(_wrapped(text, screen.width, indent, hang), style=style, soft_wrap=True)


def _wrapped(text: str, width: int, indent: int, hang: int) -> str:
    import textwrap

    margin = " " * indent
    # A figure stays on the line of its per cent sign.
    return textwrap.fill(
        plain(text).replace(" %", "\0%"),
        width,
        initial_indent=margin,
        subsequent_indent=margin + " " * (2 if text.startswith("- ") else hang),
        break_on_hyphens=False,
        break_long_words=False,
    ).replace("\0", " ")


def heading(text: str) -> None:
    say()
    say(text, style="bold")


def show_table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table. A column whose name starts with ">" holds figures and is set flush right."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for name in columns:
        if name.startswith(">"):
            table.add_column(plain(name[1:]), justify="right", no_wrap=True)
        else:
            table.add_column(plain(name), overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    console().print(table)


def note(text: str) -> None:
    """Wrap for a terminal. A log keeps each message on one line, to be searched."""
    if sys.stderr.isatty():
        width = console(stderr=True).width
        text = "\n".join(_wrapped(line, width, 0, 2) for line in text.split("\n"))
    print(plain(text), file=sys.stderr)


def warn(text: str) -> None:
    note(f"warning: {text}")


def fail(text: str) -> None:
    note(f"error: {text}")
