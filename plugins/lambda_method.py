"""The λ-method: λ = λ0 · Kp(load, temperature) · Ke · further factors."""

from collections.abc import Iterable
from dataclasses import replace
from math import prod

from ..tables.errors import InputError, suggest
from .families.common import COURSE, USUAL_EXPONENT, parameter
from .hookspecs import hookimpl
from .parts import ROUNDING, KpTable, PartType
from .rules import Family, Method, Rate, Use

ENVIRONMENTS = ("lab", "portable", "mobile")
JOINT_FIT = 1.0
SHOCK_MOUNT_FACTOR = 0.85
MAINTENANCE_FACTOR = 0.5
UNKNOWN_LOAD = 0.5
# Kн^b tends to zero, but an idle part still fails. The starter tables give 0.03 to 0.3 at no load.
KP_FLOOR = 0.05

# These turn a λ0 per pin or per contact into that of the part, so even a rough estimate has them.
_COUNTS = ("pins", "contacts")
_SCREENED_GRADES = ("screened", "established")
_JOINT = Family(name="joint")


def rate(use: Use) -> Rate:
    """Return the rate of one part, with every factor that made it."""
    if use.part.maker_fit is not None:
        return _makers_rate(use.part.maker_fit)
    notes: list[str] = []
    lambda0_fit = _lambda0_fit(use, notes)
    kp, overstress = _table_kp(use, use.part.kp, notes) if use.part.kp else _power_law(use, notes)
    factors = {
        "lambda0_fit": lambda0_fit,
        "Kp": kp,
        "Ke": _ke(use, notes),
        **_further_factors(use, use.part.factors),
        **_modes(use),
    }
    return Rate(prod(factors.values()), factors, tuple(notes), overstress)


def rough(operating_factor: float) -> Method:
    """Return the rough estimate: λ0 times one factor for all conditions, whatever the stress."""

    def rough_rate(use: Use) -> Rate:
        if use.part.maker_fit is not None:
            return _makers_rate(use.part.maker_fit)
        notes: list[str] = []
        factors = {
            "lambda0_fit": _lambda0_fit(use, notes),
            "operating_factor": operating_factor,
            **_further_factors(use, (n for n in use.part.factors if n.casefold() in _COUNTS)),
        }
        return Rate(prod(factors.values()), factors, tuple(notes))

    return replace(
        LAMBDA, rate=rough_rate, joint=lambda use, joint: rough_rate(_joint_use(use, joint))
    )


def joint_rate(use: Use, joint: PartType | None) -> Rate:
    """Return the rate of one solder joint, in the surroundings of its part."""
    return rate(_joint_use(use, joint)) if joint else Rate(JOINT_FIT, {"lambda0_fit": JOINT_FIT})


def _joint_use(use: Use, joint: PartType | None) -> Use:
    return Use(
        part=joint or PartType(id="joint", family=_JOINT.name, lambda0_fit=JOINT_FIT),
        family=_JOINT,
        stresses={},
        temp_c=use.temp_c,
        environment=use.environment,
        lambda0=use.lambda0,
    )


def _makers_rate(fit: float) -> Rate:
    return Rate(fit, {"maker_fit": fit})


def _lambda0_fit(use: Use, notes: list[str]) -> float:
    part = use.part
    if use.lambda0 == "mean":
        return part.lambda0_fit
    bound = part.lambda0_min_fit if use.lambda0 == "min" else part.lambda0_max_fit
    if bound is None:
        notes.append(f"No {use.lambda0}imum λ0 is known: the mean is used.")
        return part.lambda0_fit
    return bound


def _known_load(use: Use, notes: list[str]) -> float:
    load = use.load
    if load is None:
        notes.append(f"No rating or stress to work out the load from: taken as {UNKNOWN_LOAD}.")
        return UNKNOWN_LOAD
    return load


def _table_kp(use: Use, table: KpTable, notes: list[str]) -> tuple[float, str]:
    """Return Kp, and why the part is past the end of its table if it is."""
    top_load, top_c = table.loads[-1], table.temperatures_c[-1]
    load = _known_load(use, notes) if use.family.load else top_load
    kp = table.at(load, use.temp_c)
    if table.covers(load, use.temp_c):
        return kp, ""
    if table.covers(top_load, use.temp_c):
        return kp, f"load {load:.3g} is past the end of Kp table {table.id} ({top_load:g})"
    return kp, f"{use.temp_c:.4g} °C is past the end of Kp table {table.id} ({top_c:g} °C)"


def _power_law(use: Use, notes: list[str]) -> tuple[float, str]:
    if use.family.load is None:
        return 1.0, ""
    load = _known_load(use, notes)
    exponents = (parameter(use.part, "load_exponent"), use.family.load_exponent, USUAL_EXPONENT)
    exponent = next(found for found in exponents if found is not None)
    notes.append(f"No Kp table: Kp = load^{exponent:g}, at least {KP_FLOOR}, at any temperature.")
    if load > ROUNDING:
        return 1.0, f"load {load:.3g} is above 1"
    return max(load**exponent, KP_FLOOR), ""


def _ke(use: Use, notes: list[str]) -> float:
    table, wanted = use.part.ke, use.environment.casefold()
    if table is None:
        if wanted != "lab" and use.family.name != "generic":
            notes.append(f"No Ke table: the rate in '{use.environment}' is taken as in the lab.")
        return 1.0
    for environment, ke in table.ke.items():
        if environment.casefold() == wanted:
            return ke
    raise InputError(
        f"Ke table {table.id} of type {use.part.id} has no environment '{use.environment}'",
        remedy=f"{suggest(use.environment, table.ke)} Or import a Ke row for it.".strip(),
    )


def _further_factors(use: Use, names: Iterable[str]) -> dict[str, float]:
    return dict(_further_factor(use, name) for name in names)


def _further_factor(use: Use, name: str) -> tuple[str, float]:
    """Return the family's factor of that name, or else the figure in the type's `param_<name>`."""
    for known, factor in use.family.factors.items():
        if known.casefold() == name.casefold():
            return known, factor(use)
    stated = parameter(use.part, name.casefold())
    if stated is None:
        raise InputError(
            f"type {use.part.id} names the factor '{name}', which family {use.family.name} lacks",
            remedy=f"{suggest(name, use.family.factors)} "
            f"To give a figure, add the column param_{name.casefold()}.".strip(),
        )
    return name, stated


def _modes(use: Use) -> dict[str, float]:
    offered = use.family.modes
    for mode in use.modes:
        if mode not in offered:
            problem = f"family {use.family.name} has no mode '{mode}'"
            raise InputError(problem, remedy=suggest(mode, offered) or "Leave `modes` blank.")
    # The λ0 of a screened grade already has the benefit.
    spent = "screened" if use.part.grade in _SCREENED_GRADES else ""
    return {mode: offered[mode] for mode in use.modes if mode != spent}


LAMBDA = Method(
    name="lambda",
    source=COURSE,
    rate=rate,
    joint=joint_rate,
    environments=ENVIRONMENTS,
    uses_ke_tables=True,
)


@hookimpl
def relopt_methods() -> list[Method]:
    return [LAMBDA]
