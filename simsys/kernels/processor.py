"""How many lanes suit the processor that the kernels are compiled for."""

from typing import Any

import numba
from numba.core.codegen import get_host_cpu_features


def lane_width() -> int:
    """8 with AVX-512, else 4. It follows NUMBA_CPU_FEATURES where that is set.

    A wider value takes several registers and spills out of them. A run's result does not depend on the width.
    """
    config: Any = numba.config  # its names are made as it loads
    features = get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
    return 8 if "+avx512f" in features.split(",") else 4


LANE_WIDTH = lane_width()
