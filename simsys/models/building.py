"""A building as its file describes it. Storeys run upward from the ground."""

from typing import Literal

from pydantic import Field

from simsys.models.schema import Description, Fraction, Positive
from simsys.models.static_keys import StaticBuildingKeys, StaticDirectionKeys, StaticStoreyKeys

Axis = Literal["x", "y"]


class Site(Description):
    zone_factor: Positive | None = None
    soil_class: Literal[1, 2, 3] | None = None


class Damping(Description):
    ratio: Fraction
    kind: Literal["mass", "initial-stiffness", "tangent-stiffness", "rayleigh", "modal"]


class Spring(Description):
    rule: str
    stiffness_kN_m: Positive
    cracking_kN: Positive | None = None
    yield_kN: Positive | None = None
    alpha_y: Fraction | None = None
    post_yield_ratio: Fraction | None = None


class Direction(StaticDirectionKeys):
    spring: tuple[Spring, ...] = ()


class Storey(StaticStoreyKeys):
    height_m: Positive
    weight_kN: Positive
    concrete_N_mm2: Positive | None = None
    x: Direction | None = None
    y: Direction | None = None


class Building(StaticBuildingKeys):
    format: Literal[1] = 1
    name: str = "Building"
    site: Site = Site()
    damping: Damping | None = None
    storey: tuple[Storey, ...] = Field(min_length=1)
