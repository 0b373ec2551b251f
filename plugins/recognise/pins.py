"""Count a part's pins from any text about it.

A name or description holds many numbers. Those that are sizes or pitches are struck out first.
Of the rest, the count is the one in the package's name, else the one that says what it counts.
"""

import re

# IPC-7351 names, in which all but one figure are hundredths of a millimetre.
_LAND_PATTERN = re.compile(
    r"[BLC]GA(\d+)[CN]\d+P\d+X\d|\dP\d+X\d[\dX ]*[A-Z]{0,2}-(\d+)(?:[A-Z]{0,2}\b| ?T\d)"
    r"|P\d+L\d+H\d+Q(\d+)|\bSIL-1\d\d-(\d\d)\b"
)
# Some libraries write P for the decimal point.
_FIGURE = r"\d+(?:[.,P]\d+)?"
_MEASURE = re.compile(
    rf"(?<!\d){_FIGURE}(?:(?: ?(?:MM)? ?[X*×] ?{_FIGURE})+(?: ?MM)?| ?(?:MM|MILS?\b|\"))"
    r"|(?:\b[LWPDH]|\bLS|\bBD|(?<!\d))\d*\.\d+|\b\d?EP\b"
)
_COUNTED = (
    r"PINS?|PINES|PINOS|PINOW\w*|LEADS?|LDS?|BALLS?|BUMPS?|PADS|TERMINALS?|CONTACTO?S?|BROCHES?"
    r"|P|ПИН\w*|ПІН\w*|КОНТ\w*|ВЫВ\w*|ВИВ\w*"
)
# On a switch these count its settings.
_POSITIONS = (
    r"POS\w*|WAYS?|CKTS?|CIRCUITS?|POLES?|POLIG\w*|POL[IO]?S?|V[IÍ]AS|VIE|VOIES|POINTS|PTS|位"
)
_NUMBER = r"(?<![\w.])(?:[A-Z]{2,}(?<!XP)(?=\d+P\b))?(\d{1,4})"
_STATED = re.compile(rf"{_NUMBER}[ -]{{0,2}}(?:{_COUNTED})\b|\b(?:PINS|LEADS) ?[:=] ?(\d{{1,4}})\b")
_STATED_POSITIONS = re.compile(
    rf"{_NUMBER}[ -]?(?:{_POSITIONS})\b|\bPOSITIONS ?[:=] ?(\d+)\b|\b\d\d?P(\d\d?)C\b"
)
_BY = r" ?[XХ*×] ?"
_GRID = re.compile(
    rf"(?<![\d.X])(?<!\dP)(?:0?([1-4])(?:[ -]?ROWS?)?{_BY}(\d\d?)|(\d\d?)P?{_BY}0?([1-3]))"
    r"(?!\.?\d|P\d| ?MM)|\b([1-4])[ -]?ROWS?,? (?:OF |(?=\d+ \w+ (?:PER|EACH)))(\d\d?)\b"
    r"|\b(?:MA|FE)(\d\d)-([12])"
)
# Libraries and makers name a connector by its style and its pins: CON10, DB9, B4B-XH.
_STYLE = re.compile(
    r"(?:\b(?:CON|CONN|CONNECTOR|HEADER|HDR|PINHD|PINHEAD(?:ER)?|STRIP|SI[LP]|DI[LP]|IDC|FFC|FPC"
    r"|SOCKET|ML|WSL|D[A-E]|D-?SUB|SUB-?D|TBLOCK|TERM(?:INAL)?(?: ?BLOCK)?|P[LB][SD]2?|BH|WF|JST"
    r"|[XPZSGVE]H|KK|MOLEX)[ -]{0,2}[A-Z]?|^[BS]M?(?=\d+B-)|^M(?=0\d))"
    r"(\d{1,2}|1[0-6]\d)(?:[ABFMPS]|HD|RA)?\b(?! [AV]\b| ?DEG|°)|^CONN? [A-Z ]+ (\d\d?)$"
)
# A DIP switch is named by its poles: SW_DIP-8, SW_DIP_SPSTx08 and EDG-08 each have 16 pins.
_DIP_POLES = re.compile(
    r"\b(?:SW(?:ITCH)?[ -]?DIP|DIP[ -]?SW(?:ITCH)?|EDG)[ -]?(?:SPST ?)?X?(0?[1-9]|1[02])\b"
    r"(?! ?[AV]\b)"
)
_STANDARD = re.compile(r"\b(?:(?P<n8>RJ-?45)|(?P<n6>RJ-?1[12])|(?P<n19>HDMI))\b")
_AFTER_SHAPE = re.compile(
    r"[-/ (]*(?:P\d+ +|[A-Z]{1,2}[- ]*)?(\d{1,4})(?![\d.]| ?(?:V|[KMG]?(?:HZ|B|BIT)|M?A)\b)"
)
_AFTER_BODY = re.compile(r"[- ]?(?:\d{4}|(?:33|56))[A-Z]{0,2}-(\d{1,3})(?!\d)")
_BEFORE_SHAPE = re.compile(r"(?<![\w.])(\d{1,4})L?[- ]?$")
_MOST_PINS = {"DFN": 56, "BGA": 3000, "LGA": 3000, "crystal": 14, "relay": 40, "switch": 40}
_MOST_LEADS = 400


def count_pins(text: str, family: str, technology: str = "") -> int | None:
    """Return the count that upper-case text states apart from any package's name."""
    if land := _LAND_PATTERN.search(text):
        return _number(land)
    is_connector = family == "connector"
    if is_connector and (grid := _GRID.search(text)):
        rows, columns = map(int, filter(None, grid.groups()))
        return rows * columns or None
    bare = without_measures(text)
    count = _number(_STATED.search(bare))
    if is_connector:
        count = _number(_STATED_POSITIONS.search(bare)) or count or _number(_STYLE.search(bare))
    elif technology == "dip" and not count:
        count = 2 * (_number(_STATED_POSITIONS.search(bare) or _DIP_POLES.search(bare)) or 0)
    return count if count and count <= _MOST_PINS.get(family, _MOST_PINS["BGA"]) else None


def standard_pins(text: str) -> int | None:
    """Return the contacts that a standard connector has, for a row that counts none."""
    found = _STANDARD.search(text)
    return int((found.lastgroup or "")[1:]) if found else None


def without_measures(text: str) -> str:
    return _MEASURE.sub(" ", text)


def pins_of_shape(shape: str, text: str, before: str, after: str) -> int | None:
    """Return the count in "QFN-24", "24-VQFN", "DFN1006-2" or "32-Lead LFCSP".

    `before` and `after` are what stands around the shape's name in `text`, less the measures.
    """
    most = _MOST_PINS.get(shape, _MOST_LEADS)
    following, leading = _number(_AFTER_SHAPE.match(after)), _number(_BEFORE_SHAPE.search(before))
    counts = (
        _number(_LAND_PATTERN.search(text)),
        _number(_AFTER_BODY.match(after)) if most < _MOST_PINS["BGA"] else None,
        None if after.startswith(" ") else following,
        None if before.endswith(" ") else leading,
        count_pins(text, ""),
        following,
        leading,
    )
    return next((count for count in counts if count and 1 < count <= most), None)


def _number(found: re.Match[str] | None) -> int | None:
    return int(next(filter(None, found.groups()))) or None if found else None
