"""Gather everything that a row says about what kind of part it is, each clue with a weight."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..numbers.reading import read_number
from .cells import DESCRIPTION, FOOTPRINT, MPN, REMARK, SKU, SYMBOL, VALUE, Cell
from .facts import semiconductor
from .figures import BARE, SCALED, figures_in, without_model_codes
from .knowledge import Kind
from .numbers import numbers_in, series_of
from .packages import read_package, semiconductor_pins
from .words import Word, prefixes, words_in

PREFIX = "designator"

# A part number that decodes in full outweighs any two other clues; the designator only outweighs
# a remark, which often speaks of the circuit ("LED pull-up") and not of the part.
_DECODED = 12.0
_SERIES = {
    MPN: 6.0,
    VALUE: 6.0,
    SKU: 3.0,
    DESCRIPTION: 5.0,
    SYMBOL: 2.0,
    FOOTPRINT: 2.0,
    REMARK: 1.5,
}
WORDS = {DESCRIPTION: 4.0, VALUE: 3.0, FOOTPRINT: 3.5, SYMBOL: 3.5, REMARK: 1.5, MPN: 1.5}
_FIRST_WORD, WEAK_WORD = 1.25, 0.4
PREFIX_WEIGHT, _LATER_MEANING, _PREFIX_GUESS = 2.5, 0.8, 1.0
# A word for a designator is as often what plugs in there: BATTERY, FAN.
_PREFIX_WORD = 1.7
# R with 10k or C with 100n, against a description of its purpose: "LM358 op-amp feedback".
_OWN_VALUE = 9.0
_UNITS = {
    "F": {"capacitor": 4.0},
    "H": {"inductor": 5.0},
    "Ω": {"resistor": 2.0},
    "Hz": {"crystal": 2.0},
}
# "CAP" and "0.1UF" in one description bear each other out.
_AGREEMENT, _UNIT_FAMILIES = 4.0, {"F": "capacitor", "H": "inductor", "Ω": "resistor"}
# What is left of a clue that the rest of the row speaks against.
_DISCOUNT = 0.1
_NEVER_IN_A_CHIP_BODY = frozenset(
    ("connector", "switch", "capacitor", "inductor", "fuse", "tube", "generic")
)
_SMALL_MULTIPLIERS = frozenset("pnuµμпн")
_EAGLE_HEADER = re.compile(r"[12]X\d\d(?:/90)?", re.IGNORECASE)
_TOO_EXACT = re.compile(r"\d\d[A-Z]\d\d")
# The SCR of SCR0805J620R is a maker's letters, not a word.
_CODED = re.compile(r"\b[A-Z]+\d{3,}[A-Z]\w*")
_PURPOSE = re.compile(r"\s(?:for|from|with|für|zum?|mit|pour|para|для|под)\s", re.IGNORECASE)
_TRANSISTOR_CASE = re.compile(r"(?<![A-Z])(?:SOT|TO)-?\d|D2?PAK", re.IGNORECASE)

# Evidence of the broader family, where it names no technology, counts for the narrower one too.
BROADER = {"zener": "diode", "led": "diode", "fet": "transistor", "thyristor": "transistor"}
FIRM = 1.2


class Clue(NamedTuple):
    kind: Kind
    weight: float
    source: str


def gather(cells: Sequence[Cell], prefix: str) -> list[Clue]:
    """Return the clues of a row."""
    is_type = _value_is_a_type(cells)
    own = "" if is_type else _has_own_value(prefix, cells)
    if own and not _is_passive(prefix):
        prefix = prefix[0]
    clues = [clue for cell in cells for clue in _of_cell(cell, prefix)]
    if own and own != BARE and len(prefixes()[prefix]) == 1:
        clues.append(Clue(Kind(prefixes()[prefix][0].family), _OWN_VALUE, "unit"))
    if is_type:
        clues = [clue for clue in clues if clue.source != "unit"]
        clues += _of_numbers(next(cell for cell in cells if cell.role == VALUE), "")
    if not prefix and not _names_a_diode(cells, clues):
        clues = [clue for clue in clues if clue.kind.family != "led"]  # Wires have colours too.
    clues += _of_prefix(prefix, cells)
    pins = max((semiconductor_pins(text) for role, text in cells if role == FOOTPRINT), default=0)
    return _in_semiconductor_body(clues, cells, pins) if pins else _labelled(clues, cells, prefix)


def families_of_prefix(prefix: str) -> frozenset[str]:
    """Return the broad families that a designator's letters may stand for; none if unknown."""
    return frozenset(BROADER.get(kind.family, kind.family) for kind in prefixes().get(prefix, ()))


