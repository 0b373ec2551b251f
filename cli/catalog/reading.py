"""The catalogue commands that only read: list, show, check and history."""

from typing import Annotated

from typer import Argument, Exit, Option

from ... import api
from ..opening import opened_catalog
from ..options import CatalogOption, Format, FormatOption
from .editing import NameArgument

_MOST_IN_A_TABLE = 1000


def list_types(
    words: Annotated[
        list[str] | None,
        Argument(metavar="[WORD]...", help="Find these in ids, names, packages and part numbers."),
    ] = None,
    family: Annotated[str, Option(metavar="NAME", help="Such as resistor.")] = "",
    group: Annotated[str, Option(metavar="GLOB", help="Interchange group.")] = "",
    technology: Annotated[str, Option(metavar="NAME", help="Such as x7r.")] = "",
    package: Annotated[str, Option(metavar="NAME", help="Such as 0603.")] = "",
    grade: Annotated[str, Option(metavar="NAME", help="Such as automotive.")] = "",
    lifecycle: Annotated[str, Option(metavar="STATUS", help="active, nrnd, eol or obsolete.")] = "",
    supplier: Annotated[str, Option(metavar="NAME", help="Has an offer from this supplier.")] = "",
    tables: Annotated[bool, Option("--tables", help="List the Kp and Ke tables instead.")] = False,
    limit: Annotated[
        int | None, Option(min=1, metavar="N", help="Most types. Default: all; 1000 in a table.")
    ] = None,
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """List and search the types.

    Example: relopt catalog list 0603 --family capacitor --grade automotive
    """
    from ...report.terminal.catalog.lists import show_tables, show_types

    with opened_catalog(catalog) as opened:
        if tables:
            show_tables(api.list_tables(opened), output_format)
            return
        found = api.list_types(
            opened,
            words or (),
            limit=limit or (_MOST_IN_A_TABLE if output_format is Format.TABLE else None),
            family=family,
            group=group,
            technology=technology,
            package=package,
            grade=grade,
            lifecycle=lifecycle,
            supplier=supplier,
        )
    show_types(found, output_format)


def show(
    name: NameArgument, catalog: CatalogOption = None, output_format: FormatOption = Format.TABLE
) -> None:
    """Show all that is known of a type or a table.

    ID may also be a maker's part number or a supplier's sku.

    Example: relopt catalog show resistor-other
    """
    from ...report.terminal.catalog.details import show_details

    with opened_catalog(catalog) as opened:
        show_details(api.look_up(opened, name), output_format)


def check(
    max_price_age: Annotated[
        int, Option(min=0, metavar="DAYS", help="Warn of prices older than this.")
    ] = 365,
    strict: Annotated[bool, Option("--strict", help="Exit 1 on warnings too.")] = False,
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Look for faults in the data; exit 1 on errors.

    Example: relopt catalog check --max-price-age 180
    """
    from ...report.terminal.catalog.lists import show_findings

    with opened_catalog(catalog) as opened:
        findings = api.check_catalog(opened, max_price_age_days=max_price_age)
    show_findings(findings, opened.revision, output_format)
    if any(strict or finding.level == "error" for finding in findings):
        raise Exit(1)


def history(
    name: Annotated[str, Argument(metavar="[ID]", help="Only this type or table.")] = "",
    limit: Annotated[int, Option(min=1, metavar="N", help="Most entries, newest first.")] = 20,
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Show who changed what, and when.

    Example: relopt catalog history resistor-other
    """
    from ...report.terminal.catalog.changes import show_history

    with opened_catalog(catalog) as opened:
        show_history(api.catalog_history(opened, name, limit=limit), output_format)
