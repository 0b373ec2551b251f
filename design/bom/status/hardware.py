"""Tell the rows that are not electrical parts: holes, logos, test points, screws, the bare board.

To leave out a real part is the worse mistake, so a word counts only where it names the thing
itself: "Screw M3", not "Screw terminal"; "RFI shield", not "Shielded inductor".
"""

import re
from collections.abc import Sequence

from ....plugins.reading import PartText
from ....plugins.recognise.figures import figures_in
from ....plugins.recognise.numbers import numbers_in, series_of
from ....plugins.recognise.words import in_english, words_in
from ..designators import prefix_of

_ARTWORK = re.compile(
    r"(?:(?:small|miniature|compact|smd|smt|th[tm]|pcb?|global|local|plated"
    r"|m\d\S*|[\d.]+ ?mm) ){0,2}"
    r"(?:fiducials?|fid|(?:mount(?:ing)?|mtg|tooling|screw|drill) ?(?:holes?|pads?)|holes?"
    r"|test ?(?:points?|pads?|pins?|loop)|measurement point|net ?tie|solder ?(?:jumper|bridge)"
    r"|smt ?jumper|mouse ?bites?|oshw|open ?hardware|(?!led )(?:\w+ ){0,2}logo(?!!)|passmarke"
    r"|(?:\w+ )?frame(?= a\d|$)|through hole pad$|sj (?:\d|open|closed)\w*"
    r"|(?:ce|fcc|weee|rohs|ukca) (?:sign|mark)"
    r"|контрольн\w+ точк\w|(?:монтажн\w+ |крепежн\w+ )?(?:отверсти\w|отвір)|реперн\w+|логотип)"
    r"(?![^\W\d])"
)
_HARDWARE = re.compile(
    r"(?:(?:m\d\S*|\d\S*|x|mm|nylon|steel|brass|plastic|rubber|hex|machine|pan|head|mounting|lock"
    r"|flat|spring|threaded|alumini?um|pcb|smd|smt|round|self tapping|countersunk) ){0,5}"
    r"(?:(?:screw(?! \d+ ?p(?:in|os)?\b)|bolt|nut|washer|stand ?off|spacer|rivet|heat ?sink"
    r"|bumper|enclosure|knob|light ?pipe|sticker|cable tie|thermal (?:paste|grease)|keycap)s?"
    r"|feet|hardware$"
    r"|(?:rfi?|emi|emc) ?shield(?:ing)?|shield(?:ing)? (?:can|clip|cover|frame|cabinet)s?"
    r"|jmp short|(?:conn )?(?:jumper|shunt) (?:cap|shunt|short|shorting|jumper)|shorting \w+"
    r"|винт|гвинт|гайка|шайба|стойка|стійка|рад[иі]атор|саморез|шуруп)(?![^\W\d])"
    r"|(?:(?:bare|blank) )?(?:pcb|printed circuit board)(?:$| (?:rev|v\d|\d|fr ?4))|bare board"
    r"|(?:shipping|postage|delivery|tax|taxes|vat|customs)(?: (?:costs?|fees?))?$"
    r"|плата (?:печатная|друкована)|(?:печатная|друкована) плата"
)
_ELECTRICAL = re.compile(
    r"\b(?:term(?:inal)?s?|term ?bl\w*|clamp|conn(?! (?:jumper|shunt))|connector|header|hdr|jack"
    r"|socket|receptacle|plug|switch|resistor|res|ohms?|thermistor|[np]tc|capacitor|inductor|diode"
    r"|led|transistor|mosfet|regulator|fuse|relay|module|sensor|hall|fan|antenna|microphone|crystal"
    r"|transformer|touch|potentiometer|encoder|battery|buzzer|lamp|клемм?\w*|разъ[её]м|резистор"
    r"|трансформатор)\b"
)
_CIRCUIT_PREFIXES = (
    "R", "C", "L", "D", "Q", "T", "F", "K", "Y", "FB", "RV", "RN", "RT", "RS", "VR", "VD", "VT",
    "DA", "DD", "IC", "LED", "SW", "HL", "ZD", "TVS", "BT",
)  # fmt: skip
_OWN_PREFIXES = (
    "FID", "FD", "FIDUCIAL", "MH", "MTG", "HOLE", "TP", "TESTPOINT", "NT", "NETTIE", "LOGO", "SJ",
    "SCREW", "NUT", "WASHER", "STANDOFF", "SPACER", "HS", "HEATSINK", "MECH", "MP", "FRAME", "PCB",
    "KK", "FM", "MNT", "MOUNT", "TPAD", "TOOL",
)  # fmt: skip
# These are bare copper unless a part is bought for them.
_COPPER_PREFIXES = ("VIA", "PAD", "WP", "LSP", "STITCH")
_COPPER = re.compile(
    r"(?:(?:smd|smt|th[tm]?|pcb|solder|wire|copper|gnd|ground|thermal|stitch\w*|plated|free|bare"
    r"|castellated|pogo) ?){0,2}(?:vias?|pads?|l[öo]e?tpad|lötauge)"
    r"(?: ?[\d.x]{1,9}(?:mm|mil)?\b){0,3}"
    r"|(?:(?:card|pcb|board|edge|gold) ?){1,3}fingers?(?: ?[\d.x]{1,9}(?:mm|mil)?\b){0,3}"
)
_PURPOSE = re.compile(r" (?:for|with|in|on|für|mit|pour|avec|para|con|для|под|в) .*")
_SHUNT = re.compile(
    r"(?i)shunt|jumper|shorting|steckbr[üu]e?cke|cavalier|джампер|перемычк|ジャンパ|跳线"
)
_EAGLE_WIRE_PAD = re.compile(r"(?:SMD)?\d,\d\d?/\d,\d")
_RATED_VALUE = re.compile(r"[\d.,]+ ?(?:[pnuµmkKMR]\d*[FHRΩ]?|Ω|)(?:$|[ ,/])")


