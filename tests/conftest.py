"""Fixtures that every test folder uses."""

import json
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"
# Making a catalogue is most of a small test's time, so each is made once.
_CATALOGUES = {}


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party BOMs, price lists and reference cases beside the checkout."""
    if not SHARED.is_dir():
        pytest.skip("the folder of third-party sample files is not beside this checkout")
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def starter_path(tmp_path_factory):
    """The default catalogue of this test run, kept away from the user's own. Do not edit it."""
    path = tmp_path_factory.mktemp("starter") / "catalog.db"
    os.environ["RELOPT_CATALOG"] = str(path)
    return path


@pytest.fixture
def starter_copy(starter_path, tmp_path):
    """Return a starter catalogue of the test's own, without the seconds that making one takes."""
    from relopt import api

    def copy(name="own.db"):
        api.prepare_catalog(starter_path)
        return Path(shutil.copy(starter_path, tmp_path / name))

    return copy


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.out, self.err
        return json.loads(self.out)


@pytest.fixture
def relopt(capsys, monkeypatch):
    """Run the command in this process, at 80 columns."""
    from relopt.cli.main import main

    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["relopt", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main()
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Write a text file into the test's folder and return its path."""

    def write_file(name, text):
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return path

    return write_file


@pytest.fixture
def bench(relopt, tmp_path):
    """Run commands on a BOM, a design file and a catalogue that the test writes out."""
    return Bench(relopt, tmp_path)


class Bench:
    def __init__(self, relopt, folder):
        self.relopt, self.folder = relopt, folder
        self.options = []
        self.design = folder / "relopt.toml"

    def _write(self, name, text):
        path = self.folder / name
        path.write_text(dedent(text).strip() + "\n", encoding="utf-8")
        return path

    def catalogue(self, *tables):
        """Use a catalogue of these CSV texts alone, in place of the starter."""
        path = self.folder / "own.db"
        path.unlink(missing_ok=True)
        files = [self._write(f"table{number}.csv", text) for number, text in enumerate(tables)]
        self.options = ["--catalog", path]
        if tables in _CATALOGUES:
            path.write_bytes(_CATALOGUES[tables])
            return self
        for command in (["init", "--empty"], ["import", *files]):
            run = self.relopt("catalog", *command, *self.options)
            assert run.code == 0, run.err
        _CATALOGUES[tables] = path.read_bytes()
        return self

    def board(self, bom="", settings=""):
        """Write the design. With no BOM it is made of the blocks in `settings`."""
        if bom:
            self._write("bom.csv", bom)
        self._write("relopt.toml", ('bom = "bom.csv"\n' if bom else "") + dedent(settings))
        return self

    def run(self, command, *flags):
        return self.relopt(command, self.design, *flags, *self.options)

    def json(self, command, *flags):
        return self.run(command, *flags, "--format", "json").json

    def types(self, *flags):
        """Return what `choose` fits at each designator."""
        result = self.json("choose", *flags)
        assert result["status"] == "optimal", result["answer"]
        return {ref: line["fitting"] for line in result["lines"] for ref in line["refs"]}
