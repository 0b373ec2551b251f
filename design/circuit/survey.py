"""Work out all that a board's connections tell: its rails, and each part's stress and role."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from ...plugins.circuit import Circuit
from ..stress import Finding
from .board import Board
from .claims import Rail, declared_rails, join, named_rails
from .networks import Networks
from .parts import Part
from .rails import find_supplies, listed, undeclared
from .ranges import Ranges
from .roles import find_roles
from .rules import Scene, find_stress, reversed_capacitors


@dataclass(frozen=True)
class Survey:
    """`undeclared` names the nets that look like supplies, as a declaration would name them."""

    rails: tuple[Rail, ...] = ()
    undeclared: tuple[str, ...] = ()
    findings: Mapping[str, Finding] = field(default_factory=dict[str, Finding])
    warnings: tuple[str, ...] = ()

    def joined(self, inner: "Survey", named: Callable[[str], str]) -> "Survey":
        """Return this survey with that of an included design, under its new names."""
        return Survey(
            (*self.rails, *(replace(rail, net=named(rail.net)) for rail in inner.rails)),
            (*self.undeclared, *map(named, inner.undeclared)),
            {**self.findings, **{named(ref): one for ref, one in inner.findings.items()}},
            self.warnings,
        )


def survey(circuit: Circuit, parts: list[Part], voltages: Mapping[str, float]) -> Survey:
    """`parts` are the circuit's fitted components, and `voltages` the declared rails."""
    claims = named_rails(parts) | declared_rails(circuit, voltages)
    board = Board(parts, join(parts, claims))
    supplies = find_supplies(board, claims)
    unknown = undeclared(supplies)
    ranges = Ranges(supplies, unknown)
    roles = find_roles(supplies, ranges)
    scene = Scene(supplies, ranges, Networks(supplies, ranges), roles)
    findings = {
        part.ref: replace(
            find_stress(part, scene), role=roles.get(part.ref, ""), is_safe=not unknown
        )
        for part in board.parts
    }
    warnings = list(reversed_capacitors(scene))
    if parts and not supplies.grounds:
        warnings.append("no net is named as ground: declare it, as in --rail NET=0")
    names = tuple(map(board.label, unknown))
    return Survey(tuple(listed(supplies, claims)), names, findings, tuple(warnings))
