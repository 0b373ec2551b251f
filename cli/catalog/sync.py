"""`relopt catalog sync`: bring in a seller's parts and offers."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ... import api
from ..opening import ready_catalog
from ..options import CatalogOption, Format, FormatOption
from .editing import ReasonOption
from .files import progress_bar


def sync(
    source: Annotated[
        str, Argument(metavar="SOURCE", help="jlcparts, digikey, mouser, or a plugin's source.")
    ],
    design: Annotated[
        Path | None, Argument(metavar="[DESIGN]", help="Refresh only this design's numbers.")
    ] = None,
    origin: Annotated[
        str, Option("--from", metavar="URL_OR_FOLDER", help="Use this in place of its own address.")
    ] = "",
    replacements: Annotated[
        bool, Option("--replacements", help="Also the replacements that choose would consider.")
    ] = False,
    numbers: Annotated[
        list[str] | None, Option("--number", metavar="MPN", help="Refresh this. May be repeated.")
    ] = None,
    start_at: Annotated[
        str, Option("--start-at", metavar="MPN", help="Go on from where a sync stopped.")
    ] = "",
    reason: ReasonOption = "",
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Bring in a seller's parts, stock and prices.

    jlcparts needs no key and brings its whole list. digikey and mouser refresh the numbers of
    DESIGN, or else of the whole catalogue. They need DIGIKEY_CLIENT_ID and DIGIKEY_CLIENT_SECRET,
    or MOUSER_API_KEY, in the environment.

    Example: relopt catalog sync mouser bom.csv --replacements
    """
    from ...report.terminal.catalog.sync import show_sync

    address = ready_catalog(catalog)
    with progress_bar() as progress:
        result = api.sync_catalog(
            address,
            source,
            origin=origin,
            design=design,
            replacements=replacements,
            numbers=numbers or (),
            start_at=start_at,
            reason=reason,
            progress=progress,
        )
    show_sync(result, output_format)
