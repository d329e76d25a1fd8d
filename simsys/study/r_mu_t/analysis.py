"""The strength reduction factor R of each record: the elastic strength over that for a ductility."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
import xarray as xr
from pydantic import BeforeValidator, Field

from ground_motions import Record
from simsys.analysis.sdof.spectra import strength_spectrum
from simsys.design.thresholds import Hysteresis
from simsys.inputs.schema import Description
from simsys.study.aoyama.kind import spelt_out
from simsys.study.r_mu_t import relations

RELATIONS = ("newmark_hall", "nassar_krawinkler", "miranda")


class Settings(Description):
    ductility: Annotated[
        tuple[Annotated[float, Field(gt=1, le=8, strict=True)], ...],
        Field(min_length=1, max_length=8),
        BeforeValidator(spelt_out),
    ] = (2.0, 4.0, 6.0)
    """The target ductilities, above 1 and up to 8."""
    oscillator: Hysteresis = Hysteresis(rule="bilinear", parameters={"post_yield_ratio": 0.0})
    """The oscillator's rule and parameters."""
    damping: Annotated[float, Field(ge=0, lt=1, strict=True)] = 0.05
    """The fraction of critical damping, which is constant."""
    corner_period_s: Annotated[float, Field(gt=0.125, le=5, strict=True)] = 0.5
    """For Newmark and Hall: the period in s at which the range of constant acceleration ends."""
    site: relations.Site = "alluvium"
    """For Miranda: rock or alluvium."""

    @property
    def hardening(self) -> float:
        """The nearest one for which Nassar and Krawinkler give coefficients."""
        own = self.oscillator.all_parameters.get("post_yield_ratio", 0.0)
        return min(relations.NASSAR_KRAWINKLER, key=lambda each: abs(each - own))


@dataclass(frozen=True, eq=False)
class Reduction:
    settings: Settings
    spectrum: xr.Dataset  # `strength` and `r`, over record, period and ductility
    factors: pd.DataFrame  # by ductility and period: statistics of R, and each relation's R
    ratios: pd.DataFrame  # by relation and ductility: our mean over it, across the periods


def reduction_factors(
    suite: list[Record],
    periods: tuple[float, ...],
    settings: Settings,
    substeps: int | None,
    threads: int | None,
) -> Reduction:
    def needed(rule: str, parameters: dict[str, float], ductility: list[float]) -> xr.Dataset:
        return strength_spectrum(
            suite,
            sorted(set(periods)),
            rule=rule,
            ductility=ductility,
            parameters=parameters,
            damping=settings.damping,
            substeps=substeps,
            threads=threads,
        )

    spectrum = needed(
        settings.oscillator.rule, settings.oscillator.parameters, sorted(set(settings.ductility))
    )
    r = needed("elastic", {}, [1.0])["strength"].isel(ductility=0, drop=True) / spectrum["strength"]
    spectrum, r = spectrum[["strength"]].assign(r=r.drop_attrs()), r.reset_coords(drop=True)
    statistics = {"mean": r.mean("record", skipna=False)} | {
        name: r.quantile(share, "record", skipna=False).drop_vars("quantile")
        for name, share in (("p16", 0.16), ("median", 0.5), ("p84", 0.84))
    }
    factors = xr.Dataset(statistics).to_dataframe(["ductility", "period_s"]).reset_index()
    at = factors["ductility"].to_numpy(), factors["period_s"].to_numpy()
    factors["newmark_hall"] = relations.newmark_hall(*at, settings.corner_period_s)
    factors["nassar_krawinkler"] = relations.nassar_krawinkler(*at, settings.hardening)
    factors["miranda"] = relations.miranda(*at, settings.site)
    ratios = [
        {
            "relation": name,
            "ductility": ductility,
            "minimum": own.min(),
            "mean": own.mean(),
            "maximum": own.max(),
        }
        for name in RELATIONS
        for ductility, rows in factors.groupby("ductility")
        for own in [np.asarray(rows["mean"] / rows[name])]
    ]
    return Reduction(settings, spectrum, factors, pd.DataFrame(ratios))
