"""Thermal cycles in the phases of a mission."""

import pytest

from relopt import api


@pytest.fixture
def load(write):
    def loaded(keys):
        write("bom.csv", "ref,value,package\nR1,10k,0603")
        text = f'bom = "bom.csv"\n[conditions]\nmethod = "fides"\n[[phases]]\nhours = 117\n{keys}'
        with api.open_catalog() as catalog:
            return api.load_design(write("design.toml", text), catalog)

    return loaded


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("thermal_cycles = 5", "line 6: thermal_cycles is given without swing_c"),
        ("thermal_cycles = 365\nswing_c = 30\ncycle_hours = 24", "line 8: 365 × 24 h .* 117 h"),
    ],
)
def test_cycles_that_are_incomplete_or_do_not_fit_are_refused(load, keys, message):
    with pytest.raises(api.InputError, match=message):
        load(keys)


@pytest.mark.parametrize(("cycles", "keys"), [(0, ""), (670, "swing_c = 22\ncycle_hours = 0.2")])
def test_no_cycles_and_rounded_ones_are_accepted(load, cycles, keys):
    (stage,) = load(f"thermal_cycles = {cycles}\n{keys}").stages
    assert stage.climate.cycles_per_hour == pytest.approx(cycles / 117)
