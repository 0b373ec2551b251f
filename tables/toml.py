"""Read a TOML file in any encoding."""

import re
import tomllib
from pathlib import Path
from typing import Any

from . import limits
from .errors import InputError, Place
from .text import read_text

_REMEDY = 'Write settings as name = 0.5 or name = "text": a decimal point, and text in quotes.'


def read_toml(path: Path | str) -> dict[str, Any]:
    """Return the file's settings. A fault is reported with its line."""
    text = read_text(path, limits.TOML_BYTES)
    too_deep = InputError(f"settings nest more than {limits.NESTING} deep", Place(str(path)))
    # The parser's work grows with the square of the parts of a dotted key.
    if re.search(rf"""(?m)^[ \t\[]*+(?:[\w"' \t-]++\.){{{limits.NESTING}}}""", text):
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        problem, _, where = str(error).partition(" (at ")
        found = re.match(r"line (\d+), column (\d+)", where)
        line = int(found[1]) if found else text.rstrip().count("\n") + 1
        place = Place(str(path), line if where else None, found[2] if found else None)
        problem = f"this is not valid TOML ({problem[:1].lower()}{problem[1:]})"
        raise InputError(problem, place, _REMEDY) from None
