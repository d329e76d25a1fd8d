"""The dampers of a storey, in the units of the building file."""

from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from simsys.errors import InputError
from simsys.inputs.heading_units import squash
from simsys.inputs.schema import Description, Fraction, Name, Positive

DamperKind = Literal["linear", "oil", "power", "inerter"]
MAX_DAMPERS = 100  # in one storey and direction


class _Keys(NamedTuple):
    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()


_KEYS = {
    "linear": _Keys(("coefficient_kNs_m",)),
    "oil": _Keys(("coefficient_kNs_m", "relief_kN", "post_relief_ratio")),
    "power": _Keys(("force_kN", "exponent")),
    "inerter": _Keys(("inertance_t",), ("coefficient_kNs_m",)),
}
_LAW_KEYS = dict.fromkeys(key for keys in _KEYS.values() for key in (*keys.needed, *keys.optional))
_OTHER_NAMES = {
    "線形": "linear",
    "オイル": "oil",
    "べき乗": "power",
    "慣性質量": "inerter",
    "powerlaw": "power",
}


def _kind(name: object) -> object:
    if not isinstance(name, str):
        return name
    bare = squash(name).removesuffix("ダンパー").removesuffix("ダンパ").removesuffix("damper")
    return bare if bare in _KEYS else _OTHER_NAMES.get(bare, name)


class BoundKeys(Description):
    """The bounds of a device's properties (ばらつき): manufacture, temperature and ageing together."""

    lower_factor: Annotated[Positive, Field(le=1)] | None = None
    """The factor on a device's forces at the lower bound of its properties, such as 0.85."""
    upper_factor: Annotated[Positive, Field(ge=1, le=10)] | None = None
    """The factor on a device's forces at the upper bound of its properties, such as 1.2."""

    @property
    def has_bounds(self) -> bool:
        return self.lower_factor is not None or self.upper_factor is not None


class Damper(BoundKeys):
    """A damper across a storey, by its horizontal force and motion. A storey's dampers act in parallel."""

    name: Name | None = None
    """What tables and figures call the damper."""
    kind: Annotated[DamperKind, BeforeValidator(_kind)]
    """The law of its force: linear, oil (with a relief valve), power (of the velocity) or inerter."""
    stiffness_kN_m: Positive | None = None
    """The stiffness in series, of the damper and its brace together, in kN/m; rigid if not given."""
    coefficient_kNs_m: Positive | None = None
    """The damping coefficient in kN s/m: of an oil damper before relief, or beside an inerter."""
    relief_kN: Positive | None = None
    """The force at which an oil damper's relief valve opens, in kN."""
    post_relief_ratio: Fraction | None = None
    """An oil damper's coefficient after relief over that before it."""
    force_kN: Positive | None = None
    """A power-law damper's force at a velocity of 1 m/s, in kN."""
    exponent: Annotated[Positive, Field(ge=0.01, le=2)] | None = None
    """The power of the velocity to which a power-law damper's force is proportional."""
    inertance_t: Positive | None = None
    """An inerter's apparent mass (慣性質量), in t."""
    acts_on: Literal["drift", "shear"] = "drift"
    """In a bending-shear model, whether it sees the storey's whole drift, or only the shear part."""

    @model_validator(mode="after")
    def _keys_fit_kind(self) -> Self:
        needed, optional = _KEYS[self.kind]
        listed = ", ".join(f"'{key}'" for key in needed)
        for key in _LAW_KEYS:
            if getattr(self, key) is not None and key not in needed + optional:
                raise InputError(
                    f"'{key}' does not belong to kind = \"{self.kind}\", which takes {listed}. "
                    "Remove it, or change the kind.",
                    f"'{key}' は kind = \"{self.kind}\" のキーではない（必要なのは {listed}）。"
                    "削除するか、kind を変えること。",
                )
        for key in needed:
            if getattr(self, key) is None:
                raise InputError(
                    f"'{key}' is missing. A damper of kind = \"{self.kind}\" needs {listed}.",
                    f"'{key}' がない。kind = \"{self.kind}\" のダンパーには {listed} を与えること。",
                )
        if self.has_bounds and not (self.coefficient_kNs_m or self.force_kN):
            raise InputError(
                "'lower_factor' and 'upper_factor' do not scale an inertance, and this inerter has no "
                "'coefficient_kNs_m'. Remove them.",
                "'lower_factor' と 'upper_factor' は慣性質量には掛からず、このダンパーには "
                "'coefficient_kNs_m' がない。削除すること。",
            )
        return self

    def times(self, factor: float) -> Self:
        """With its force at every velocity times `factor`. Its spring and any flywheel are held."""
        forces = {key: getattr(self, key) for key in ("coefficient_kNs_m", "relief_kN", "force_kN")}
        return self.replace(None, **{key: factor * force for key, force in forces.items() if force})
