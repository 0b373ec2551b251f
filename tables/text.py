"""Read a user's file as bytes or as text, whatever its encoding."""

import codecs
import re
from pathlib import Path

from . import limits
from .code_pages import Guess, guess_code_page
from .errors import InputError, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_STRAY = re.compile("[\udc80-\udcff]")


def read_bytes(path: Path | str, limit_bytes: int = limits.FILE_BYTES) -> bytes:
    """Return a file's content. A file that is missing, unreadable or too large is bad input."""
    path, place = Path(path), Place(str(path))
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file", place)
        with path.open("rb") as file:
            content = b"" if path.stat().st_size > limit_bytes else file.read(limit_bytes + 1)
        too_large = max(path.stat().st_size, len(content)) > limit_bytes
    except FileNotFoundError:
        raise InputError("there is no such file", place) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"the file cannot be read ({reason})", place) from None
    if too_large:
        raise InputError(f"the file is over the limit of {limit_bytes // limits.MIB} MiB", place)
    return content


def read_text(path: Path | str, limit_bytes: int = limits.FILE_BYTES) -> str:
    """Return a file's text, with every line ending turned into a line feed."""
    return decode(read_bytes(path, limit_bytes), Place(str(path)))


def decode(content: bytes, place: Place) -> str:
    """Return the text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page."""
    return decode_with_guess(content, place)[0]


def decode_with_guess(content: bytes, place: Place) -> tuple[str, Guess | None]:
    """Return the text, and the code page if one had to be guessed."""
    encoding = _wide_encoding(content)
    try:
        text, guess = (content.decode(encoding), None) if encoding else _decode_narrow(content)
    except UnicodeDecodeError:
        remedy = "Save it again as UTF-8."
        raise InputError("the text is damaged or in an unknown encoding", place, remedy) from None
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if "\0" in text:
        raise InputError("this is not a text file or a spreadsheet", place)
    return text.replace("\r\n", "\n").replace("\r", "\n"), guess


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 20, 10 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_narrow(content: bytes) -> tuple[str, Guess | None]:
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode(), None
    except UnicodeDecodeError:
        if b"\0" in content.rstrip(b"\0"):
            return "\0binary", None
    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines)
    sample = sample[: sample.find(b"\n", _SAMPLE_BYTES) + 1 or None]
    if _is_mostly_utf8(sample):
        return "".join(map(_decode_line, content.splitlines(keepends=True))), None
    guess = guess_code_page(sample)
    return content.decode(guess.code_page), guess


def _is_mostly_utf8(sample: bytes) -> bool:
    """Tell UTF-8 text into which another editor has put a few lines or letters."""
    text = sample.decode(errors="replace")
    bad = text.count("\ufffd")
    return len(re.findall(r"[µ°±Ωμà-ÿ\u0400-\u045f\u2010-\u2122]", text)) >= bad


def _decode_line(line: bytes) -> str:
    if _is_mostly_utf8(line) or "\ufffd" not in line.decode(errors="replace"):
        escaped = line.decode(errors="surrogateescape")
        return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252"), escaped)
    return line.decode(guess_code_page(line, ("cp1252", "cp1251")).code_page)
