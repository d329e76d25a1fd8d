"""A 告示 wave with the evidence that it fits."""

from dataclasses import dataclass

import xarray as xr

from ground_motions import Record
from ground_motions.components import listed
from ground_motions.design_spectrum import Level
from ground_motions.waves import fitted_wave
from simsys.analysis.record_measures import measure_suite, record_curves
from simsys.analysis.suite import Records, as_suite
from simsys.errors import InputError
from simsys.language import option


@dataclass(frozen=True)
class DesignWave:
    record: Record
    fit: xr.Dataset  # the 5 % spectrum and its target along `period_s`; the statistics are attributes
    measures: xr.Dataset
    curves: xr.Dataset


def design_wave(
    level: Level = "very-rare",
    *,
    seed: int | None = None,
    phase: Records | None = None,
    soil: int | None = None,
    zone: float = 1.0,
    duration: float | None = None,
) -> DesignWave:
    """Make a wave as `ground_motions.code_wave` does, and measure it.

    Parameters
    ----------
    level : {"very-rare", "rare"}
        The level of the law's spectrum.
    seed : int, optional
        Of the random phase, under Jennings' envelope; 1 by default.
    phase : str, path or Record, optional
        The record whose phase is taken instead.
    soil : {1, 2, 3}, optional
        The soil class, for the simplified Gs. By default engineering bedrock.
    zone : float
        The zone factor Z.
    duration : float, optional
        In s, from 60 to 600. By default 60 (rare), 120 (very rare), or that of `phase` but at least 60.

    Returns
    -------
    DesignWave
        `record` is the wave. `fit` holds `sa_m_s2`, `target_m_s2` and their `ratio` along `period_s`.
        `measures` and `curves` are as in `survey_records`.

    References
    ----------
    平成12年建設省告示第1461号 (the spectrum) and 第1457号 (the simplified Gs).

    Examples
    --------
    >>> import simsys
    >>> bool(simsys.design_wave("rare").fit["ratio"].min() > 0.85)
    True
    """
    wave, fit = fitted_wave(
        level, seed=seed, phase=phase_record(phase), soil=soil, zone=zone, duration=duration
    )
    curves = record_curves(wave)
    spectrum = xr.Dataset(
        {
            "target_m_s2": ("period_s", fit.target, {"units": "m/s2"}),
            "sa_m_s2": ("period_s", fit.sa, {"units": "m/s2"}),
            "ratio": ("period_s", fit.ratio),
        },
        {"period_s": ("period_s", fit.periods, {"units": "s"})},
        {
            "kind": "wave_fit",
            "record": wave.label,
            "checksum": wave.checksum,
            "level": level,
            "soil": soil or "bedrock",
            "zone": zone,
            "phase": "random" if phase is None else "record",
            "least_ratio": fit.least_ratio,
            "mean_ratio": fit.mean_ratio,
            "variation": fit.variation,
            "final_velocity_m_s": float(curves["velocity_m_s"][-1]),
            "final_displacement_m": float(curves["displacement_m"][-1]),
        },
    )
    return DesignWave(wave, spectrum, measure_suite([wave]), curves)


def phase_record(phase: Records | None) -> Record | None:
    """The one component that lends a wave its phase."""
    if phase is None:
        return None
    found = as_suite(phase)
    if len(found) > 1:
        raise InputError(
            f"a wave takes the phase of one component, but there are {len(found)}: {listed(found)}. "
            f"Choose one with {option('component')}.",
            f"位相に使う成分は 1 つであるが、{len(found)} 成分ある（{listed(found)}）。"
            f"{option('component')} で 1 つを選ぶこと。",
        )
    return found[0]
