"""What `choose` aims at, and the limits that it keeps."""

from typing import Annotated, Literal

from pydantic import Field

from .settings import Amount, Count, Flag, Folded, Hours, Names, Positive, Probability, Section


class Goal(Section):
    """What `choose` aims at. Money is per board."""

    target: Probability | None = None
    mttf_hours: Hours | None = None
    max_fit: Positive | None = None
    budget: Amount | None = None
    failure_cost: Amount | None = None

    @property
    def is_set(self) -> bool:
        return any(value is not None for value in vars(self).values())


class Limits(Section):
    """What `choose` must respect beside the goal."""

    max_mass_g: Amount | None = None
    max_area_mm2: Amount | None = None
    max_changes: Count | None = None
    keep_footprint: Flag = False
    in_stock: Flag = False
    max_lead_days: Amount | None = None
    no_obsolete: Flag = False
    suppliers: Names = ()
    special_order: Annotated[Literal["never", "if-needed", "always"], Folded] = "if-needed"
    makers: Names = ()
    grades: Names = ()
    gap: Annotated[Amount, Field(lt=100)] = 0.0
    mix: Flag = False
