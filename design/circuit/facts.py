"""The tables of facts about parts and names."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def table(name: str) -> dict[str, Any]:
    path = Path(__file__).with_name("data") / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def facts(section: str) -> dict[str, Any]:
    return table("facts")[section]


@cache
def pattern(section: str, key: str) -> re.Pattern[str]:
    return re.compile(facts(section)[key], re.IGNORECASE)


@cache
def words(key: str) -> frozenset[str]:
    return frozenset(facts("words")[key].split())
