"""How drift concentrates in a soft ground storey as its Rs falls, with and without the increase Fs."""

from collections.abc import Sequence
from itertools import product
from typing import Annotated, Self

import numpy as np
import xarray as xr
from pydantic import Field, model_validator

from ground_motions import Record
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.time_history import response_of
from simsys.analysis.suite import suite_coordinates
from simsys.building.building import Building, Damping, Direction, Site, Storey
from simsys.building.storey_springs import Spring
from simsys.design.comparison.concentration import concentration
from simsys.formulas import loading, regularity
from simsys.inputs.schema import Angle, Count, Description, Fraction, Positive
from simsys.models.stick import stick
from simsys.units import KILO

_FLOOR_WEIGHT_KN = 5000.0  # drifts do not depend on it
_CO = 0.2


class Prototype(Description):
    """A shear building of equal storeys, each with one spring whose yield strength is Ds Qud."""

    rule: str = "d-tri"
    """The hysteresis rule of every spring."""
    alpha_y: Fraction | None = None
    """The secant stiffness at yield over the initial one; the rule's default if not given."""
    post_yield_ratio: Fraction | None = None
    """The stiffness after yield over the initial one; the rule's default if not given."""
    storeys: Annotated[Count, Field(ge=2, le=30)] = 5
    """The number of storeys."""
    height_m: Annotated[Positive, Field(ge=2, le=10)] = 3.5
    """The height of each storey, in m."""
    ds: Annotated[Positive, Field(le=2)] = 0.35
    """The yield strength of each storey over its Qud."""
    drift_angle: Angle = 1 / 1000
    """The drift angle of the ground storey under Co = 0.2, in rad, which sets its stiffness."""
    zone_factor: Annotated[Positive, Field(le=2)] = 1.0
    """The law's Z."""
    soil_class: Annotated[Count, Field(le=3)] = 2
    """The law's soil class, 1, 2 or 3."""
    damping: Damping = Damping(ratio=0.03, kind="tangent-stiffness")
    """The viscous damping, with the keys of a building file."""

    @model_validator(mode="after")
    def _possible_spring(self) -> Self:
        self.spring(1.0, 1.0)
        return self

    def spring(self, stiffness_kN_m: float, yield_kN: float) -> Spring:
        shape = self.model_dump(include={"rule", "alpha_y", "post_yield_ratio"}, exclude_none=True)
        return Spring(stiffness_kN_m=stiffness_kN_m, yield_kN=yield_kN, **shape)

    def building(self, stiffness_ratio: float, upper_strength: float, with_fs: bool) -> Building:
        """The upper storeys are stiffened alike, as by walls, until the ground storey has this Rs."""
        storey = Storey(height_m=self.height_m, weight_kN=_FLOOR_WEIGHT_KN)
        site = Site(zone_factor=self.zone_factor, soil_class=self.soil_class)
        bare = Building(name="Soft storey", site=site, damping=self.damping, storey=(storey,) * self.storeys)
        qud = loading.storey_shears(bare) / KILO
        stiffness, strength = _CO * qud / (self.drift_angle * self.height_m), self.ds * qud
        stiffness[1:] *= (self.storeys - stiffness_ratio) / (stiffness_ratio * (self.storeys - 1))
        strength[1:] *= upper_strength
        strength[0] *= regularity.fs(stiffness_ratio) if with_fs else 1.0
        springs = map(self.spring, stiffness.tolist(), strength.tolist())
        return bare.replace(storey=[storey.replace(x=Direction(spring=(each,))) for each in springs])


def soft_storey(
    suite: Sequence[Record],
    prototype: Prototype,
    stiffness_ratios: Sequence[float],
    upper_strengths: Sequence[float],
    *,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """Peaks over upper strength, Rs, design, record and storey, and their means over the records.

    `concentration` is the ground storey's drift angle over the mean of all storeys.
    """
    axes = {"upper_strength": upper_strengths, "stiffness_ratio": stiffness_ratios}
    designs = {"without-fs": False, "with-fs": True}
    cases = list(product(upper_strengths, stiffness_ratios, designs.values()))
    shaken = [DynamicModel.of(stick(prototype.building(rs, upper, fs))) for upper, rs, fs in cases]
    found = iter(
        Runner(substeps, threads).checked([(each, record, 1.0) for each in shaken for record in suite])
    )
    records = suite_coordinates(suite)
    peaks = [response_of([each], records, [next(found) for _ in suite]).peaks for each in shaken]
    dims = *axes, "design", "record", "storey"
    shape = len(upper_strengths), len(stiffness_ratios), len(designs)

    def gathered(name: str) -> tuple[tuple[str, ...], np.ndarray]:
        values = np.array([each[name].values[0] for each in peaks])
        return dims[: 2 + values.ndim], values.reshape(*shape, *values.shape[1:])

    result = xr.Dataset(
        {name: gathered(name) for name in ("drift_angle", "ductility", "status", "energy_error")},
        records
        | {name: list(values) for name, values in axes.items()}
        | {"design": np.array(list(designs), dtype=object), "storey": peaks[0]["storey"].values}
        | {name: ((), peaks[0][name].item()) for name in ("model", "base")},
        peaks[0].attrs | {"kind": "soft-storey", "prototype": prototype.model_dump_json(exclude_none=True)},
    )
    angles, ratios = result["drift_angle"], result["stiffness_ratio"]
    each_record = xr.Dataset(
        {
            "concentration": angles.copy(data=concentration(angles.values)).sel(storey=1, drop=True),
            "ground_drift_angle": angles.sel(storey=1, drop=True),
            "upper_drift_angle": angles.isel(storey=slice(1, None)).max("storey", skipna=False),
        }
    )
    count = prototype.storeys
    return result.assign(each_record.mean("record", skipna=False)).assign(
        fs=("stiffness_ratio", [regularity.fs(ratio) for ratio in stiffness_ratios]),
        static_concentration=count / (1 + ratios * (count - 1) ** 2 / (count - ratios)),
        collapses=(result["status"] == "collapsed").sum("record"),
    )
