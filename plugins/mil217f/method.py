"""The method "mil217f": each type is rated by the model that its `mil_style` names."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache

from ...tables.errors import InputError
from ..hookspecs import hookimpl
from ..lambda_method import bounded_lambda0_fit
from ..parts import KeTable, PartType
from ..rules import Method, Quote, Rate, Use
from . import hardware
from .adapters import ADAPTERS
from .handbook import Style, entry, environment_code, environment_codes, tables
from .inputs import Inputs


@hookimpl
def relopt_methods() -> list[Method]:
    return [
        Method(
            name="mil217f",
            source="MIL-HDBK-217F Notice 2, part stress",
            rate=rate,
            joint=joint,
            environments=tuple(environment_codes()),
            joints_are_alike=True,
            quoted=quoted_rate,
        )
    ]


def rate(use: Use, reading: type[Inputs] = Inputs) -> Rate:
    code, part, given = environment_code(use.environment), use.part, reading(use)
    if part.maker_fit is not None:
        return Rate(part.maker_fit, {"maker_fit": part.maker_fit}, overstress=given.overstress)
    name = part.mil_style or _default_style(part)
    try:
        style = _style(name)
        if style["model"] not in ADAPTERS:
            return _without_model(given, code)
        if not part.mil_style:
            given.assume(f"mil_style {name}")
        return given.finish(given.amended(ADAPTERS[style["model"]](given, style), style))
    except InputError as error:
        problem = f"type '{part.id}' (mil_style {name}): {error.problem}"
        raise type(error)(problem, remedy=error.remedy) from error


def quoted_rate(use: Use, quote: Quote, reading: type[Inputs] = Inputs) -> Rate:
    """A maker's figure takes the place of an IC's die term, and of any other part's rate in GB."""
    moved, plain = quote.moved, handbook_rate(use, reading)
    terms = plain.factors
    if "C2" in terms:
        unscreened_fit = 1000 * (terms["C2"] * terms["pi_E"] + terms.get("lambda_cyc_fpmh", 0.0))
        package_fit = unscreened_fit * terms["pi_Q"] * terms["pi_L"]
        fit, factors = moved.fit + package_fit, {"package_fit": package_fit}
    else:
        benign = handbook_rate(replace(use, environment="GB"), reading).fit
        harshness = plain.fit / benign if benign else 1.0
        fit, factors = moved.fit * harshness, {"pi_E": harshness}
    return Rate(fit, {**moved.factors, **factors}, moved.notes, plain.overstress)


def handbook_rate(use: Use, reading: type[Inputs]) -> Rate:
    """Return the rate that the part would have without its maker's figure."""
    return rate(replace(use, part=replace(use.part, maker_fit=None)), reading)


def joint(use: Use, joint_type: PartType | None) -> Rate:
    """Section 17.1, by the part's mounting. The catalogue's joint type belongs to the λ-method."""
    return _joint(use.part.mounting == "smd", use.environment)


@lru_cache(maxsize=256)
def _joint(reflowed: bool, environment: str) -> Rate:
    kind = "reflow_solder" if reflowed else "hand_solder"
    estimate = hardware.connection(kind=kind, environment=environment)
    base, surroundings = estimate.factors.values()
    return Rate(estimate.fit, {"lambda_b_fpmh": base, "pi_E": surroundings})


@cache
def styles() -> Mapping[str, Style]:
    """Every `mil_style`, with its model and the inputs that it fixes."""
    lettered = {
        name: {"model": model, "kind": name}
        for model in ("resistor", "capacitor")
        for name in tables("passives")[model]["styles"]
    }
    return lettered | tables("styles")["styles"]


@lru_cache(maxsize=256)
def _style(name: str) -> Style:
    return entry("mil_style", name, styles())


def _default_style(part: PartType) -> str:
    defaults = tables("styles")["defaults"].get(part.family, {})
    keys = (f"{part.technology} {part.mounting}", part.technology, f"any {part.mounting}", "any")
    return next((defaults[key] for key in keys if key in defaults), "none")


def _without_model(given: Inputs, code: str) -> Rate:
    part = given.part
    lambda0_fit = bounded_lambda0_fit(given.use, [])
    column = _ke_column(part.ke, given.environment, code) if part.ke else None
    ke = part.ke.ke[column] if part.ke and column else 1.0
    basis = f"times its Ke for {column}" if column else "in every environment"
    note = f"MIL-HDBK-217F has no model for this part; its λ0 is used, {basis}."
    return Rate(lambda0_fit * ke, {"lambda0_fit": lambda0_fit, "Ke": ke}, (note,), given.overstress)


def _ke_column(table: KeTable, environment: str, code: str) -> str | None:
    nearest = tables("environments")["nearest_alias"]
    columns = {name.casefold(): name for name in table.ke}
    wanted = (environment.casefold(), code.casefold(), nearest.get(code, nearest["other"]))
    return next((columns[name] for name in wanted if name in columns), None)
