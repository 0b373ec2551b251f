"""Read the sheets of an XLSX, XLS or ODS workbook."""

import io
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import replace

from .. import limits
from ..errors import InputError, Place
from ..grid import Grid
from .cells import SheetText

SAVE_AGAIN = "Save it again as XLSX or CSV, with no password."


def read_sheets(content: bytes, place: Place, sheet: str | None) -> list[Grid]:
    """Return the sheet that is named, or else every sheet that is not hidden."""
    if content.startswith(b"PK"):
        _check_archive(content, place)
    answer = json.loads(_run_worker(content, place, sheet))
    if "problem" in answer:
        raise InputError(answer["problem"], replace(place, sheet=answer["sheet"]), answer["remedy"])
    return [SheetText(**one).grid(place) for one in answer["sheets"]]


def too_large(place: Place, detail: str) -> InputError:
    return InputError(
        f"the workbook spans more than the limit of {limits.CELLS:,} cells{detail}",
        place,
        "Delete any stray cells far from the table, read one sheet with --sheet, "
        "or save it as CSV.",
    )


def _check_archive(content: bytes, place: Place) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked_bytes = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise InputError("the workbook is damaged", place, SAVE_AGAIN) from None
    if unpacked_bytes > limits.UNPACKED_BYTES:
        limit = limits.UNPACKED_BYTES // limits.MIB
        raise InputError(f"the workbook unpacks to more than the limit of {limit} MiB", place)


def _run_worker(content: bytes, place: Place, sheet: str | None) -> bytes:
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", f"{__package__}.worker", json.dumps(sheet)],
            input=content,
            capture_output=True,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
            timeout=limits.WORKBOOK_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        problem = f"the workbook takes more than {limits.WORKBOOK_SECONDS} s to read"
        raise InputError(problem, place, SAVE_AGAIN) from None
    if done.returncode:  # The worker reports every fault but the want of memory.
        raise too_large(place, ", or is damaged")
    return done.stdout
