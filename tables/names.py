"""Column names, as people spell them."""

import re
import unicodedata

_WORD = re.compile(r"[^\W_]+")


def column_key(text: str) -> str:
    """Fold case, spaces and punctuation: " Rated power (W)" becomes "rated_power_w"."""
    return "_".join(_WORD.findall(unicodedata.normalize("NFKC", text).casefold()))
