"""The CE/Ccr chart, static against dynamic, and reduction."""

from simsys.api.public import public
from simsys.design import classification, reduction, thresholds
from simsys.design.comparison.run import compare as _compare

classify = public(classification.classify)
derive_thresholds = public(thresholds.derive_thresholds)
compare = public(_compare)
reduce_frame = public(reduction.reduce_frame)
