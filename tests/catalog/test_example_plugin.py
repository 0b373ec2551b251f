"""The example plugin, from its source in examples/relopt-ripple."""

import importlib.util
from pathlib import Path

import pytest

from relopt.catalog.changes.importing import import_files
from relopt.plugins import Use
from relopt.plugins.registry import load_registry

EXAMPLE = Path(__file__).parents[2] / "examples" / "relopt-ripple"


@pytest.fixture
def registry():
    installed = load_registry()
    if "ripple-capacitor" in installed.families:
        return installed
    spec = importlib.util.spec_from_file_location("relopt_ripple", EXAMPLE / "relopt_ripple.py")
    plugin = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(plugin)
    return load_registry(extra=[plugin])


@pytest.mark.parametrize(("ripple_a", "load_factor"), [(0.0, 12 / 25), (0.6, 0.6 / 0.8)])
def test_ripple_loads_and_heats_the_capacitor(db, ask, registry, ripple_a, load_factor):
    assert import_files(db, [EXAMPLE / "sample" / "types.csv"], registry=registry).warnings == []
    use = Use(
        part=ask("require", "ripple-25v-0.8a"),
        family=registry.family("ripple-capacitor"),
        stresses={"voltage_v": 12, "ripple_a": ripple_a},
        temp_c=25,
        environment="lab",
    )
    heating = 2 ** (5 * (ripple_a / 0.8) ** 2 / 10)
    assert use.load == pytest.approx(load_factor)
    assert registry.method("lambda").rate(use).fit == pytest.approx(400 * load_factor**3 * heating)


def test_plugins_are_listed_in_every_format(relopt):
    listed = relopt("plugins", "--format", "json").json["plugins"]
    assert "resistor" in {family for plugin in listed for family in plugin["families"]}
    assert relopt("plugins", "--format", "csv").out.startswith("name,version,origin")
    assert "mil217f" in relopt("plugins").out
