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
from simsys.analysis.mdof.isolated_periods import period_variables
from simsys.analysis.mdof.modes import modes_dataset, natural_modes
from simsys.analysis.mdof.runner import Runner
from simsys.analysis.mdof.time_history import Histories, time_history
from simsys.analysis.newmark import Newmark
from simsys.analysis.suite import Records, as_suite
from simsys.building.building import Axis, Building
from simsys.building.defaults import stored_defaults
from simsys.design.assessment.criteria import limits_by_storey
from simsys.design.assessment.judged_response import JudgedResponse, judged
from simsys.design.assessment.level import at_level
from simsys.design.twist import with_plan
from simsys.errors import InputError, suggestion
from simsys.formulas import loading
from simsys.modelling.choice import models_of
from simsys.modelling.floor_plans import StoreyPlans
from simsys.models.structure import Floats

LOAD_SHAPES = ("ai", "ds-fes-ai", "modal", "uniform")
_SENSES = {"positive": (1,), "negative": (-1,), "both": (1, -1)}


@dataclass(frozen=True)
class Pushover:
    """The result of `pushover`.

    Attributes
    ----------
    cases : tuple of xarray.Dataset
        One for each direction and sense.
    """

    cases: tuple[xr.Dataset, ...]

    def case(self, direction: str = "x", sense: str = "positive") -> xr.Dataset:
        """One of the pushes.

        Parameters
        ----------
        direction : {"x", "y"}
            The axis of the load.
        sense : {"positive", "negative"}
            Its sense along that axis.

        Returns
        -------
        xarray.Dataset
            Its path in kN and m, and each storey's `capacity_kN`.

        Examples
        --------
        >>> import simsys
        >>> simsys.pushover("school").case("x", "negative").attrs["sense"]
        -1
        """
        for each in self.cases:
            if each.attrs["direction"] == direction and (each.attrs["sense"],) == _SENSES.get(sense):
                return each
        raise InputError(
            f"no pushover was run along {direction} in the sense '{sense}'.",
            f"{direction} 方向、向き「{sense}」の増分解析は行っていない。",
        )


def modes(building: Building, *, direction: str | None = None) -> xr.Dataset:
    """Natural periods and modes at the initial stiffness, with soil springs and P-delta.

    Parameters
    ----------
    building : Building
        As `read_building` gives it, or the name or path that it takes.
    direction : {"x", "y"}, optional
        By default each that has springs or members.

    Returns
    -------
    xarray.Dataset
        By direction and mode: `period_s`, `participation` (刺激係数), `effective_mass_t` and
        `effective_mass_ratio`. By storey too: `mode_shape`, which is 1 at the floor that moves most.
        An isolated building also has, by direction, the `fixed_base_period_s` of the structure above its
        isolators, and the `isolated_period_s` at their secant stiffness to `isolator_displacement_m`.

    Examples
    --------
    >>> import simsys
    >>> round(simsys.modes("school")["effective_mass_ratio"].sel(direction="x").sum().item(), 3)
    1.0
    """
    models = models_of(building, direction)
    found = [natural_modes(model) for model in models]
    return _with_labels(modes_dataset(models, found, period_variables(models)), building)


