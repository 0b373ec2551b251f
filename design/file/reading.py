"""Find a design on disk and read its file."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from ...tables.errors import InputError, Place, suggest
from ...tables.text import read_text
from ...tables.toml import read_toml
from .settings import Count, Model, Section, SettingError, checked

FILE_NAME = "relopt.toml"
FORMAT = 1


class Header(Section):
    """The top level of a design file. Its tables are checked one by one, to place their errors."""

    format: Count = FORMAT
    name: str = ""
    bom: str = ""
    sheet: str | int | None = None
    variant: str | None = None
    columns: dict[str, str] = {}
    conditions: dict[str, Any] = {}
    goal: dict[str, Any] = {}
    limits: dict[str, Any] = {}
    phases: list[dict[str, Any]] = []
    parts: dict[str, dict[str, Any]] = {}
    blocks: dict[str, dict[str, Any]] = {}
    measures: dict[str, dict[str, Any]] = {}


def examples() -> dict[str, Path]:
    """Return the folders of the example designs, by name."""
    root = Path(str(files("relopt.seeds"))) / "examples"
    return {path.parent.name: path.parent for path in sorted(root.glob(f"*/{FILE_NAME}"))}


def example_path(name: str) -> Path:
    known = examples()
    if name.casefold() not in known:
        raise InputError(f"there is no example '{name}'", remedy=suggest(name, known))
    return known[name.casefold()]


@dataclass(frozen=True)
class DesignFile:
    """A design file, or a bare BOM standing in for one."""

    path: Path
    header: Header
    text: str = ""

    @property
    def bom_path(self) -> Path | None:
        return self.beside(self.header.bom) if self.header.bom else None

    def beside(self, name: str) -> Path:
        """Resolve a path written in the file. Those written on Windows work everywhere."""
        as_written = self.path.parent / name
        return as_written if as_written.exists() else self.path.parent / name.replace("\\", "/")

    def place(self, table: str, key: str = "") -> Place:
        """Return the line of `key` in the table whose name ends in `table`, as near as is known."""
        heading = re.search(rf"(?m)^[^#\n]*{re.escape(table)}[\"']?\s*[\]=.]", self.text)
        start = heading.start() if heading and table else 0
        setting = re.compile(rf"(?m)^[^#\n]*(?<!\w){re.escape(key)}[\"']?\s*[\]=.]")
        found = (setting.search(self.text, start) if key else None) or heading
        row = self.text.count("\n", 0, found.start()) + 1 if found else None
        return Place(str(self.path), row)

    @contextmanager
    def reading(self, table: str) -> Iterator[None]:
        """Give errors raised inside the line of this file that caused them."""
        try:
            yield
        except InputError as error:
            key = error.key if isinstance(error, SettingError) else ""
            raise error.located(self.place(table, key)) from None

    def section(self, model: type[Model], table: str, values: Mapping[str, object]) -> Model:
        with self.reading(table):
            return checked(model, values)


def read_design_file(path: Path) -> DesignFile:
    """Read a design given as a BOM, a design file, or a folder that holds one."""
    if path.is_dir():
        if not (path / FILE_NAME).is_file():
            where = "this folder" if path == Path() else f"the folder {path}"
            raise InputError(
                f"{where} has no {FILE_NAME}",
                remedy="Name a BOM, make a design file with `relopt init BOM`, "
                "or try `--example strain-gauge`.",
            )
        path /= FILE_NAME
    if path.suffix.casefold() != ".toml":
        return DesignFile(path, Header(bom=path.name))
    values = read_toml(path)
    blank = DesignFile(path, Header(), read_text(path))
    version = values.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"format {version} is from a newer release; this one reads format {FORMAT}",
            blank.place("", "format"),
            "Upgrade relopt.",
        )
    header = blank.section(Header, "", values)
    if not header.bom and not header.blocks:
        raise InputError("the design has no parts", Place(str(path)), 'Add bom = "your-bom.csv".')
    return DesignFile(path, header, blank.text)
