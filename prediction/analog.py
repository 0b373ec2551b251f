"""Estimate a new product's mean life from that observed on a similar one."""

from dataclasses import dataclass
from math import inf
from pathlib import Path

from ..design.model import FIT_PER_HOUR
from ..tables.errors import InputError
from .predict import Prediction


@dataclass(frozen=True)
class Product:
    """`failure_rate_fit` is one over the predicted mean life; None without a parts list."""

    name: str
    parts: int
    failure_rate_fit: float | None = None


@dataclass(frozen=True)
class Analogy:
    """Both estimates; each is None where the products do not give what it needs."""

    new: Product
    analog: Product
    observed_mttf_hours: float
    inputs: tuple[Path, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def by_count_hours(self) -> float | None:
        """T = T_analogue · N_analogue / N."""
        if not (self.new.parts and self.analog.parts):
            return None
        return self.observed_mttf_hours * self.analog.parts / self.new.parts

    @property
    def correction(self) -> float | None:
        """The analogue's observed mean life over its predicted one."""
        rate = self.analog.failure_rate_fit
        return self.observed_mttf_hours * rate / FIT_PER_HOUR if rate else None

    @property
    def by_parts_list_hours(self) -> float | None:
        """T = T_analogue · Λ_analogue / Λ."""
        rate = self.new.failure_rate_fit
        return self.correction * FIT_PER_HOUR / rate if rate and self.correction else None

    @property
    def mttf_hours(self) -> float:
        """The better founded of the two estimates."""
        return self.by_parts_list_hours or self.by_count_hours or inf


def product_of(prediction: Prediction) -> Product:
    parts = sum(r.line.quantity * len(r.fitting.parts) * r.copies for r in prediction.lines)
    if not 0 < prediction.mttf_hours < inf:
        raise InputError(f"{prediction.design.name} has no finite mean life to compare")
    return Product(prediction.design.name, parts, FIT_PER_HOUR / prediction.mttf_hours)


def from_analog(new: Product, analog: Product, observed_mttf_hours: float) -> Analogy:
    """Scale the analogue's observed mean life by part counts and, given both, by parts lists."""
    if not 0 < observed_mttf_hours < inf:
        raise InputError(f"the observed mean life must be above 0, got {observed_mttf_hours:g}")
    analogy = Analogy(new, analog, observed_mttf_hours)
    if min(new.parts, analog.parts) < 0 or analogy.mttf_hours == inf:
        raise InputError(
            "the products cannot be compared", remedy="Give both part counts, or both parts lists."
        )
    return analogy
