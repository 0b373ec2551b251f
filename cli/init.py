"""`relopt init`."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..tables.errors import InputError, Place
from .console import say, warn
from .design_options import CONDITIONS, READING, Source, takes

_BOM_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".xml", ".net")


@takes(CONDITIONS, READING)
def init(
    source: Source,
    bom: Annotated[
        Path | None, Argument(metavar="[BOM]", help="Default: the one BOM in this folder.")
    ] = None,
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="Where to write it.")
    ] = Path("relopt.toml"),
    force: Annotated[bool, Option("--force", help="Write over an existing design file.")] = False,
) -> None:
    """Write a commented design file, ready for stresses.

    Example: relopt init bom.csv --hours 5y
    """
    from ..design.predict import predict
    from ..design.template import design_template
    from ..report.files import check_outputs
    from ..tables.writing import atomic_write

    if output.exists() and not force:
        raise InputError(
            "this file exists", Place(str(output)), "Use --force to write over it, or -o."
        )
    bom = bom or _only_bom()
    if bom.is_dir() or bom.suffix.casefold() == ".toml":
        raise InputError("this is not a BOM", Place(str(bom)), "Name the parts list itself.")
    source = Source({**source.given, "design": bom})
    with source.opened() as design:
        check_outputs([output], design.inputs, (".toml",))
        prediction = predict(design)
        relative = Path(os.path.relpath(bom.resolve(), output.resolve().parent))
        atomic_write(
            output,
            design_template(
                prediction, relative, source.overrides["columns"], source.given["sheet"]
            ),
        )
    for warning in design.warnings:
        warn(warning)
    assumed = sum(bool(line.assumed) for line in design.lines)
    named = "" if output == Path("relopt.toml") else f" {output}"
    say(
        f"Wrote {output}. The stress of {assumed} of its "
        f"{len(design.lines)} lines is assumed; fill in the first few."
    )
    say(f"Then run: relopt choose{named} --target 0.99")


def _only_bom() -> Path:
    found = sorted(path.name for path in Path().iterdir() if path.suffix.casefold() in _BOM_ENDINGS)
    if len(found) != 1:
        seen = f"could be any of {', '.join(found[:6])}" if found else "is not in this folder"
        raise InputError(f"the BOM {seen}", remedy="Name it: relopt init BOM.")
    return Path(found[0])
