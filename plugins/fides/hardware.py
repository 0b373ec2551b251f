"""Connectors, the board, fuses, relays and switches."""

from math import exp, sqrt

from .physics import Physical, arrhenius, shared_out, tables


def connector(
    *, kind: str, mount: str, contacts: float, temp_c: float, matings_per_year: float = 1
) -> Physical:
    """Pages 177-180. `temp_c` is that of the contacts."""
    table = tables("hardware")["connector"]
    mating = 0.2 * max(1, matings_per_year) ** 0.25
    base_fit = table["base_fit"][kind] * table["pi_mount"][mount] * sqrt(contacts) * mating
    return shared_out(table, base_fit, arrhenius(0.1, temp_c))


def board(
    *, layers: float, joints: float, pi_class: float, pi_techno: float, temp_c: float
) -> Physical:
    """Pages 174-176. `joints` counts pads and through-holes."""
    table = tables("hardware")["board"]
    softening = exp(0.2 * max(0.0, temp_c - 110))
    size = sqrt(layers) * joints / 2
    return shared_out(table, table["base_fit"] * size * pi_class * pi_techno * softening, 0.0)


def fuse(*, temp_c: float, current_ratio: float) -> Physical:
    """Page 149."""
    table = tables("hardware")["fuse"]
    heat = (current_ratio / 0.8) ** 1.5 * arrhenius(0.15, temp_c)
    return shared_out(table, table["base_fit"], heat)


def contacts(
    *,
    kind: str,
    temp_c: float,
    poles: str,
    plating: str,
    load: str,
    rated_current_a: float,
    current_ratio: float,
    voltage_ratio: float,
    sealed: bool = False,
) -> Physical:
    """A relay with its coil at the nominal voltage, or a switch. This is a lower bound."""
    table = tables("hardware")["contacts"]
    row, duty = table["kinds"][kind], table["loads"][load]
    breaking = table["light" if rated_current_a < 2 else "heavy"]
    pole, metal = table["pi_pole"][poles], table["pi_contact"][plating]
    # Cold counts as heat does.
    felt_c = 40 - 85 / 55 * temp_c if temp_c < 0 else max(temp_c, 40)
    heat = arrhenius(0.25, felt_c, 313) * (metal * pole if temp_c > 125 else 1)
    ratio = current_ratio if duty["by"] == "current" else voltage_ratio
    arcing = pole * breaking["electrical"] * duty["factor"] * ratio**3
    if kind == "relay":
        heat *= breaking["thermal"]
    return Physical(
        row["sensitivity"],
        thermal=row["base_fit"] * (row["thermal"] * heat + row["electrical"] * arcing),
        solder=row["base_fit"] * table["solder"] * (1 if sealed else 3),
        vibration=row["base_fit"] * row["vibration"] * pole * metal * breaking["vibration"],
    )
