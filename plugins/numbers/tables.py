"""The data files beside this module, read when first needed."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_DATA = Path(__file__).with_name("data")


@cache
def load(name: str) -> dict[str, Any]:
    """Return the data file of this name."""
    return tomllib.loads((_DATA / f"{name}.toml").read_text("utf-8"))


@cache
def pairs(text: str) -> tuple[tuple[str, str], ...]:
    """Read "code:meaning" pairs, or the shared table of that name. A bare code means itself."""
    split = (pair.partition(":") for pair in load("shared").get(text, text).split())
    return tuple((code, meaning if colon else code) for code, colon, meaning in split)
