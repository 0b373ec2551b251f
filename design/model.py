"""A design, and one way of building it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ..catalog.store import Catalog
from ..plugins.lambda_method import JOINT_FAMILY
from ..plugins.parts import PartType
from ..plugins.reading import PartSpec
from ..plugins.registry import Registry
from ..plugins.rules import Family, Method
from ..reliability.laws import Law
from ..tables.errors import Place
from .bom.designators import compress_designators
from .bom.values import Bom, BomLine, Excluded
from .circuit.survey import Survey
from .file.conditions import Conditions, Phase
from .file.derating import DeratingRules
from .file.goals import Goal, Limits
from .file.layers import StressSource as StressSource
from .file.parts import Arrangement, BlockRules, Measure, PartRules
from .matching.trust import MatchedBy
from .mission import Stage
from .stress import Loading
from .written import Written

FIT_PER_HOUR = 1e9


@dataclass(frozen=True)
class Fitting:
    """What stands at each designator of a line: a part, or several and how they are arranged."""

    parts: tuple[PartType, ...]
    arrangement: Arrangement = "single"
    modes: tuple[str, ...] = ()

    @property
    def part(self) -> PartType:
        return self.parts[0]

    @cached_property
    def key(self) -> tuple[object, ...]:
        return (tuple((part.id, part.mpn) for part in self.parts), self.arrangement, self.modes)

    def __str__(self) -> str:
        ids = [part.id for part in self.parts]
        text = ids[0]
        if len(ids) > 1:
            counted = " + ".join(f"{ids.count(name)}× {name}" for name in dict.fromkeys(ids))
            text = f"{counted} ({self.arrangement})"
        return ", ".join([text, *self.modes])


@dataclass(frozen=True, kw_only=True, eq=False)
class Line:
    """Designators that hold the same part under the same stress.

    spec: what the row's own text states.
    stress_sources: where each of `stresses` comes from.
    assumed: the stresses that prove nothing: guesses, and bounds that an unknown supply may break.
    loading_at: the stresses at another ambient and hottest phase, in °C. An assumed one is a share
        of what the part may bear there.
    role: why the part's exact make matters in its circuit. It is empty for an ordinary part.
    floors: the least ratings of a replacement, so that no assumption justifies a lower one.
    guessed_ratings: the ratings of the part as built that its row does not settle.
    identity: what tells this part from others of its type and value, such as a part number.
    price, priced_type: the designer's own price per piece, and the type that it is for.
    """

    refs: tuple[str, ...]
    quantity: int
    row: BomLine
    rules: PartRules
    family: Family
    value: float | None
    built: Fitting
    matched_by: MatchedBy
    written: Written
    spec: PartSpec
    stresses: Mapping[str, float]
    stress_sources: Mapping[str, StressSource]
    assumed: frozenset[str]
    loading_at: Callable[[float, float], Loading]
    role: str = ""
    floors: Mapping[str, float]
    guessed_ratings: frozenset[str] = frozenset()
    tolerance_pct: float | None
    package: str
    package_guessed: bool
    mounting: str
    identity: str
    block: str
    locked: bool
    rise_c: float
    price: float | None
    price_currency: str
    priced_type: str
    assumptions: tuple[str, ...]

    @cached_property
    def label(self) -> str:
        return compress_designators(self.refs)

    @property
    def place(self) -> Place:
        return self.row.place

    @property
    def is_open(self) -> bool:
        return self.matched_by is MatchedBy.OPEN

    def holds(self, part: PartType) -> bool:
        """Tell whether this is the part as built. One type stands for several makers' numbers."""
        built = self.built.part
        return not self.is_open and part.id == built.id and part.mpn == built.mpn


@dataclass(frozen=True)
class Block:
    """A named part of the design. `figure`, if given, stands for all that it holds."""

    name: str
    parent: str
    rules: BlockRules
    figure: Law | None
    place: Place

    @property
    def is_standby(self) -> bool:
        return self.rules.spares != "hot"


@dataclass(frozen=True)
class Build:
    """Every choice made: a fitting for each line, the measures bought, the copies of each block."""

    fittings: tuple[Fitting, ...]
    measures: frozenset[str] = frozenset()
    units: Mapping[str, int] = field(default_factory=dict[str, int])


@dataclass(frozen=True, kw_only=True, eq=False)
class Design:
    """A BOM matched to a catalogue, with its conditions. The catalogue must stay open.

    survey: what its circuit or its simulation shows, if it has one.
    """

    name: str
    files: tuple[Path, ...]
    bom: Bom | None
    lines: tuple[Line, ...]
    excluded: tuple[Excluded, ...]
    survey: Survey | None = None
    blocks: Mapping[str, Block]
    measures: Mapping[str, Measure]
    stages: tuple[Stage, ...]
    phases: tuple[Phase, ...] = ()
    switching_fit: float
    conditions: Conditions
    goal: Goal
    limits: Limits
    method: Method
    derating: DeratingRules
    catalog: Catalog
    registry: Registry
    warnings: tuple[str, ...]

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The files that no output may replace."""
        return (*self.files, *self.catalog.files)

    @property
    def as_built(self) -> Build:
        return Build(
            tuple(line.built for line in self.lines),
            frozenset(name for name, measure in self.measures.items() if measure.fitted),
            {name: block.rules.units for name, block in self.blocks.items()},
        )

    @cached_property
    def unpriced_blocks(self) -> tuple[str, ...]:
        """The bought-in blocks that have neither a cost nor parts to price."""
        holding = {outer.name for line in self.lines for outer in self.around(line.block)}
        return tuple(
            name
            for name, block in self.blocks.items()
            if block.figure and block.rules.cost is None and name not in holding
        )

    def adds_copies(self, units: Mapping[str, int]) -> bool:
        return any(units[name] > block.rules.units for name, block in self.blocks.items())

    def around(self, block: str) -> Iterator[Block]:
        """Yield a block and those that hold it, from the inside out."""
        while block:
            yield self.blocks[block]
            block = self.blocks[block].parent

    def children(self, block: str) -> list[Block]:
        return [child for child in self.blocks.values() if child.parent == block]

    def measures_on(self, block: str) -> list[str]:
        """Return the measures that reach the parts of a block."""
        reach = {"", *(outer.name for outer in self.around(block))}
        return [name for name, measure in self.measures.items() if measure.block in reach]

    def copies(self, block: str, units: Mapping[str, int]) -> int:
        """Return how many copies of a block one board holds."""
        count = 1
        for outer in self.around(block):
            count *= units[outer.name]
        return count

    @cached_property
    def _joints(self) -> tuple[PartType, ...]:
        return self.catalog.series(JOINT_FAMILY)

    def joint_type(self, part: PartType) -> PartType | None:
        """Return the catalogue's solder joint for the part's mounting."""
        ranked = sorted(
            self._joints, key=lambda joint: (joint.mounting != part.mounting, not joint.mounting)
        )
        return ranked[0] if ranked else None


def part_key(part: PartType) -> tuple[object, ...]:
    """Identify a type together with what a BOM may have corrected in it."""
    return (
        part.id,
        part.mpn,
        tuple(part.ratings.items()),
        part.pins,
        part.package,
        part.mounting,
        part.tolerance_pct,
    )
