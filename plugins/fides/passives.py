"""Resistors, capacitors, magnetics and quartz. `kind` names a row of passives.toml."""

from math import sqrt

from .physics import Physical, arrhenius, shared_out, tables


def resistor(*, kind: str, temp_c: float, power_ratio: float, elements: float = 1) -> Physical:
    """Pages 146-148. `power_ratio` is dissipated over rated power."""
    row = tables("passives")["resistor"][kind]
    heat = arrhenius(0.15, temp_c + row["full_load_rise_c"] * power_ratio)
    return shared_out(row, row["base_fit"] * sqrt(elements), heat)


def capacitor(*, kind: str, temp_c: float, voltage_ratio: float) -> Physical:
    """Pages 151-158: ceramic, aluminium and tantalum capacitors."""
    row = tables("passives")["capacitor"][kind]
    heat = (voltage_ratio / row["reference_ratio"]) ** 3 * arrhenius(row["ea_ev"], temp_c)
    return shared_out(row, row["base_fit"], heat)


def film(*, kind: str, temp_c: float, voltage_ratio: float, pi_film: float) -> Physical:
    table = tables("passives")["film"]
    row = table["dielectrics"][kind]
    heat = (voltage_ratio / table["reference_ratio"]) ** 6 * arrhenius(row["ea_ev"], temp_c)
    return shared_out(table, pi_film * row["base_fit"], heat)


def magnetic(*, kind: str, temp_c: float) -> Physical:
    """Pages 161-162. The rise is the guide's typical one, so current does not enter."""
    row = tables("passives")["magnetic"][kind]
    return shared_out(row, row["base_fit"], arrhenius(0.15, temp_c + row["rise_c"]))


def quartz(*, kind: str, temp_c: float, rated_temp_c: float, output_ratio: float = 0) -> Physical:
    """Pages 163-164. `output_ratio` is an oscillator's output current over its rating."""
    row = tables("passives")["quartz"][kind]
    heat = (5 if temp_c >= rated_temp_c - 40 else 1) * (5 if output_ratio >= 0.8 else 1)
    return shared_out(row, row["base_fit"], heat)
