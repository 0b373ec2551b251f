"""Fixtures that every test folder uses."""

import json
import os
import sys
from dataclasses import dataclass
from pathlib import Path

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