def _names_a_diode(cells: Sequence[Cell], clues: Sequence[Clue]) -> bool:
    named = [word.kind for _, text in cells for word in words_in(text) if not word.weak]
    named += [clue.kind for clue in clues if clue.source == MPN]
    return any(kind.family in ("led", "diode") for kind in named)


def _value_is_a_type(cells: Sequence[Cell]) -> bool:
    """Tell a value such as 78M05 or 4N35, which its digits or other words show to be a name."""
    value = next((text.upper() for role, text in cells if role == VALUE), "")
    if not value[:1].isdigit() or not (name := series_of(value, "kinds")):
        return False
    family = Kind.parse(name).family
    if family in _UNIT_FAMILIES.values():
        return False
    return bool(_TOO_EXACT.fullmatch(value)) or any(
        (role == FOOTPRINT and semiconductor_pins(text))
        or any(word.kind.family == family and not word.weak for word in words_in(text))
        for role, text in cells
        if role not in (VALUE, REMARK)
    )


def _in_semiconductor_body(clues: list[Clue], cells: Sequence[Cell], pins: int) -> list[Clue]:
    """A "switch" in SOT-23-6 is an IC, as is a "USB1" in QFN-28. A socket may be for either."""
    units = {figure.unit for role, text in cells if role == VALUE for figure in figures_in(text)}
    proven = {_UNIT_FAMILIES.get(unit) for unit in units} | {
        kind.family
        for kind, weight, source in clues
        if source == MPN
        or kind.technology in ("socket", "dip")
        or (source == FOOTPRINT and weight > PREFIX_WEIGHT)
    }
    unlikely = {clue.kind.family for clue in clues} & _NEVER_IN_A_CHIP_BODY - proven
    kept = [_discounted(clue) if clue.kind.family in unlikely else clue for clue in clues]
    chip = Clue(Kind("ic"), WORDS[FOOTPRINT] * WEAK_WORD, FOOTPRINT)
    return [*kept, chip] if unlikely or pins > 3 else kept


def _labelled(clues: list[Clue], cells: Sequence[Cell], prefix: str) -> list[Clue]:
    """A connector's row tells what plugs into it: J3 "Stepper motor", JP1 "ARDUINO_POWER"."""
    meanings = [kind.family for kind in prefixes().get(prefix, ())]
    if meanings[:1] != ["connector"]:
        return clues
    said = dict(reversed(cells))
    is_bought = MPN in said or SKU in said

    def is_label(clue: Clue) -> bool:
        if clue.kind.family in meanings or clue.source == "unit":
            return False
        if "crystal" in meanings and clue.weight > PREFIX_WEIGHT:
            return False  # X is given to anything.
        if clue.source in (FOOTPRINT, SYMBOL):
            return clue.kind.technology == "module" or said[clue.source] == said.get(VALUE)
        return not (is_bought and clue.source in (MPN, DESCRIPTION) and clue.weight > PREFIX_WEIGHT)

    return [_discounted(clue) if is_label(clue) else clue for clue in clues]


def _discounted(clue: Clue) -> Clue:
    return clue._replace(weight=clue.weight * _DISCOUNT)


def part_numbers(cell: Cell, prefix: str) -> list[str]:
    """Return the cell's part numbers.

    A CAD tool that merges unlike parts of one value lists all their numbers in one cell; only
    those that fit this line's designator are its own.
    """
    numbers = numbers_in(cell.text, sku=cell.role == SKU)
    if cell.role != MPN or len(numbers) < 2 or prefix not in prefixes():
        return numbers
    wanted = prefixes()[prefix][0]

    def fits(number: str) -> bool:
        if decoded := read_number(number):
            return wanted == Kind(decoded.spec.family)
        return Kind.parse(series_of(number, "kinds")) == wanted

    return [number for number in numbers if fits(number)] or numbers


