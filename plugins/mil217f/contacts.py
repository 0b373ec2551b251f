"""Relays, switches and connectors: sections 13 to 15 (Notice 2)."""

from math import exp

from .handbook import (
    COLDEST_C,
    Estimate,
    arrhenius,
    banded,
    entry,
    known_name,
    pi_e,
    product,
    tables,
    temperature,
    within,
)


def relay(
    *,
    rated_temp_c: float,
    ambient_c: float,
    load: str,
    current_ratio: float,
    contact_form: str,
    cycles_per_hour: float,
    application: str,
    construction: str,
    quality: str,
    environment: str,
) -> Estimate:
    """Section 13.1, mechanical relays: λp = λb·πL·πC·πCYC·πF·πQ·πE.

    `rated_temp_c` is 85 or 125. `current_ratio` is load current over rated resistive current.
    """
    table = tables("contacts")["relay"]
    ea_ev = entry("rated_temp_c", f"{rated_temp_c:g}", table["ea_ev"])
    within("ambient_c", ambient_c, COLDEST_C, rated_temp_c)
    quality = known_name("quality", quality, table["pi_Q"])
    constructions = entry("application", application, table["pi_F"])
    return product(
        lambda_b=table["lambda_b"] * arrhenius(ea_ev, ambient_c),
        pi_L=_pi_l(load, current_ratio),
        pi_C=entry("contact form", contact_form, tables("contacts")["forms"])["relay_pi_C"],
        pi_CYC=_pi_cyc(within("cycles_per_hour", cycles_per_hour, 0), quality),
        pi_F=entry("construction", construction, constructions),
        pi_Q=table["pi_Q"][quality],
        pi_E=pi_e("relay", environment),
    )


def switch(
    *,
    kind: str,
    load: str,
    current_ratio: float,
    quality: str,
    environment: str,
    contact_form: str = "SPST",
) -> Estimate:
    """Section 14.1: λp = λb·πL·πC·πQ·πE. Only toggles and pushbuttons have a πC."""
    table = tables("contacts")["switch"]
    kind = known_name("kind of switch", kind, table["lambda_b"])
    contacts = entry("contact form", contact_form, tables("contacts")["forms"])["contacts"]
    return product(
        lambda_b=table["lambda_b"][kind],
        pi_L=_pi_l(load, current_ratio),
        pi_C=contacts**0.33 if kind in table["counted"] else 1,
        pi_Q=entry("quality", quality, table["pi_Q"]),
        pi_E=pi_e("switch", environment),
    )


def connector(
    *,
    kind: str,
    insert_c: float,
    matings_per_1000h: float,
    mated_pair: bool,
    quality: str,
    environment: str,
) -> Estimate:
    """Section 15.1: λp = λb·πT·πK·πQ·πE for a mated pair, and half of that for one side.

    `insert_c` is the ambient temperature plus `insert_rise_c`.
    """
    table = tables("contacts")["connector"]
    return product(
        lambda_b=entry("kind of connector", kind, table["lambda_b"]),
        pi_T=arrhenius(0.14, temperature("insert_c", insert_c, "connector")),
        pi_K=banded("matings_per_1000h", matings_per_1000h, table["pi_K"]),
        pi_Q=entry("quality", quality, table["pi_Q"]),
        pi_E=pi_e("connector", environment),
        pair_share=1 if mated_pair else 0.5,
    )


def insert_rise_c(*, gauge_awg: float, current_a: float) -> float:
    """Section 15.1: how far the current in each contact warms a connector's insert."""
    slope = entry("gauge_awg", f"{gauge_awg:g}", tables("contacts")["connector"]["g"])
    return slope * within("current_a", current_a, 0) ** 1.85


def _pi_l(load: str, current_ratio: float) -> float:
    row = entry("load", load, tables("contacts")["loads"])
    return exp((within("current_ratio", current_ratio, 0, row["most_ratio"]) / row["d"]) ** 2)


def _pi_cyc(per_hour: float, quality: str) -> float:
    if quality != "commercial":
        return max(0.1, per_hour / 10)
    return max(1, per_hour / 10) if per_hour <= 1000 else (per_hour / 100) ** 2
