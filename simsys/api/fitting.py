"""Springs fitted to curves."""

from simsys.analysis.fitting import curve_table, fit
from simsys.api.public import public

read_curves = public(curve_table.read_curves)
fit_springs = public(fit.fit_springs)
