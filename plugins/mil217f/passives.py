"""Resistors, capacitors, transformers and coils: sections 9 to 11 (Notice 2)."""

from math import exp

from .handbook import (
    Estimate,
    OutOfRangeError,
    arrhenius,
    banded,
    entry,
    pi_e,
    positive,
    product,
    tables,
    temperature,
    within,
)


def resistor(
    *,
    style: str,
    power_w: float,
    power_ratio: float,
    case_c: float,
    quality: str,
    environment: str,
) -> Estimate:
    """Section 9.1: λp = λb·πT·πP·πS·πQ·πE.

    `power_w` is the power dissipated, and `power_ratio` is that over the rated power.
    """
    table = tables("passives")["resistor"]
    row = entry("resistor style", style, table["styles"])
    scale, slope = table["pi_S"][row["column"]]
    return product(
        lambda_b=row["lambda_b"],
        pi_T=arrhenius(row["ea_ev"], temperature("case_c", case_c, "resistor")),
        pi_P=within("power_w", power_w, table["least_power_w"], table["most_power_w"]) ** 0.39,
        pi_S=scale * exp(slope * within("power_ratio", power_ratio, 0, 1)),
        pi_Q=entry("quality", quality, table["pi_Q"]),
        pi_E=pi_e("resistor", environment),
    )


def capacitor(
    *,
    style: str,
    capacitance_uf: float,
    voltage_ratio: float,
    ambient_c: float,
    quality: str,
    environment: str,
    series_ohm_per_v: float | None = None,
) -> Estimate:
    """Section 10.1: λp = λb·πT·πC·πV·πSR·πQ·πE.

    `voltage_ratio` is DC plus peak AC voltage over the rated voltage. Solid tantalum styles need
    `series_ohm_per_v`: the resistance between them and the supply, over the applied voltage.
    """
    table = tables("passives")["capacitor"]
    row = entry("capacitor style", style, table["styles"])
    series = 1.0
    if "series" in row:
        if series_ohm_per_v is None:
            raise OutOfRangeError(f"style {style} needs series_ohm_per_v")
        series = banded("series_ohm_per_v", series_ohm_per_v, table["pi_SR"])
    return product(
        lambda_b=row["lambda_b"],
        pi_T=arrhenius(row["ea_ev"], temperature("ambient_c", ambient_c, "capacitor")),
        pi_C=positive("capacitance_uf", capacitance_uf) ** row["x"],
        pi_V=(within("voltage_ratio", voltage_ratio, 0, 1) / row["s0"]) ** row["n"] + 1,
        pi_SR=series,
        pi_Q=entry("quality", quality, table["pi_Q"]),
        pi_E=pi_e("capacitor", environment),
    )


def transformer(*, kind: str, hot_spot_c: float, quality: str, environment: str) -> Estimate:
    """Section 11.1: λp = λb·πT·πQ·πE."""
    return _winding("transformer", kind, hot_spot_c, quality, environment)


def coil(*, kind: str, hot_spot_c: float, quality: str, environment: str) -> Estimate:
    """Section 11.2: λp = λb·πT·πQ·πE, for a "fixed" or a "variable" coil."""
    return _winding("coil", kind, hot_spot_c, quality, environment)


def hot_spot_rise_c(*, mean_rise_c: float) -> float:
    """Section 11.3: how far the hot spot of a winding is above ambient."""
    return 1.1 * within("mean_rise_c", mean_rise_c, 0)


def _winding(model: str, kind: str, hot_spot_c: float, quality: str, environment: str) -> Estimate:
    table = tables("passives")[model]
    return product(
        lambda_b=entry(f"kind of {model}", kind, table["lambda_b"]),
        pi_T=arrhenius(0.11, temperature("hot_spot_c", hot_spot_c, "inductive")),
        pi_Q=entry("quality", quality, table["pi_Q"]),
        pi_E=pi_e("inductive", environment),
    )
