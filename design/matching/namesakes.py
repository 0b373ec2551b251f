"""Tell a CAD tool's "Type" or "Group" column from relopt's own, which names catalogue entries."""

from dataclasses import replace

from ...catalog.store import Catalog
from ..bom.values import Bom

_KINDS = ("resistor", "capacitor", "inductor", "diode", "ic", "connector", "smd", "smt", "tht")


def without_namesakes(bom: Bom, catalog: Catalog) -> Bom:
    """Stop reading such a column as relopt's if none of its cells is in the catalogue.

    One headed exactly `type` or `group` is relopt's, so that a misspelt id is an error, unless it
    holds only plain words, such as "resistor".
    """
    for role, is_known in (("type", catalog.get), ("group", lambda g: catalog.in_groups([g]))):
        cells = {line.plain[role] for line in bom.lines if role in line.plain}
        known = set(filter(is_known, cells))
        kinds = {cell for cell in cells - known if cell.casefold() in _KINDS}
        is_prose = kinds and all(map(str.isalpha, known))
        if not cells or (not is_prose and (known or bom.header[bom.roles[role]] == role)):
            continue
        warning = (
            f"{bom.path}: column '{bom.header[bom.roles[role]]}' names no {role} of the catalogue "
            f"(it has '{min(cells - known)}'), so it is not used to look one up"
        )
        bom = replace(
            bom,
            lines=tuple(
                replace(line, plain={k: v for k, v in line.plain.items() if k != role})
                for line in bom.lines
            ),
            roles={name: at for name, at in bom.roles.items() if name != role},
            warnings=(*bom.warnings, warning),
        )
    return bom
