"""The rules that plugins supply: families of parts and prediction methods."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Literal

from .parts import POWER, PartType

Stresses = Mapping[str, float]
Bound = Literal["min", "mean", "max"]


@dataclass(frozen=True, kw_only=True)
class Climate:
    """What a board goes through in one phase of its life.

    Each thermal cycle lasts `cycle_hours`, and rises by `swing_c` to `peak_c`. The application
    factor stands for rough use, and the chemical factor for pollution (0 in a sealed product).
    """

    on: bool
    temp_c: float
    humidity_pct: float
    cycles_per_hour: float
    swing_c: float
    cycle_hours: float
    peak_c: float
    vibration_grms: float
    application_factor: float
    chemical_factor: float


@dataclass(frozen=True)
class LifePhase:
    name: str
    hours: float
    climate: Climate


@dataclass(frozen=True)
class Practice:
    """How well the product is made, toughened and laid out. 1 is the best of each."""

    process_factor: float
    ruggedising_factor: float
    placement_factor: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Use:
    """One part at work: everything that a failure rate may depend on.

    `temp_c` is the part's surroundings, local rises included and its own heating left out.
    `guessed` names the stresses that are only assumed or bounded. `board_joints` counts the pins
    of all parts on its board. `climate` and `practice` are set for a method that has profiles.
    """

    part: PartType
    family: "Family"
    stresses: Stresses
    temp_c: float
    environment: str
    value: float | None = None
    lambda0: Bound = "mean"
    modes: tuple[str, ...] = ()
    guessed: frozenset[str] = frozenset()
    board_joints: int = 0
    climate: Climate | None = None
    practice: Practice | None = None

    def known(self, stress: str) -> float | None:
        """Return a stress that the part does carry, or None if it is unknown or a guess."""
        return None if stress in self.guessed else self.stresses.get(stress)

    def ratio(self, stress: str) -> float | None:
        """Return the stress over its rating at this temperature, or None if either is unknown."""
        applied, allowed = self.stresses.get(stress), self.part.allowed(stress, self.temp_c)
        if applied is None or allowed is None:
            return None
        if allowed > 0:
            return applied / allowed
        return inf if applied > 0 else 0.0

    @property
    def load(self) -> float | None:
        """The load factor Kн by the family's rule, or None where there is none."""
        return self.family.load(self) if self.family.load else None

    @property
    def junction_c(self) -> float:
        """The temperature inside the part, where its thermal resistance is known."""
        return self.temp_c + (self.part.theta_c_per_w or 0.0) * self.stresses.get(POWER, 0.0)


@dataclass(frozen=True)
class Rate:
    """The failure rate of one part, with the factors that made it.

    `notes` are assumptions to show. `overstress` says why the part is past the end of its model;
    `fit` is then the rate at that end, and such a part is never chosen.
    """

    fit: float
    factors: Mapping[str, float] = field(default_factory=dict[str, float])
    notes: tuple[str, ...] = ()
    overstress: str = ""


@dataclass(frozen=True, kw_only=True)
class Quote:
    """A maker's failure rate: `moved` to the part at work, from `reference_fit` at `reference_c`.

    It covers what heat and voltage do in a laboratory, and so no joint, cycling or humidity.
    `ea_ev` is the activation energy, where one was used.
    """

    moved: Rate
    reference_fit: float
    reference_c: float
    ea_ev: float | None


@dataclass(frozen=True)
class Sharing:
    """Several equal parts doing the work of one: how they are wired, and what each one takes."""

    wiring: str
    value: float | None
    stresses: Stresses


@dataclass(frozen=True, kw_only=True)
class Family:
    """How one kind of part is loaded.

    stresses: what it is rated for, such as `power_w`. Those not given are assumed.
    load: the load factor Kн. Without one, Kp depends on temperature alone.
    load_exponent: b in Kp = Kн^b, for types with no Kp table.
    factors: further factors by name; each applies only to types that name it.
    modes: ways of using a part that a design may pay for, with the factor each puts on λ.
    complete: fills in the stresses that follow from those given and the value.
    veto: says why a type may not replace another of its group, or returns None.
    share: the ways in which a number of parts can split the stresses of one.
    dissipates: stands in the hot zone rather than in the mean air.
    interchangeable: value, ratings and group describe it fully, so another series can replace it.
    """

    name: str
    source: str = ""
    value_unit: str = ""
    stresses: tuple[str, ...] = ()
    load: Callable[[Use], float | None] | None = None
    load_exponent: float | None = None
    factors: Mapping[str, Callable[[Use], float]] = field(
        default_factory=dict[str, Callable[[Use], float]]
    )
    modes: Mapping[str, float] = field(default_factory=dict[str, float])
    complete: Callable[[Stresses, float | None], Stresses] | None = None
    veto: Callable[[PartType, PartType], str | None] | None = None
    share: Callable[[Stresses, float | None, int], Sequence[Sharing]] | None = None
    dissipates: bool = False
    interchangeable: bool = False


@dataclass(frozen=True, kw_only=True)
class Method:
    """A way to predict failure rates, such as a handbook.

    rate: the rate of the part alone.
    joint: the rate of one of that part's solder joints, given the catalogue's joint type if any.
    environments: the names that it accepts.
    uses_ke_tables: it also accepts any environment that the catalogue's Ke tables name.
    joints_are_alike: a joint's rate depends on nothing of its part but the mounting and the
        temperature around it, so it can be remembered.
    quoted: the rate of a part with a maker's figure, plus what that figure does not cover.
        Without it, the moved figure stands alone.
    veto: says why the method's figures cannot justify a swap of one type for another, at a value.
    profiles: life profiles by name, the default first. A method that has them takes a `Climate`
        in place of an environment, and rates the phases in which the product is off, too.
    practice: the default factors, for a method that has profiles.
    variant_of: the method whose models it shares, and of which it is no independent check.
    notes: what every result by this method should say.
    """

    name: str
    source: str
    rate: Callable[[Use], Rate]
    joint: Callable[[Use, PartType | None], Rate]
    environments: tuple[str, ...]
    uses_ke_tables: bool = False
    joints_are_alike: bool = False
    quoted: Callable[[Use, Quote], Rate] | None = None
    veto: Callable[[PartType, PartType, float | None], str | None] | None = None
    profiles: Mapping[str, Sequence[LifePhase]] = field(
        default_factory=dict[str, Sequence[LifePhase]]
    )
    practice: Practice = Practice(1.0, 1.0)
    variant_of: str = ""
    notes: tuple[str, ...] = ()
