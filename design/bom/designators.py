"""Lists and ranges of designators: `R1, R4-R7`, `R2, 3, 4`, `C1...C7`, `C71A-C71F`."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from ...tables import limits
from ...tables.errors import InputError

_CYRILLIC, _LATIN = "АВСЕНІКМОРТХУавсеікморху", "ABCEHIKMOPTXYabceikmopxy"
_LOOK_ALIKES = str.maketrans(_CYRILLIC, _LATIN)
SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_DASH = re.compile(r" ?(?:\.{2,}|[-‐‑‒–—−…~÷]+| to | thru | through ) ?(?=\w)")
_NUMBERED = re.compile(r"(.*[^0-9])?([0-9]{1,18})")
_DESIGNATOR = re.compile(
    r"#?[0-9]{0,2}(?:[A-Z]{1,3}_)?[^\W\d_]{1,8}[_$'-]?(?:[0-9]{1,6}[\w.]{0,8}|[?*]+)"
)
_LETTERED = re.compile(r"(.*[0-9])([A-Za-z])")


def expand_designators(text: str) -> tuple[str, ...]:
    """Return each designator of a list, in the order written and with any repeats."""
    refs: list[str] = []
    for run in designator_runs(text):
        refs += run
        if len(refs) > limits.PLACEMENTS:
            raise InputError(f"the list is over the limit of {limits.PLACEMENTS:,} designators")
    return tuple(refs)


def designator_runs(text: str) -> Iterator[list[str]]:
    """Yield a list's designators a word or range at a time, so that a caller can stop early."""
    last = ""
    for piece in re.split(r"[,;，、；]", " ".join(text.translate(SUBSCRIPTS).split())):
        for word in _words(piece.strip()):
            previous = _NUMBERED.fullmatch(last)
            if previous and previous[1] and re.fullmatch(r"[0-9]+(?:-[0-9]+)?", word):
                word = previous[1] + word
            run = _expand(word)
            last = run[-1]
            yield run


def compress_designators(refs: Iterable[str]) -> str:
    """Return a short sorted list, such as "R1-R4, R9", that expands to the same designators."""
    # Bare numbers go first: after "R9" a "3" would read as R3.
    ordered = sorted(set(refs), key=lambda ref: (not ref[:1].isdigit(), _natural(ref)))
    pieces = []
    for _, members in groupby(enumerate(ordered), key=lambda pair: _run_key(*pair)):
        run = [ref for _, ref in members]
        is_range = 2 < len(run) <= limits.RANGE_DESIGNATORS
        pieces += [f"{run[0]}-{run[-1]}"] if is_range else run
    return ", ".join(pieces)


def prefix_of(ref: str) -> str:
    """Return the letters that class a designator, in capitals: "RT" for RT1, "R" for A1-R5."""
    found = re.search(r"([^\W\d_]+)[0-9]+[^\W\d_]?\W*$", ref) or re.search(r"([^\W\d_]+)", ref)
    return found[1].upper() if found else ""


def by_prefix(refs: Iterable[str]) -> list[list[str]]:
    groups: dict[str, list[str]] = {}
    for ref in refs:
        groups.setdefault(prefix_of(ref), []).append(ref)
    return list(groups.values())


def looks_like_designator(ref: str) -> bool:
    """Tell R1, C71A or LED_2 from a word of running text."""
    return bool(_DESIGNATOR.fullmatch(ref))


def starts_with_designator(text: str) -> bool:
    """Tell a cell that lists designators from one of running text."""
    closed_up = re.sub(r"(?<! ) +(?=\d)", "", text.lstrip(", "))
    first = re.split(r"[-–…,;、，；:/~\s(]|\.\.", closed_up)[0]
    return looks_like_designator(first) and not re.match("(?i)page|лист", text)


def _words(piece: str) -> list[str]:
    """Split at spaces, but for those inside a designator ("C  1") or a range ("R1 - R4")."""
    piece = re.sub(r"(?<!\S)(?!(?:to|thru)\b)([^\W\d_]{1,4}) (?=[0-9]+\b)", r"\1", piece)
    piece = re.sub(r"(?<=\w)" + _DASH.pattern, _dash, piece)
    piece = re.sub(r"(?<=[0-9]) ?(?:[/&+]| and ) ?(?=[A-Z]{1,3}[0-9]+\b)", " ", piece)
    words = [_latin(re.sub(r"(?<=[0-9])\.$", "", word)) for word in piece.split()]
    words = [word for word in words if re.search(r"[\w?]", word)]
    is_label = len(words) > 1 and not any(re.search(r"[0-9?*]", word) for word in words)
    return [piece] if is_label else words


def _dash(found: re.Match[str]) -> str:
    ends_a_number = re.search(r"[0-9][^\W\d_]?$", found.string[: found.start()][-2:])
    return "-" if ends_a_number else found[0]


def _latin(word: str) -> str:
    """Replace Cyrillic letters typed for the Latin ones that they look like."""
    swapped = word.translate(_LOOK_ALIKES)
    return swapped if swapped.isascii() and re.search("[0-9]", word) else word


def _expand(word: str) -> list[str]:
    if len(word) > limits.NUMBER_CHARACTERS:
        raise InputError(f"'{word[:20]}...' is too long for a designator")
    for dash in re.finditer("-", word):
        first, last = word[: dash.start()], word[dash.end() :]
        if refs := _numbered_range(first, last) or _lettered_range(first, last):
            return refs
    return [word]


def _numbered_range(first: str, last: str) -> list[str]:
    start, end = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(last)
    if not (start and end and start[1]) or (end[1] or start[1]).upper() != start[1].upper():
        return []
    low, high = int(start[2]), int(end[2])
    if high <= low and not end[1]:
        return []  # X2-1 is a name, such as one pole of a terminal block.
    if high < low:
        raise InputError(
            f"the range {first}-{last} runs backwards", remedy=f"Write {last}-{first}."
        )
    if high - low >= limits.RANGE_DESIGNATORS:
        limit = f"{limits.RANGE_DESIGNATORS:,}"
        raise InputError(f"the range {first}-{last} is over the limit of {limit} designators")
    digits = len(start[2]) if start[2].startswith("0") else 1
    return [f"{start[1]}{number:0{digits}}" for number in range(low, high + 1)]


def _lettered_range(first: str, last: str) -> list[str]:
    start = _LETTERED.fullmatch(first)
    if not start or last[:-1] not in ("", start[1]) or not re.fullmatch("[A-Za-z]", last[-1:]):
        return []
    if start[2].isupper() != last[-1].isupper():
        return []
    return [start[1] + chr(letter) for letter in range(ord(start[2]), ord(last[-1]) + 1)]


def _natural(ref: str) -> list[tuple[str, int, str]]:
    pairs = re.findall(r"([^0-9]*)([0-9]{0,18})", ref)
    return [(letters, int(digits or -1), digits) for letters, digits in pairs]


def _run_key(position: int, ref: str) -> tuple[str, int]:
    """Return a key that is equal along a run such as R1, R2, R3."""
    found = re.fullmatch(r"([A-Za-z]+)([1-9][0-9]{0,8})", ref)
    return (found[1], int(found[2]) - position) if found else (ref, -position - 1)
