"""Find a design on disk and read its file."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from ...tables.errors import InputError, Place, suggest
from ...tables.quantities import parse_quantity
from ...tables.text import read_text
from ...tables.toml import read_toml
from .settings import Count, Model, Section, SettingError, checked

FILE_NAME = "relopt.toml"
FORMAT = 1
_MOST_VOLTS = 1e6


class Header(Section):
    """The top level of a design file. Its tables are checked one by one, to place their errors."""

    format: Count = FORMAT
    name: str = ""
    bom: str = ""
    sheet: str | int | None = None
    variant: str | None = None
    circuit: str = ""
    spice: str = ""
    spice_window: str = ""
    rails: dict[str, Any] = {}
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
    """A design file, or a bare BOM or a CAD project's folder standing in for one.

    replaced_bom: the parts list that the design names, where another is used in its place.
    """

    path: Path
    header: Header
    text: str = ""
    replaced_bom: Path | None = None

    @property
    def bom_path(self) -> Path | None:
        return self.beside(self.header.bom) if self.header.bom else None

    @property
    def rails_v(self) -> dict[str, float]:
        return {name: _volts(name, written) for name, written in _flat(self.header.rails)}

    def beside(self, name: str) -> Path:
        """Resolve a path written in the file. Those written on Windows work everywhere."""
        folder = self.path if self.path.is_dir() else self.path.parent
        return folder / (name if (folder / name).exists() else name.replace("\\", "/"))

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


def _flat(rails: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    """TOML takes the bare key J1.1 for a table J1."""
    for name, value in rails.items():
        if isinstance(value, dict):
            yield from ((f"{name}.{pin}", volts) for pin, volts in _flat(value))
        else:
            yield str(name), value


def _volts(name: str, written: object) -> float:
    remedy = "Give its highest steady voltage, as in 24, -15 or 3.3 V."
    try:
        volts = parse_quantity(str(written), "V")
    except InputError:
        volts = None
    if volts is None or abs(volts) > _MOST_VOLTS:
        raise SettingError(name, f"the rail {name} cannot be '{written}'", remedy)
    return volts


def no_design_in(folder: Path) -> InputError:
    where = "this folder" if folder == Path() else f"the folder {folder}"
    return InputError(
        f"{where} has no {FILE_NAME}",
        remedy="Name a BOM or a board, make a design file with `relopt init BOM`, "
        "or try `--example strain-gauge`.",
    )


def read_design_file(path: Path) -> DesignFile:
    """Read a design given as a BOM, a CAD file, a design file, or a folder that holds one."""
    if path.is_dir():
        if not (path / FILE_NAME).is_file():
            return DesignFile(path, Header(bom="."))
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
    if not header.bom:
        # A circuit with values is its own parts list.
        key = "circuit" if header.circuit else "spice"
        header = header.model_copy(update={"bom": getattr(header, key), key: ""})
    if not header.bom and not header.blocks:
        raise InputError("the design has no parts", Place(str(path)), 'Add bom = "your-bom.csv".')
    return DesignFile(path, header, blank.text)
