"""Discrete semiconductors: section 6."""

from math import exp

from .handbook import (
    Estimate,
    OutOfRangeError,
    entry,
    fold,
    heating,
    known_name,
    pi_e,
    positive,
    product,
    tables,
    temperature,
    within,
)


def diode(
    *,
    kind: str,
    junction_c: float,
    quality: str,
    environment: str,
    voltage_ratio: float | None = None,
    contact: str = "bonded",
    junctions: float = 1,
) -> Estimate:
    """Section 6.1, low-frequency diodes: λp = λb·πT·πS·πC·πQ·πE, with λb per junction.

    `voltage_ratio` is applied over rated reverse voltage; regulators and suppressors need none.
    """
    table = tables("semiconductors")["diode"]
    row = entry("kind of diode", kind, table["kinds"])
    stress = 1.0
    if row["stressed"]:
        if voltage_ratio is None:
            raise OutOfRangeError(f"a {kind} diode needs voltage_ratio")
        # The handbook switches at 0.3, where its formula is still just below the flat 0.054.
        stress = max(0.054, within("voltage_ratio", voltage_ratio, 0, 1) ** 2.43)
    return product(
        lambda_b=row["lambda_b"] * within("junctions", junctions, 1),
        pi_T=_pi_t(row["heat_k"], junction_c),
        pi_S=stress,
        pi_C=entry("contact", contact, table["pi_C"]),
        pi_Q=_pi_q(quality),
        pi_E=pi_e("discrete", environment),
    )


def bipolar(
    *,
    application: str,
    rated_power_w: float,
    voltage_ratio: float,
    junction_c: float,
    quality: str,
    environment: str,
) -> Estimate:
    """Section 6.3, bipolar transistors up to 200 MHz: λp = λb·πT·πA·πR·πS·πQ·πE.

    `application` is "linear" or "switching"; `voltage_ratio` is VCE over the rated VCEO.
    """
    table = tables("semiconductors")["bipolar"]
    return product(
        lambda_b=table["lambda_b"],
        pi_T=_pi_t(table["heat_k"], junction_c),
        pi_A=entry("application", application, table["pi_A"]),
        pi_R=0.43 if positive("rated_power_w", rated_power_w) <= 0.1 else rated_power_w**0.37,
        pi_S=0.045 * exp(3.1 * within("voltage_ratio", voltage_ratio, 0, 1)),
        pi_Q=_pi_q(quality),
        pi_E=pi_e("discrete", environment),
    )


def fet(
    *,
    kind: str,
    application: str,
    junction_c: float,
    quality: str,
    environment: str,
    rated_power_w: float = 0,
) -> Estimate:
    """Section 6.4, silicon FETs up to 400 MHz: λp = λb·πT·πA·πQ·πE.

    `application` is "linear" or "switching". A switching FET rated 2 W or more is a power FET,
    whose πA goes by `rated_power_w`.
    """
    table = tables("semiconductors")["fet"]
    application = known_name("application", application, table["pi_A"])
    within("rated_power_w", rated_power_w, 0)
    pi_a = table["pi_A"][application]
    if application == "switching":
        reached = [factor for least_w, factor in table["power_pi_A"] if rated_power_w >= least_w]
        pi_a = max(reached, default=pi_a)
    return product(
        lambda_b=entry("kind of FET", kind, table["lambda_b"]),
        pi_T=_pi_t(table["heat_k"], junction_c),
        pi_A=pi_a,
        pi_Q=_pi_q(quality),
        pi_E=pi_e("discrete", environment),
    )


def thyristor(
    *,
    rated_current_a: float,
    voltage_ratio: float,
    junction_c: float,
    quality: str,
    environment: str,
) -> Estimate:
    """Section 6.10, thyristors and SCRs: λp = λb·πT·πR·πS·πQ·πE.

    The current is the rated RMS one; `voltage_ratio` is applied over rated blocking voltage.
    """
    table = tables("semiconductors")["thyristor"]
    return product(
        lambda_b=table["lambda_b"],
        pi_T=_pi_t(table["heat_k"], junction_c),
        pi_R=positive("rated_current_a", rated_current_a) ** 0.40,
        pi_S=0.10 if within("voltage_ratio", voltage_ratio, 0, 1) <= 0.3 else voltage_ratio**1.9,
        pi_Q=_pi_q(quality),
        pi_E=pi_e("discrete", environment),
    )


def opto(*, kind: str, junction_c: float, quality: str, environment: str) -> Estimate:
    """Section 6.11, emitters, detectors and isolators: λp = λb·πT·πQ·πE."""
    table = tables("semiconductors")["opto"]
    return product(
        lambda_b=entry("kind of optoelectronic part", kind, table["lambda_b"]),
        pi_T=heating(table["heat_k"], temperature("junction_c", junction_c, "opto")),
        pi_Q=_pi_q(quality),
        pi_E=pi_e("opto", environment),
    )


def default_theta_c_per_w(*, package: str) -> float:
    """Section 6.14: the junction-to-case resistance of a part whose data sheet gives none."""
    table, wanted = tables("semiconductors")["theta"], fold(package)
    for row in table["listed"]:
        if wanted in map(fold, row["packages"]):
            return row["c_per_w"]
    return table["unlisted"]


def _pi_t(heat_k: float, junction_c: float) -> float:
    return heating(heat_k, temperature("junction_c", junction_c, "discrete"))


def _pi_q(quality: str) -> float:
    return entry("quality", quality, tables("semiconductors")["pi_Q"])
