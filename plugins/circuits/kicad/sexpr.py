"""Read KiCad's S-expressions into a tree, passing over the drawings that make up most of a file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ....tables.errors import InputError, Place
from ....tables.limits import NESTING
from .. import limits

_STRING = r'(?:[^"\\]++|\\.)*+'
_UNUSED = (
    r"(?:fp|gr)_(?:line|arc|circle|rect|poly|curve)|gr_text|segment|via|zone|arc|dimension|model"
    r"|generated|primitives|effects|stroke|fill|size|layers?|drill|polyline|rectangle|circle"
    r"|image|embedded_files|render_cache|teardrops"
)
_ESCAPED = {"n": " ", "r": " ", "t": " "}


def _balanced(depth: int) -> str:
    """Match what stands inside a list. Old files have quotes within bare words, as in 0.1"."""
    inner = rf"|\({_balanced(depth - 1)}\)" if depth else ""
    return rf'(?:[^()"]++{inner}|(?<![^\s()"])"{_STRING}"|")*+'


_TOKEN = re.compile(
    rf"\s*+(?:\((?:{_UNUSED})\s{_balanced(5)}\)"
    rf'|\(\s*+([^\s()"]*+)|(\))|"({_STRING})"|([^\s()]++)|\Z)',
    re.DOTALL,
)


@dataclass(slots=True)
class Node:
    """`(tag word word (child ...))`."""

    tag: str
    line: int = 0
    words: list[str] = field(default_factory=list[str])
    children: list["Node"] = field(default_factory=list["Node"])

    def all(self, *tags: str) -> Iterator["Node"]:
        return (child for child in self.children if child.tag in tags)

    def find(self, tag: str) -> "Node | None":
        return next(self.all(tag), None)

    def first(self, tag: str) -> "Node":
        """Return the first such child, or an empty one."""
        return self.find(tag) or Node(tag)

    def word(self, index: int = 0) -> str:
        return self.words[index].strip() if -len(self.words) <= index < len(self.words) else ""

    def said(self, tag: str) -> str:
        """Return the first word of the first such child."""
        return self.first(tag).word()


def parse_sexpr(text: str, place: Place) -> Node:
    """Return the outermost list."""
    stack = [Node("")]
    line, position = 1, 0
    for count, token in enumerate(_TOKEN.finditer(text)):
        tag, closes, quoted, word = token.groups()
        if tag is not None:
            line += text.count("\n", position, token.end())
            position = token.end()
            stack.append(Node(tag, line))
            stack[-2].children.append(stack[-1])
            if len(stack) > NESTING:
                raise InputError(f"brackets nest more than {NESTING} deep", Place(place.file, line))
        elif closes:
            if len(stack) <= 2:
                return _whole(stack[-1], text, token.end(), place)
            stack.pop()
        elif quoted is not None:
            stack[-1].words.append(_unescaped(quoted) if "\\" in quoted else quoted)
        elif word:
            stack[-1].words.append(word)
        if count > limits.TOKENS:
            limits.check(count, limits.TOKENS, "words and brackets in one file", place.file)
    raise InputError("the file ends inside a bracket", place, "Save or export it again.")


def _whole(root: Node, text: str, end: int, place: Place) -> Node:
    """A stray bracket would otherwise lose every part after it."""
    if "(" in text[end:]:
        where = Place(place.file, text.count("\n", 0, end) + 1)
        raise InputError("a bracket closes the design before its end", where, "Save it again.")
    return root


def _unescaped(quoted: str) -> str:
    return re.sub(r'\\(["\\nrt])', lambda found: _ESCAPED.get(found[1], found[1]), quoted)
