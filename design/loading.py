"""Load a design: its file, the settings that override the file, and its parts."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Any

from ..catalog.store import Catalog
from ..plugins.registry import Registry
from ..tables.errors import InputError, Place, suggest
from .assembly import Assembler, Assembly
from .file.blocks import check_contents
from .file.conditions import Conditions, Phase
from .file.derating import load_derating
from .file.goals import Goal, Limits
from .file.parts import BlockRules
from .file.reading import DesignFile, read_design_file
from .file.settings import Model, checked
from .lines import Surroundings
from .mission import known_environment, stages_of, with_profile
from .model import FIT_PER_HOUR, Design
from .written import board_choices

_PATH_KEYS = ("bom", "circuit", "spice")
_FILE_KEYS = ("columns", "sheet", "variant", "rails", "spice_window", *_PATH_KEYS)
_TARGETS = ("target", "mttf_hours", "max_fit")


def load_design(
    path: Path, catalog: Catalog, registry: Registry, overrides: Mapping[str, Any] | None = None
) -> Design:
    """Load a BOM, a design file or a folder with one.

    `overrides` holds keys of the file's conditions, goal and limits, or of its top level
    (`bom`, `circuit`, `rails`…). They win over the file; one that is None is left out.
    """
    given = {key: value for key, value in (overrides or {}).items() if value is not None}
    known = [*Conditions.model_fields, *Goal.model_fields, *Limits.model_fields, *_FILE_KEYS]
    for key in given.keys() - known:
        raise InputError(f"unknown setting '{key}'", remedy=suggest(key, known))
    file = _amended(read_design_file(path), given)
    header = file.header
    phases = [file.section(Phase, "phases", values) for values in header.phases]
    stated = _stated_conditions(file, phases)
    conditions = _overridden(stated, given)
    with file.reading("conditions") if "method" not in given else nullcontext():
        method = registry.method(conditions.method)
    with file.reading("conditions") if "environment" not in given else nullcontext():
        environment = known_environment(conditions.environment, method, catalog)
    conditions = conditions.model_copy(update={"environment": environment})
    with file.reading("conditions") if "profile" not in given else nullcontext():
        conditions = with_profile(conditions, phases, registry)
    with file.reading("phases"):
        stages = stages_of(phases, conditions, method, catalog)

    # A bare P(t) or a count of cycles is for the file's own time, whatever time is asked about.
    own_hours = stated.hours if "hours" in stated.model_fields_set else conditions.hours
    hottest_c = max(stage.temp_c for stage in stages if stage.on)
    assembler = Assembler(catalog, registry, hottest_c, own_hours)
    whole = assembler.assemble(file, conditions, Surroundings("", (), 0.0, locked=False))
    _apply_board_choices(whole)
    check_contents(whole.blocks, {line.block for line in whole.lines})
    if not whole.lines and not whole.blocks:
        raise InputError("no part is fitted", Place(str(file.bom_path)), "Check the DNP marks.")
    goal = file.section(Goal, "goal", header.goal)
    if given.keys() & Goal.model_fields.keys():
        # A goal on the command line replaces the file's; a budget there also limits a target.
        goal = Goal(budget=goal.budget if given.keys() & set(_TARGETS) else None)
    derating = conditions.derating
    if "derating" not in given and file.beside(derating).is_file():
        derating = str(file.beside(derating))
    return Design(
        name=header.name or (whole.bom.path if whole.bom else file.path).name,
        files=tuple(dict.fromkeys(whole.files)),
        bom=whole.bom,
        lines=tuple(whole.lines),
        excluded=tuple(whole.excluded),
        survey=whole.survey,
        blocks=whole.blocks,
        measures=whole.measures,
        stages=stages,
        phases=tuple(phases),
        switching_fit=conditions.cycles * conditions.failure_per_cycle / own_hours * FIT_PER_HOUR,
        conditions=conditions,
        goal=_overridden(goal, given),
        limits=_overridden(file.section(Limits, "limits", header.limits), given),
        method=method,
        derating=load_derating(derating, registry.families),
        catalog=catalog,
        registry=registry,
        warnings=tuple(
            dict.fromkeys([*whole.warnings, *_doubts(whole, conditions, phases, given)])
        ),
    )


def _amended(file: DesignFile, given: Mapping[str, Any]) -> DesignFile:
    header = file.header
    changes = {key: given[key] for key in _FILE_KEYS if key in given}
    changes |= {key: str(Path(given[key]).absolute()) for key in _PATH_KEYS if key in given}
    for key in ("columns", "rails"):
        if not isinstance(given.get(key, {}), Mapping):
            raise InputError(f"{key} cannot be {given[key]!r}", remedy="Give a dictionary.")
        changes[key] = getattr(header, key) | dict(given.get(key, {}))
    replaced_bom = file.bom_path if "bom" in given else None
    return replace(file, header=header.model_copy(update=changes), replaced_bom=replaced_bom)


def _stated_conditions(file: DesignFile, phases: list[Phase]) -> Conditions:
    values = file.header.conditions
    if phases:
        if not any(phase.on for phase in phases):
            raise InputError(
                "the product is never on", file.place("phases"), "Set on = true in a phase."
            )
        values = {"hours": sum(phase.hours for phase in phases)} | values
    conditions = file.section(Conditions, "conditions", values)
    if bool(conditions.cycles) != bool(conditions.failure_per_cycle):
        raise InputError(
            "cycles and failure_per_cycle go together", file.place("conditions"), "Give both."
        )
    return conditions


def _overridden(section: Model, given: Mapping[str, Any]) -> Model:
    model = type(section)
    flags = checked(
        model, {key: value for key, value in given.items() if key in model.model_fields}
    )
    return section.model_copy(update={key: getattr(flags, key) for key in flags.model_fields_set})


def _apply_board_choices(whole: Assembly) -> None:
    """Take up the measures and block copies that a written BOM records in its `board` column."""
    rows = [line.row for line in whole.lines if "board" in line.row.plain]
    for name, state in board_choices(rows[0]) if rows else ():
        if name in whole.measures and state in ("yes", "no"):
            whole.measures[name] = whole.measures[name].model_copy(
                update={"fitted": state == "yes"}
            )
        elif name in whole.blocks and state.isdecimal():
            block = whole.blocks[name]
            units = checked(BlockRules, {"units": state}).units
            whole.blocks[name] = replace(
                block, rules=block.rules.model_copy(update={"units": units})
            )
        else:
            raise InputError(
                f"'{name}{'=' * bool(name)}{state}' needs the design file that offers it",
                rows[0].place.at("board"),
                "Run `relopt predict relopt.toml --bom THIS-FILE`, or clear the cell.",
            )


def _doubts(
    whole: Assembly, conditions: Conditions, phases: list[Phase], given: Mapping[str, Any]
) -> list[str]:
    """Say where a setting does less than its name suggests."""
    doubts: list[str] = []
    cooler = [line.label for line in whole.lines if (line.rules.temp_c or inf) < conditions.temp_c]
    if cooler:
        doubts.append(
            f"{', '.join(cooler[:5])}: the stated part temperature "
            "is below the ambient, and is used as it is"
        )
    for key in ("temp_c", "environment"):
        if key in given and any(getattr(phase, key) is not None for phase in phases):
            doubts.append(f"phases that state their own {key} keep it")
    return doubts
