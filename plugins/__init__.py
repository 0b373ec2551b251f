"""Everything that a plugin needs: the hook marker and the values that cross the hooks."""

from .hookspecs import hookimpl
from .parts import CURRENT, POWER, VOLTAGE, KeTable, KpTable, PartType
from .reading import BomReader, BomRequest, PartSpec, PartText
from .rules import Family, Method, Rate, Sharing, Use

__all__ = [
    "CURRENT",
    "POWER",
    "VOLTAGE",
    "BomReader",
    "BomRequest",
    "Family",
    "KeTable",
    "KpTable",
    "Method",
    "PartSpec",
    "PartText",
    "PartType",
    "Rate",
    "Sharing",
    "Use",
    "hookimpl",
]
