"""What each release offered and stored keeps working. Add to the fixtures; never edit them."""

import inspect
import json
import math
import sqlite3
import tomllib
from contextlib import closing
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest
import typer
from pytest import approx

from relopt import api, plugins
from relopt.cli.main import app
from relopt.plugins import hookspecs

FIRST, SECOND = (Path(__file__).parent / "fixtures" / name for name in ("format1", "format2"))
DESIGN, WIRED_DESIGN = FIRST / "relopt.toml", SECOND / "relopt.toml"
BOLTZMANN_EV_PER_K = 8.617333e-5
JSON_COMMANDS = {
    "predict": ("predict", DESIGN, "--side-by-side"),
    "choose": ("choose", DESIGN),
    "choose, infeasible": ("choose", DESIGN, "--target", 0.9999999999),
    "frontier": ("frontier", DESIGN, "--targets", 0.9),
    "compare": ("compare", DESIGN, "--what-if", "temp=60"),
    "allocate": ("allocate", DESIGN),
    "analog": ("analog", DESIGN, "--observed", 1000, "--analog-parts", 10),
    "fit": ("fit", FIRST / "lives.csv", "--time-unit", "h"),
    "catalog list": ("catalog", "list"),
    "catalog show": ("catalog", "show", "TEST-R"),
    "catalog check": ("catalog", "check"),
    "catalog history": ("catalog", "history"),
    "plugins": ("plugins",),
}
SECOND_JSON_COMMANDS = {
    "predict": ("predict", WIRED_DESIGN),
    "choose": ("choose", WIRED_DESIGN),
    "frontier": ("frontier", WIRED_DESIGN, "--targets", 0.9),
    "stress": ("stress", WIRED_DESIGN),
    "catalog list": ("catalog", "list"),
    "catalog show": ("catalog", "show", "TEST-R"),
    "catalog costs": ("catalog", "costs"),
    "catalog sync": ("catalog", "sync", "jlcparts", "--from", SECOND / "jlcparts"),
    "catalog history": ("catalog", "history"),
    "plugins": ("plugins",),
}


def pinned(kind, release=FIRST):
    """A later release's file holds only what that release added."""
    lines = (release / "interface.txt").read_text(encoding="utf-8").splitlines()
    return {line.partition(" | ")[2] for line in lines if line.startswith(f"{kind} | ")}


def python_names():
    hooks = [name for name in vars(hookspecs) if name.startswith("relopt_")]
    for module, names in ((api, api.__all__), (plugins, plugins.__all__), (hookspecs, hooks)):
        for name in names:
            value, label = getattr(module, name), f"{module.__name__}.{name}"
            yield label
            if inspect.isfunction(value) or (module is plugins and is_dataclass(value)):
                for at, parameter in enumerate(inspect.signature(value).parameters.values()):
                    place = "*" if parameter.kind is parameter.KEYWORD_ONLY else at
                    yield f"{label}({place}: {parameter.name})"
                    if parameter.default is not parameter.empty:
                        yield f"{label}({parameter.name} is optional)"
            if inspect.isclass(value):
                own = [field.name for field in fields(value)] if is_dataclass(value) else []
                yield from (f"{label}.{each}" for each in (*own, *dir(value)) if each[0] != "_")


def flags(command=None, path="relopt"):
    command = command or typer.main.get_command(app)
    yield path
    yield from (f"{path} {flag}" for p in command.params for flag in p.opts if flag[0] == "-")
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def keys(value, path=""):
    for item in value if isinstance(value, list) else ():
        yield from keys(item, f"{path}[]")
    for key, item in value.items() if isinstance(value, dict) else ():
        yield f"{path}.{key}"
        yield from keys(item, f"{path}.{key}")


def use_catalogue(release, folder, monkeypatch):
    path = folder / "stored.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((release / "catalog.sql").read_text(encoding="utf-8"))
    monkeypatch.setenv("RELOPT_CATALOG", str(path))
    api.import_files(path, [release / "types.csv"])


@pytest.fixture
def first_catalogue(tmp_path, monkeypatch):
    use_catalogue(FIRST, tmp_path, monkeypatch)


@pytest.fixture
def second_catalogue(tmp_path, monkeypatch):
    use_catalogue(SECOND, tmp_path, monkeypatch)


@pytest.mark.parametrize("release", [FIRST, SECOND], ids=lambda release: release.name)
@pytest.mark.parametrize(("kind", "offered"), [("python", python_names), ("command", flags)])
def test_names_arguments_and_flags_remain(release, kind, offered):
    assert pinned(kind, release) and pinned(kind, release) - set(offered()) == set()


@pytest.mark.parametrize("name", JSON_COMMANDS)
def test_json_keys_remain(relopt, first_catalogue, name):
    document = relopt(*JSON_COMMANDS[name], "--format", "json").json
    assert pinned(f"json {name}") and pinned(f"json {name}") - set(keys(document)) == set()


def test_a_design_file_and_a_saved_result_open_whole(relopt, first_catalogue):
    result = relopt("compare", DESIGN, FIRST / "saved.json", "--format", "json").json
    assert (result["lines"], result["unchanged"]) == ([], 5)
    assert (result["extra_fit"], result["extra_cost"]) == approx((0, 0), abs=1e-9)


