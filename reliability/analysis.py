"""Everything that a sample of lives tells: the data's own curves, the laws, and the verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from .bathtub import Periods, find_periods
from .bounds import RateEstimate, check_confidence
from .curves import Curves, law_curves
from .empirical import Bin, Step, kaplan_meier, life_table, turnbull
from .fitting import Fit, constant_rate, fit_laws
from .goodness import SIGNIFICANCE
from .sample import Sample

# Laws within this much AIC of the best are as well supported as it is.
_CLOSE_AIC = 2.0
# At this distance a law has lost, whether or not χ² has the counts to say so.
_FAR_AIC = 6.0


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """Times and rates are in the sample's unit. A test given as totals has `constant` alone.

    fits: by rising AIC. unfitted: the reason, for each law with no fit.
    steps: the empirical P(t), by `estimator`. bins: the histogram, with f(t) and λ(t).
    curves: what charts draw, for each fitted law.
    """

    confidence: float
    constant: RateEstimate
    fits: tuple[Fit, ...] = ()
    unfitted: Mapping[str, str] = field(default_factory=dict[str, str])
    estimator: str = ""
    steps: tuple[Step, ...] = ()
    bins: tuple[Bin, ...] = ()
    periods: Periods | None = None
    curves: Mapping[str, Curves] = field(default_factory=dict[str, Curves])

    @property
    def best(self) -> Fit | None:
        """The law with the lowest AIC among those that the data do not speak against."""
        return next((fit for fit in self.fits if not self.contradicts(fit)), None)

    def fit(self, law: str) -> Fit | None:
        return next((fit for fit in self.fits if fit.law == law), None)

    @property
    def rate_varies(self) -> bool:
        """Tell whether the data speak against a constant rate."""
        exponential = self.fit("exponential")
        return exponential is not None and self.contradicts(exponential)

    def contradicts(self, fit: Fit) -> bool:
        """Tell whether χ² rejects the law, or another law explains the data far better."""
        return bool(fit.pearson and fit.pearson.rejected) or fit.aic > self.fits[0].aic + _FAR_AIC

    @property
    def verdict(self) -> str:
        """Say in plain words what the fits show."""
        if not self.fits:
            why = "Too few failures to fit a law" if self.unfitted else "Totals cannot test a law"
            return f"{why}; the bounds assume a constant rate."
        level = f"at the {100 * SIGNIFICANCE:g} % level"
        if (best := self.best) is None:
            return (
                f"None of the laws fits: χ² rejects even the best, {self.fits[0].law}, {level}. "
                "Use the empirical figures."
            )
        if best is not self.fits[0]:
            return f"χ² rejects {self.fits[0].law} {level}; the best law left is {best.law}."
        check = (
            f"χ² does not reject it {level}."
            if best.pearson
            else "These data allow no χ² test, so the fit is unchecked."
        )
        return f"Best law: {best.law}. {check}{_rivals(self.fits)}"


def _rivals(fits: Sequence[Fit]) -> str:
    close = [fit.law for fit in fits[1:] if fit.aic <= fits[0].aic + _CLOSE_AIC]
    return f" About as good by AIC: {', '.join(close)}." if close else ""


def analyse(sample: Sample, confidence: float = 0.9) -> Analysis:
    """Fit every law to the sample, with two-sided bounds at `confidence`."""
    check_confidence(confidence)
    fits, unfitted = fit_laws(sample, confidence)
    in_step = sample.is_exact or bool(sample.inspections)
    steps = kaplan_meier(sample, confidence) if in_step else turnbull(sample)
    analysis = Analysis(
        confidence=confidence,
        constant=constant_rate(sample, confidence),
        fits=fits,
        unfitted=unfitted,
        estimator="Kaplan-Meier" if in_step else "Turnbull",
        steps=steps,
        bins=life_table(sample, steps),
        periods=find_periods(sample, confidence),
        curves={fit.law: law_curves(fit.model, sample, steps) for fit in fits},
    )
    periods = analysis.periods
    level = periods and periods.run_in_end is None and periods.wear_out_start is None
    # The rate is known to vary, but the counts are too thin to show where.
    return replace(analysis, periods=None) if level and analysis.rate_varies else analysis
