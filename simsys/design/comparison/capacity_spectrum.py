"""The capacity-spectrum estimate of drift. It is not the legal 限界耐力計算."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, get_args

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from ground_motions.design_spectrum import Level as Rarity
from ground_motions.design_spectrum import design_spectrum
from hysteresis import Spring
from simsys.analysis.mdof.pushover import pushover
from simsys.analysis.mdof.storey_yield import negligible_springs, storey_ductility
from simsys.building.building import Building, Site
from simsys.formulas import loading
from simsys.models.structure import Floats, Model
from simsys.units import KILO, G

LAST_DRIFT_ANGLE = 1 / 20
_POINTS_IN_LEG = 24
_REFINEMENTS, _POINTS_IN_REFINEMENT = 6, 101  # to 1e-11 of a leg, without the wait for scipy.optimize
_FOLLOWED = ("displacement_m", "drift_m", "drift_angle", "base_shear_kN")
_POINT = ("sd_m", "sa_m_s2", "secant_period_s", "equivalent_mass_t", "ductility", "damping", "fh")


class Estimate(NamedTuple):
    """`points["outcome"]` is `found`, `no-intersection`, `not-converged`, or `incomplete` without a site."""

    points: pd.DataFrame  # a row per direction and rarity of motion
    storeys: pd.DataFrame  # the drift angles there
    curves: pd.DataFrame  # capacity, and the demand at each of its secant periods


def secant_period(mass_kg: ArrayLike, displacement_m: ArrayLike, shear_N: ArrayLike) -> Floats:
    """Ts = 2 pi sqrt(Mu Δ/Q), in s."""
    return 2 * np.pi * np.sqrt(np.multiply(mass_kg, displacement_m) / shear_N)


def equivalent_damping(ductility: ArrayLike) -> Floats:
    """h = 0.25 (1 - 1/sqrt(mu)) + 0.05, and 0.05 before yield."""
    return 0.25 * (1 - 1 / np.sqrt(np.maximum(ductility, 1.0))) + 0.05


def damping_reduction(damping: Floats) -> Floats:
    """Fh = 1.5/(1 + 10 h)."""
    return 1.5 / (1 + 10 * damping)


def _yield_places(model: Model, path: xr.Dataset) -> Floats:
    """Where on the path each storey yields, or NaN. The nominal strength of an elastic spring is no yield."""
    springs = tuple(
        Spring("elastic", stiffness=spring.stiffness) if spring.rule == "elastic" else spring
        for spring in model.structure.springs
    )
    peaks = np.maximum.accumulate(
        model.structure.rated(path.attrs["sense"] * path["spring_deformation"].values)
    )
    rated = replace(model, structure=model.structure.replace(springs=springs))
    ductilities = storey_ductility(rated, peaks, of_the_mean=True)
    places = np.full(len(model.heights), np.nan)
    for storey, own in enumerate(ductilities.T):
        if step := int((own >= 1 - 1e-9).argmax()):
            places[storey] = np.interp(1.0, own[step - 1 : step + 1], [step - 1, step])
    return places


class _Curve:
    """A pushover under the Ai shape as one oscillator, up to the first failure of a spring.

    A place on it is a step of the pushover, or a fraction of the way to the next.
    """

    def __init__(self, building: Building, model: Model) -> None:
        forces = loading.floor_forces(loading.ai_shears(building))
        self.path = pushover(model, forces=forces, drift_angle=LAST_DRIFT_ANGLE, until=LAST_DRIFT_ANGLE)
        self.masses = model.weights / G
        kinds, steps = self.path["event_kind"].values, self.path["event_step"].values
        standing = int((self.path["base_shear_kN"].values > 0).sum())
        fails = (kinds == "failure") & ~negligible_springs(model)[self.path["event_spring"].values]
        last = steps[fails].min(initial=standing)
        self.is_cut_short = self.path.attrs["status"] == "not-converged" and not fails.any()
        self.places = np.linspace(0, last, last * _POINTS_IN_LEG + 1).clip(1e-9)
        self.columns = {name: self.path[name].values for name in _FOLLOWED}
        yields = _yield_places(model, self.path)
        self.yield_drifts = np.nan_to_num(self.along("drift_m", yields).diagonal(), nan=np.inf)
        first = self._reduced(self.along("displacement_m", np.fmin.reduce(yields)))[0][0]
        self.first_yield_sd = np.inf if np.isnan(first) else first

    def along(self, name: str, places: ArrayLike) -> Floats:
        values = self.columns[name]
        steps, columns = np.arange(len(values)), values.reshape(len(values), -1).T
        return np.array([np.interp(np.atleast_1d(places), steps, each) for each in columns]).T

    def _reduced(self, floors: Floats) -> tuple[Floats, Floats]:
        """Δ = sum(m d^2)/sum(m d) and Mu = sum(m d)^2/sum(m d^2)."""
        first, second = floors @ self.masses, floors**2 @ self.masses
        return second / first, first**2 / second

    def at(self, places: ArrayLike) -> dict[str, Floats]:
        """The building's Δ at yield is that which is left without the drift of each storey past its own."""
        floors, shear = self.along("displacement_m", places), self.along("base_shear_kN", places)[:, 0] * KILO
        sd, mass = self._reduced(floors)
        past_yield = np.maximum(self.along("drift_m", places) - self.yield_drifts, 0.0)
        ductility = np.where(
            past_yield.any(axis=1),
            sd / self._reduced(floors - past_yield.cumsum(axis=1))[0],
            sd / self.first_yield_sd,
        )
        damping = equivalent_damping(ductility)
        values = sd, shear / mass, secant_period(mass, sd, shear), mass / KILO, ductility, damping
        return dict(zip(_POINT, (*values, damping_reduction(damping)), strict=True))

    def demand(self, places: ArrayLike, rarity: Rarity, site: Site) -> Floats:
        """Sa = Fh Z Gs S0 at the secant period, in m/s2."""
        state = self.at(places)
        if site.zone_factor is None or site.soil_class is None:
            return np.nan * state["fh"]
        periods = state["secant_period_s"]
        return state["fh"] * design_spectrum(periods, rarity, soil=site.soil_class, zone=site.zone_factor)

    def crossing(self, rarity: Rarity, site: Site) -> float:
        """The first place at which the capacity reaches the demand, or NaN."""

        def surplus(places: ArrayLike) -> Floats:
            return self.at(places)["sa_m_s2"] - self.demand(places, rarity, site)

        places = self.places
        for _ in range(_REFINEMENTS):
            reached = np.flatnonzero(surplus(places[1:]) >= 0)
            if not len(reached):
                return np.nan if places is self.places else float(places[-1])
            places = np.linspace(places[reached[0]], places[reached[0] + 1], _POINTS_IN_REFINEMENT)
        return float(places.mean())


def estimate(building: Building, models: Sequence[Model]) -> Estimate:
    """Where each direction's capacity spectrum meets the code's rare and very rare spectra."""
    site, points, storeys, curves = building.site, [], [], []
    for model in models:
        curve = _Curve(building, model)
        unmet = "not-converged" if curve.is_cut_short else "no-intersection"
        if not (site.zone_factor and site.soil_class):
            unmet = "incomplete"
        for rarity in get_args(Rarity):
            names, place = {"direction": model.direction, "motion": rarity}, curve.crossing(rarity, site)
            state = {name: values[0] for name, values in curve.at(place).items()}
            points.append(names | {"outcome": unmet if np.isnan(place) else "found"} | state)
            angles = curve.along("drift_angle", place)[0]
            storeys.append(
                pd.DataFrame(names | {"storey": curve.path["storey"].values, "drift_angle": angles})
            )
            demand = {"demand_m_s2": curve.demand(curve.places, rarity, site)}
            curves.append(pd.DataFrame(names | curve.at(curve.places) | demand))
    return Estimate(
        pd.DataFrame(points), pd.concat(storeys, ignore_index=True), pd.concat(curves, ignore_index=True)
    )