def _has_own_value(prefix: str, cells: Sequence[Cell]) -> str:
    """Return the value's unit if the designator is R, C or L and a role: RB 1k, CB 100n."""
    text = next((cell.text for cell in cells if cell.role == VALUE), "")
    number, unit = next(iter(figures_in(text)), ("", ""))
    own_unit = {"R": "Ω", "C": "F", "L": "H"}.get(prefix[:1])
    if not (own_unit and number and text.startswith(number)):
        return ""
    if unit == own_unit:
        return unit
    if prefix not in prefixes() and _named_by(prefix):
        return ""  # RTC 32.768k, RESONATOR 16M.
    if unit == SCALED and _is_small(number) == (own_unit != "Ω"):
        return unit
    is_ohms = unit == BARE and own_unit == "Ω" and prefix not in prefixes() and len(text) < 4
    return unit if is_ohms else ""


def _is_small(number: str) -> bool:
    return "мк" in number.casefold() or not _SMALL_MULTIPLIERS.isdisjoint(number.casefold())


def _of_cell(cell: Cell, prefix: str) -> Iterator[Clue]:
    yield from _of_numbers(cell, prefix)
    if cell.role in WORDS:
        # A lone letter names a part only in a library's names, as in "R_0603" or "Device:C".
        shortest = 1 if cell.role in (FOOTPRINT, SYMBOL) else 2
        words = (word for word in _naming_words(cell, prefix) if len(word.text) >= shortest)
        first = _FIRST_WORD
        # A connector's or switch's value is its label: "FAN", "Battery".
        labelled = _only_family(prefix) in ("connector", "switch") and cell.role == VALUE
        for word in words:
            if cell.role != FOOTPRINT and word.text == "socket" == cell.text[-6:].casefold():
                word = word._replace(weak=False)  # "DIP-8 socket" is no IC.
            if labelled and word.kind.family != _only_family(prefix):
                word = word._replace(weak=True)
            yield Clue(word.kind, WORDS[cell.role] * (WEAK_WORD if word.weak else first), cell.role)
            first = first if word.weak else 1.0
    if cell.role in (VALUE, DESCRIPTION):
        yield from _of_unit(cell, prefix)
    if cell.role == FOOTPRINT and _EAGLE_HEADER.fullmatch(cell.text):
        yield Clue(Kind("connector", "header"), WORDS[FOOTPRINT] * WEAK_WORD, FOOTPRINT)


def _naming_words(cell: Cell, prefix: str) -> Iterator[Word]:
    """Weigh words by their place: the last noun names the part, and a purpose does not."""
    text = _CODED.sub("", cell.text) if cell.role == MPN else cell.text
    own, *purpose = _PURPOSE.split(text, maxsplit=1)
    words = [word for word in words_in(own) if word.section == "kinds"]
    last = words_in(own.rpartition(" ")[2]) if " " in own and cell.role == DESCRIPTION else ()
    is_connector = any(word.kind.family == "connector" and not word.weak for word in words)
    may_be_ic = families_of_prefix(prefix) <= {"ic", "switch"}
    for word in words:
        if word in last and word.kind.family == "ic" and word.kind.technology and may_be_ic:
            word = word._replace(weak=False)  # "USB hub controller".
        if is_connector and (word.kind.family == "generic" or word.kind.technology == "module"):
            word = word._replace(weak=True)  # "Battery connector".
        yield word
    for word in words_in(" ".join(purpose)):
        if word.section == "kinds":
            yield word._replace(weak=word.weak or any(not one.weak for one in words))


def _of_numbers(cell: Cell, prefix: str) -> Iterator[Clue]:
    numbers = part_numbers(cell, prefix)
    if cell.role == VALUE:
        # "1n47" and "4020" are values on a capacitor and a resistor, and types elsewhere.
        values = {figure.number.upper() for figure in figures_in(cell.text)}
        numbers = [n for n in numbers if n not in values or not _is_passive(prefix)]
    for number in numbers:
        if decoded := read_number(number):
            yield Clue(Kind(decoded.spec.family, decoded.spec.technology), _DECODED, MPN)
        elif (len(number) > 3 or cell.role in (MPN, VALUE)) and (
            kind := _series(number, cell, prefix)
        ):
            weight = _SERIES[cell.role]
            yield Clue(kind, weight, MPN if weight > PREFIX_WEIGHT else cell.role)


