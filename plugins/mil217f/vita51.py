"""The method "vita51": MIL-HDBK-217F with the changes of ANSI/VITA 51.1-2013 (R2018)."""

from dataclasses import replace
from functools import partial

from ..hookspecs import hookimpl
from ..parts import ROUNDING
from ..rules import Method, Quote, Rate, Use
from .handbook import Estimate, Style, arrhenius, environment_codes, tables
from .inputs import Inputs
from .method import handbook_rate, joint, quoted_rate, rate


class VitaInputs(Inputs):
    extended = True

    def winding_rise_c(self) -> float:
        """Clause 2.1.6.1: a ferrite bead does not heat itself."""
        is_bead = self.part.technology == "ferrite" and not self.part.parameters.get("rise_c")
        return 0.0 if is_bead else super().winding_rise_c()

    def amended(self, estimate: Estimate, style: Style) -> Estimate:
        """Lower the factors that the standard lowers. A part that was better already stays so."""
        table, kind = tables("vita51"), style.get("kind", "")
        ceilings = {"pi_Q": table["style_pi_Q"].get(kind, table["pi_Q"].get(style["model"]))}
        if kind == "CWR" and 1e6 * (self.use.value or 1.0) * ROUNDING < table["least_cwr_uf"]:
            ceilings["pi_Q"] = table["pi_Q"]["capacitor"]
        if kind == "mosfet":
            ceilings["lambda_b"] = table["mosfet_lambda_b"]
        fpmh, factors = estimate.fpmh, dict(estimate.factors)
        for name, ceiling in ceilings.items():
            if ceiling is not None and factors[name] > ceiling:
                fpmh, factors[name] = fpmh * ceiling / factors[name], float(ceiling)
        return Estimate(fpmh, factors)


def scaled_quote(use: Use, quote: Quote) -> Rate:
    """Clause 2.3.4: scale a maker's figure for an IC by C1·πT + C2·πE, here over there."""
    plain = handbook_rate(use, VitaInputs)
    if "C2" not in plain.factors:
        return quoted_rate(use, quote, VitaInputs)
    # The figure was measured, so the part's rating sets no limit to its temperature.
    tested = replace(use.part, max_temp_c=None)
    there = handbook_rate(
        replace(use, part=tested, stresses={}, temp_c=quote.reference_c, environment="GB"),
        VitaInputs,
    ).factors
    here = dict(plain.factors)
    if quote.ea_ev is not None:
        speed = arrhenius(quote.ea_ev, here["junction_c"], quote.reference_c + 273)
        here["pi_T"] = there["pi_T"] * speed
    at_work, at_test = (t["C1"] * t["pi_T"] + t["C2"] * t["pi_E"] for t in (here, there))
    scale = at_work / at_test
    factors = {"maker_fit": quote.reference_fit, "scale": scale, "junction_c": here["junction_c"]}
    note = "The maker's FIT is scaled by the handbook's model, as clause 2.3.4 allows."
    return Rate(quote.reference_fit * scale, factors, (*quote.moved.notes, note), plain.overstress)


@hookimpl
def relopt_methods() -> list[Method]:
    return [
        Method(
            name="vita51",
            source="MIL-HDBK-217F Notice 2 with ANSI/VITA 51.1-2013 (R2018)",
            rate=partial(rate, reading=VitaInputs),
            joint=joint,
            environments=tuple(environment_codes()),
            joints_are_alike=True,
            quoted=scaled_quote,
            variant_of="mil217f",
            notes=("VITA 51.1 holds for parts of known pedigree. Rate broker stock by mil217f.",),
        )
    ]
