"""A relopt family for aluminium electrolytic capacitors that carry ripple current."""

from relopt.plugins import VOLTAGE, Family, Use, hookimpl

RIPPLE = "ripple_a"

# Assumed: how far the core rises above the air at the rated ripple current.
RATED_RISE_C = 5.0


def load(use: Use) -> float | None:
    """Return the greater of the voltage and the ripple current, each over its rating."""
    ratios = [ratio for stress in (VOLTAGE, RIPPLE) if (ratio := use.ratio(stress)) is not None]
    return max(ratios, default=None)


def ripple_heating(use: Use) -> float:
    """Double the rate for each 10 °C by which the ripple, as I²·ESR, warms the core."""
    # Past the rating the part is overstressed, and the factor stays at the end of its range.
    share = min(use.ratio(RIPPLE) or 0.0, 1.0)
    return 2 ** (RATED_RISE_C * share**2 / 10)


@hookimpl
def relopt_families() -> list[Family]:
    return [
        Family(
            name="ripple-capacitor",
            source="The ten-degree rule for electrolytic capacitors, with an assumed core rise",
            value_unit="F",
            stresses=(VOLTAGE, RIPPLE),
            load=load,
            load_exponent=3.0,
            factors={"ripple_heating": ripple_heating},
            interchangeable=True,
        )
    ]
