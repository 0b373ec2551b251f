"""The catalogue commands that change one thing: add, set, remove and undo."""

import sys
from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated

from typer import Argument, BadParameter, Option, confirm

from ... import api
from ...report.terminal.console import say
from ..opening import ready_catalog
from ..options import CatalogOption, Format, FormatOption


class Kind(StrEnum):
    TYPES = "types"
    KP = "kp"
    KE = "ke"
    OFFERS = "offers"
    RATES = "rates"


NameArgument = Annotated[str, Argument(metavar="ID", help="A type, or a Kp or Ke table.")]
FieldsArgument = Annotated[
    list[str], Argument(metavar="FIELD=VALUE...", help="Named as the columns of catalogue files.")
]
ReasonOption = Annotated[str, Option("--reason", metavar="TEXT", help="Why, for the history.")]


def add(
    name: NameArgument,
    fields: FieldsArgument,
    reason: ReasonOption = "",
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Add a type, an offer or a table's point.

    \b
    Example: relopt catalog add psu family=generic mtbf_hours=2e6 price=18
             relopt catalog add psu supplier=Acme price_breaks="1:17;10:15"
             relopt catalog add sealed environment=mobile ke=1.5
    """
    pairs = field_pairs(fields)
    show_change(api.add_record(ready_catalog(catalog), name, pairs, reason=reason), output_format)


def set_fields(
    name: NameArgument,
    fields: FieldsArgument,
    reason: ReasonOption = "",
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Change a type, an offer or a table's point.

    FIELD= with no value clears the field. supplier and sku say which offer is meant.

    \b
    Example: relopt catalog set psu lambda0_fit=350 --reason "field returns"
             relopt catalog set psu supplier=Acme stock=40
             relopt catalog set film load=0.5 temperature_c=60 kp=0.9
    """
    pairs = field_pairs(fields)
    show_change(api.set_fields(ready_catalog(catalog), name, pairs, reason=reason), output_format)


def remove(
    name: NameArgument,
    fields: Annotated[
        list[str] | None,
        Argument(metavar="[FIELD=VALUE]...", help="Remove only the offers or points with these."),
    ] = None,
    kind: Annotated[Kind | None, Option(help="What ID names; offers: all of a type's.")] = None,
    reason: ReasonOption = "",
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Remove a type, a table or an offer, unless it is in use.

    \b
    Example: relopt catalog remove psu
             relopt catalog remove psu supplier=Acme
             relopt catalog remove sealed environment=mobile
    """
    pairs = field_pairs(fields or ())
    change = api.remove_record(ready_catalog(catalog), name, pairs, kind=kind or "", reason=reason)
    show_change(change, output_format)


def undo(
    yes: Annotated[
        bool, Option("--yes", help="Do not ask before taking back another's change.")
    ] = False,
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Take back the last change; repeat to go further back.

    Example: relopt catalog undo
    """
    from ...report.terminal.catalog.changes import announce_undo

    address = ready_catalog(catalog)
    entry, is_own = api.next_undo(address)
    announce_undo(entry)
    if not (is_own or yes) and sys.stdin and sys.stdin.isatty():
        confirm("It is not your own. Take it back?", abort=True, err=True)
    change = api.undo(address, number=entry.number)
    if output_format is Format.TABLE:
        say(f"Undid change {entry.number} by {entry.user}: {entry.action}")
    show_change(change, output_format)


def show_change(change: "api.CatalogChange", output_format: Format, dry_run: bool = False) -> None:
    from ...report.terminal.catalog.changes import show_outcome

    show_outcome(change.outcome, output_format, dry_run=dry_run)


def field_pairs(fields: Sequence[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for field in fields:
        name, equals, value = field.partition("=")
        if not name or not equals:
            raise BadParameter(f"'{field}' is not FIELD=VALUE, such as lambda0_fit=2.5")
        if pairs.setdefault(name, value) != value:
            raise BadParameter(f"'{name}' is given twice")
    return pairs
