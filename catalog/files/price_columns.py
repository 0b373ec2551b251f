"""What distributors call the columns of their price lists."""

import re
from collections.abc import Sequence

from .columns import key_of

SELLERS = {
    "lcsc": "LCSC",
    "jlcpcb": "JLCPCB",
    "digi_key": "Digi-Key",
    "digikey": "Digi-Key",
    "dk": "Digi-Key",
    "mouser": "Mouser",
    "farnell": "Farnell",
    "newark": "Newark",
    "tme": "TME",
    "rs": "RS",
}
_NUMBER = r"(?:_(?:part|product|stock))?(?:_(?:number|no|nr|num|pn|p_n|code))?"
_MAKER = "(?:manufacturer|manufacturers|manufacture|mfr|mfg|manf|maker)"
_ROLES = {
    "manufacturer": f"{_MAKER}(?:_name)?|brand",
    "supplier": "(?:supplier|distributor|vendor|seller)(?:_name)?",
    "mpn": f"mpn|{_MAKER}{_NUMBER}|part_(?:number|no)",
    "sku": f"sku|spn|order_code|(?:supplier|distributor|vendor|{'|'.join(SELLERS)}){_NUMBER}",
    "description": "(?:product_|part_|detailed_)?description|desc",
    "category": "(?:first_|second_|product_|sub_?)?category|type",
    "value": "value",
    "package": "package|package_case|case|footprint",
    "pins": "pins|solder_joints?",
    "packaging": "packaging",
    "price": r"(?:unit_|pack_)?pric(?:e|ing)(?:_breaks|_each)?(?:_in)?(?:_[a-z]{3})?"
    r"(?:_incl[a-z]*_.+)?",
    "quantity": "(?:order_)?(?:qty|quantity)|(?:price_)?break(?:_qty|_quantity)?"
    "|from_(?:qty|quantity)",
    "currency": "currency",
    "price_per": "price_per",
    "pack_size": "pack_(?:size|qty|quantity)",
    "moq": "moq|min(?:imum)?_(?:order_)?(?:qty|quantity)|min(?:imum)?_order|minimum",
    "multiple": "(?:order_)?multiples?",
    "moq_and_multiple": "min_mult(?:_order_qty)?",
    "stock": "stock|in_stock|(?:quantity|qty)_available|available",
    "lead_days": "lead(?:_time)?_days",
    "lead_weeks": "lead(?:_time)?_weeks",
    "date": "(?:price_|quote_)?date",
    "source": "source",
}
_ANY_ROLE = re.compile("|".join(f"(?P<{role}>{pattern})" for role, pattern in _ROLES.items()))


def price_list_role(heading: str) -> str:
    """Return what a column holds, or "". A heading such as "100+" holds the price from 100 on."""
    if re.fullmatch(r"[1-9]\d{0,8} ?\+", heading):
        return "price"
    key = key_of(heading)
    # "price_per" would also pass for a price in a currency called PER.
    if key in _ROLES:
        return key
    found = _ANY_ROLE.fullmatch(key)
    return (found and found.lastgroup) or ""


def is_price_list(header: Sequence[str]) -> bool:
    """Tell a price list from the catalogue's own files, which name rows by `id` or `type`."""
    roles = {price_list_role(heading) for heading in header}
    if "price" not in roles or not roles & {"mpn", "sku"}:
        return False
    own = {"id", "type"} & {key_of(heading) for heading in header}
    return not own or {"mpn", "description"} <= roles
