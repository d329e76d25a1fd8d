"""A 告示 wave with the evidence that it fits."""

from dataclasses import dataclass

import xarray as xr

from ground_motions import Record
from ground_motions.design_spectrum import Level
from ground_motions.waves import fitted_wave
from simsys.analysis.record_measures import measure_suite, record_curves
from simsys.analysis.suite import Records, as_suite
from simsys.errors import InputError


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
    """Make a wave as `ground_motions.code_wave` does, and measure it. `phase` may be a name or a path."""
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
            f"a wave takes the phase of one component, but there are {len(found)}: "
            f"{', '.join(record.label for record in found[:6])}. Choose one with --component."
        )
    return found[0]
