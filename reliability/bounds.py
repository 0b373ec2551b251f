"""Confidence bounds on a constant failure rate."""

from dataclasses import dataclass
from math import inf

from scipy.special import gammaincinv

from ..tables.errors import InputError


@dataclass(frozen=True)
class RateEstimate:
    """A constant rate per unit of time; None where nothing failed.

    `lower` and `upper` are two-sided. `one_sided` is the upper bound that holds by itself at
    the same confidence, the figure that makers quote.
    """

    failures: int
    total_time: float
    rate: float | None
    lower: float
    upper: float
    one_sided: float
    method: str


def check_confidence(confidence: float) -> None:
    if not 0.5 <= confidence < 1:
        raise InputError(
            f"the confidence must be at least 0.5 and below 1, got {confidence:g}",
            remedy="Write 0.9 for 90 %.",
        )


def chi_square_bounds(
    failures: int, total_time: float, confidence: float, *, ended_by_failure: bool = False
) -> RateEstimate:
    """Return r/T between χ²(α/2; 2r)/2T and χ²(1 − α/2; 2r + 2)/2T.

    A test that stops at a failure has 2r degrees of freedom on both sides.
    """
    check_confidence(confidence)
    if failures < 0:
        raise InputError(f"the number of failures cannot be negative, got {failures}")
    if not total_time > 0:
        raise InputError("the total time on test must be above 0")
    if ended_by_failure and not failures:
        raise InputError("a test with no failures cannot have ended at a failure")

    def bound(events: int, level: float) -> float:
        # Half of a χ² quantile with 2r degrees of freedom is a gamma quantile with shape r.
        return float(gammaincinv(events, level)) / total_time if events else 0.0

    most = failures if ended_by_failure else failures + 1
    return RateEstimate(
        failures=failures,
        total_time=total_time,
        rate=failures / total_time if failures else None,
        lower=bound(failures, (1 - confidence) / 2),
        upper=bound(most, (1 + confidence) / 2),
        one_sided=bound(most, confidence),
        method=f"χ², {'failure' if ended_by_failure else 'time'}-terminated",
    )


def inverse(rate: float | None) -> float | None:
    """Turn a rate into a mean life."""
    return None if rate is None else 1 / rate if rate else inf
