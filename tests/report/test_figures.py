"""Figures as people read them."""

import pytest

from relopt.report.figures import probability


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.98826, "0.9883"),
        (0.98996, "0.98996"),
        (0.9899996, "0.9899996"),
        (0.99 - 1e-16, "0.9900"),
        (0.999999999123, "0.999999999123"),
        (1e-12, "1e-12"),
        (1.0, "1"),
    ],
)
def test_a_probability_keeps_its_digits_and_is_never_rounded_up_to_a_target(value, text):
    assert probability(value) == text
