"""Read XML safely."""

import re
from typing import TYPE_CHECKING

from . import limits
from .errors import InputError, Place

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element


def parse_xml(text: str, place: Place) -> "Element":
    """Return the root element. Entities are refused: they can expand without end or read files."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import ParseError, fromstring

    check_markup_size(text, place)
    try:
        return fromstring(re.sub(r"\A\s*<\?xml[^>\n]*>", "", text))
    except DefusedXmlException:
        raise InputError("XML that declares entities is not read", place) from None
    except ParseError as error:
        problem = f"this is not valid XML ({str(error).partition(':')[0]})"
        raise InputError(problem, Place(place.file, error.position[0])) from None


def check_markup_size(text: str, place: Place) -> None:
    if len(text) > limits.MARKUP_BYTES:
        limit = limits.MARKUP_BYTES // limits.MIB
        raise InputError(f"the file is over the limit of {limit} MiB for its kind", place)
