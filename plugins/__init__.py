"""Everything that a plugin needs: the hook marker and the values that cross the hooks."""

from .circuit import Circuit, CircuitReader, Component, Pin
from .hookspecs import hookimpl
from .parts import CURRENT, POWER, VOLTAGE, KeTable, KpTable, PartType
from .reading import BomReader, BomRequest, PartSpec, PartText
from .rules import Family, Method, Rate, Sharing, Use
from .supply import Listing, Source, SyncRequest

__all__ = [
    "CURRENT",
    "POWER",
    "VOLTAGE",
    "BomReader",
    "BomRequest",
    "Circuit",
    "CircuitReader",
    "Component",
    "Family",
    "KeTable",
    "KpTable",
    "Listing",
    "Method",
    "PartSpec",
    "PartText",
    "PartType",
    "Pin",
    "Rate",
    "Sharing",
    "Source",
    "SyncRequest",
    "Use",
    "hookimpl",
]
