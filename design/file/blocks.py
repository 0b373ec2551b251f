"""Read and check the blocks of a design file."""

from collections.abc import Iterable, Mapping
from math import log

from ...reliability.laws import Exponential, Law, parse_law
from ...tables.errors import InputError, suggest
from ..model import FIT_PER_HOUR, Block
from .parts import BlockRules
from .reading import DesignFile
from .settings import SettingError, checked

MOST_NESTED = 32


def read_blocks(file: DesignFile, named_in_bom: Iterable[str], hours: float) -> dict[str, Block]:
    """Return the file's blocks, and a plain one for each further name that the BOM uses."""
    written: dict[str, Mapping[str, object]] = {name: {} for name in named_in_bom}
    written |= file.header.blocks
    blocks: dict[str, Block] = {}
    for name, values in written.items():
        with file.reading(name):
            rules = checked(BlockRules, values)
            if rules.parent and rules.parent not in written:
                raise SettingError(
                    "parent", f"there is no block '{rules.parent}'", suggest(rules.parent, written)
                )
            _check_spares(rules)
            blocks[name] = Block(name, rules.parent, rules, _figure(rules, hours), file.place(name))
    for block in blocks.values():
        _check_depth(block, blocks)
    return blocks


def _figure(rules: BlockRules, hours: float) -> Law | None:
    figures: list[Law] = []
    if rules.fit is not None:
        figures.append(Exponential(rules.fit / FIT_PER_HOUR))
    if rules.mttf_hours is not None:
        figures.append(Exponential(1 / rules.mttf_hours))
    if rules.reliability is not None:
        figures.append(Exponential(-log(rules.reliability) / hours))
    if rules.law:
        figures.append(parse_law(rules.law))
    if len(figures) > 1:
        raise InputError(
            "a block has one figure", remedy="Keep one of fit, mttf_hours, reliability and law."
        )
    return figures[0] if figures else None


def _check_spares(rules: BlockRules) -> None:
    if (rules.spares == "warm") != (rules.waiting_ratio is not None):
        raise SettingError(
            "spares",
            "warm spares and waiting_ratio go together",
            'Give spares = "warm" with the waiting failure rate over the working one.',
        )
    if rules.parallel and (rules.units > 1 or rules.max_units):
        raise SettingError(
            "parallel", "a parallel block has no units", "Put it inside a block that has."
        )
    if rules.parallel and rules.spares != "hot" and rules.needed > 1:
        raise SettingError("needed", "unlike standby blocks work one at a time", "Remove `needed`.")
    if not rules.parallel and rules.needed > rules.units:
        raise SettingError(
            "needed", f"{rules.needed} units are needed of {rules.units}", "Raise `units`."
        )
    if rules.max_units is not None and rules.max_units < rules.units:
        raise SettingError("max_units", "max_units is below units", "Raise it.")
    if rules.spares == "hot" and rules.switch_reliability < 1:
        raise SettingError(
            "switch_reliability", "hot spares have no switch", 'Set spares = "cold" or "warm".'
        )


def _check_depth(block: Block, blocks: Mapping[str, Block]) -> None:
    outer = block
    for _ in range(MOST_NESTED):
        if not outer.parent:
            return
        outer = blocks[outer.parent]
    raise InputError(
        f"block '{block.name}' is inside itself, or nested more than {MOST_NESTED} deep",
        block.place,
        "Correct `parent`.",
    )


def check_contents(blocks: Mapping[str, Block], with_lines: set[str]) -> None:
    """Refuse blocks that hold nothing, since a misspelt name would otherwise never fail."""
    for name, block in blocks.items():
        members = sum(child.parent == name for child in blocks.values())
        if not (members or name in with_lines or block.figure):
            remedy = suggest(name, with_lines - {""})
            raise InputError(
                f"block '{name}' is empty",
                block.place,
                f"Give it parts, a design or a figure. {remedy}".strip(),
            )
        if block.rules.parallel and (name in with_lines or members < max(2, block.rules.needed)):
            raise InputError(
                f"parallel block '{name}' must hold blocks only: "
                "two or more, and as many as needed",
                block.place,
                f'Make each branch a block with parent = "{name}".',
            )