def test_a_written_bom_opens_whole(relopt, first_catalogue):
    chosen = relopt("choose", DESIGN, "--format", "json").json
    again = relopt("predict", DESIGN, "--bom", FIRST / "chosen.csv", "--format", "json").json
    for key in ("failure_rate_fit", "cost"):
        assert again[key] == approx(chosen[key])


@pytest.mark.parametrize("name", SECOND_JSON_COMMANDS)
def test_json_keys_of_the_second_release_remain(relopt, second_catalogue, name):
    document = relopt(*SECOND_JSON_COMMANDS[name], "--format", "json").json
    added = pinned(f"json {name}", SECOND)
    assert added and added - set(keys(document)) == set()


def by_ref(result):
    return {ref: line for line in result["lines"] for ref in line["refs"]}


def test_a_design_file_keeps_its_rails_costs_and_limits(relopt, second_catalogue):
    result = relopt("choose", WIRED_DESIGN, "--format", "json").json
    lines, limits = by_ref(result), result["provenance"]["limits"]
    assert lines["R1"]["stresses"]["power_w"] == approx(12**2 / 1e3)
    assert lines["R2"]["stresses"]["power_w"] == approx(5**2 / 10e3)
    # 144 mW is too much for the 125 mW part as built.
    assert [change["after"]["mpn"] for change in result["changes"]] == ["LARGE-1K"]
    assert result["order"]["one_off"]["respin_cost"] == 200
    assert result["one_off_cost"] == approx((5 * 3 + 7) / 50)
    stated = {"makers": ["Test"], "grades": ["automotive"], "special_order": "never", "gap": 0.5}
    assert {key: limits[key] for key in stated} == stated


def test_a_design_file_keeps_its_fides_inputs(relopt, second_catalogue):
    written = tomllib.loads(WIRED_DESIGN.read_text(encoding="utf-8"))
    result = relopt("predict", WIRED_DESIGN, "--format", "json").json
    assert written["conditions"].items() <= result["provenance"]["conditions"].items()
    day, climate = written["phases"][0], result["provenance"]["phases"][0]["climate"]
    assert climate["cycles_per_hour"] == approx(day.pop("thermal_cycles") / day.pop("hours"))
    assert day.items() - climate.items() == {("name", "day")}
    # ΠInduced is one power of placement × application × ruggedising for both resistors.
    plain, placed = (by_ref(result)[ref]["factors"]["pi_induced"] for ref in ("R3", "R2"))
    assert math.log(placed, plain) == approx(math.log(1.6 * 2.5 * 1.2, 2.5 * 1.2))


def test_a_design_file_keeps_a_makers_fit(relopt, second_catalogue):
    result = relopt("predict", WIRED_DESIGN, "--method", "lambda", "--format", "json").json
    amplifier = by_ref(result)["U1"]
    day, night = (
        40 * math.exp(0.6 / BOLTZMANN_EV_PER_K * (1 / (55 + 273.15) - 1 / (temp_c + 273.15)))
        for temp_c in (45, 25)
    )
    assert amplifier["failure_rate_fit"] == approx((3000 * day + 1000 * night) / 4000, rel=1e-3)
    assert any("Test report" in text for text in amplifier["assumptions"])


def test_a_saved_choice_opens_whole(relopt, second_catalogue):
    path = SECOND / "saved.json"
    saved = json.loads(path.read_text(encoding="utf-8"))
    result = relopt("compare", WIRED_DESIGN, path, "--format", "json").json
    for key in ("hours", "method", "reliability", "failure_rate_fit", "cost", "provenance"):
        assert result["b"][key] == saved[key]
    assert len(result["lines"]) + result["unchanged"] == 5
    repaired = by_ref(result)["R1"]
    assert (repaired["a"]["type"], repaired["b"]["type"]) == ("small", "large")
    assert repaired["b"]["failure_rate_fit"] == approx(by_ref(saved)["R1"]["failure_rate_fit"])
    assert result["extra_cost"] == approx(0.05 - 0.01)


@pytest.mark.parametrize("design", [(), (WIRED_DESIGN, "--bom")], ids=["alone", "in its design"])
def test_a_written_bom_keeps_its_stresses_and_guesses(relopt, second_catalogue, design):
    result = relopt("predict", *design, SECOND / "chosen.csv", "--format", "json").json
    lines = by_ref(result)
    assert (lines["R1"]["type"], lines["R1"]["mpn"]) == ("large", "LARGE-1K")
    assert result["cost"] == approx(0.05 + 3 * 0.02 + 1)
    for ref, power_w, source in (
        ("R1", 12**2 / 1e3, "circuit"),
        ("R2", 5**2 / 10e3, "circuit"),
        ("R3", 0.125 / 2, "assumed"),
    ):
        assert lines[ref]["stresses"]["power_w"] == approx(power_w)
        assert lines[ref]["stress_sources"]["power_w"] == source
    assert (lines["C1"]["matched_by"], lines["U1"]["factors"]["maker_fit"]) == ("description", 40)
    stressed = relopt("stress", *design, SECOND / "chosen.csv", "--format", "json").json
    assert [part["rating_guessed"] for part in stressed["parts"] if part["ref"] == "C1"] == [True]
