"""An allocation, or an estimate from a similar product, on the screen."""

from ...prediction.allocation import Allocation, Allotment
from ...prediction.analog import Analogy
from ..figures import UNKNOWN, duration, number, percent, probability
from .console import heading, say, show_table

_HOW = {"equal": "equally", "count": "by part count", "rate": "by predicted rate"}


def show_allocation(allocation: Allocation) -> None:
    say(
        f"P({duration(allocation.hours, years=False)}) ≥ {probability(allocation.reliability)}, "
        f"or MTTF ≥ {duration(allocation.mttf_hours, years=False)}, "
        f"shared {_HOW[allocation.method]}",
        style="bold",
    )
    say()
    show_table(
        ("Block", ">Parts", ">Share", ">Least P", ">Most FIT", ">Least MTTF, h"),
        [
            (
                block.claim.name,
                f"{block.claim.parts:,}" if block.claim.parts else "",
                percent(block.share),
                probability(block.reliability),
                number(block.failure_rate_fit, 4),
                number(block.mttf_hours, 4),
            )
            for block in allocation.blocks
        ],
    )
    if allocation.fit_per_part:
        say(f"That allows {number(allocation.fit_per_part, 4)} FIT for the average part.")
    if known := [block for block in allocation.blocks if block.predicted_reliability is not None]:
        heading(f"Spares that meet each least P at {duration(allocation.hours, years=False)}")
        show_table(("Block", ">P now", ">Units now", "Needs", ">P then"), map(_spares_row, known))


def _spares_row(block: Allotment) -> tuple[str, ...]:
    claim, spares, reached = block.claim, block.spares_needed, block.reliability_with_spares
    needs = "no spares are enough" if spares is None else "no spare"
    if spares:
        needs = f"{claim.needed} + {spares} {claim.spares.kind} spare{'s' * (spares > 1)}"
    now = probability(block.predicted_reliability or 0.0)
    return claim.name, now, str(claim.units), needs, "" if reached is None else probability(reached)


def show_analogy(analogy: Analogy) -> None:
    say(f"Estimated MTTF: {duration(analogy.mttf_hours)}", style="bold")
    say()
    products = (("analogue", analogy.analog), ("new", analogy.new))
    show_table(
        ("Product", "Parts list", ">Parts", ">Predicted FIT"),
        [
            (role, product.name or UNKNOWN, f"{product.parts:,}", number(product.failure_rate_fit))
            for role, product in products
        ],
    )
    say()
    say(f"Observed on the analogue: {duration(analogy.observed_mttf_hours)}.")
    if analogy.by_count_hours:
        say(f"By part count: {duration(analogy.by_count_hours)}.")
    if analogy.by_parts_list_hours:
        say(
            f"By parts lists: {duration(analogy.by_parts_list_hours)}. The analogue lasted "
            f"{number(analogy.correction, 4)} times as long as predicted."
        )
