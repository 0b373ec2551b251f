"""The data files beside this module, read when first needed."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

_DATA = Path(__file__).with_name("data")
_LOOKALIKES = str.maketrans("АВЕКМНОРСТХΑΒΕΖΗΚΝΟΡΤΧ", "ABEKMHOPCTXABEZHKNOPTX")


class Kind(NamedTuple):
    """A family and, where known, a technology."""

    family: str
    technology: str = ""

    @classmethod
    def parse(cls, text: str) -> "Kind":
        return cls(*text.split("/"))


@cache
def load(name: str) -> dict[str, Any]:
    """Return the data file of this name."""
    return tomllib.loads((_DATA / f"{name}.toml").read_text("utf-8"))


def latin(text: str) -> str:
    """Turn Cyrillic and Greek capitals into the Latin ones that they look like."""
    return text.translate(_LOOKALIKES)
