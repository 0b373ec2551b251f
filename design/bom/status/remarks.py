"""What a remark with a marker in it is about: "Do not install heatsink" leaves the part fitted."""

import re
from enum import Enum, auto

from ....plugins.recognise.words import words_in
from . import markers

CONDITION = re.compile(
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
    return Meaning.UNFITTED if is_sure and not CONDITION.search(cell) else Meaning.DOUBTFUL


def tells_where(text: str) -> bool:
    """Tell "Do not place near the antenna"."""
    found = markers.CLEAR.search(text)
    return bool(found and " " in found[0] and _WHERE_OR_HOW.match(text, found.end()))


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
