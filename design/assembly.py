"""The lines, blocks and measures of one design file, with those of the designs that it includes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from ..catalog.store import Catalog
from ..plugins.registry import Registry
from ..tables.errors import InputError, raise_all, suggest
from .bom.values import Bom, Excluded
from .circuit.inputs import read_inputs, surveyed
from .circuit.survey import Survey
from .file.blocks import MOST_NESTED, read_blocks
from .file.conditions import Conditions
from .file.layers import (
    Layer,
    Selector,
    StressNames,
    entry_layers,
    file_layer,
    row_layer,
    split_row,
)
from .file.parts import BlockRules, Measure
from .file.reading import DesignFile, read_design_file
from .file.settings import SettingError
from .lines import LineMaker, Surroundings
from .matching.namesakes import without_namesakes
from .model import Block, Line
from .stress import Finding

MOST_FILES = 200
_MOST_ERRORS = 20
# These describe the included board itself. All other conditions are the whole product's.
_OWN_CONDITIONS = {"hot_zone_rise_c", "air_rise_c", "supply_v"}


@dataclass
class Assembly:
    # The design files and parts lists that are named, without the sheets that those bring in.
    named_files: int = 1
    bom: Bom | None = None
    survey: Survey | None = None
    files: list[Path] = field(default_factory=list[Path])
    lines: list[Line] = field(default_factory=list[Line])
    excluded: list[Excluded] = field(default_factory=list[Excluded])
    blocks: dict[str, Block] = field(default_factory=dict[str, Block])
    measures: dict[str, Measure] = field(default_factory=dict[str, Measure])
    warnings: list[str] = field(default_factory=list[str])

    def graft(self, inner: "Assembly", under: str) -> None:
        """Take in an included design, with `under:` before each of its names."""

        def named(name: str) -> str:
            return f"{under}:{name}" if name else under

        if inner.survey:
            self.survey = (self.survey or Survey()).joined(inner.survey, named)
        self.files += inner.files
        self.named_files += inner.named_files
        self.warnings += inner.warnings
        self.excluded += [replace(e, refs=tuple(map(named, e.refs))) for e in inner.excluded]
        self.lines += [
            replace(line, refs=tuple(map(named, line.refs)), block=named(line.block))
            for line in inner.lines
        ]
        for name, block in inner.blocks.items():
            self.blocks[named(name)] = replace(block, name=named(name), parent=named(block.parent))
        for name, measure in inner.measures.items():
            self.measures[named(name)] = measure.model_copy(update={"block": named(measure.block)})
        if self.named_files > MOST_FILES:
            raise InputError(
                f"the design includes more than {MOST_FILES} files",
                remedy="Use `units` for copies.",
            )


@dataclass(frozen=True)
class Assembler:
    """`figure_hours` is the time for which a block's bare `reliability` is stated."""

    catalog: Catalog
    registry: Registry
    hottest_c: float
    figure_hours: float

    def assemble(
        self,
        file: DesignFile,
        conditions: Conditions,
        outside: Surroundings,
        parents: tuple[Path, ...] = (),
    ) -> Assembly:
        header, names = file.header, StressNames(self.registry)
        inputs = read_inputs(file, self.registry)
        whole = Assembly(files=[file.path, *inputs.files], warnings=inputs.warnings)
        whole.files += filter(None, [file.replaced_bom])
        if inputs.bom:
            whole.named_files += 1
            whole.bom = without_namesakes(inputs.bom, self.catalog)
            whole.excluded += whole.bom.excluded
            whole.warnings += whole.bom.warnings
        rows = whole.bom.lines if whole.bom else ()
        selector = Selector(
            (ref for row in rows for ref in row.refs),
            (ref for entry in whole.excluded for ref in entry.refs),
        )
        by_ref = entry_layers(file, selector, names)
        used = [row.plain.get("block") for row in rows] + [
            v.get("block") for v in header.parts.values()
        ]
        whole.blocks = read_blocks(file, dict.fromkeys(filter(None, used)), self.figure_hours)
        layers = _block_layers(file, whole.blocks, selector, names, by_ref)

        @cache
        def surroundings(name: str) -> Surroundings:
            if not name:
                return outside
            rules, outer = whole.blocks[name].rules, surroundings(whole.blocks[name].parent)
            return Surroundings(
                name,
                (*outer.layers, layers[name]),
                outer.rise_c + rules.temp_rise_c,
                outer.locked or rules.lock,
            )

        if whole.bom:
            maker = LineMaker(self.catalog, self.registry, conditions, self.hottest_c, surroundings)
            maker.prepare(whole.bom.lines)
            whole.lines = _lines(whole.bom, maker, names, by_ref, {})
            # The circuit's rules need to know what each part is, so the lines are made twice.
            whole.survey = surveyed(inputs, file, whole.lines, self.registry)
            if whole.survey:
                whole.lines = _lines(whole.bom, maker, names, by_ref, whole.survey.findings)
                whole.warnings += whole.survey.warnings
        elif header.rails or header.circuit or header.spice:
            remedy = "Give it in the design file of the block that it is for."
            raise InputError("a design with no BOM has no circuit", file.place("rails"), remedy)
        for name, block in list(whole.blocks.items()):
            if block.rules.design:
                with file.reading(name):
                    inner = self._included(file, block, conditions, surroundings(name), parents)
                    whole.graft(inner, name)
        whole.measures |= _measures(file, whole.blocks)
        return whole

    def _included(
        self,
        outer: DesignFile,
        block: Block,
        conditions: Conditions,
        around: Surroundings,
        parents: tuple[Path, ...],
    ) -> Assembly:
        parents = (*parents, outer.path.resolve())
        file = read_design_file(outer.beside(block.rules.design))
        if file.path.resolve() in parents or len(parents) > MOST_NESTED:
            raise SettingError(
                "design", f"{file.path} includes itself or nests too deep", "Remove the loop."
            )
        own = file.section(Conditions, "conditions", file.header.conditions)
        kept = {key: getattr(own, key) for key in own.model_fields_set & _OWN_CONDITIONS}
        inner = self.assemble(
            file, conditions.model_copy(update=kept), replace(around, block=""), parents
        )
        overruled = [
            key
            for key in sorted(own.model_fields_set - _OWN_CONDITIONS)
            if getattr(own, key) != getattr(conditions, key)
        ] + (["phases"] if file.header.phases else [])
        if overruled:
            inner.warnings.append(
                f"{file.path}: as a block it takes "
                f"{', '.join(overruled)} from the design that includes it"
            )
        return inner