def _series(number: str, cell: Cell, prefix: str) -> Kind | None:
    if name := series_of(number, "kinds"):
        return Kind.parse(name)
    # Short names such as A7 or D882 are labels too, so the designator must allow for them.
    is_discrete = families_of_prefix(prefix) & {"diode", "transistor"}
    is_number = cell.role in (MPN, VALUE) and (is_discrete or (not prefix and len(number) > 4))
    if is_number and (known := semiconductor(number)):
        return Kind(known.family, known.technology)
    name = _may_be_transistor(prefix) and series_of(number, "transistors")
    return Kind.parse(name) if name else None


def _of_unit(cell: Cell, prefix: str) -> Iterator[Clue]:
    figures = figures_in(without_model_codes(cell.text))
    if not figures:
        return
    number, unit = figures[0]
    weights = _UNITS.get(unit, {})
    is_resistance = unit == "Ω" or (unit == SCALED and not _is_small(number))
    if cell.role == DESCRIPTION:
        weights = {family: weight / 4 for family, weight in weights.items()}
        named = next((w.kind.family for w in _naming_words(cell, prefix) if not w.weak), "")
        if named in (_UNIT_FAMILIES.get(figure.unit) for figure in figures):
            weights = {named: _AGREEMENT}
    elif unit in (SCALED, BARE, "Ω") and _is_passive(prefix):
        weights = {prefixes()[prefix][0].family: 4.0}
    elif is_resistance and "resistor" in families_of_prefix(prefix):
        weights = {"resistor": 2.0}  # P1 47K, which is then a potentiometer.
    elif unit == SCALED and cell.text.startswith(number):
        weights = {"capacitor" if _is_small(number) else "resistor": 2.0}
    elif unit == "Hz" and prefix in ("Q", "Z") and cell.text.startswith(number):
        weights = {"crystal": 4.0}  # Q is for quartz too.
    elif unit == "V" and len(figures) == 1 and prefix in ("D", "VD") and cell.text[0].isdigit():
        # A diode whose value is a voltage and nothing else.
        weights = {"zener": FIRM}
    for family, weight in weights.items():
        yield Clue(Kind(family), weight, "unit")


def _of_prefix(prefix: str, cells: Sequence[Cell]) -> Iterator[Clue]:
    known = prefixes()
    kinds, weight = known.get(prefix, ()), PREFIX_WEIGHT
    if not kinds and prefix:
        # A designator may be a word (BUZZER1), or a usual letter and a role (RF, CIN).
        named = _named_by(prefix)
        usual = known[prefix[0]] if prefix[0] in "RCLDQUJ" and cells else ()
        kinds, weight = (named, _PREFIX_WORD) if named else (usual, _PREFIX_GUESS)
    footprint = next((text for role, text in cells if role == FOOTPRINT), "")
    # Older standards give V to semiconductors as well as to tubes.
    is_valve = Kind("tube") in kinds
    if (is_valve or _may_be_transistor(prefix)) and _TRANSISTOR_CASE.search(footprint):
        kinds = (Kind("transistor"),)
    elif is_valve and read_package(footprint, "diode", "", footprint=True).pins == 2:
        kinds = (Kind("diode"),)
    for kind in kinds:
        yield Clue(kind, weight, PREFIX)
        weight *= _LATER_MEANING


def _named_by(prefix: str) -> tuple[Kind, ...]:
    return tuple(word.kind for word in words_in(prefix) if word.section == "kinds")


def _may_be_transistor(prefix: str) -> bool:
    return Kind("transistor") in prefixes().get(prefix, ())


def _is_passive(prefix: str) -> bool:
    kinds = prefixes().get(prefix, ())
    return bool(kinds) and kinds[0].family in ("resistor", "capacitor", "inductor")


def _only_family(prefix: str) -> str:
    kinds = prefixes().get(prefix, ())
    return kinds[0].family if len(kinds) == 1 else ""
