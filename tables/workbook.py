"""Read the sheets of an XLSX, XLS or ODS workbook."""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

from . import limits
from .errors import InputError, Place, suggest
from .grid import Grid, tidy_rows

_SAVE_AGAIN = "Save it again as XLSX or CSV, with no password."


def read_sheets(content: bytes, place: Place, sheet: str | None) -> list[Grid]:
    """Return the sheet that is named, or else every sheet that is not hidden."""
    if content.startswith(b"PK"):
        _check_archive(content, place)
    sheets = json.loads(_run_worker(content, place))
    if sheet is None:
        chosen = [one for one in sheets if not one["hidden"]]
    else:
        wanted = sheet.strip().casefold()
        chosen = [one for one in sheets if one["name"].strip().casefold() == wanted]
        if not chosen and wanted in map(str, range(1, len(sheets) + 1)):
            chosen = [sheets[int(wanted) - 1]]
        if not chosen:
            remedy = suggest(sheet, [one["name"] for one in sheets])
            raise InputError(f"there is no sheet '{sheet}'", place, remedy)
    return [
        Grid(
            list(tidy_rows(enumerate(one["rows"], 1), place)),
            one["name"],
            has_fractions=one["has_fractions"],
        )
        for one in chosen
    ]


def _check_archive(content: bytes, place: Place) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked_bytes = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise InputError("the workbook is damaged", place, _SAVE_AGAIN) from None
    if unpacked_bytes > limits.UNPACKED_BYTES:
        limit = limits.UNPACKED_BYTES // limits.MIB
        raise InputError(f"the workbook unpacks to more than the limit of {limit} MiB", place)


def _run_worker(content: bytes, place: Place) -> bytes:
    worker = Path(__file__).with_name("workbook_worker.py")
    caps = map(str, (limits.WORKBOOK_MEMORY_BYTES, limits.CELLS))
    try:
        done = subprocess.run(
            [sys.executable, "-P", worker, *caps],
            input=content,
            capture_output=True,
            timeout=limits.WORKBOOK_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        problem = f"the workbook takes more than {limits.WORKBOOK_SECONDS} s to read"
        raise InputError(problem, place, _SAVE_AGAIN) from None
    if done.returncode == 0:
        return done.stdout
    if b"memory" in done.stderr.lower():
        raise InputError(
            f"the workbook spans more than the limit of {limits.CELLS:,} cells, or is damaged",
            place,
            "Delete any stray cells far from the table, or save it as CSV.",
        )
    reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2].split(": ", 1)[-1]
    raise InputError(f"this is not a readable workbook ({reason[:100]})", place, _SAVE_AGAIN)
