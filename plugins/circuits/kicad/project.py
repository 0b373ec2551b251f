"""A KiCad project, given as its folder or its project file."""

import json
from pathlib import Path

from ....tables.errors import InputError, Place
from ....tables.limits import TOML_BYTES
from ....tables.text import read_text
from ..files import is_file

# The schematic comes first because the BOM is made from it.
_DESIGNS = (".kicad_sch", ".kicad_pcb", ".net")


def design_file(path: Path) -> Path:
    """Return the file to read for a project's folder or project file; any other path as it is."""
    project = _project_in(path) if path.is_dir() else path
    is_old = project.suffix == ".pro" and is_file(project.with_suffix(".kicad_pcb"))
    if not is_file(project) or not (is_old or project.suffix == ".kicad_pro"):
        return project
    if found := next(filter(is_file, map(project.with_suffix, _DESIGNS)), None):
        return found
    problem = f"the project has no {project.stem}.kicad_sch or {project.stem}.kicad_pcb"
    raise InputError(problem, Place(str(project)), "Give the schematic or the board itself.")


def _project_in(folder: Path) -> Path:
    for suffix in (".kicad_pro", ".kicad_pcb", ".kicad_sch"):
        found = sorted(
            one for one in folder.glob(f"*{suffix}") if not one.name.startswith((".", "_autosave-"))
        )
        if len(found) > 1:
            problem = f"the folder holds several designs: {', '.join(one.name for one in found)}"
            raise InputError(problem, Place(str(folder)), "Give one of these files.")
        if found:
            return found[0]
    return folder


def text_variables(schematic: Path) -> dict[str, str]:
    """Return what the project defines for `${NAME}` in values and labels."""
    path = schematic.with_suffix(".kicad_pro")
    if not is_file(path):
        return {}
    try:
        variables = json.loads(read_text(path, TOML_BYTES)).get("text_variables") or {}
        return {name: str(text) for name, text in variables.items()}
    except (ValueError, AttributeError, RecursionError):
        return {}  # A variable then stays as it is written, and no value is read from it.
