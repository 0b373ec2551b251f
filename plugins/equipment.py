"""What the λ-method says of whole equipment, and its rough first estimate."""

from dataclasses import replace

from .parts import PartType
from .rules import Method, Rate, Use

# λ-method course tables; the second figure comes from railway signalling.
SHOCK_MOUNT_FACTOR = 0.85
MAINTENANCE_FACTOR = 0.5

# λ0 of connectors and switches is per contact, so this factor is part of the count.
_COUNTING_FACTOR = "contacts"


def rough(refined: Method, operating_factor: float) -> Method:
    """Return the λ-method with one operating factor in place of loads, heat and environment."""

    def rate(use: Use) -> Rate:
        base = refined.rate(_at_reference(use))
        if use.part.maker_fit is not None:
            return base
        factors = {name: value for name, value in base.factors.items() if name not in ("Kp", "Ke")}
        return Rate(base.fit * operating_factor, factors | {"operating": operating_factor})

    def joint(use: Use, joint_type: PartType | None) -> Rate:
        base = refined.joint(_at_reference(use), joint_type and _bare(joint_type))
        return Rate(base.fit * operating_factor)

    return replace(refined, rate=rate, joint=joint, quoted=None)


def _bare(part: PartType) -> PartType:
    counting = tuple(name for name in part.factors if name == _COUNTING_FACTOR)
    return replace(part, kp=None, ke=None, factors=counting)


def _at_reference(use: Use) -> Use:
    family = replace(use.family, load=None)
    return replace(use, part=_bare(use.part), family=family, environment="lab", modes=())
