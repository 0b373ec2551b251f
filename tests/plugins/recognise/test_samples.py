"""The recogniser against third-party BOMs and price lists. Run with -s to see the figures."""

import csv
import json
from collections import Counter

import pytest

from relopt.design.bom.reader import read_bom
from relopt.plugins import PartText
from relopt.plugins.recognise.spec import recognise
from relopt.plugins.registry import load_registry

# The manifest's kinds are broader than the families.
KINDS = {
    "zener": "diode",
    "led": "diode",
    "fet": "transistor",
    "thyristor": "transistor",
    "optocoupler": "ic",
}


def test_fitted_parts_get_the_manifests_kind(shared):
    """The model-labelled manifest gives a count for each kind, so counts are compared."""
    registry = load_registry()
    agreed = fitted = 0
    for file in json.loads((shared / "boms/manifest.json").read_text("utf-8"))["files"]:
        expected, found = Counter(file["truth"]["by_kind"]), Counter()
        for line in read_bom(shared / "boms" / file["name"], registry).lines:
            family = registry.recognise(line.text).family
            kind = KINDS.get(family, family)
            found[kind if kind in expected or not family else "other"] += line.quantity
        own = (found & expected).total()
        assert own >= 0.9 * expected.total(), (file["name"], found - expected)
        agreed, fitted = agreed + own, fitted + expected.total()
    print(f"{agreed} of {fitted} fitted parts get the manifest's kind")
    assert agreed >= 0.99 * fitted


@pytest.fixture(scope="module")
def described(shared):
    """Every distinct part number with a seller's description of it."""
    lists = {
        "derived_digikey_mouser_breaks.csv": ("mpn", "description", "utf-8"),
        "derived_jlcpcb_2026.csv": ("mpn", "description", "utf-8"),
        "jlcpcb_basic_2019.csv": ("MFR.Part #", "Description", "cp1252"),
    }
    pairs = set()
    for name, (number, description, encoding) in lists.items():
        with (shared / "prices" / name).open(encoding=encoding, errors="replace") as file:
            pairs |= {(row[number], row[description]) for row in csv.DictReader(file)}
    return sorted(pairs)


def near(figure):
    return figure if isinstance(figure, str) else pytest.approx(figure, rel=0.02, abs=0)


def figures(spec):
    dielectric = spec.technology if spec.technology in ("c0g", "x7r", "x5r") else None
    return {
        "value": spec.value,
        "package": spec.package or None,
        "tolerance": spec.tolerance_pct,
        "dielectric": dielectric,
        **spec.ratings,
    }


def test_part_numbers_and_descriptions_read_alone_agree(described):
    compared, differing = 0, set()
    for number, description in described:
        decoded = recognise(PartText(mpn=number))
        if decoded.value is None:
            continue
        stated = figures(recognise(PartText(description=description), decoded.family))
        for name, figure in figures(decoded).items():
            if figure is not None and stated.get(name) is not None:
                compared += 1
                if stated[name] != near(figure):
                    differing.add((number, name))
    print(f"{compared - len(differing)} of {compared} figures agree")
    assert compared > 4000
    assert differing == {
        ("0603B104K500CT", "value"),  # The description has lost its µ.
        ("TMK107BJ104KA-T", "dielectric"),  # The description says X7R; BJ stands for X5R.
    }
