"""Everything that a plugin needs: the hook marker and the values that cross the hooks."""

from .circuit import Circuit, CircuitReader, Component, Pin
from .hookspecs import hookimpl
from .parts import CURRENT, POWER, VOLTAGE, KeTable, KpTable, PartType
from .reading import BomReader, BomRequest, PartSpec, PartText
from .rules import Climate, Family, LifePhase, Method, Practice, Quote, Rate, Sharing, Use
from .supply import Listing, Source, SyncRequest, SyncStoppedError, number_key

__all__ = [
    "CURRENT",
    "POWER",
    "VOLTAGE",
    "BomReader",
    "BomRequest",
    "Circuit",
    "CircuitReader",
    "Climate",
    "Component",
    "Family",
    "KeTable",
    "KpTable",
    "LifePhase",
    "Listing",
    "Method",
    "PartSpec",
    "PartText",
    "PartType",
    "Pin",
    "Practice",
    "Quote",
    "Rate",
    "Sharing",
    "Source",
    "SyncRequest",
    "SyncStoppedError",
    "Use",
    "hookimpl",
    "number_key",
]
