"""Modes, pushover, time history and IDA of a building as its file describes it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ground_motions import DEFAULT_SUITE
from simsys.analysis.mdof import ida as ida_analysis
from simsys.analysis.mdof import pushover as pushover_analysis
from simsys.analysis.mdof.ground_components import Companions
from simsys.analysis.mdof.modes import modes_dataset, natural_modes
from simsys.analysis.mdof.time_history import Histories, time_history
from simsys.analysis.newmark import Newmark
from simsys.analysis.suite import Records, as_suite
from simsys.building.building import Axis, Building
from simsys.design.assessment.judged_response import JudgedResponse, judged
from simsys.design.assessment.level import at_level
from simsys.design.twist import with_plan
from simsys.errors import InputError, suggestion
from simsys.formulas import loading
from simsys.modelling.choice import models_of
from simsys.modelling.floor_plans import PlanSurvey
from simsys.models.structure import Floats

LOAD_SHAPES = ("ai", "ds-fes-ai", "modal", "uniform")
_SENSES = {"positive": (1,), "negative": (-1,), "both": (1, -1)}


@dataclass(frozen=True)
class Pushover:
    """A dataset for each direction and sense, as `simsys.analysis.mdof.pushover.pushover` describes it."""

    cases: tuple[xr.Dataset, ...]

    def case(self, direction: str = "x", sense: str = "positive") -> xr.Dataset:
        """The push along `direction` in the `positive` or `negative` sense."""
        for each in self.cases:
            if each.attrs["direction"] == direction and (each.attrs["sense"],) == _SENSES.get(sense):
                return each
        raise InputError(f"no pushover was run along {direction} in the sense '{sense}'.")


def modes(building: Building, *, direction: str | None = None) -> xr.Dataset:
    """Periods (s), mode shapes, participation factors and effective masses (t), at the initial stiffness.

    `building` is a `Building`, as `read_building` gives it. `direction` is x or y, by default each that has
    springs or members. Soil springs and P-delta count. A shape is 1 at the floor that moves most.
    """
    models = models_of(building, direction)
    return _with_labels(modes_dataset(models, [natural_modes(model) for model in models]), building)


def response(
    building: Building,
    records: Records | None = None,
    *,
    direction: str | None = None,
    across: Records | None = None,
    torsional: Records | None = None,
    level: int | None = None,
    substeps: int | None = None,
    beta: float = 0.25,
    gamma: float = 0.5,
    verify: bool = False,
    histories: Histories = False,
    threads: int | None = None,
) -> JudgedResponse:
    """The time history under each record, one direction at a time, by Newmark's method.

    `building` is a `Building`, as `read_building` gives it. `records` are Records, paths or bundled names,
    by default the bundled suite, and are not scaled. `direction` is x or y, by default each that has springs
    or members. Each variable of the result names its unit. Shear and overturning are restoring forces.
    The result's `verdicts` judge each direction at each level by the building's `limits`. `level`, 1 or
    2, states that of the records; by default it is their record list's, or follows from their scaling.

    `substeps` are the steps in one sample of a record; by default they are chosen and checked. `beta` and
    `gamma` are Newmark's. `verify` repeats each run at half the step and gives the change. `histories` keeps
    the motion at the record's own times: of every run, or with "governing" only of that with the largest
    drift angle in each direction. `threads` are all the cores by default.

    Rigid floors may have, for each record, one that acts `across` it at the same time and a `torsional` one:
    the acceleration 1 m from the plan's input point, anticlockwise, which equals that in rad/s2.
    """
    companions = Companions.of(across, torsional)
    models = models_of(building, direction, companions.components)
    if companions.components > 1 and not building.has_rigid_floors:
        raise InputError(
            f"{building.name}: components that act together need rigid floors. "
            'Place the members in plan and set model = "rigid-floors".'
        )
    suite = at_level(as_suite(DEFAULT_SUITE if records is None else records), level)
    result = time_history(
        models,
        suite,
        companions=companions,
        substeps=substeps,
        newmark=Newmark(beta, gamma),
        verify=verify,
        histories=histories,
        threads=threads,
    )
    if building.has_rigid_floors:
        result = replace(result, peaks=with_plan(result.peaks, PlanSurvey.of(building)))
    return judged(result, building, suite, models, records is None)


def _with_labels(result: xr.Dataset, building: Building) -> xr.Dataset:
    """With the coordinate `storey_label`, if the user has named the storeys."""
    if "storey" not in result.dims or not any(storey.label for storey in building.storey):
        return result
    return result.assign_coords(storey_label=("storey", np.array(building.storey_labels, dtype=object)))


def floor_forces(building: Building, direction: Axis, shape: str) -> Floats | Literal["modal"]:
    """The forces of a named load shape, at any scale."""
    if shape not in LOAD_SHAPES:
        raise InputError(f"there is no load shape '{shape}'. {suggestion(shape.lower(), LOAD_SHAPES)}")
    if shape == "modal":
        return "modal"
    if shape == "uniform":
        return np.array([storey.weight_kN for storey in building.storey])
    shears = loading.ai_shears(building)
    if shape == "ds-fes-ai":
        from simsys.checks.direction import ds_fes

        shears = shears * ds_fes(building, direction)
    return loading.floor_forces(shears)


def pushover(
    building: Building,
    *,
    direction: str | None = None,
    shape: str | ArrayLike = "ai",
    sense: str = "both",
    drift_angle: float | None = None,
    until: float | None = None,
) -> Pushover:
    """Push under a load `shape`: ai, ds-fes-ai, modal, uniform, or a force for each floor from the lowest up.

    The capacity is read when a storey reaches `drift_angle` (by default the building's limit) or a spring
    fails. The push goes on to the drift angle `until`, by default twice that. Both are in rad.

    `building` is a `Building`, and `direction` is x or y, by default each that has springs or members.
    `sense` is positive, negative or both. Given forces may have any scale; results are in kN and m.
    """
    if sense not in _SENSES:
        raise InputError(f"the sense is '{sense}'. {suggestion(str(sense), _SENSES)}")
    cases = []
    for model in models_of(building, direction):
        axis: Axis = "x" if model.direction == "x" else "y"
        forces = floor_forces(building, axis, shape) if isinstance(shape, str) else shape
        for sign in _SENSES[sense]:
            case = pushover_analysis.pushover(
                model, forces=forces, sense=sign, drift_angle=drift_angle, until=until
            )
            cases.append(case.assign_attrs(load_shape=shape if isinstance(shape, str) else "given"))
    return Pushover(tuple(_with_labels(case, building) for case in cases))


def ida(
    building: Building,
    records: Records | None = None,
    intensities: ArrayLike | None = None,
    *,
    measure: str = "sa",
    direction: str | None = None,
    drift_angles: Sequence[float] | None = None,
    percentiles: Sequence[float] = (16, 50, 84),
    substeps: int | None = None,
    beta: float = 0.25,
    gamma: float = 0.5,
    threads: int | None = None,
) -> xr.Dataset:
    """Incremental dynamic analysis: each record at each intensity, and a lognormal fragility for each limit.

    `measure` is `sa` (5 % damped, at the first period) or `pga`, with `intensities` in m/s2, or `pgv`, with
    them in m/s. By default there are 20, up to 5 g, 2 g or 2 m/s. The limits are `drift_angles` in rad (by
    default the building's two), the building's ductility limit, and collapse. `percentiles`, from 0 to 100,
    are of the drift angle over the records. The other arguments are those of `response`.
    """
    result = ida_analysis.ida(
        models_of(building, direction),
        DEFAULT_SUITE if records is None else records,
        intensities,
        measure=measure,
        drift_angles=drift_angles,
        percentiles=percentiles,
        substeps=substeps,
        newmark=Newmark(beta, gamma),
        threads=threads,
    )
    return _with_labels(result, building)