def response(
    building: Building,
    records: Records | None = None,
    *,
    direction: str | None = None,
    across: Records | None = None,
    torsional: Records | None = None,
    level: int | None = None,
    substeps: int | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    verify: bool = False,
    histories: Histories = False,
    threads: int | None = None,
) -> JudgedResponse:
    """The time history under each record, one direction at a time, by Newmark's method.

    Parameters
    ----------
    building : Building
        As `read_building` gives it, or the name or path that it takes.
    records : Record, str, path or a list of them, optional
        By default the bundled suite. They are not scaled.
    direction : {"x", "y"}, optional
        By default each that has springs or members.
    across, torsional : as `records`, optional
        For rigid floors, one for each record, acting at the same time. `torsional` is the acceleration 1 m
        from the plan's input point, anticlockwise, which equals that in rad/s2.
    level : {1, 2}, optional
        The level by whose criteria the records are judged. By default each record's own.
    substeps : int, optional
        The steps in one sample of a record. By default they are chosen and checked.
    beta, gamma : float, optional
        Newmark's constants, by default 0.25 and 0.5. With either given, the automatic step starts shorter.
    verify : bool
        Repeat each run at half the step, and give `step_change` and `acceleration_step_change`.
    histories : bool or "governing"
        Keep the motion at the record's own times: of every run, or of the one with the largest drift angle
        in each direction.
    threads : int, optional
        By default all the cores. The result does not depend on it.

    Returns
    -------
    Response
        Its `peaks` hold, by direction, record and storey: `displacement_m`, `drift_m`, `drift_angle` (rad),
        `shear_kN` and `overturning_kNm` (restoring forces), `shear_coefficient`, `acceleration_m_s2`
        (absolute), `ductility` and `residual_drift_m`. By record and spring: `spring_deformation`,
        `spring_force`, `spring_ductility`, `spring_work_kJ` and the times of cracking, yield and failure.
        By run: `status`, `substeps`, `step_s`, the energies in kJ and `energy_error`. Its `verdicts` judge
        each direction at each level by the building's `limits`. A frame adds `hinge_order`, `hinge_time_s`,
        `hinge_ductility` and `spring_damage` by spring, and `member_ductility` and `member_damage` by member.

    References
    ----------
    Newmark (1959). A method of computation for structural dynamics.

        Dampers add, by record and device, `device_force_kN`, `device_stroke_m`, `device_velocity_m_s` and
        `device_energy_kJ`, and by storey `damper_force_kN` and `total_shear_kN`. Hysteretic dampers add
        `cumulative_plastic_deformation_m` and `cumulative_plastic_ratio` by spring. Isolation adds
        `isolator_displacement_m` and `isolation_shear_coefficient` by run; that storey's `drift_angle` and
        `ductility` are NaN. `variants` sets the building beside the same without its devices.

    Examples
    --------
    >>> import simsys
    >>> peaks = simsys.response("school", "el-centro-ns", direction="x").peaks
    >>> peaks["status"].item(), peaks["drift_angle"].dims
    ('ok', ('direction', 'record', 'storey'))
    """
    companions = Companions.of(across, torsional)
    models = models_of(building, direction, companions.components)
    if companions.components > 1 and not building.has_rigid_floors:
        raise InputError(
            f"{building.name}: components that act together need rigid floors. "
            'Place the members in plan and set model = "rigid-floors".',
            f"{building.name}：複数成分の同時入力には剛床モデルが必要である。"
            '部材を平面に配置し、model = "rigid-floors" とすること。',
        )
    suite = at_level(as_suite(DEFAULT_SUITE if records is None else records), level)
    result = time_history(
        models,
        suite,
        companions=companions,
        substeps=substeps,
        newmark=_newmark(beta, gamma),
        verify=verify,
        histories=histories,
        threads=threads,
    )
    if building.has_rigid_floors:
        result = replace(result, peaks=with_plan(result.peaks, StoreyPlans.of(building)))
    runner = Runner(substeps, threads, _newmark(beta, gamma), in_lanes=None)
    return judged(result, building, suite, models, records is None, runner)


def _newmark(beta: float | None, gamma: float | None) -> Newmark | None:
    return None if beta is None and gamma is None else Newmark.given(beta, gamma)


def _with_labels(result: xr.Dataset, building: Building) -> xr.Dataset:
    """With the coordinate `storey_label`, if the user has named the storeys."""
    if "storey" not in result.dims or not any(storey.label for storey in building.storey):
        return result
    return result.assign_coords(storey_label=("storey", np.array(building.storey_labels, dtype=object)))


