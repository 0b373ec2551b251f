"""`relopt init`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ... import api
from ...report.terminal.console import say, warn
from ..design_options import CONDITIONS, READING, Source, takes
from ..opening import opened_catalog

_BOM_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".xml", ".net")
_BOARD_ENDINGS = (".kicad_pcb", ".brd")


@takes(CONDITIONS, READING)
def init(
    source: Source,
    bom: Annotated[
        Path | None,
        Argument(metavar="[BOM]", help="A BOM or a CAD file. Default: the one in this folder."),
    ] = None,
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="Where to write it.")
    ] = Path("relopt.toml"),
    force: Annotated[bool, Option("--force", help="Write over an existing design file.")] = False,
) -> None:
    """Write a commented design file, ready for stresses.

    Example: relopt init bom.csv --hours 5y
    """
    with opened_catalog(source.given["catalog"]) as catalog:
        design = api.write_design_file(
            bom or _only_bom(), catalog, output, force=force, **source.overrides
        )
    for warning in design.warnings:
        warn(warning)
    assumed = sum(bool(line.assumed) for line in design.lines)
    named = "" if output == Path("relopt.toml") else f" {output}"
    has_gaps = design.survey and design.survey.undeclared
    say(
        f"Wrote {output}. The stress of {assumed} of its {len(design.lines)} lines is assumed; "
        f"fill in {'the voltages under [rails]' if has_gaps else 'the first few'}."
    )
    say(f"Then run: relopt choose{named} --target 0.99")


def _only_bom() -> Path:
    names = sorted(path.name for path in Path().iterdir())
    found = [name for name in names if name.casefold().endswith(_BOM_ENDINGS)]
    found = found or [name for name in names if name.casefold().endswith(_BOARD_ENDINGS)]
    if len(found) != 1:
        seen = f"could be any of {', '.join(found[:6])}" if found else "is not in this folder"
        raise api.InputError(f"the BOM {seen}", remedy="Name it: relopt init BOM.")
    return Path(found[0])
