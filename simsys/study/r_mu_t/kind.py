"""The kind `r-mu-t`."""

from simsys.study.aoyama.kind import SpectraFile
from simsys.study.kind import Kind, RunOptions
from simsys.study.r_mu_t.analysis import Reduction, Settings, reduction_factors
from simsys.study.r_mu_t.report import reduction_report


class ReductionFile(Settings, SpectraFile):
    """Records and periods, and the oscillators on them."""


def _run(study: ReductionFile, options: RunOptions) -> Reduction:
    return reduction_factors(study.suite(options), study.periods_s, study, options.substeps, options.threads)


R_MU_T: Kind = Kind(ReductionFile, _run, reduction_report)
