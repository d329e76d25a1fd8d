"""The strength of records by the usual measures, with their histories and spectra."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ground_motions import Record, measures
from ground_motions.jma_intensity import intensity_class, jma_intensity, reported_intensity
from ground_motions.sensors import by_sensor
from ground_motions.spectra import fourier_spectrum, response_spectrum
from simsys import progress
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.language import Text

PERIODS = np.geomspace(0.02, 10, 150)  # s
MAX_CURVES = 12  # records whose histories and Fourier spectra are kept

_MEASURES: dict[str, tuple[Callable[[Record], float], str]] = {
    "pga_m_s2": (lambda record: record.pga, "m/s2"),
    "pgv_m_s": (measures.pgv, "m/s"),
    "pgv_pendulum_m_s": (lambda record: measures.pgv(record, "pendulum"), "m/s"),
    "pgd_m": (measures.pgd, "m"),
    "final_displacement_m": (lambda record: float(measures.displacement(record)[-1]), "m"),
    "arias_m_s": (measures.arias_intensity, "m/s"),
    "significant_duration_s": (measures.significant_duration, "s"),
    "housner_si_m": (measures.housner_intensity, "m"),
}


@dataclass(frozen=True)
class RecordSurvey:
    records: Sequence[Record]
    measures: xr.Dataset  # along `record`
    spectra: xr.Dataset | None  # at 5 %, along `record` and `period_s`
    curves: Mapping[
        str, xr.Dataset
    ]  # by label: histories along `time_s`, Fourier amplitudes along `frequency_Hz`


def survey_records(records: Records, *, curves: bool = True) -> RecordSurvey:
    """Measure every component of some records, vertical and borehole ones included.

    Parameters
    ----------
    records : str, path, Record or list of these
        Bundled names, files, folders or archives.
    curves : bool
        Whether to keep the response spectra and the histories too.

    Returns
    -------
    RecordSurvey
        `measures` holds, along `record`: `pga_m_s2`, `pgv_m_s`, `pgv_pendulum_m_s`, `pgd_m`,
        `final_displacement_m`, `arias_m_s`, `significant_duration_s`, `housner_si_m`, and its sensor's
        `jma_intensity`, `jma_unrounded`, `jma_class` and `jma_components`.
        `spectra` holds `sd_m`, `sv_m_s` and `sa_m_s2` at 5 % along `period_s`.
        `curves` holds the histories of the first 12 records, by label.

    References
    ----------
    平成8年気象庁告示第4号 (the JMA intensity).

    Examples
    --------
    >>> import simsys
    >>> round(simsys.survey_records("el-centro-ns", curves=False).measures["pga_m_s2"].item(), 2)
    3.13
    """
    suite = as_suite(records, component="all")
    if not curves:
        return RecordSurvey(suite, measure_suite(suite), None, {})
    kept = {record.label: record_curves(record) for record in suite[:MAX_CURVES]}
    return RecordSurvey(suite, measure_suite(suite), _spectra(suite), kept)


def _each(description: Text, work: Callable[[Record], ArrayLike], suite: Sequence[Record]) -> np.ndarray:
    """What `work` gives for each record, with the records along the second axis."""
    results = []
    with progress.task(description, len(suite)) as advance:
        for record in suite:
            results.append(work(record))
            advance(1)
    return np.stack(results, axis=1)


def measure_suite(suite: Sequence[Record]) -> xr.Dataset:
    table = _each(
        Text("Measuring records", "地震動の諸元を計算"),
        lambda record: [find(record) for find, _ in _MEASURES.values()],
        suite,
    )
    columns = zip(_MEASURES.items(), table, strict=True)
    variables = {name: ("record", values, {"units": unit}) for (name, (_, unit)), values in columns}
    return xr.Dataset(
        {**variables, **_intensities(suite)}, suite_coordinates(suite), {"kind": "record_measures"}
    )


def _spectra(suite: Sequence[Record]) -> xr.Dataset:
    peaks = _each(
        Text("Response spectra", "応答スペクトル"), lambda record: response_spectrum(record, PERIODS), suite
    )
    columns = zip({"sd_m": "m", "sv_m_s": "m/s", "sa_m_s2": "m/s2"}.items(), peaks, strict=True)
    return xr.Dataset(
        {name: (("record", "period_s"), values, {"units": unit}) for (name, unit), values in columns},
        suite_coordinates(suite) | {"period_s": ("period_s", PERIODS, {"units": "s"})},
        {"kind": "record_spectra", "damping": 0.05},
    )


def _intensities(suite: Sequence[Record]) -> dict[str, tuple[str, np.ndarray]]:
    """The JMA intensity of each record's sensor, from as many of its components as are there."""
    intensity, used = np.zeros(len(suite)), np.zeros(len(suite), dtype=int)
    for group in by_sensor(suite):
        distinct = len({suite[index].component for index in group}) == len(group) <= 3
        for members in [group] if distinct else [[index] for index in group]:
            intensity[members], used[members] = (
                jma_intensity([suite[index] for index in members]),
                len(members),
            )
    return {
        "jma_intensity": ("record", np.array([reported_intensity(each) for each in intensity])),
        "jma_unrounded": ("record", intensity),
        "jma_class": ("record", np.array([intensity_class(each) for each in intensity], dtype=object)),
        "jma_components": ("record", used),
    }


def record_curves(record: Record) -> xr.Dataset:
    frequencies, amplitudes = fourier_spectrum(record)
    return xr.Dataset(
        {
            "acceleration_m_s2": ("time_s", record.acceleration, {"units": "m/s2"}),
            "velocity_m_s": ("time_s", measures.velocity(record), {"units": "m/s"}),
            "displacement_m": ("time_s", measures.displacement(record), {"units": "m"}),
            "fourier_m_s": ("frequency_Hz", amplitudes, {"units": "m/s"}),
        },
        {"time_s": record.time, "frequency_Hz": frequencies},
        {"kind": "record_curves", "record": record.label},
    )
