"""Class prices in USD: observed medians, and estimates on the same basis."""

Prices = tuple[float, ...]

QUANTITIES = (1, 100, 1000, 10000)
_LEAST_SINGLE_PRICE = 0.10


def from_price_at_100(price: float) -> Prices:
    """Return the first three breaks, along the curves that the Digi-Key medians follow."""
    single = max(_LEAST_SINGLE_PRICE, 1.62 * price**0.78, 1.3 * price)
    return single, price, 0.7 * price * min(price, 1.0) ** 0.08


def capacitor_price_at_100(case_price: float, volts: float, ceramic_uf: float) -> float:
    """The case's price at 50 V, rising slowly with voltage, plus the layers of a dense ceramic.

    The constants follow the Digi-Key medians for 0201 to 1210 ceramics.
    """
    return case_price * (volts / 50) ** 0.15 + 0.0022 * (ceramic_uf * volts**1.5) ** 0.6


def breaks_text(prices: Prices) -> str:
    breaks = zip(QUANTITIES, prices, strict=False)
    return ";".join(f"{quantity}:{float(f'{price:.3g}'):g}" for quantity, price in breaks)
