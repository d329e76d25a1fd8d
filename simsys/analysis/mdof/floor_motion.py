"""A floor's acceleration, finely enough for its spectrum.

A record's own step is too long for that: floors pass on periods of a few samples, and with damping on the
tangent stiffness their acceleration jumps. So the run is repeated at a short step, and that is averaged.
"""

import math
from typing import NamedTuple

import numpy as np

from simsys.analysis.mdof.integration import Integrator
from simsys.analysis.mdof.outcome import Run
from simsys.analysis.newmark import Newmark
from simsys.models.structure import Floats

MAX_SAMPLE_DT = 0.00125  # s: 40 samples in a period of 0.05 s, where averaging and sampling lose 0.4 %
POINTS_IN_A_SAMPLE = 4


class FloorMotions(NamedTuple):
    run: Run
    newmark: Newmark

    def acceleration(self, group: str, storey: int) -> tuple[Floats, float] | None:
        """The samples of a storey's observer, and their step in s. None if the run now ends early."""
        run, n = self.run, POINTS_IN_A_SAMPLE
        points = n * math.ceil(run.sample_dt / MAX_SAMPLE_DT - 1e-9)
        times = np.arange((len(run.ground) - 1) * points + 1) / points
        columns = run.ground.reshape(len(run.ground), -1).T
        ground = np.transpose([np.interp(times, np.arange(len(column)), column) for column in columns])
        fine = Run(run.structure, ground, run.sample_dt / points, math.ceil(run.substeps / points), run.scale)
        values = Integrator(self.newmark).trace(fine, run.structure.group(group).start + storey - 1)
        if len(values) < len(times):
            return None
        # A triangular mean keeps the impulse of a jump that falls between two samples.
        weights = (n - abs(np.arange(1 - n, n))) / n**2
        return np.convolve(np.pad(values, n - 1, mode="edge"), weights, "valid")[::n], fine.sample_dt * n
