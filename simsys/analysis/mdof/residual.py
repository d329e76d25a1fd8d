"""Where a structure comes to rest if it is let go slowly at the record's end."""

import numpy as np

from simsys.analysis.mdof.packing import Packing
from simsys.kernels.structure import layout as at
from simsys.models.structure import Floats

STATIC_STEP = 1e4  # s


def let_go(packing: Packing, work: Floats) -> None:
    """Turn ended runs into one step so long that inertia drops out, for beta = 1 and gamma = 0."""
    plan, dofs, springs = packing.plan, packing.rows.dofs, packing.rows.springs
    entries = np.arange(plan.n_entries)
    work[at.DT], work[at.RECORD_SAMPLES], work[at.GROUND : at.FIRST_DOF] = STATIC_STEP, 2, 0.0
    work[plan.linear_matrix + entries] = (
        work[plan.mass_matrix + entries] + STATIC_STEP**2 * work[plan.stiffness_matrix + entries]
    )
    holds = work[np.sort(dofs) + at.HOLD]
    work[plan.linear_matrix + plan.diagonals[:-1]] += STATIC_STEP**2 * holds
    work[dofs + at.ACCELERATION] = work[dofs + at.PREDICTED_VELOCITY] = 0.0
    for row in (at.FIXED_DAMPING, at.TANGENT_DAMPING, at.DAMPING_PER_SLOPE):
        work[springs + row] = 0.0
    # From the stiffest slope, Newton's method finds the nearest equilibrium.
    work[springs + at.SLOPE] = slope = work[springs]
    work[springs + at.INTERCEPT] = work[springs + at.FORCE] - slope * work[springs + at.DEFORMATION]


def standing_displacement(packing: Packing, found: Floats) -> Floats:
    """(freedom, lane) after `let_go`; NaN where no stable equilibrium was found within the limits."""
    plan = packing.plan
    stands = (found[plan.factors + plan.diagonals[:-1]] > 0).all(axis=0) & (found[at.LOST] == 0)
    stands &= (found[plan.limited_rows] <= plan.limit_values[:, None]).all(axis=0)
    return np.where(stands, found[packing.rows.dofs + at.DISPLACEMENT], np.nan)
