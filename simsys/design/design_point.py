"""One point of the design map in time: the loops of its two springs."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from simsys.analysis.newmark import check_substeps
from simsys.analysis.sdof.series import first_substeps, run_in_series, series_history
from simsys.analysis.suite import Records, as_suite
from simsys.design.design_map import Demands, Grid, MapAssumptions, at_unit_pga, map_of
from simsys.design.map_summary import CsMeaning
from simsys.design.thresholds import Criterion, Frame, Wall
from simsys.errors import InputError
from simsys.inputs.schema import validate
from simsys.models.oscillator import DampingKind
from simsys.units import G


def design_point(
    record: Records,
    period: float,
    *,
    cb: float,
    cs: float,
    kg: float = 0.45,
    flexure_share: float = 0.5,
    cs_is: CsMeaning = "cracking",
    wall: Wall | Mapping[str, Any] | None = None,
    frame: Frame | Mapping[str, Any] | None = None,
    damping: float = 0.05,
    damping_kind: DampingKind = "constant",
    substeps: int | None = None,
) -> xr.Dataset:
    """The time history of one run of `design_map`, from which the loops of its two springs can be drawn.

    Parameters
    ----------
    record : str, Path or Record
        One component.
    period : float
        The initial period of the two springs together, in s.
    cb, cs : float
        The flexural and the shear strength, as base shear coefficients.
    kg : float
        The record is scaled to a peak acceleration of so many times g.
    flexure_share : float
        Flexure's part of the initial flexibility, from 0 to 1.
    cs_is : {"cracking", "ultimate"}
        Which corner of the shear spring CS stands for.
    wall, frame : dict, optional
        The `rule` and `parameters` of the shear and of the flexure spring, as in a study file.
    damping : float
        The fraction of critical damping: 0.05 is 5 %.
    damping_kind : {"constant", "tangent"}
        Whether the damping follows the tangent stiffness of the pair.
    substeps : int, optional
        Steps per record sample. By default they are chosen for accuracy.

    Returns
    -------
    xarray.Dataset
        Over `time_s`: `shear_coefficient`, the force in both springs over the weight, and
        `frame_displacement_m` and `wall_displacement_m`. As single values: `frame_ductility` and
        `wall_ductility`, and `frame_reference_m` and `wall_reference_m`, at which ductility is 1.

    Examples
    --------
    >>> import simsys
    >>> point = simsys.design_point("el-centro-ns", 0.3, cb=0.6, cs=0.5)
    >>> print(f"{point.frame_ductility:.2f} {point.wall_ductility:.2f}")
    0.99 2.94
    """
    keys = {"flexure_share": flexure_share, "cs_is": cs_is, "damping": damping, "damping_kind": damping_kind}
    assumed = validate(MapAssumptions, keys | {"wall": wall or {}, "frame": frame or {}})
    kg, suite = validate(Criterion, {"kg": kg, "ductility": 1}).kg, as_suite(record)
    check_substeps(substeps)
    if len(suite) > 1:
        raise InputError(
            f"record holds {len(suite)} components. Choose one, such as {suite[0].label}.",
            f"record に {len(suite)} 成分がある。{suite[0].label} など 1 つを選ぶこと。",
        )
    grid = Grid.of(suite, period, cb, cs, assumed)._replace(kg=np.array([kg]))
    unit_suite, first = at_unit_pga(suite), np.zeros(1, np.int64)
    springs = assumed.springs(grid.period_s, cb / kg, cs / kg)
    run = run_in_series(unit_suite, first, springs, substeps, 1)
    peaks = map_of(
        grid, Demands(run.ductility[0], run.ductility[1], run.step_change), assumed, substeps
    ).runs.squeeze()
    # The first step is fine enough to draw, and every later one divides it.
    kept, steps = int(first_substeps(unit_suite, first, springs, substeps)[0]), int(run.substeps[0])
    history = series_history(unit_suite[0], springs, steps, steps // kept)
    variables: dict[str, Any] = {"shear_coefficient": ("time_s", kg * history.force / G)}
    for name, spring, moved in (
        ("frame", springs.flexure, history.flexure),
        ("wall", springs.shear, history.shear),
    ):
        reference = spring.rule.reference_displacement(spring.skeleton())[0]
        variables[f"{name}_displacement_m"] = ("time_s", kg * moved, {"units": "m"})
        variables[f"{name}_reference_m"] = ((), kg * reference, {"units": "m"})
    time = ("time_s", np.arange(len(history.force)) * suite[0].dt / kept, {"units": "s"})
    return (
        peaks.drop_encoding().assign_coords(time_s=time).assign(variables).assign_attrs(kind="design-point")
    )