def _block_layers(
    file: DesignFile,
    blocks: Mapping[str, Block],
    selector: Selector,
    names: StressNames,
    by_ref: dict[str, list[Layer]],
) -> dict[str, Layer]:
    """Return each block's stresses, and put the parts that it lists into it."""
    layers: dict[str, Layer] = {}
    owners: dict[str, str] = {}
    for name, block in blocks.items():
        with file.reading(name):
            extras = block.rules.model_extra or {}
            layers[name] = file_layer(block.place, {}, extras, names, BlockRules.model_fields)
            if layers[name].ratings:
                raise InputError("a block has no ratings", remedy="Set them under [parts].")
            listed = block.rules.parts
            member = Layer(block.place, {"block": name})
            for text in [listed] if isinstance(listed, str) else listed:
                for ref in sorted(selector.select(text)):
                    if owners.setdefault(ref, name) != name:
                        problem = f"{ref} is in both '{owners[ref]}' and '{name}'"
                        raise SettingError("parts", problem, "List it only in the innermost block.")
                    by_ref.setdefault(ref, []).insert(0, member)
    return layers


def _lines(
    bom: Bom,
    maker: LineMaker,
    names: StressNames,
    by_ref: Mapping[str, list[Layer]],
    findings: Mapping[str, Finding],
) -> list[Line]:
    lines: list[Line] = []
    errors: dict[str, InputError] = {}
    for row in bom.lines:
        try:
            own = row_layer(row, names, bom.decimal_mark)
            for piece, layers in split_row(row, by_ref):
                lines += maker.lines(piece, [own, *layers], findings)
        except InputError as error:
            errors[str(error)] = error
            if len(errors) == _MOST_ERRORS:
                break
    raise_all(list(errors.values()))
    return lines


def _measures(file: DesignFile, blocks: Mapping[str, Block]) -> dict[str, Measure]:
    measures = {
        name: file.section(Measure, name, values) for name, values in file.header.measures.items()
    }
    for name, measure in measures.items():
        if measure.block and measure.block not in blocks:
            place = file.place(name, "block")
            raise InputError(
                f"there is no block '{measure.block}'", place, suggest(measure.block, blocks)
            )
    return measures
