"""Records and code-spectrum waves."""

from simsys.analysis import record_measures
from simsys.analysis.design_wave import design_wave as _design_wave
from simsys.api.public import public

survey_records = public(record_measures.survey_records)
design_wave = public(_design_wave)
