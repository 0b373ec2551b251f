"""The catalogue commands about money: rate, currency and costs."""

from typing import Annotated

from typer import Argument, Option

from ... import api
from ..opening import ready_catalog
from ..options import CatalogOption, Format, FormatOption
from .editing import ReasonOption, field_pairs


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
    api.set_rate(ready_catalog(catalog), code, worth, date=date, source=source)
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
    from ...report.terminal.catalog.lists import show_currency

    address = ready_catalog(catalog)
    if code is not None:
        api.set_currency(address, code)
    show_currency(api.catalog_settings(address), output_format)


def costs(
    fields: Annotated[
        list[str] | None,
        Argument(metavar="[COST=SUM]...", help="part_cost, change_cost or respin_cost."),
    ] = None,
    reason: ReasonOption = "",
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Show or set the costs that are paid once an order.

    part_cost is paid for each distinct part, change_cost for each changed line, and respin_cost if
    any footprint changes or a part is added. COST= with no sum removes it.

    Example: relopt catalog costs part_cost=1.52 respin_cost="800 EUR"
    """
    from ...report.terminal.catalog.lists import show_costs

    pairs, address = field_pairs(fields or ()), ready_catalog(catalog)
    if pairs:
        api.set_costs(address, pairs, reason=reason)
    show_costs(api.catalog_settings(address), output_format)
