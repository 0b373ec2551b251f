"""Figures that makers and standards print, and others calculated apart from relopt."""

import json
from math import exp

import pytest
from pytest import approx

from relopt.plugins import PartType, Use
from relopt.plugins.makers_fit import iec61709, wear
from relopt.plugins.makers_fit.rates import arrhenius, quote_of
from relopt.plugins.makers_fit.reading import checked_figures
from relopt.plugins.registry import load_registry
from relopt.reliability.spread import spread_of

# Its constants are only recalled, so relopt leaves it out.
NOT_SHIPPED = "tantalum_solid"
HOURS_PER_YEAR = 8760
REGISTRY = load_registry()


def at_work(temp_c, stresses=None, environment="GB", value=None, **fields):
    part = PartType(**{"id": "part", "family": "generic", "lambda0_fit": 1} | fields)
    family = REGISTRY.family(part.family)
    return Use(
        part=part,
        family=family,
        stresses=stresses or {},
        temp_c=temp_c,
        environment=environment,
        value=value,
    )


def quote(use, **line):
    return quote_of(checked_figures(use.part, line), use)


def factors(given):
    row = given["family"]
    usual_c = 55 if row in ("resistor", "inductor") else 40
    found = {
        "pi_T": iec61709.pi_t(
            row, temp_c=given.get("temp_c", usual_c), reference_c=given.get("ref_temp_c", usual_c)
        )
    }
    if "voltage_ratio" in given:
        found["pi_U"] = iec61709.pi_u(row, voltage_ratio=given["voltage_ratio"])
        found["fit"] = given.get("ref_fit", 1) * found["pi_T"] * found["pi_U"]
    return found


def acceleration(given):
    heat = arrhenius(ea_ev=given["ea_ev"], from_c=given["use_c"], to_c=given["test_c"])
    return {"af": heat * given.get("test_over_use_voltage", 1) ** given.get("voltage_exponent", 0)}


def life_test(given):
    moved = quote(
        at_work(given["use_c"], {"voltage_v": 1}, ratings={"voltage_v": 1}),
        test_device_hours=given["device_hours"],
        test_failures=given["failures"],
        test_confidence=given["confidence"],
        test_temp_c=given["test_c"],
        fit_ea_ev=given["ea_ev"],
        fit_voltage_ratio=given.get("test_over_use_voltage", 1),
        fit_voltage_exponent=given.get("voltage_exponent", 0),
    ).moved
    return acceleration(given) | {"fit": moved.fit}


def maker_fit(given):
    line = {"fit": given["fit"], "fit_temp_c": given["ref_c"], "fit_ea_ev": given["ea_ev"]}
    return {"fit": quote(at_work(given["junction_c"]), **line).moved.fit}


def vita51(given):
    plain, vita = REGISTRY.method("mil217f"), REGISTRY.method("vita51")
    if "style" in given:
        watts = given["power_dissipated_w"]
        use = at_work(
            given["temp_c"],
            {"power_w": watts},
            mil_style=given["style"],
            ratings={"power_w": watts / given["power_ratio"]},
        )
        return {"by_the_book_fit": plain.rate(use).fit, "vita_fit": vita.rate(use).fit}
    oscillator = {
        "mil_style": "ic-linear",
        "pins": given["pins"],
        "parameters": {"transistors": "100", "ic_package": "hermetic"},
    }
    if "to" not in given:
        rate = vita.rate(at_work(given["junction_c"], **oscillator))
        return {**rate.factors, "lambda_per_1e6h": rate.fit / 1000}
    assert (given["from"]["pi_E"], given["to"]["pi_E"]) == (0.5, 8)
    use = at_work(given["to"]["junction_c"], environment="ARW", **oscillator)
    line = {"fit_temp_c": given["from"]["junction_c"], "fit_ea_ev": given["ea_ev"]}
    rate = vita.quoted(use, quote(use, fit=1000 * given["maker_per_1e6h"], **line))
    return {"lambda_per_1e6h": rate.fit / 1000}


def life(phases, line, **fields):
    spells = [wear.Spell(p["share"], at_work(p["ambient_c"], **fields), True) for p in phases]
    return wear.life_of(checked_figures(spells[0].use.part, line), spells).hours


def capacitor_life(given):
    phases = given.get("phases") or [{"share": 1, "ambient_c": given["ambient_c"]}]

    def hours(scale):
        return scale * life(
            phases,
            {"endurance_hours": given["rated_life_h"] / scale, "endurance_ripple_a": 1},
            technology=given["type"],
            max_temp_c=given["rated_c"],
            stresses={"current_a": given.get("ripple_over_rated", 1)},
        )

    # A hundredth of the endurance stays under the cap of 15 years.
    return {"life_h": hours(100), "capped_life_h": hours(1)}


def operations(given):
    line = {
        "b10_operations": given["b10"],
        "operations_per_hour": given["operations_per_year"] / HOURS_PER_YEAR,
    }
    fit = wear.contact_fit(**line)
    hours = life([{"share": 1, "ambient_c": 25}], line)
    years = {"life_years": hours, "mttf_years": 1e9 / fit}
    return {"fit": fit} | {name: value / HOURS_PER_YEAR for name, value in years.items()}


def fan(given):
    line = {"l10_hours": given["l10_h"], "l10_temp_c": given["rated_c"]}
    return {"l10_h": life([{"share": 1, "ambient_c": given["ambient_c"]}], line)}


def uncertainty(given):
    total = sum(given["family_fit"])
    families = {f"family {n}": fit for n, fit in enumerate(given["family_fit"])}
    spread = spread_of(families, given["sigma_board"], given["sigma_family"])
    means = [exp(centre + spread.sigma**2 / 2) for centre in spread.log_centres]
    return {f"p{share:02}": total * spread.quantile(share / 100) for share in (5, 50, 95)} | {
        "mean": total * sum(means) / len(means),
        "p_below_target": spread.below(given["target_fit"] / total),
    }


KINDS = {
    "iec61709": factors,
    "arrhenius": acceleration,
    "life_test": life_test,
    "maker_fit": maker_fit,
    "vita51": vita51,
    "capacitor_life": capacitor_life,
    "operations": operations,
    "fan": fan,
    "uncertainty": uncertainty,
}


@pytest.mark.parametrize("kind", KINDS)
def test_cases(shared, kind):
    path = shared / "cases" / "makers-fit-and-wear.json"
    cases = json.loads(path.read_text(encoding="utf-8"))["cases"]
    assert {case["kind"] for case in cases} == KINDS.keys()
    for case in cases:
        if case["kind"] == kind and case["inputs"].get("family") != NOT_SHIPPED:
            found = KINDS[kind](case["inputs"])
            picked = {key: found[key] for key in case["expected"]}
            assert picked == approx(case["expected"], rel=case["rel_tol"]), case["id"]
