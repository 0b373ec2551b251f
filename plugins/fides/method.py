"""The method "fides": each type is rated by the model that its family and technology name."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import prod

from ...tables.errors import InputError
from ..hookspecs import hookimpl
from ..lambda_method import ENVIRONMENTS, bounded_lambda0_fit, idle_ratio
from ..mil217f.handbook import environment_codes
from ..parts import PartType
from ..rules import Climate, LifePhase, Method, Practice, Quote, Rate, Use
from .adapters import ADAPTERS, Inputs
from .kinds import kind_of, row_of, step_veto
from .physics import physical_fit, pi_induced, tables
from .quality import making_factor

# The guide's defaults for a maker that has not been audited.
USUAL_PRACTICE = Practice(process_factor=4.0, ruggedising_factor=1.7)
# The guide gives these no choice of placement.
_UNPLACED = ("connector", "board")
_NO_JOINT = Rate(0.0)


@hookimpl
def relopt_methods() -> list[Method]:
    return [
        Method(
            name="fides",
            source="FIDES Guide 2022 A, part stress, from second-hand constants",
            rate=rate,
            joint=joint,
            # It uses none of them, but a design written for another method must still load.
            environments=tuple(dict.fromkeys([*ENVIRONMENTS, *environment_codes()])),
            joints_are_alike=True,
            quoted=rate,
            veto=step_veto,
            profiles=profiles(),
            practice=USUAL_PRACTICE,
            notes=(
                "The FIDES constants are second-hand: they were not checked against the guide.",
                "FIDES rates are per calendar hour, and include each part's solder joints.",
            ),
        )
    ]


def profiles() -> Mapping[str, Sequence[LifePhase]]:
    table = tables("profiles")

    def phase(row: Sequence[object]) -> LifePhase:
        cells = dict(zip(table["columns"], row, strict=True))
        name, on = str(cells.pop("name")), bool(cells.pop("on"))
        figures = {key: float(str(cell)) for key, cell in cells.items()}
        hours = figures.pop("hours")
        per_hour = figures.pop("thermal_cycles") / hours
        return LifePhase(name, hours, Climate(on=on, cycles_per_hour=per_hour, **figures))

    return {name: tuple(map(phase, rows)) for name, rows in table["profiles"].items()}


def rate(use: Use, quote: Quote | None = None) -> Rate:
    """Return a part's rate in one phase. A maker's figure takes the place of its thermal term."""
    part, climate = use.part, use.climate
    if climate is None:
        raise InputError("method fides needs a life profile", remedy="Set the use's `climate`.")
    if quote is None and part.maker_fit is not None:
        return _as_it_stands(part, climate, Rate(part.maker_fit, {"maker_fit": part.maker_fit}))
    try:
        return _modelled(Inputs(use), climate, use.practice or USUAL_PRACTICE, quote)
    except InputError as error:
        raise InputError(f"type '{part.id}': {error.problem}", remedy=error.remedy) from error


def joint(use: Use, joint_type: PartType | None) -> Rate:
    """Each model holds its part's joints already."""
    return _NO_JOINT


def _modelled(given: Inputs, climate: Climate, practice: Practice, quote: Quote | None) -> Rate:
    kind = kind_of(given)
    model, row = kind["model"], row_of(given, kind)
    if model not in ADAPTERS:
        return _as_it_stands(given.part, climate, quote.moved if quote else _own_rate(given.use))
    if "like" in kind:
        given.notes.append(f"FIDES has no known model for this part; {kind['like']} stands in.")
    physical = ADAPTERS[model](given, row, kind)
    if quote:
        physical = physical._replace(thermal=0.0)
    factors = {
        "physical_fit": physical_fit(physical, climate),
        "pi_induced": pi_induced(
            sensitivity=physical.sensitivity,
            placement=1.0 if model in _UNPLACED else practice.placement_factor,
            application=climate.application_factor,
            ruggedising=practice.ruggedising_factor,
        ),
        "pi_PM": making_factor(given, model, row),
        "pi_process": practice.process_factor,
    }
    fit, notes = prod(factors.values()), given.all_notes("FIDES")
    if quote is None:
        return Rate(fit, factors | given.shown, notes)
    moved = quote.moved
    factors = {**moved.factors, "package_fit": fit}
    return Rate(fit + moved.fit * climate.on, factors, (*moved.notes, *notes))


def _own_rate(use: Use) -> Rate:
    fit = bounded_lambda0_fit(use, [])
    note = "FIDES has no known model for this part; its λ0 stands in, in every profile."
    return Rate(fit, {"lambda0_fit": fit}, (note,))


def _as_it_stands(part: PartType, climate: Climate, working: Rate) -> Rate:
    return working if climate.on else replace(working, fit=working.fit * idle_ratio(part))
