"""The yield strength that records demand of an oscillator, beside the law's Ds and the equal-energy rule."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from ground_motions import Record
from hysteresis.rules import rule_named
from simsys.analysis.sdof.spectra import elastic_spectrum, strength_spectrum
from simsys.analysis.suite import suite_coordinates
from simsys.formulas.loading import CORNER_PERIODS_S, rt
from simsys.models.oscillator import DampingKind
from simsys.units import G


def ds_demand(
    suite: Sequence[Record],
    periods: Sequence[float],
    rules: Mapping[str, Mapping[str, float]],
    ductilities: Sequence[float],
    law_ds: Sequence[float],
    *,
    soil_class: int,
    zone_factor: float,
    damping: float,
    damping_kind: DampingKind,
    substeps: int | None = None,
    threads: int | None = None,
) -> xr.Dataset:
    """`strength` over rule, record, period and ductility; `rules` maps each name to its parameters.

    So that rules compare with each other and with Ds, strength (force over weight) and ductility refer to
    yield for every rule. `equal_energy` is the elastic demand over sqrt(2 mu - 1), and `law` is Z Ds Rt.
    """
    strengths, used = [], []
    for name, parameters in rules.items():
        rule = rule_named(name)
        unit = rule.skeleton(1.0, 1.0, parameters)  # of strength 1 at the rule's reference corner
        spectrum = strength_spectrum(
            suite,
            periods,
            rule=name,
            ductility=np.multiply(ductilities, unit.dy / rule.reference_displacement(unit)),
            parameters=parameters,
            damping=damping,
            damping_kind=damping_kind,
            substeps=substeps,
            threads=threads,
        )
        strengths.append(spectrum["strength"].values * unit.qy)
        used.append(", ".join(f"{key} = {value:.4g}" for key, value in rule.parameters(parameters).items()))
    spectrum = elastic_spectrum(suite, periods, damping=damping, substeps=substeps, threads=threads)
    elastic = spectrum["pseudo_acceleration_m_s2"].values / G
    vibration = [rt(period, CORNER_PERIODS_S[soil_class]) for period in periods]
    dims = "record", "period_s", "ductility"
    return xr.Dataset(
        {
            "strength": (("rule", *dims), strengths),
            "equal_energy": (dims, elastic[..., None] / np.sqrt(2 * np.array(ductilities) - 1)),
            "rt": ("period_s", vibration),
            "law": (("ds", "period_s"), zone_factor * np.outer(law_ds, vibration)),
        },
        suite_coordinates(suite)
        | {
            "rule": np.array(list(rules), dtype=object),
            "parameters": ("rule", np.array(used, dtype=object)),
            "period_s": ("period_s", list(periods), {"units": "s"}),
            "ductility": list(ductilities),
            "ds": list(law_ds),
        },
        {
            "kind": "ds-demand",
            "soil_class": soil_class,
            "zone_factor": zone_factor,
            "damping": damping,
            "damping_kind": damping_kind,
        },
    ).pipe(_with_statistics)


def _with_statistics(result: xr.Dataset) -> xr.Dataset:
    """Over the records. `demanded_ds` is the mean strength over Z Rt."""
    mean = result["strength"].mean("record", skipna=False)
    return result.assign(
        mean_strength=mean,
        largest_strength=result["strength"].max("record", skipna=False),
        mean_equal_energy=result["equal_energy"].mean("record", skipna=False),
        demanded_ds=mean / (result.attrs["zone_factor"] * result["rt"]),
    )
