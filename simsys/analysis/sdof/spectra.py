"""Response spectra: elastic, at constant strength, and at constant ductility."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from hysteresis.rules import rule_named
from simsys.analysis.sdof.oscillator_blocks import Stepping
from simsys.analysis.sdof.oscillators import run_oscillators
from simsys.analysis.sdof.spectrum_grid import SpectrumGrid, over_rules
from simsys.analysis.sdof.strength_search import strength_for_ductility
from simsys.analysis.suite import Records
from simsys.errors import InputError, warn
from simsys.language import Text, option
from simsys.models.oscillator import DampingKind, Oscillators, within
from simsys.units import G


def elastic_spectrum(
    records: Records,
    periods: ArrayLike,
    *,
    damping: float = 0.05,
    beta: float | None = None,
    gamma: float | None = None,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """Elastic response spectra (弾性応答スペクトル).

    Parameters
    ----------
    records : str, Path, Record or list of these
        Bundled names, files or records. Vertical components are left out.
    periods : array_like
        In s, in any order. A period of 0 is a rigid oscillator.
    damping : float
        The fraction of critical damping: 0.05 is 5 %.
    beta, gamma : float, optional
        Newmark's. With none of `beta`, `gamma` and `substeps`, they are 1/12 and 1/2, and corners and peaks
        are found within a step. With any of them, the defaults are 1/4 and 1/2.
    substeps : int, optional
        Steps per record sample. By default they are chosen to keep the peaks within 1 % of converged.
    threads : int, optional
        By default one for each core. Results do not depend on it.

    Returns
    -------
    xarray.Dataset
        Over `record` and `period_s`. Sd, Sv and Sa are `peak_displacement_m`, `peak_velocity_m_s` (relative)
        and `peak_acceleration_m_s2` (absolute). `pseudo_velocity_m_s` is w Sd, and
        `pseudo_acceleration_m_s2` is w^2 Sd. `substeps`, `step_change` and `status` describe each run.

    Examples
    --------
    >>> import simsys
    >>> spectrum = simsys.elastic_spectrum("el-centro-ns", [0.5, 1.0], damping=0.02)
    >>> spectrum["peak_displacement_m"].values.round(3).tolist()
    [[0.068, 0.152]]
    """
    grid = SpectrumGrid(records, periods, {}, Stepping.of(beta, gamma, substeps, threads))
    rigid = grid.period == 0
    oscillators = Oscillators.of("elastic", np.where(rigid, 1e3, grid.period), 1.0, _one(damping, "damping"))
    runs = run_oscillators(grid.suite, grid.record, oscillators, grid.stepping)
    pga = np.array([record.pga for record in grid.suite])[grid.record]
    omega, sd = oscillators.circular_frequency, np.where(rigid, 0.0, runs["peak_displacement_m"])
    columns = {
        "peak_displacement_m": sd,
        "peak_velocity_m_s": np.where(rigid, 0.0, runs["peak_velocity_m_s"]),
        "peak_acceleration_m_s2": np.where(rigid, pga, runs["peak_acceleration_m_s2"]),
        "pseudo_velocity_m_s": omega * sd,
        "pseudo_acceleration_m_s2": np.where(rigid, pga, omega**2 * sd),
        "substeps": runs["substeps"],
        "step_change": np.where(rigid, 0.0, runs["step_change"]),
        "failed": runs["failed"],
    }
    return grid.dataset("elastic-spectrum", oscillators, columns)


def ductility_spectrum(
    records: Records,
    periods: ArrayLike,
    *,
    rule: str | Sequence[str],
    strength: ArrayLike | None = None,
    strength_ratio: ArrayLike | None = None,
    parameters: Mapping[str, float] | None = None,
    damping: float = 0.05,
    damping_kind: DampingKind = "constant",
    histories: bool = False,
    beta: float | None = None,
    gamma: float | None = None,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """The response of oscillators of constant strength (応答塑性率スペクトル).

    Parameters
    ----------
    records : str, Path, Record or list of these
        Bundled names, files or records. Vertical components are left out.
    periods : array_like
        Initial periods in s, in any order.
    rule : str or list of str
        Of `hysteresis.RULE_NAMES`. A list adds a first dimension, `rule`.
    strength : array_like, optional
        Force over weight at the rule's reference corner.
    strength_ratio : array_like, optional
        In place of `strength`: the strength over each record's kG = PGA/g.
    parameters : dict, optional
        Those that differ from the rule's defaults, such as `{"alpha_y": 0.25}`. Of several rules, each gets
        those that it takes.
    damping : float
        The fraction of critical damping at the initial stiffness: 0.05 is 5 %.
    damping_kind : {"constant", "tangent"}
        Whether the damping follows the tangent stiffness.
    histories : bool
        Whether to add the motion and the energies over a `sample` dimension.
    beta, gamma : float, optional
        Newmark's. With none of `beta`, `gamma` and `substeps`, they are 1/12 and 1/2, and corners and peaks
        are found within a step. With any of them, the defaults are 1/4 and 1/2.
    substeps : int, optional
        Steps per record sample. By default they are chosen to keep the peaks within 1 % of converged.
    threads : int, optional
        By default one for each core. Results do not depend on it.

    Returns
    -------
    xarray.Dataset
        Over `record`, `period_s`, and `strength` or `strength_ratio`: `ductility`, `peak_displacement_m`,
        `reference_displacement_m`, `peak_velocity_m_s` (relative), `peak_acceleration_m_s2` (absolute),
        `residual_displacement_m`, `hysteretic_energy_J_kg`, `substeps`, `step_change` and `status`.

    Examples
    --------
    >>> import simsys
    >>> spectrum = simsys.ductility_spectrum("el-centro-ns", 0.5, rule=["bilinear", "takeda"], strength=0.23)
    >>> spectrum["ductility"].sel(rule="bilinear").round(1).item()
    3.1
    """
    if (strength is None) == (strength_ratio is None):
        plain, ratio = option("strength"), option("strength_ratio")
        raise InputError(
            f"give either {plain} (force over weight) or {ratio} (strength over kG).",
            f"{plain}（震度）と {ratio}（kG に対する比）のどちらか一方を指定すること。",
        )
    axis: dict[str, Any] = {"strength_ratio": strength_ratio} if strength is None else {"strength": strength}
    shapes = _parameters_by_rule(rule, parameters)
    grid = SpectrumGrid(
        records, periods, axis, Stepping.of(beta, gamma, substeps, threads), histories, len(shapes)
    )
    strengths, extra = grid.level, {}
    if strength is None:
        within(
            grid.level,
            "strength_ratio",
            1e-6,
            1e6,
            Text("a positive number, such as 1.5", "1.5 のような正の数"),
        )
        for record in grid.suite:
            if record.pga == 0:
                raise InputError(
                    f"{record.label} is all zero, so it has no kG. Give the strength itself.",
                    f"{record.label} は値がすべて 0 で、kG が定まらない。強度を直接指定すること。",
                )
        strengths = grid.level * np.array([record.pga / G for record in grid.suite])[grid.record]
        extra = {"strength": strengths}
    results = []
    for name, shape in shapes.items():
        oscillators = Oscillators.of(
            name, grid.period, strengths, _one(damping, "damping"), damping_kind, shape
        )
        runs = run_oscillators(grid.suite, grid.record, oscillators, grid.stepping)
        results.append(grid.dataset("ductility-spectrum", oscillators, extra | runs))
    return results[0] if isinstance(rule, str) else over_rules(results)


def strength_spectrum(
    records: Records,
    periods: ArrayLike,
    *,
    rule: str | Sequence[str],
    ductility: ArrayLike,
    parameters: Mapping[str, float] | None = None,
    damping: float = 0.05,
    damping_kind: DampingKind = "constant",
    histories: bool = False,
    beta: float | None = None,
    gamma: float | None = None,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """The strength that a ductility needs (必要強度スペクトル).

    It is the largest root: every stronger oscillator stays within the ductility.

    Parameters
    ----------
    records : str, Path, Record or list of these
        Bundled names, files or records. Vertical components are left out.
    periods : array_like
        Initial periods in s, in any order.
    rule : str or list of str
        Of `hysteresis.RULE_NAMES`. A list adds a first dimension, `rule`.
    ductility : array_like
        The targets: peak displacement over that at the rule's reference corner.
    parameters : dict, optional
        Those that differ from the rule's defaults, such as `{"alpha_y": 0.25}`. Of several rules, each gets
        those that it takes.
    damping : float
        The fraction of critical damping at the initial stiffness: 0.05 is 5 %.
    damping_kind : {"constant", "tangent"}
        Whether the damping follows the tangent stiffness.
    histories : bool
        Whether to add the motion and the energies over a `sample` dimension.
    beta, gamma : float, optional
        Newmark's. With none of `beta`, `gamma` and `substeps`, they are 1/12 and 1/2, and corners and peaks
        are found within a step. With any of them, the defaults are 1/4 and 1/2.
    substeps : int, optional
        Steps per record sample. By default they are chosen to keep the peaks within 1 % of converged.
    threads : int, optional
        By default one for each core. Results do not depend on it.

    Returns
    -------
    xarray.Dataset
        Over `record`, `period_s` and `ductility`: `strength` (force over weight) and `ductility_reached`.
        The other variables are those of `ductility_spectrum`, for the run at that strength.

    Examples
    --------
    >>> import simsys
    >>> spectrum = simsys.strength_spectrum("el-centro-ns", 0.5, rule="bilinear", ductility=4)
    >>> spectrum["strength"].round(2).item()
    0.18
    """
    shapes, stepping = _parameters_by_rule(rule, parameters), Stepping.of(beta, gamma, substeps, threads)
    grid = SpectrumGrid(records, periods, {"ductility": ductility}, stepping, histories, len(shapes))
    within(grid.level, "ductility", 0.001, 1000, Text("0.001 to 1000", "0.001 から 1000"))
    results = [
        _at_constant_ductility(
            grid, Oscillators.of(name, grid.period, 1.0, _one(damping, "damping"), damping_kind, shape)
        )
        for name, shape in shapes.items()
    ]
    return results[0] if isinstance(rule, str) else over_rules(results)


def _at_constant_ductility(grid: SpectrumGrid, oscillators: Oscillators) -> xr.Dataset:
    strength, runs = strength_for_ductility(grid.suite, grid.record, oscillators, grid.level, grid.stepping)
    reached, rule = runs.pop("ductility"), oscillators.rule.name
    if (missed := abs(reached / grid.level - 1) > 0.01).any():
        warn(
            f"in {missed.sum()} of {len(missed)} searches with the {rule} rule the ductility jumps over its "
            "target. The strength given is the last one before the jump: see ductility_reached.",
            f"{rule} の {len(missed)} ケース中 {missed.sum()} ケースで塑性率が目標値を飛び越える。"
            "その直前の強度を示した（ductility_reached を参照）。",
        )
    oscillators = oscillators.take(slice(None), np.where(runs["failed"], 1.0, strength))
    return grid.dataset(
        "strength-spectrum", oscillators, {"strength": strength, "ductility_reached": reached, **runs}
    )


def _parameters_by_rule(
    rule: str | Sequence[str], parameters: Mapping[str, float] | None
) -> dict[str, dict[str, float]]:
    """The parameters that each rule takes, checked before anything runs."""
    names = [rule] if isinstance(rule, str) else [str(name) for name in rule]
    if not names or len(set(names)) < len(names):
        raise InputError(
            f"{option('rule')} has {', '.join(names) or 'no name'}. Name each rule once.",
            f"{option('rule')} が {', '.join(names) or '空'} である。復元力特性を 1 回ずつ指定すること。",
        )
    rules = [rule_named(name) for name in names]
    given = {name: _one(value, name) for name, value in (parameters or {}).items()}
    untaken = {
        name: value
        for name, value in given.items()
        if not any(name in each.parameter_names for each in rules)
    }
    max(rules, key=lambda each: len(each.parameter_names)).parameters(
        untaken
    )  # refuses them, with a suggestion
    shapes = {
        each.name: {name: value for name, value in given.items() if name in each.parameter_names}
        for each in rules
    }
    for name, shape in shapes.items():
        Oscillators.of(name, 1.0, 1.0, 0.0, parameters=shape)
    return shapes


def _one(value: Any, name: str) -> float:
    if np.ndim(value):
        raise InputError(
            f"{name} takes one number here. Call again for each value, or use a sweep.",
            f"ここでは {name} に 1 つの数値しか指定できない。値ごとに呼び出すか、スイープを使うこと。",
        )
    return value
