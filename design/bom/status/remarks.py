"""What a remark with a marker in it is about: "Do not install heatsink" leaves the part fitted."""

import re
from enum import Enum, auto

from ....plugins.recognise.words import words_in
from . import markers

_CONDITION = re.compile(
    r"(?i)\b(?:if|when|unless|only|except|may|can|could|for|until|by hand|with|without|wenn|falls"
    r"|nur|bei|si|sauf|solo|если|якщо|при|для|кроме|крім)\b"
)
LEGEND = re.compile(
    r"(?i)\b(?:means?|stands for|denotes|indicates|bedeutet|означа[еє]т?)\b|\w ?= ?\w"
)
_WHERE_OR_HOW = re.compile(
    r"(?i)\W*(?:(?:it|them|this|these|any|the|parts?|components?|directly|too|right) )*"
    r"(?:near(?:by|er)?|closer?|next to|adjacent|beside|besides|under(?:neath)?|beneath|below|above"
    r"|over|behind|between|within|inside|outside|around|across|against|far|further|farther|away"
    r"|more than|less than|flush|flat|upside|backwards?|reversed|in reverse|vertical\w*|upright"
    r"|horizontal\w*|sideways|at an angle|the wrong|before|prior|by machine|manually"
    r"|(?:on|at|in|from|to) (?:\w+ ){0,2}"
    r"(?:side|top|bottom|back|edge|underside|layer|corner|path|area)"
    r"|(?:on|in|at|by|along|onto|into) (?:the|an?|any) (?!(?:\w+ )?(?:board|pcb|build|product|proto"
    r"|rev|version|variant|assembly|factory|moment|time|first|final))\w+"
    r"|neben|unter|nahe|in der nähe|près|sous|à côté|cerca|debajo|junto|vicino"
    r"|рядом|вблизи|возле|около|под|вплотную|поруч|біля|під)\b"
)
# What may follow "do not fit" without being some other thing's name.
_NO_OBJECT = re.compile(
    r"(?i)\s*(?:$|[^\w\s]|\S*\d|(?:th(?:is|ese|em)|it|(?:the )?(?:parts?|components?)"
    r"|in|on|at|by|as|yet|now|here|default|during|anymore|option\w*|reserved|spare|[a-z]+ly)\b)"
)
# These are parts on some rows, and what goes on a part on others.
_FITTINGS = re.compile(
    r"(?i)\b(?:(?P<R>jumper|shunt|link|перемычк\w+)|(?P<C>cap)|socket|holder|shield|clip|pins?"
    r"|leads?|tab|sockel|fassung|панел\w+)s?\b"
)
# "Was DNP" and "DNP flag removed" take the marker back; "was 1k now DNP" and "1k to DNP" do not.
_PAST = re.compile(
    r"(?i)\b(?:was|were|had been|used to be|previous(?:ly)?|former(?:ly)?|original(?:ly)?|initially"
    r"|earlier|no longer|no more|never|not|isn['’]t|from|instead of|rather than|remov\w+|clear\w+"
    r"|delet\w+|revert\w+|war(?:en)?|früher|vorher|bisher|ehemals|était|auparavant|antes"
    r"|ранее|раньше|был[аои]?|раніше|бу(?:в|л[аои]))\b"
)
_PRESENT = re.compile(r"(?i)\b(?:now|(?<!used )to|still|again|so|jetzt|теперь|тепер)\b|->|→")
_WITHDRAWN = re.compile(
    r"(?i)\W*(?:(?:flag|mark\w*|status|note|attribute|is|was|has|been|now) )*"
    r"(?:removed|cleared|lifted|deleted|cancell?ed|reverted|dropped|no longer|previously|formerly"
    r"|originally|(?:changed|replaced) (?:to|by|with))\b| ?(?:-+>|=>|→|to) ?\d"
)
_FITTED_NOW = re.compile(
    r"(?i)\bnow (?:\d|(?:is |it is |to be )?(?:fit|popul|install|mount|placed|stuff|load|requir"
    r"|needed|used))|(?<!not )(?<!longer )\b(?:fit(?:ted)?|populated?|install(?:ed)?|required)"
    r" (?:now|again|since|(?:from|in|on|as of) rev)"
)
_CLAUSE_END = re.compile(r"[;,()\n]|\.\s| [-–—] ")


class Meaning(Enum):
    UNFITTED = auto()
    # It tells where or how to put the part, or speaks of something else.
    OTHER = auto()
    DOUBTFUL = auto()


def meaning_of(cell: str, prefix: str, rest_of_row: str, *, is_remark: bool) -> Meaning:
    """Judge a cell that holds a marker. Outside a remark, the words before it name the part."""
    meanings = {
        _of_clause(clause[: found.start()] if is_remark else "", found, prefix, rest_of_row)
        for clause in _CLAUSE_END.split(cell)
        if (found := markers.CLEAR.search(clause))
    }
    if meanings == {Meaning.OTHER}:
        return Meaning.OTHER
    is_sure = Meaning.DOUBTFUL not in meanings or Meaning.UNFITTED in meanings
    return Meaning.UNFITTED if is_sure and not is_qualified(cell) else Meaning.DOUBTFUL


def is_qualified(text: str) -> bool:
    """Tell a marker that holds for some other build, or some other time."""
    return bool(_CONDITION.search(text)) or tells_history(text)


def tells_where(text: str) -> bool:
    """Tell "Do not place near the antenna"."""
    found = markers.CLEAR.search(text)
    return bool(found and " " in found[0] and _WHERE_OR_HOW.match(text, found.end()))


def tells_history(text: str) -> bool:
    """Tell a text whose last marker held once, or never: "No longer DNP", "DNP, now fitted"."""
    found = [*markers.CLEAR.finditer(text)]
    if not found:
        return False
    start = found[-2].end() if len(found) > 1 else 0
    before, after = text[start : found[-1].start()], text[found[-1].end() :]
    lead_in = _PRESENT.split(_CLAUSE_END.split(before)[-1])[-1]
    is_past = _PAST.search(" ".join(lead_in.split()[-4:])) and not _is_reason(lead_in)
    is_withdrawn = _WITHDRAWN.match(_CLAUSE_END.split(after)[0])
    return bool(is_past or is_withdrawn or _FITTED_NOW.search(after))


def _is_reason(lead_in: str) -> bool:
    """Tell "Not needed DNP" and "was 10k DNP", where the word is about something else."""
    return bool(re.search(r"(?i)\b(?:not (?:needed|used|required)|was \d)", lead_in))


def _of_clause(before: str, marker: re.Match[str], prefix: str, rest_of_row: str) -> Meaning:
    if tells_where(marker.string):
        return Meaning.OTHER
    is_sentence = " " in marker[0]
    after = marker.string[marker.end() :]
    after = after if is_sentence and not _NO_OBJECT.match(after) else ""
    named, own = words_in(f"{before} ; {after}"), {word.text for word in words_in(rest_of_row)}
    if any(word.section == "supplies" and word.text not in own for word in named):
        return Meaning.OTHER
    fitting = _FITTINGS.search(f"{before} {after}")
    if (
        fitting
        and fitting.lastgroup != prefix
        and fitting[0].casefold() not in rest_of_row.casefold()
    ):
        return Meaning.DOUBTFUL
    is_order = re.match(r"(?i)do", marker[0])
    is_unknown = after and is_order and not any(word.section == "kinds" for word in named)
    return Meaning.DOUBTFUL if is_unknown and not fitting else Meaning.UNFITTED
