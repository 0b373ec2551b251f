"""What distributors call the columns of their price lists."""

import re
from collections.abc import Sequence

from ..columns import key_of
from .headings import price_heading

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
_NO = "(?:number|no|nr|num|pn|p_n|code|sku|symbol)"
_NUMBER = f"(?:(?:_part|_product)?(?:_{_NO})?|_(?:stock|order)_{_NO})"
_MAKER = "(?:manufacturer|manufacturers|manufacturer_s|manufacture|mfr|mfg|manf|maker)"
_SELLER = f"(?:supplier|distributor|vendor|{'|'.join(SELLERS)})"
_QTY = "(?:qty|quantity)"
_LEAD = f"(?:{_MAKER}_|factory_)?(?:standard_|std_)?lead(?:_?time)?"
_PRICE = "pric(?:e|ed|ing)"
_PIECES = f"(?:{_QTY}|units|pieces|pcs|count)"
_REFERS = "(?:relat[a-z]+|refer[a-z]*|ref|bas(?:e|ed|is)|per|for|appl[a-z]+|quoted)"
# Only a list of what lies on one's own shelves has these.
_OF_INVENTORY = re.compile(
    r"(?:.+_)?(?:storage|location|bin|shelf|drawer|rack|inventory|stocktake|reorder|restock"
    r"|lagerort|lagerplatz)(?:_.+)?|min(?:imum)?_?(?:amount|stock(?:_?level)?)|(?:safety|low)_stock.*"
)


def _with(word: str) -> str:
    """Return a pattern that demands the word anywhere in a key."""
    return f"(?=(?:.+_)?{word}(?:_|$))"


# Of two columns with one role, that with the earlier pattern is read.
_ROLES = (
    ("manufacturer", f"{_MAKER}(?:_name)?|brand"),
    ("supplier", "(?:supplier|distributor|vendor|seller)(?:_name)?"),
    ("mpn", f"mpn|{_MAKER}{_NUMBER}"),
    ("sku", f"sku|spn|order_code|stock_{_NO}|{_SELLER}{_NUMBER}"),
    ("part_number", "part_(?:number|no)"),
    ("description", "(?:product_|part_|detailed_)?description|desc"),
    ("category", "(?:first_|second_|product_|sub_?)?category|type"),
    ("value", "value"),
    ("package", "package_case"),
    ("package", "package|case|footprint"),
    ("pins", "pins|solder_joints?"),
    ("packaging", "packaging"),
    ("quantity", f"(?:price_)?break(?:_{_QTY})?|from_{_QTY}|at_{_QTY}"),
    ("quantity", f"(?:order_)?{_QTY}"),
    ("currency", "currency"),
    ("price_per", "price_per"),
    ("lot", "pric(?:e|ing)_(?:units?|basis)|per|preiseinheit"),
    ("lot_or_break", f"price_{_QTY}"),
    ("sale_unit", "price_for|unit_of_(?:measure|sale)|uom"),
    ("pack_size", f"pack_(?:size|{_QTY})"),
    ("moq", f"moq|min(?:imum)?_(?:order_)?{_QTY}|min(?:imum)?_order|minimum"),
    ("multiple", "(?:order_)?(?:multiples?|multiplicity|mult)"),
    ("moq_and_multiple", "min_mult(?:_order_qty)?"),
    ("stock", f"(?:in_|{_SELLER}_)?stock(?:_{_QTY}|_level)?|{_QTY}_(?:available|in_stock)"),
    ("stock", f"availability|available(?:_{_QTY}|_stock)?"),
    ("lead_days", f"{_LEAD}(?:_in)?_days"),
    ("lead_weeks", f"{_LEAD}(?:_in)?_(?:weeks|wks)"),
    ("lead_time", f"{_LEAD}(?<=time)"),
    ("lifecycle", "(?:part_|product_)?life_?cycle(?:_status)?"),
    ("lifecycle", "(?:part|product)_status"),
    ("lifecycle", "status"),
    ("date", "(?:price_|quote_)?date"),
    ("source", "source"),
    # Other wordings, which are believed only if the cells are numbers of pieces.
    ("likely_lot", f"{_with(_PRICE)}{_with(_PIECES)}{_with(_REFERS)}(?!.*(?:break|from|min)).+"),
    (
        "likely_lot",
        f"{_PRICE}_(?:base|divisor|denominator|lot|uom|(?:lot|unit|pack)_size|unit_of.+)",
    ),
    ("likely_lot", f"(?:per|base|basis|reference)_{_QTY}|{_PRICE}_units?_{_QTY}|priced_per"),
    ("likely_lot_or_break", f"{_with(_PRICE)}{_with(_QTY)}(?!.*(?:break|from|min)).+"),
)
_ANY_ROLE = re.compile("|".join(f"({pattern})" for _, pattern in _ROLES))


def ranked_role(heading: str) -> tuple[str, int]:
    """Return what a column holds ("" if unknown), and its rank among those that hold the same."""
    if price_heading(heading):
        return "price", 0
    key = key_of(heading)
    # The signs carry meaning: "Mfr #" is not the maker, nor "@ qty" the quantity ordered.
    signed = key_of(heading.replace("#", " no ").replace("@", " at "))
    found = _ANY_ROLE.fullmatch(signed) or _ANY_ROLE.fullmatch(key)
    rank = found and found.lastindex
    return (_ROLES[rank - 1][0], rank) if rank else ("", 0)


def price_list_role(heading: str) -> str:
    return ranked_role(heading)[0]


def is_inventory(header: Sequence[str]) -> bool:
    spaced = (re.sub("(?<=[a-z])(?=[A-Z])", " ", heading) for heading in header)
    return any(_OF_INVENTORY.fullmatch(key_of(heading)) for heading in spaced)


def is_price_list(header: Sequence[str]) -> bool:
    """Tell a price list from the catalogue's own files, which name rows by `id` or `type`."""
    roles = {price_list_role(heading) for heading in header}
    if "price" not in roles or not roles & {"mpn", "sku", "part_number"}:
        return False
    own = {"id", "type"} & {key_of(heading) for heading in header}
    return not own or ("description" in roles and bool(roles & {"mpn", "part_number"}))
