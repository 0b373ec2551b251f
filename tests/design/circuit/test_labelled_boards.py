"""Nine public boards against their model-labelled stresses."""

import json

import pytest

from relopt import api


@pytest.fixture(scope="module")
def boards(shared, catalog):
    def load(name, truth):
        return api.load_design(shared / "circuits" / name, catalog, rails=truth["declare"])

    truths = json.loads((shared / "circuits" / "truth.json").read_text(encoding="utf-8"))
    return [(truth, load(truth["file"], truth), load) for truth in truths]


def test_accuracy(boards):
    settled, exact, too_low = [], [], []
    for truth, design, _ in boards:
        parts = {part.ref: part for part in api.stress(design).parts}
        assert [
            ref for ref in truth["not_exact"] if ref in parts and parts[ref].source.is_known
        ] == []
        for label in truth["parts"]:
            part, wanted = parts.get(label["ref"]), label["voltage_v"]
            volts = part and part.stresses.get("voltage_v")
            is_right = volts is not None and abs(volts - wanted) <= 0.1 * wanted + 0.01
            too_low.append(volts is not None and volts < wanted and not is_right)
            if label["basis"] == "circuit" and label["ref"][0] in "RC":
                settled.append(is_right)
            if part and part.source == "circuit":
                exact.append(is_right)
    assert sum(settled) >= 0.9 * len(settled) and sum(exact) >= 0.97 * len(exact) > 0
    assert sum(too_low) < 0.02 * len(too_low)


def test_the_only_overstress_is_that_of_50_volt_capacitors_on_60(boards):
    found = {
        (truth["name"], result.line.row.text.value)
        for truth, design, _ in boards
        for result in api.predict(design).lines
        if any(violation.overstress for violation in result.violations)
    }
    assert found == {("vesc-4", "10u,50V")}


def test_every_file_of_a_board_gives_the_same_stresses(boards):
    def stresses(design):
        findings = design.survey.findings.items()
        return {ref: (one.source, one.stresses, one.role) for ref, one in findings if one.stresses}

    for truth, design, load in boards:
        for name in truth["also"]:
            assert stresses(load(name, truth)) == stresses(design), name
