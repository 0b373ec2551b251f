"""What the first release offered and stored keeps working. Add to the fixtures; never edit them."""

import inspect
import sqlite3
from contextlib import closing
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest
import typer
from pytest import approx

from relopt import api, plugins
from relopt.cli.main import app
from relopt.plugins import hookspecs

FIXTURES = Path(__file__).parent / "fixtures" / "format1"
DESIGN = FIXTURES / "relopt.toml"
JSON_COMMANDS = {
    "predict": ("predict", DESIGN, "--side-by-side"),
    "choose": ("choose", DESIGN),
    "choose, infeasible": ("choose", DESIGN, "--target", 0.9999999999),
    "frontier": ("frontier", DESIGN, "--targets", 0.9),
    "compare": ("compare", DESIGN, "--what-if", "temp=60"),
    "allocate": ("allocate", DESIGN),
    "analog": ("analog", DESIGN, "--observed", 1000, "--analog-parts", 10),
    "fit": ("fit", FIXTURES / "lives.csv", "--time-unit", "h"),
    "catalog list": ("catalog", "list"),
    "catalog show": ("catalog", "show", "TEST-R"),
    "catalog check": ("catalog", "check"),
    "catalog history": ("catalog", "history"),
    "plugins": ("plugins",),
}


def pinned(kind):
    lines = (FIXTURES / "interface.txt").read_text(encoding="utf-8").splitlines()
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


@pytest.fixture
def first_catalogue(tmp_path, monkeypatch):
    path = tmp_path / "first.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((FIXTURES / "catalog.sql").read_text(encoding="utf-8"))
    monkeypatch.setenv("RELOPT_CATALOG", str(path))
    api.import_files(path, [FIXTURES / "types.csv"])


def test_python_names_and_arguments_remain():
    assert pinned("python") and pinned("python") - set(python_names()) == set()


def test_commands_and_flags_remain():
    assert pinned("command") and pinned("command") - set(flags()) == set()


@pytest.mark.parametrize("name", JSON_COMMANDS)
def test_json_keys_remain(relopt, first_catalogue, name):
    document = relopt(*JSON_COMMANDS[name], "--format", "json").json
    assert pinned(f"json {name}") and pinned(f"json {name}") - set(keys(document)) == set()


def test_a_design_file_and_a_saved_result_open_whole(relopt, first_catalogue):
    result = relopt("compare", DESIGN, FIXTURES / "saved.json", "--format", "json").json
    assert (result["lines"], result["unchanged"]) == ([], 5)
    assert (result["extra_fit"], result["extra_cost"]) == approx((0, 0), abs=1e-9)


def test_a_written_bom_opens_whole(relopt, first_catalogue):
    chosen = relopt("choose", DESIGN, "--format", "json").json
    again = relopt("predict", DESIGN, "--bom", FIXTURES / "chosen.csv", "--format", "json").json
    for key in ("failure_rate_fit", "cost"):
        assert again[key] == approx(chosen[key])
