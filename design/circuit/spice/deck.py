"""A netlist as a list of cards, with its included files in place and its scripts left out."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ....plugins.circuits import limits
from ....plugins.circuits.files import is_file
from ....tables.errors import InputError, Place
from ....tables.limits import MARKUP_BYTES, NESTING
from ....tables.text import read_text

_COMMENT = re.compile(r";|//|(?:^|\s)\$(?:\s|$)")
_WORD = re.compile(r"(?:\{[^{}]*+\}|'[^']*+'|[^\s,])++")
_INCLUDE = re.compile(r"""(?i)\.(?:inc\w*|lib)\s+(?:"([^"]*)"|'([^']*)'|(.*))\s*(\S*)""")
_SPELLED = {"µ": "u", "μ": "u", "\u03a9": "ohm", "\u2126": "ohm", "§": ""}


@dataclass(frozen=True)
class Card:
    """One statement, with its continuation lines."""

    text: str
    place: Place

    @cached_property
    def words(self) -> list[str]:
        """The words, of which an expression in braces, or `name = value`, is one."""
        return _WORD.findall("=".join(map(str.strip, self.text.split("=")))) or [""]

    @property
    def name(self) -> str:
        return self.words[0].lower()


@dataclass
class Deck:
    """`missing` holds an error for each included file that is not there."""

    path: Path
    cards: list[Card] = field(default_factory=list[Card])
    files: list[Path] = field(default_factory=list[Path])
    missing: list[InputError] = field(default_factory=list[InputError])
    warnings: list[str] = field(default_factory=list[str])
    has_script: bool = False
    read: Counter[str] = field(default_factory=Counter[str])

    def count(self, amount: int, limit: int, what: str) -> None:
        self.read[what] += amount
        limits.check(self.read[what], limit, what, self.path)


def read_deck(path: Path) -> Deck:
    deck = Deck(path)
    _add(deck, path, "", ())
    return deck


def plain(text: str) -> str:
    """Spell out every character that is not plain ASCII, or that ngspice's shell would act on."""
    return re.sub(
        r"[^ -~]|[$`\\]", lambda found: _SPELLED.get(found[0], f"_{ord(found[0]):x}_"), text
    )


def _add(deck: Deck, path: Path, section: str, parents: tuple[tuple[Path, str], ...]) -> None:
    """Add a file's cards; with `section`, those between `.lib section` and `.endl`."""
    parents = (*parents, (path.resolve(), section))
    limits.check(len(parents), NESTING, "files inside each other", deck.path)
    deck.files += [path] * (path not in deck.files)
    statements = list(_statements(deck, path, has_title=len(parents) == 1))
    has_sections = any(text.lower().startswith(".endl") for text, _ in statements)
    current, is_found = "", not section
    for text, place in statements:
        name, *rest = text.lower().split()
        if name == ".end" and len(parents) == 1:
            break
        if name == ".lib" and len(rest) == 1 and has_sections:
            current = rest[0]
            is_found |= current == section
        elif name == ".endl":
            current = ""
        elif current != section:
            continue
        elif include := _INCLUDE.fullmatch(text):
            _include(deck, path, include, place, parents)
        else:
            deck.cards.append(Card(plain(text), place))
    if not is_found:
        raise InputError(f"the library has no section '{section}'", Place(str(path)))


def _include(
    deck: Deck, path: Path, card: re.Match[str], place: Place, parents: tuple[tuple[Path, str], ...]
) -> None:
    name, section = card[1] or card[2] or card[3] or "", card[4]
    if card[3] and card[0].lower().startswith(".lib") and re.search(r"\.\w+ \w+$", name):
        name, _, section = name.rpartition(" ")
    deck.count(1, limits.SPICE_INCLUDES, "included files")
    relative = name.replace("\\", "/")
    folders = (path.parent, deck.path.parent)
    choices = [folder / one for one in (relative, relative.split("/")[-1]) for folder in folders]
    found = next(filter(is_file, choices), None)
    if found is None:
        # LTspice names its own model files whether or not the circuit needs them.
        if not re.search(r"(?i)(?:^|/)standard\.\w+$", relative):
            remedy = "Put it beside the netlist."
            deck.missing.append(InputError(f"the file '{name}' is missing", place, remedy))
    elif (found.resolve(), section.lower()) in parents:
        raise InputError(f"the file '{name}' includes itself", place)
    else:
        _add(deck, found, section.lower(), parents)


def _statements(deck: Deck, path: Path, *, has_title: bool) -> Iterator[tuple[str, Place]]:
    text = read_text(path, MARKUP_BYTES)
    deck.count(len(text), MARKUP_BYTES, "characters")
    deck.count(text.count("\n"), limits.SPICE_LINES, "lines")
    joined: list[tuple[int, list[str]]] = []
    in_script = False
    for number, written in enumerate(text.split("\n"), 1):
        line = " ".join(_COMMENT.split(written, maxsplit=1)[0].split())
        if line.lower().startswith((".control", ".endc")):
            in_script, deck.has_script = line.lower().startswith(".control"), True
        elif in_script or re.match(r"\*# ?[A-Za-z]", line):
            deck.has_script = True
        elif number == 1 and has_title:
            if re.fullmatch(r"(?i)[RCLDVI]\d+ \S+ \S+ \S+.*", line):
                deck.warnings.append(f"{path}: SPICE takes the first line as a title, not a part")
        elif line.startswith("+") and joined:
            joined[-1][1].append(line[1:])
        elif line and line[0] not in "*#":
            joined.append((number, [line]))
    if in_script:
        raise InputError("a .control block has no .endc", Place(str(path)))
    for number, lines in joined:
        yield " ".join(" ".join(lines).split()), Place(str(path), number)
