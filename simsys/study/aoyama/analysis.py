"""The study of Aoyama's lecture, run again: its spectra and loops, and its statements against our results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ground_motions import Record, scale
from hysteresis import Spring
from hysteresis.rules import rule_named
from simsys.analysis.sdof.spectra import ductility_spectrum
from simsys.design.thresholds import Structure, Thresholds
from simsys.study.aoyama.statements import STRENGTH_RATIOS, compare_statements
from simsys.units import G

_LOOP_PEAKS = {"cracking": (4, -4, 8, -8, 12, -12, 0), "yield": (1, -1, 2, -2, 3, -3, 3, -3)}  # as ductility
_LOOP_POINTS = 240  # for each stroke


@dataclass(frozen=True, eq=False)
class Lecture:
    """Everything that the lecture's Figures 1 to 7 show. The mappings have the keys `wall` and `frame`."""

    thresholds: Thresholds
    kg: float  # of the spectra; ductility at a given strength ratio does not depend on it
    spectra: dict[str, xr.Dataset]  # constant-strength, over record, period and strength ratio
    panels: Mapping[str, Sequence[float]]  # the strength ratios that Figures 3 and 6 show
    peaks: pd.DataFrame  # the largest ductility over the periods
    loops: dict[str, pd.DataFrame]  # in units of the rule's reference corner
    skeletons: dict[str, pd.DataFrame]  # likewise: the corners
    statements: pd.DataFrame


def repeat_lecture(
    suite: Sequence[Record],
    thresholds: Thresholds,
    panels: Mapping[str, Sequence[float]],
    *,
    substeps: int | None = None,
    threads: int | None = None,
) -> Lecture:
    """The rest of the study, with the structures, periods and damping from which `thresholds` came."""
    kg = max(criterion.kg for criterion in thresholds.frame.criteria)
    scaled, required = [scale(record, pga=kg * G) for record in suite], thresholds.required
    spectra, loops, skeletons = {}, {}, {}
    for name, structure in thresholds.structures.items():
        spectra[name] = ductility_spectrum(
            scaled,
            required["period_s"].values,
            rule=structure.rule,
            strength_ratio=sorted({*panels[name], *STRENGTH_RATIOS[name]}),
            parameters=structure.parameters,
            damping=required.attrs["damping"],
            damping_kind=required.attrs["damping_kind"],
            substeps=substeps,
            threads=threads,
        )
        loops[name], skeletons[name] = _loop(structure)
    peaks = pd.concat([_peaks(name, spectrum) for name, spectrum in spectra.items()], ignore_index=True)
    statements = compare_statements(spectra, thresholds)
    return Lecture(thresholds, kg, spectra, panels, peaks, loops, skeletons, statements)


def _peaks(name: str, spectrum: xr.Dataset) -> pd.DataFrame:
    ductility = spectrum["ductility"].reset_coords(drop=True)
    peaks = xr.Dataset(
        {"ductility": ductility.max("period_s", skipna=False), "period_s": ductility.idxmax("period_s")}
    )
    rows = peaks.to_dataframe(["strength_ratio", "record"]).reset_index()
    rows.insert(0, "structure", name)
    return rows


def _loop(structure: Structure) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Growing cycles, and the skeleton's corners."""
    shape: dict[str, Any] = structure.all_parameters
    corners = rule_named(structure.rule).skeleton(1.0, 1.0, shape)
    if shape.pop("cracking_ratio", None):
        shape["cracking_force"] = float(corners.qc)
    spring = Spring(structure.rule, stiffness=1.0, yield_force=float(corners.qy), **shape)
    unit, turns = spring.reference_displacement, (0, *_LOOP_PEAKS[structure.corner])
    path = np.interp(np.arange((len(turns) - 1) * _LOOP_POINTS + 1) / _LOOP_POINTS, range(len(turns)), turns)
    reach = 1.12 * max(turns)
    outline = np.array(sorted({0.0, min(corners.dc / unit, reach), min(corners.dy / unit, reach), reach}))
    return (
        pd.DataFrame({"displacement_ratio": path, "force_ratio": spring.drive(path * unit)}),
        pd.DataFrame({"displacement_ratio": outline, "force_ratio": spring.backbone(outline * unit)}),
    )
