"""The CE/Ccr chart, static against dynamic, and reduction."""

from simsys.api.public import public
from simsys.design import classification, reduction, thresholds
from simsys.design.comparison.run import compare as _compare
from simsys.design.design_map import design_map as _design_map
from simsys.design.design_point import design_point as _design_point

classify = public(classification.classify)
derive_thresholds = public(thresholds.derive_thresholds)
design_map = public(_design_map)
design_point = public(_design_point)
compare = public(_compare)
reduce_frame = public(reduction.reduce_frame)
