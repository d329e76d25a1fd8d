"""Spectra of oscillators."""

from simsys.analysis.sdof import spectra, statistics
from simsys.api.public import public

elastic_spectrum = public(spectra.elastic_spectrum)
ductility_spectrum = public(spectra.ductility_spectrum)
strength_spectrum = public(spectra.strength_spectrum)
record_statistics = public(statistics.record_statistics)
