"""Load a design, and what it is loaded with."""

import os
from collections.abc import Mapping
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from ..catalog.store import Catalog
from ..design import loading
from ..design.file.derating import load_derating, rule_file
from ..design.file.reading import FILE_NAME
from ..design.file.reading import example_path as example_path
from ..design.model import Design
from ..optimizer.options.swaps import swapped
from ..plugins.registry import load_registry
from ..prediction.predict import predict
from ..report.files import check_outputs
from ..report.template import design_template
from ..tables.errors import InputError, Place
from ..tables.text import read_text
from ..tables.writing import atomic_write
from .arguments import FilePath, listed


def load_design(
    path: FilePath, catalog: Catalog, *, plugins: object = (), **settings: Any
) -> Design:
    """Load a BOM, a CAD file, a design file or a folder with one. The catalogue must stay open.

    `settings` override the file: any key of its conditions, goal or limits, or of its top level,
    as in `circuit="board.kicad_pcb", rails={"VIN": 24}`. `plugins` are modules or objects with
    hooks, used beside the installed ones.
    """
    if not isinstance(catalog, Catalog):  # pyright: ignore[reportUnnecessaryIsInstance]
        raise InputError(
            "a design needs an open catalogue", remedy="Use `with open_catalog(path) as catalog:`."
        )
    settings = {
        key: fspath(value) if isinstance(value, PathLike) else value
        for key, value in settings.items()
    }
    return loading.load_design(Path(path), catalog, load_registry(listed(plugins)), settings)


def swap(design: Design, types: Mapping[str, str]) -> Design:
    """Put types in at some designators, as in {"C1-C4": "my-type"}, and lock them there."""
    return swapped(design, types)


def write_design_file(
    bom: FilePath,
    catalog: Catalog,
    path: FilePath = "relopt.toml",
    *,
    force: bool = False,
    **settings: Any,
) -> Design:
    """Write a commented design file for a BOM or a board, and return its design."""
    bom, path = Path(bom), Path(path)
    if path.exists() and not force:
        remedy = "Use --force to write over it, or -o."
        raise InputError("this file exists", Place(str(path)), remedy)
    if (bom / FILE_NAME).is_file() or bom.suffix.casefold() == ".toml":
        raise InputError("this is not a BOM", Place(str(bom)), "Name the parts list itself.")
    design = load_design(bom, catalog, **settings)
    check_outputs([path], design.inputs, (".toml",))
    # A project's folder is named by the file that was read, as the design file may go into it.
    files = {"bom": design.bom.path if design.bom and bom.is_dir() else bom}
    files |= {key: Path(settings[key]) for key in ("circuit", "spice") if settings.get(key)}
    named = {key: _seen_from(path.resolve().parent, file) for key, file in files.items()}
    atomic_write(path, design_template(predict(design), {**settings, **named}))
    return design


def _seen_from(folder: Path, file: Path) -> str:
    try:
        name = Path(os.path.relpath(file.resolve(), folder)).as_posix()
    except ValueError:  # On Windows, no relative path leads to another drive.
        name = file.resolve().as_posix()
    try:
        name.encode()
    except UnicodeEncodeError:
        problem = "its name is not valid Unicode, so a design file cannot hold it"
        raise InputError(problem, Place(ascii(name)[1:-1]), "Rename the file.") from None
    return name


def derating_text(name_or_path: FilePath = "default") -> str:
    """Check a built-in set of derating rules, or a file of them, and return its text."""
    load_derating(fspath(name_or_path), load_registry().families)
    return read_text(rule_file(fspath(name_or_path)))
