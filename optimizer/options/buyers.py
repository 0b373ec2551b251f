"""Check the makers, grades and suppliers that a buyer names."""

from ...design.matching.grades import plain
from ...design.model import Design
from ...plugins.numbers.grammar import codes
from ...plugins.numbers.makers import maker_name
from ...purchasing.naming import ANY_MAKER
from ...tables.errors import InputError, suggest


def check_buyers_names(design: Design) -> None:
    """Refuse a name that nothing has, since it would silently rule out every replacement."""
    catalog, limits = design.catalog, design.limits
    if not (limits.makers or limits.grades):
        return
    makers = {code.maker for code in codes().values()} | {ANY_MAKER}
    makers.update(map(maker_name, (*catalog.listings.makers(), *catalog.makers())))
    known = {
        "maker": (map(maker_name, limits.makers), makers),
        "grade": (limits.grades, {plain(""), *catalog.grades()}),
    }
    for kind, (named, choices) in known.items():
        folded = {choice.casefold() for choice in choices}
        for name in (name for name in named if name.casefold() not in folded):
            remedy = suggest(name, sorted(choices))
            raise InputError(f"the catalogue has no {kind} '{name}'", remedy=remedy)


def unknown_suppliers(design: Design) -> list[str]:
    """Warn of a supplier that sells nothing. It is no error, as the board may do as it is."""
    catalog, named = design.catalog, design.limits.suppliers
    known = sorted({*catalog.suppliers(), *catalog.listings.sellers()}) if named else []
    return [
        f"the catalogue has no supplier '{name}'. {suggest(name, known)}".strip()
        for name in named
        if name.casefold() not in map(str.casefold, known)
    ]
