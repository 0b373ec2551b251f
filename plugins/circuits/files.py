"""Opening design files, and looking at any other file without using it up."""

from pathlib import Path

from ...tables.limits import MARKUP_BYTES
from ...tables.text import read_text
from . import limits


def is_file(path: Path) -> bool:
    """Tell a regular file. Designs name other files, and a pipe or a device would never end."""
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def read_lines(path: Path) -> list[str]:
    text = read_text(path, MARKUP_BYTES)
    limits.check(text.count("\n"), limits.LINES, "lines", path)
    return text.split("\n")


def start_of(path: Path, size_bytes: int = 4096) -> bytes:
    """Return a file's first bytes, less those of a wide encoding. A pipe is left unread."""
    if not is_file(path):
        return b""
    try:
        with path.open("rb") as file:
            start = file.read(size_bytes)
    except OSError:
        return b""  # Whoever reads the file next says what is wrong with it.
    narrow = start.replace(b"\0", b"").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return narrow.lstrip(b"\xef\xbb\xbf\xff\xfe \t\n")
