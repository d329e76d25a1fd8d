"""A lognormal fragility from the intensities at which records reach a limit."""

import numpy as np

from simsys.models.structure import Floats


def fit_lognormal(below: Floats, above: Floats) -> tuple[float, float]:
    """The median and dispersion (the standard deviation of the logarithm) of greatest likelihood.

    Each record reaches the limit somewhere past `below` and by `above`, which is infinite if it never did.
    Both are NaN unless two records reach it at intensities that can be told apart.
    """
    from scipy.optimize import minimize
    from scipy.special import log_ndtr

    reached = np.isfinite(above)
    if reached.sum() < 2 or below[reached].max() < above[reached].min():
        return np.nan, np.nan
    with np.errstate(divide="ignore"):
        low, high = np.log(below), np.log(above)
    centre, spread = high[reached].mean(), high[reached].std()

    def unlikelihood(guess: Floats) -> float:
        start, end = (((bound - centre) / spread - guess[0]) / np.exp(guess[1]) for bound in (low, high))
        # By symmetry, work in the lower tail, where the logarithm keeps its digits.
        start, end = np.where(start > 0, -end, start), np.where(start > 0, -start, end)
        with np.errstate(divide="ignore"):
            return -float((log_ndtr(end) + np.log1p(-np.exp(log_ndtr(start) - log_ndtr(end)))).sum())

    options = {"xatol": 1e-7, "fatol": 1e-9, "maxiter": 2000, "initial_simplex": [[0, 0], [0.5, 0], [0, 0.5]]}
    found = minimize(unlikelihood, [0.0, 0.0], method="Nelder-Mead", options=options)
    if not found.success:
        return np.nan, np.nan
    return float(np.exp(centre + spread * found.x[0])), float(spread * np.exp(found.x[1]))


def probability(intensity: Floats, median: Floats, dispersion: Floats) -> Floats:
    """Of reaching the limit: Phi(ln(intensity/median)/dispersion)."""
    from scipy.special import ndtr

    return ndtr(np.log(intensity / median) / dispersion)
