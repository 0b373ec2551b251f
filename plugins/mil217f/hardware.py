"""Tubes, boards, connections, crystals, lamps and fuses: sections 7, 16, 17, 19, 20, 22 and 23."""

from .handbook import Estimate, entry, environment_code, pi_e, product, tables, within


def tube(*, kind: str, environment: str, years_in_production: float = 3) -> Estimate:
    """Section 7.1, tubes other than travelling-wave tubes and magnetrons: λp = λb·πL·πE."""
    years = within("years_in_production", years_in_production, 0)
    return product(
        lambda_b=entry("kind of tube", kind, tables("hardware")["tube"]["lambda_b"]),
        pi_L=1 if years >= 3 else 10 * max(1, years) ** -2.1,
        pi_E=pi_e("tube", environment),
    )


def board(
    *,
    kind: str,
    machine_holes: float,
    hand_holes: float,
    planes: float,
    quality: str,
    environment: str,
) -> Estimate:
    """Section 16.1, plated through holes: λp = λb·(N1·πC + N2·(πC + 13))·πQ·πE.

    N1 counts the holes soldered by machine, and N2 those soldered by hand.
    """
    table = tables("hardware")["board"]
    row = entry("kind of board", kind, table["kinds"])
    complexity = 1 if within("planes", planes, 1, row["most_planes"]) <= 2 else 0.65 * planes**0.63
    holes = within("machine_holes", machine_holes, 0) * complexity
    holes += within("hand_holes", hand_holes, 0) * (complexity + 13)
    per_hole = product(
        lambda_b=row["lambda_b"],
        pi_Q=entry("quality", quality, table["pi_Q"]),
        pi_E=pi_e("board", environment),
    )
    counts = {"N1": machine_holes, "N2": hand_holes, "pi_C": complexity}
    return Estimate(per_hole.fpmh * holes, {**per_hole.factors, **counts})


def connection(*, kind: str, environment: str) -> Estimate:
    """Section 17.1: λp = λb·πE for one connection."""
    return product(
        lambda_b=entry("kind of connection", kind, tables("hardware")["connection"]["lambda_b"]),
        pi_E=pi_e("connection", environment),
    )


def crystal(*, frequency_mhz: float, quality: str, environment: str) -> Estimate:
    """Section 19.1, quartz crystals: λp = λb·πQ·πE."""
    table = tables("hardware")["crystal"]
    return product(
        lambda_b=0.013 * within("frequency_mhz", frequency_mhz, *table["frequency_mhz"]) ** 0.23,
        pi_Q=entry("quality", quality, table["pi_Q"]),
        pi_E=pi_e("crystal", environment),
    )


def lamp(*, rated_voltage_v: float, lit_share: float, supply: str, environment: str) -> Estimate:
    """Section 20.1, incandescent lamps: λp = λb·πU·πA·πE.

    `lit_share` is hours lit over the equipment's hours; `supply` is "ac" or "dc".
    """
    table = tables("hardware")["lamp"]
    within("lit_share", lit_share, 0, 1)
    return product(
        lambda_b=0.074 * within("rated_voltage_v", rated_voltage_v, *table["voltage_v"]) ** 1.29,
        pi_U=0.10 if lit_share < 0.1 else 0.72 if lit_share <= 0.9 else 1,
        pi_A=entry("supply", supply, table["pi_A"]),
        pi_E=pi_e("lamp", environment),
    )


def neon_lamp(*, environment: str) -> Estimate:
    """Section 23.1: one rate for every environment."""
    environment_code(environment)
    return product(lambda_b=tables("hardware")["neon_lamp"]["lambda_b"])


def fuse(*, environment: str) -> Estimate:
    """Section 22.1: λp = λb·πE. Blowing on a real overload is not a failure."""
    return product(lambda_b=tables("hardware")["fuse"]["lambda_b"], pi_E=pi_e("fuse", environment))
