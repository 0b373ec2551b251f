"""The raw files of ngspice and LTspice, binary or as text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ....plugins.circuits import limits
from ....tables.errors import InputError, Place
from ....tables.text import read_bytes
from .deck import plain

Trace = NDArray[np.floating]
_STEADY = re.compile(r"(?i)operating point|dc transfer")
_DATA = ("\nBinary:", "\nValues:")


@dataclass(frozen=True)
class Plot:
    """One analysis. Without `time_s`, each point is an operating point of its own."""

    traces: dict[str, Trace]
    time_s: Trace | None


def read_raw(path: Path, place: Place) -> list[Plot]:
    """Return the file's transients, or without any its operating points and DC sweeps."""
    content = read_bytes(path, limits.RAW_BYTES)
    try:
        plots = list(_plots(content))
    except (ValueError, LookupError, OverflowError):
        remedy = "Run the simulation again, to its end."
        raise InputError("the raw file is damaged or cut short", place, remedy) from None
    if not plots:
        problem = "the results hold no transient or operating point, and so no stress"
        raise InputError(problem, place, "Simulate with .tran or .op.")
    return [plot for plot in plots if plot.time_s is not None] or plots


def _plots(content: bytes) -> Iterator[Plot]:
    encoding = "utf-16-le" if b"\0" in content[:8] else "latin-1"
    title = "Title:".encode(encoding)
    at = content.index(title)
    while at >= 0:
        header, at, is_text = _header(content, at, encoding)
        top, _, variables = header.partition("\nVariables:")
        said = {key.lower(): text.strip() for key, text in re.findall(r"(?m)^([\w. ]+):(.*)", top)}
        names = [_name(line.split()[1]) for line in variables.splitlines() if line.strip()]
        points, flags = int(said["no. points"]), said["flags"].lower().split()
        if len(names) != int(said["no. variables"]) or points < 1 or not names:
            raise ValueError("the header contradicts itself")
        if is_text:
            end = content.find(title, at)
            text = content[at : end if end >= 0 else None].decode(encoding)
            columns = [] if "complex" in flags else _written(text, points, len(names))
        else:
            is_ltspice = encoding != "latin-1" or "ltspice" in said.get("command", "").lower()
            columns, at = _packed(content, at, points, len(names), flags, is_ltspice)
        is_transient = names[0] == "time"
        if "complex" not in flags and (is_transient or _STEADY.match(said["plotname"])):
            # LTspice uses the sign of a time to mark its compression.
            time_s = np.abs(columns[0]) + float(said.get("offset", 0)) if is_transient else None
            if time_s is not None and not np.isfinite(time_s).all():
                raise ValueError("a time is not a number")
            yield Plot(dict(zip(names, columns, strict=True)), time_s)
        at = content.find(title, at)


def _header(content: bytes, at: int, encoding: str) -> tuple[str, int, bool]:
    """Return a plot's header, where its data start, and whether they are text."""
    marks = re.compile(b"|".join(mark.encode(encoding) for mark in _DATA))
    mark = marks.search(content, at)
    if not mark:
        raise ValueError("no data")
    newline = "\n".encode(encoding)
    start = content.index(newline, mark.end()) + len(newline)
    return content[at : mark.start()].decode(encoding), start, mark[0].decode(encoding) == _DATA[1]


def _name(written: str) -> str:
    """ngspice marks what lies in a subcircuit with its letter again: r.x1.r2 for x1.r2."""
    return re.sub(r"(?<![^.(@])[a-wyz]\.(?=x)", "", plain(written).lower())


def _written(text: str, points: int, count: int) -> list[Trace]:
    """Each point is its index and then its values."""
    numbers = re.sub(r"Step Information:.*", "", text).split()
    return list(np.array(numbers, dtype=float).reshape(points, count + 1).T[1:])


def _packed(
    content: bytes, at: int, points: int, count: int, flags: list[str], is_ltspice: bool
) -> tuple[list[Trace], int]:
    """Return the columns, and where they end. LTspice keeps only the first in full precision."""
    narrow = "<f4" if is_ltspice and "double" not in flags else "<f8"
    kinds = ["<c16"] * count if "complex" in flags else ["<f8", *[narrow] * (count - 1)]
    by_column = "fastaccess" in flags
    layout = np.dtype([("", kind, (points,)) if by_column else ("", kind) for kind in kinds])
    table = np.frombuffer(content, layout, 1 if by_column else points, at)
    return [table[name].reshape(points) for name in layout.names or ()], at + table.nbytes
