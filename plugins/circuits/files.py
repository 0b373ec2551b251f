"""Look at a file without reading it through. Whoever reads it next says what is wrong with it."""

from pathlib import Path


def is_file(path: Path) -> bool:
    """Tell a regular file. Designs name other files, and a pipe or a device would never end."""
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def start_of(path: Path, size_bytes: int = 4096) -> bytes:
    """Return a file's first bytes, less those of a wide encoding. A pipe is left unread."""
    if not is_file(path):
        return b""
    try:
        with path.open("rb") as file:
            start = file.read(size_bytes)
    except OSError:
        return b""
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
