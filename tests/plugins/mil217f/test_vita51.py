"""ANSI/VITA 51.1 against the plain handbook: each ratio is one of the standard's own changes."""

import pytest
from pytest import approx

from relopt.plugins import PartType, Use
from relopt.plugins.registry import load_registry

REGISTRY = load_registry()


def rates(value=1e-6, **fields):
    part = PartType(id="part", family="generic", lambda0_fit=5, pins=8, **fields)
    family = REGISTRY.family("generic")
    use = Use(part=part, family=family, stresses={}, temp_c=40, environment="GF", value=value)
    return [REGISTRY.method(name).rate(use) for name in ("vita51", "mil217f")]


@pytest.mark.parametrize(
    ("fields", "ratio"),
    [
        ({"mil_style": "RM"}, 0.1 / 10),
        ({"mil_style": "RL"}, 1 / 10),
        ({"mil_style": "RM", "mil_quality": "S"}, 1),
        ({"mil_style": "CDR"}, 0.1 / 10),
        ({"mil_style": "CCR"}, 0.46 / 10),
        ({"mil_style": "CWR", "value": 1e-7}, 0.1 / 10),
        ({"mil_style": "CWR", "value": 4.7e-8}, 1 / 10),
        ({"mil_style": "ic-linear"}, 1 / 10),
        ({"mil_style": "ic-linear", "grade": "automotive"}, 1 / 10),
        ({"mil_style": "bipolar"}, 1 / 8),
        ({"mil_style": "mosfet"}, 0.0012 / 0.012 / 8),
        ({"mil_style": "relay"}, 1.5 / 2.9),
        ({"mil_style": "connector-rectangular"}, 1 / 2),
        ({"mil_style": "crystal", "value": 8e6}, 1 / 2.1),
        ({"mil_style": "coil"}, 1),
        ({"mil_style": "fuse"}, 1),
        ({"mil_style": "none"}, 1),
    ],
)
def test_ratio_to_the_handbook(fields, ratio):
    vita, plain = rates(**fields)
    assert vita.fit / plain.fit == approx(ratio)


def test_a_ferrite_bead_does_not_heat_itself():
    vita, _ = rates(mil_style="coil", technology="ferrite")
    # λb 0.00003, πT 1.228 at 40 °C with 0.11 eV, πQ 3 and πE 6.
    assert vita.fit == approx(1000 * 0.00003 * 1.228 * 3 * 6, rel=1e-3)


def test_larger_memories_have_a_band_of_their_own():
    vita, plain = rates(mil_style="ic-dram", parameters={"bits": str(64 * 2**20)})
    assert (vita.factors["C1"], plain.factors["C1"]) == (0.08, 0.01)