def is_non_electrical(text: PartText, *, by_prefix: bool) -> bool:
    """Judge the part `text.ref`. `by_prefix` lets its designator decide where no word does."""
    prefix, value = prefix_of(text.ref), _words(text.value)
    library, _, footprint = text.package.rpartition(":")
    symbols = [_words(r.rpartition(":")[2]) for r in text.remarks if " " not in r]
    said = [value, _words(text.description)]
    drawn = [_words(footprint), _words(library), *symbols]
    if text.ref.startswith("#") or re.fullmatch(r"G\*+|1PIN", text.ref):
        return True
    if prefix in _CIRCUIT_PREFIXES:
        return bool(_ARTWORK.fullmatch(value) or _HARDWARE.fullmatch(value))
    if prefix not in _OWN_PREFIXES and _names_a_device(text, prefix, value):
        said = [value]  # The description may tell of its use: "Heatsink temperature".
    is_electrical = any(map(_ELECTRICAL.search, said))
    is_link = prefix in ("JP", "SJ", "JMP") and _RATED_VALUE.match(text.value)
    if any(map(_ARTWORK.match, said + drawn)) and not is_link:
        # A part that is bought can stand on a footprint made of test pads or holes.
        is_bought = text.mpn and not any(map(_ARTWORK.match, said)) and prefix not in _OWN_PREFIXES
        return not is_bought and not (prefix == "U" and is_electrical)
    texts = [one for one in (*said, drawn[0]) if one]
    is_copper = prefix in _COPPER_PREFIXES or (texts and all(map(_COPPER.fullmatch, texts)))
    is_copper = is_copper and not is_electrical and not _names_a_device(text, prefix, value)
    if (is_copper or _EAGLE_WIRE_PAD.fullmatch(footprint)) and not (text.mpn or text.sku):
        return True
    if re.match("solder ?wire|wire ?pad", drawn[0]) and not (text.mpn or text.sku):
        return prefix in ("P", "J", "W", "PAD") and (
            not value or value.startswith(("conn", "wire"))
        )
    if any(_HARDWARE.match(one) and not _ELECTRICAL.search(one) for one in said + drawn):
        return not is_electrical and not _ELECTRICAL.search(" ".join(drawn))
    if not by_prefix or is_link:
        return False
    if prefix == "TP":  # Typed in Cyrillic, the same letters are a transformer.
        return not re.search(r"transformer|touch|трансформатор|\bт[пн]п?\b", " ".join(said))
    if prefix == "H":
        return not (text.mpn or text.sku) and bool(re.fullmatch(r"(?:m\d.*)?", value + drawn[0]))
    if prefix in ("JMP", "SH") and value in ("shunt", "shield"):
        return not is_electrical and not re.search(r"\d", text.description)
    is_rated = _RATED_VALUE.match(text.value) and not text.value.isdigit()
    return prefix in _OWN_PREFIXES and not is_electrical and not is_rated


def is_supply(text: PartText, names: Sequence[str], *, by_measure: bool, on_part: bool) -> bool:
    """Judge an item with no place in the circuit: packing, a consumable, a fixing or a document.

    names: what the row calls it beside its value, as under "Component".
    by_measure: it is used by length or weight. on_part: it is listed as for another part.
    """
    said = [cell for cell in (text.value, text.description) if cell] or [text.ref, text.mpn]
    said += names
    if on_part and _SHUNT.search(" ".join(said)):
        return True
    is_named = by_measure
    for cell in said:
        phrase = _PURPOSE.sub("", _words(in_english(cell)))
        words = words_in(phrase)
        supplies = [word for word in words if word.section == "supplies"]
        # The last noun names the thing: "Battery label", but "Box header".
        last = words_in(phrase.rpartition(" ")[2])
        if len(phrase.split()) < 4 and any(word in last and not word.weak for word in supplies):
            return True
        is_part = any(word.section == "kinds" and not word.weak for word in words)
        has_value = any(figure.unit in ("F", "H", "Ω", "Hz") for figure in figures_in(cell))
        if is_part or has_value or _ELECTRICAL.search(phrase):
            return False
        is_named = is_named or bool(supplies)
    numbers = numbers_in(f"{text.value} {text.mpn}")
    return is_named and not any(len(one) > 4 and series_of(one, "kinds") for one in numbers)


def _names_a_device(text: PartText, prefix: str, value: str) -> bool:
    """Tell a row whose value is the type of an electrical part."""
    if _ELECTRICAL.search(_words(text.description)):
        return False  # It is kept anyway.
    if prefix == "U" and "$" not in text.ref and re.search(r"[a-z] ?\d\d", value):
        return True
    return any(series_of(number, "kinds") for number in numbers_in(f"{text.value} {text.mpn}"))


def _words(text: str) -> str:
    """Spell "ScrewTerminal_1x2" as "screw terminal 1x2"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    return " ".join(re.split(r"[-_\s,;:()/]+", spaced.casefold())).strip()