def floor_forces(building: Building, direction: Axis, shape: str) -> Floats | Literal["modal"]:
    """The forces of a named load shape, at any scale."""
    if shape not in LOAD_SHAPES:
        hint = suggestion(shape.lower(), LOAD_SHAPES)
        raise InputError(f"there is no load shape '{shape}'. {hint}", f"外力分布「{shape}」はない。{hint.ja}")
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
    """Push the building sideways under a growing load of a fixed shape (静的増分解析).

    Parameters
    ----------
    building : Building
        As `read_building` gives it, or the name or path that it takes.
    direction : {"x", "y"}, optional
        By default each that has springs or members.
    shape : {"ai", "ds-fes-ai", "modal", "uniform"} or array_like
        The load's shape, or a force for each floor from the lowest up, at any scale.
    sense : {"both", "positive", "negative"}
        Of the load along its direction.
    drift_angle : float, optional
        In rad; by default each storey's limit. The capacity is read when a storey reaches it or a spring
        fails.
    until : float, optional
        The drift angle in rad at which the push ends; by default twice `drift_angle`.

    Returns
    -------
    Pushover
        Its `case(direction, sense)` is a dataset. By step and storey it holds `shear_kN`, `drift_m`,
        `drift_angle` (rad) and `ductility`, and by storey `capacity_kN`. A frame adds `hinge_order`,
        `hinge_step`, `hinge_ductility` and `spring_damage` by spring, and `member_ductility` and
        `member_damage` by member.

    Examples
    --------
    >>> import simsys
    >>> simsys.pushover("school").case("x")["capacity_kN"].dims
    ('storey',)
    """
    if sense not in _SENSES:
        hint = suggestion(str(sense), _SENSES)
        raise InputError(f"the sense is '{sense}'. {hint}", f"加力の向きが「{sense}」である。{hint.ja}")
    unused = ("damping", "limits.service", "limits.ductility", "limits.collapse")
    defaults = stored_defaults(building, unused if drift_angle is None else ("damping", "limits"))
    limit = limits_by_storey(building).get("drift_angle") if drift_angle is None else drift_angle
    cases = []
    for model in models_of(building, direction):
        axis: Axis = "x" if model.direction == "x" else "y"
        forces = floor_forces(building, axis, shape) if isinstance(shape, str) else shape
        for sign in _SENSES[sense]:
            case = pushover_analysis.pushover(
                model, forces=forces, sense=sign, drift_angle=limit, until=until
            )
            named = shape if isinstance(shape, str) else "given"
            cases.append(case.assign_attrs(load_shape=named, defaults=defaults))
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
    beta: float | None = None,
    gamma: float | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """Incremental dynamic analysis: each record at each intensity, and a lognormal fragility for each limit.

    Parameters
    ----------
    building : Building
        As `read_building` gives it, or the name or path that it takes.
    records : Record, str, path or a list of them, optional
        By default the bundled suite.
    intensities : array_like, optional
        In m/s2, or in m/s for `pgv`. By default 20, up to 5 g (`sa`), 2 g (`pga`) or 2 m/s.
    measure : {"sa", "pga", "pgv"}
        `sa` is 5 % damped, at the first period.
    direction : {"x", "y"}, optional
        By default each that has springs or members.
    drift_angles : sequence of float, optional
        Limits in rad, by default the building's two. Its ductility limit and collapse are limits too.
    percentiles : sequence of float
        From 0 to 100, of the drift angle over the records.
    substeps : int, optional
        The steps in one sample of a record. By default they are chosen and checked.
    beta, gamma : float, optional
        Newmark's constants, by default 0.25 and 0.5. With either given, the automatic step starts shorter.
    threads : int, optional
        By default all the cores. The result does not depend on it.

    Returns
    -------
    xarray.Dataset
        All by direction. By record and intensity: `status`, `drift_angle` (rad) and its `storey`,
        `ductility`, `base_shear_kN` and `acceleration_m_s2`. By record and limit: the `capacity` at which
        it is first reached, and the highest intensity `withstood`. By limit: the fragility's `median` and
        `dispersion`. Also `probability` and `percentile_drift_angle`.

    Examples
    --------
    >>> import simsys
    >>> result = simsys.ida("school", "el-centro-ns", [1.0, 2.0], measure="pga", direction="x")
    >>> result["status"].values.tolist()
    [[['ok', 'ok']]]
    """
    result = ida_analysis.ida(
        models_of(building, direction),
        DEFAULT_SUITE if records is None else records,
        intensities,
        measure=measure,
        drift_angles=drift_angles,
        storey_limits=limits_by_storey(building),
        percentiles=percentiles,
        substeps=substeps,
        newmark=_newmark(beta, gamma),
        threads=threads,
    )
    replaced = () if drift_angles is None else ("limits.service_drift_angle", "limits.drift_angle")
    result.attrs["defaults"] = stored_defaults(building, ("limits.service_ductility", *replaced))
    return _with_labels(result, building)
