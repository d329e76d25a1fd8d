from .aoyama.kind import AOYAMA as AOYAMA
from .design_map.kind import DESIGN_MAP as DESIGN_MAP
from .ds_demand.kind import DS_DEMAND as DS_DEMAND
from .eccentricity.kind import ECCENTRICITY as ECCENTRICITY
from .fidelity.kind import FIDELITY as FIDELITY
from .soft_storey.kind import SOFT_STOREY as SOFT_STOREY
from .sweep.run import SWEEP as SWEEP
