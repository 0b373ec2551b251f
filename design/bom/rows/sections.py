"""Lines of text that head the rows below them: "Capacitors", "2 Diodes", "Not fitted:"."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ....plugins.recognise.words import in_english, prefixes, words_in
from ..designators import looks_like_designator, prefix_of
from ..status import markers
from ..status.remarks import LEGEND, tells_history, tells_where

GROUP = re.compile(
    r"(?i)\W*(?:[a-z]+ ){0,2}(?:resistors|capacitors|inductors|diodes|transistors|connectors|ics"
    r"|integrated circuits|semiconductors|switches|relays|crystals|leds|fuses|transformers"
    r"|passives|modules|hardware|mechanical|misc|miscellaneous|components|parts|others?"
    r"|halbleiter|sonstiges?|verschiedenes|divers|varios|otros|その他|其[他它])\W*$"
    r"|(?:[а-яії]+-)?(?:конденсатор|резистор|ди?і?од|транзистор|стабил[иі]трон|стабілітрон|тиристор"
    r"|светодиод|світлодіод|м[иі]кросхем|разъ[её]м|роз.?[єе]м|соединител|з.?єднувач|дроссел|дросел"
    r"|катушк|котушк|трансформатор|резонатор|предохранител|запобіжник|переключател|перемикач|кнопк"
    r"|вилк|розетк|оптрон|оптопар|[иі]ндикатор|варистор|терморезистор|генератор|ф[иі]льтр)[ыиі]\b"
    r"|(?:реле|прочие изделия|інші вироби)$"
)
_COUNTED = re.compile(
    r"(?P<first>[0-9]{1,4})[.)]? (?P<after>\D+)"
    r"|(?P<before>\D+?) ?[-(\[:] ?(?P<last>[0-9]{1,4})(?: ?[^\W\d]+\.?)?[)\]]?"
)
_POINTS_DOWN = re.compile(
    r"(?i)[:：]$|\b(?:follow\w*|below|from here|hereafter|(?:nach)?folgend\w*|ab hier|suivant\w*"
    r"|ci-dessous|siguientes?|seguent[ei]|poniż\w+|следующ\w+|ниже\w*|наступн\w+|нижче)\b|以下|下[列記]"
)
_POINTS_ELSEWHERE = re.compile(
    r"(?i)\b(?:marked|above|listed|shown|omitted|included|excluded|shaded|notes?|total|count)\b"
)
_LEAVE_OFF = re.compile(
    r"(?i)\b(?:(?:leave|left)\b.*\b(?:off|out|empty|open)|omit\w*|not used|unused)\b"
)
# With no noun, "Omitted" or "Not used" may only stand in for an item that was deleted.
_PLACES = r"(?:(?:the|these|all) )?(?:parts|components|items|positions|footprints|places)"
_LEFT_OFF_TITLE = re.compile(
    rf"(?i)\W*(?:no[ _-]?load(?: {_PLACES})?|(?:omit(?:ted)?|unused) {_PLACES}"
    rf"|leave (?:{_PLACES} |these )?(?:off|out|empty|open|blank)"
    rf"|{_PLACES} (?:are |to be |to )?(?:omit(?:ted)?|not used"
    r"|le(?:ft|ave) (?:off|out|empty|open)))"
    r"(?: (?:in|on|for|from) (?:this|the) \w+)?\W*"
)
_MOST_WORDS = 6


class Section(NamedTuple):
    """`title` names the kind of its parts, if it does. One that is in doubt wants a warning."""

    title: str = ""
    is_unfitted: bool = False
    in_doubt: bool = False


def section_of(text: str, below: Iterable[list[str]]) -> Section | None:
    """Return the section that a lone text opens. `below` gives the designators of its rows."""
    if markers.CLEAR.search(text) or (_LEAVE_OFF.search(text) and _POINTS_DOWN.search(text)):
        return _unfitted(text)
    if _LEFT_OFF_TITLE.fullmatch(text):
        return Section(is_unfitted=True, in_doubt=True)
    counted = _COUNTED.fullmatch(text)
    title = counted["after"] or counted["before"] if counted else text
    if GROUP.match(title):
        return Section(title)
    if text.endswith((":", "：")):
        return Section()
    if re.search("[0-9]", title) or len(title.split()) > _MOST_WORDS:
        return None
    count, found = int(counted["first"] or counted["last"]) if counted else 1, 0
    named = {word.kind.family for word in words_in(in_english(title)) if word.section == "kinds"}
    for refs in below:
        if not found and named & {kind.family for kind in prefixes().get(prefix_of(refs[0]), ())}:
            return Section(title)
        found += len(refs)
        if found > count:
            break
    return Section() if counted and found == count else None


def _unfitted(text: str) -> Section | None:
    counted = _COUNTED.fullmatch(text)
    if markers.is_unfitted_title(counted["after"] or counted["before"] if counted else text):
        return Section(is_unfitted=True)
    names_parts = any(map(looks_like_designator, re.findall(r"\b[A-Z]+[0-9]+\b", text)))
    if names_parts or LEGEND.search(text) or tells_where(text) or tells_history(text):
        return None
    if _POINTS_DOWN.search(text) and not re.search(r"(?i)\bmarked\b", text):
        return Section(is_unfitted=True)
    is_short = len(text.split()) <= _MOST_WORDS and not _POINTS_ELSEWHERE.search(text)
    return Section(is_unfitted=True, in_doubt=True) if is_short else None
