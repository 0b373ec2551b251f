"""The catalogue commands that change one thing: add, set, remove, undo, rate and currency."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Annotated

from typer import Argument, BadParameter, Option

from ...report.terminal.console import say, warn
from ..opening import opened_catalog, ready_catalog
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
    from ...catalog.changes import editing
    from ...report.terminal.catalog.changes import show_outcome

    pairs = _pairs(fields)
    show_outcome(editing.add(ready_catalog(catalog), name, pairs, reason=reason), output_format)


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
    from ...catalog.changes import editing
    from ...report.terminal.catalog.changes import show_outcome

    pairs = _pairs(fields)
    outcome = editing.set_fields(ready_catalog(catalog), name, pairs, reason=reason)
    show_outcome(outcome, output_format)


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
    from ...catalog.changes import removing
    from ...report.terminal.catalog.changes import show_outcome

    pairs = _pairs(fields or ())
    outcome = removing.remove(ready_catalog(catalog), name, pairs, kind=kind or "", reason=reason)
    show_outcome(outcome, output_format)


def undo(catalog: CatalogOption = None, output_format: FormatOption = Format.TABLE) -> None:
    """Take back the last change; repeat to go further back.

    Example: relopt catalog undo
    """
    from ...catalog.changes import history
    from ...catalog.changes.importing import Outcome
    from ...report.terminal.catalog.changes import show_outcome

    entry, edits = history.undo(ready_catalog(catalog))
    if output_format is Format.TABLE:
        say(f"Undid change {entry.number} by {entry.user}: {entry.action}")
    show_outcome(Outcome(edits), output_format)


def rate(
    code: Annotated[str, Argument(metavar="CURRENCY", help="ISO code, such as EUR.")],
    worth: Annotated[str, Argument(metavar="RATE", help="One unit, in the catalogue's currency.")],
    date: Annotated[str, Option(metavar="YYYY-MM-DD", help="The day of the rate.")] = "",
    source: Annotated[str, Option(metavar="TEXT", help="Where the rate comes from.")] = "",
    catalog: CatalogOption = None,
) -> None:
    """Store an exchange rate.

    Example: relopt catalog rate EUR 1.08
    """
    from ...catalog.changes.editing import set_rate

    set_rate(ready_catalog(catalog), code, worth, date=date, source=source)
    currency(catalog=catalog)


def currency(
    code: Annotated[str | None, Argument(metavar="[CURRENCY]", help="The new currency.")] = None,
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Show or set the catalogue's currency, with its rates.

    Results are in this currency, and so are new offers that name none. Stored prices keep theirs.

    Example: relopt catalog currency EUR
    """
    from ...catalog.changes.editing import set_currency
    from ...catalog.checks import check_currencies
    from ...report.terminal.catalog.data import print_data

    if code is not None:
        set_currency(ready_catalog(catalog), code)
    with opened_catalog(catalog) as opened:
        own, rates = opened.currency, opened.exchange_rates
        for finding in check_currencies(opened):
            warn(f"{finding.subject}: {finding.message}")
    if output_format is not Format.TABLE:
        rows = [{"currency": name, "to_currency": own, "rate": one} for name, one in rates.items()]
        document = {"currency": own, "rates": rates}
        print_data(output_format, document, ("currency", "to_currency", "rate"), rows)
        return
    say(f"The catalogue's currency is {own}.")
    for name, worth in rates.items():
        say(f"1 {name} = {worth:.6g} {own}", indent=2)


def _pairs(fields: Sequence[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for field in fields:
        name, equals, value = field.partition("=")
        if not name or not equals:
            raise BadParameter(f"'{field}' is not FIELD=VALUE, such as lambda0_fit=2.5")
        if pairs.setdefault(name, value) != value:
            raise BadParameter(f"'{name}' is given twice")
    return pairs
