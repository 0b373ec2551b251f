"""Read a user's file as bytes or as text, whatever its encoding."""

import codecs
import re
from pathlib import Path

from . import limits
from .errors import InputError, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_SIGNS = "\xa0\xadµ±°Ø®©™–—‘’“”„«»€£¥×÷½¼¾²³·•…§№ºΩμ℃"
_ACCENTED = "[À-ÖÙ-öø-ÿŠšŽžŒœ]"
_LATIN_WORD = rf"[àéè]|(?=.*[A-Za-z])(?:{_ACCENTED}{{0,2}}[A-Za-z])*{_ACCENTED}{{0,2}}"
_CYRILLIC_WORD = r"(?:мк|[мкнпМГ])?[А-ЯЁІЇЄҐ]?[а-яёіїєґ]*|[А-ЯЁІЇЄҐ]+"
# What a word looks like when the code page is right. Statistical detectors need more than the
# one "µ" or "кОм" that gives a parts list away.
_CODE_PAGES = {
    "cp1252": _LATIN_WORD,
    "cp1251": _CYRILLIC_WORD,
    "cp866": _CYRILLIC_WORD,
    "koi8-u": _CYRILLIC_WORD,
    "cp850": _LATIN_WORD,
    "mac-roman": _LATIN_WORD,
    "gb2312": r"[A-Za-z\u3000-\u303f\u4e00-\u9fff\uff00-\uffef]+",
    "cp932": r"[A-Za-z\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]+",
}
_CONVINCING_SHARE = 0.75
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
    encoding = _wide_encoding(content)
    try:
        text = content.decode(encoding) if encoding else _decode_narrow(content)
    except UnicodeDecodeError:
        remedy = "Save it again as UTF-8."
        raise InputError("the text is damaged or in an unknown encoding", place, remedy) from None
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if "\0" in text:
        raise InputError("this is not a text file or a spreadsheet", place)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 20, 10 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_narrow(content: bytes) -> str:
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode()
    except UnicodeDecodeError:
        if b"\0" in content.rstrip(b"\0"):
            return "\0binary"
    lines = [line for line in content.splitlines() if not line.isascii()]
    sample = b"\n".join(lines)[:_SAMPLE_BYTES]
    if _is_mostly_utf8(sample):
        return "".join(map(_decode_line, content.splitlines(keepends=True)))
    shares = {page: _share_of_words(sample, page) for page in _CODE_PAGES}
    best = max(shares, key=shares.__getitem__)
    # The Windows pages are so much the commonest that they win whenever they fit.
    best = next((page for page in ("cp1252", "cp1251") if shares[page] >= shares[best] - 0.1), best)
    if shares[best] < _CONVINCING_SHARE:
        from charset_normalizer import from_bytes

        guess = from_bytes(sample).best()
        if guess and len(sample) > 200:
            best = guess.encoding
    return content.decode("gb18030" if best == "gb2312" else best)


def _is_mostly_utf8(sample: bytes) -> bool:
    """Tell UTF-8 text into which another editor has put a few lines or letters."""
    text = sample.decode(errors="replace")
    bad = text.count("\ufffd")
    return len(re.findall(r"[µ°±Ωμà-ÿ\u0400-\u045f\u2010-\u2122]", text)) >= bad


def _decode_line(line: bytes) -> str:
    if _is_mostly_utf8(line) or "\ufffd" not in line.decode(errors="replace"):
        escaped = line.decode(errors="surrogateescape")
        return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252"), escaped)
    return line.decode(max(("cp1252", "cp1251"), key=lambda page: _share_of_words(line, page)))


def _share_of_words(sample: bytes, code_page: str) -> float:
    """Return the share of the words outside ASCII that read well in this code page."""
    text = sample.decode(code_page, errors="replace")
    words = [word for word in re.findall(r"[A-Za-z\x80-\uffff]+", text) if not word.isascii()]
    pattern = re.compile(_CODE_PAGES[code_page])
    good = sum(
        all(piece.isascii() or pattern.fullmatch(piece) for piece in re.split(f"[{_SIGNS}]", word))
        for word in words
    )
    return good / max(len(words), 1)
