"""Read KiCad's S-expressions into the same tree as its XML."""

import re
from xml.etree.ElementTree import Element, SubElement

from ...tables import limits
from ...tables.errors import InputError, Place

_TOKEN = re.compile(r'\(\s*+([^\s()"]*+)|(\))|"((?:[^"\\]++|\\.)*+)"|([^\s()]++)', re.DOTALL)


def parse_sexpr(text: str, place: Place, until: str) -> Element:
    """Return the outermost list, read up to the end of its child `until`.

    `(tag word (child ...))` becomes an element with that tag, text and child.
    """
    stack = [Element("")]
    for token in _TOKEN.finditer(text):
        tag, closes, quoted, word = token.groups()
        if tag is not None:
            stack.append(SubElement(stack[-1], tag))
            if len(stack) > limits.NESTING:
                raise InputError(f"brackets nest more than {limits.NESTING} deep", place)
        elif closes:
            closed = stack.pop()
            if len(stack) == 1 or (len(stack) == 2 and closed.tag == until):
                return stack[0][0]
        elif stack[-1].text is None:
            stack[-1].text = word if quoted is None else re.sub(r'\\(["\\])', r"\1", quoted)
    raise InputError("the netlist ends inside a bracket", place, "Export it again.")
