"""The words with which people mark a part that is not to be fitted."""

import re

_VERB = "(?:populate|pop|place|fit|mount|install|stuff|load|assemble|solder)"
_DONE = "(?:populated|placed|fitted|mounted|installed|stuffed|loaded|assembled)"
_CLEAR = (
    rf"dn[pifm]|d\.n\.[pif]\.?|(?:do[ _-]?not|don['’]?t)[ _-]?{_VERB}"
    rf"|(?:not?[ _-]?|un|non-?)(?:(?:to )?be )?{_DONE}|no[ _-]?(?:fit|pop|stuff|place|mount)|noload"
    r"|не ?(?:устанавлив|устанавл|установл|встановл|став|монтир|монту|запаив|впаив|пая)[а-яіїє]*"
    r"|не ?(?:уст|вст)|nicht best(?:ü|ue)ck\w*|unbest(?:ü|ue)ckt\w*|ne pas monter"
    r"|no montar"
    r"|no (?:montad|instalad|poblad)[oa]s?|no (?:instalar|poblar)|n[ãa]o monta(?:r|d[oa]s?)"
    r"|non monta(?:re|t[oaie])|non[ -](?:mont|[ée]quip|c[âa]bl|implant)[ée]e?s?|nie ?montow\w+"
    r"|niet (?:plaatsen|geplaatst|monteren)|neosaz\w+|nicht (?:montier|einbau|verbaut)\w*"
)
_UNSPACED = "不[贴貼焊装裝]|空[贴貼]|[未非]実装|実装しない|実装不要|미삽|미실장"
# These mean other things too: normally closed, non-polar, nanofarads, nickel.
_SHORT = r"n[./]?[cpfmiub]\.?|dn[sl]|no[ _-]?(?:load|part)|not used|omit(?:ted)?|unused"

CLEAR = re.compile(rf"(?i)(?:(?<![^\W_])(?:{_CLEAR})(?![^\W_])|{_UNSPACED})")
FITTED = re.compile(
    r"(?i)fit(?:ted)?|(?:popul|install|mount|plac|stuff|assembl|best[üu]e?ck|mont[aée]|устан)\w*"
    r"|pop|load(?:ed)?|実装|[贴貼][装片]?|실장"
)
SHORT = re.compile(rf"(?i)[(\[*]*(?:{_SHORT})[)\]*!]*")
_LISTING = re.compile(rf"(?i)(?:{_CLEAR}|{_SHORT})(?: *[:(] *| +)([^()]+?)[). ]*")
_TITLE_WORDS = re.compile(
    r"(?i)\b(?:optional|components?|parts?|items?|list|section|the|these|all|are|is|of|left"
    r"|bauteile|teile|die|composants|component(?:es|i)|[эе]лемент[ыи]|компонент[ыи])\b"
    r"|部品|元器?件|物料|부품"
)


def is_marker(text: str) -> bool:
    """Tell a cell that is a marker and nothing else."""
    return bool(CLEAR.fullmatch(text.strip("()[]*!.:- ")) or SHORT.fullmatch(text))


def is_unfitted_title(text: str) -> bool:
    """Tell the title of a section or sheet of unfitted parts: "Optional components (DNF):"."""
    return bool(CLEAR.fullmatch(_TITLE_WORDS.sub("", text).strip("()[]<>*#=!.:：-–—_ ")))


def listed_after_marker(text: str) -> str:
    """Return the list in "NF(C12 C19)" or "DNP: R1, R2", or ""."""
    found = _LISTING.fullmatch(" ".join(text.split()))
    return found[1] if found else ""
