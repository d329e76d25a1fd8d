"""The constants of a model as a reviewer checks them: of each spring, and of each storey's whole curve."""

import numpy as np
import pandas as pd

from hysteresis.rules import rule_named
from simsys.analysis.mdof.skeleton_curves import parallel_springs, spring_corners
from simsys.analysis.mdof.storey_yield import storey_ductility
from simsys.building.storey_springs import OPEN_GAP, is_gap
from simsys.models.structure import Floats, Model
from simsys.units import KILO

_IN_OTHER_COLUMNS = {"cracking_ratio", "alpha_y", "post_yield_ratio", "unloading_exponent"}
_IN_OTHER_COLUMNS |= {"failure_displacement", "failure_slope_ratio", "failure_residual_ratio"}
_PAST_YIELD = 2.5  # the curves go this far past the last storey's yield


def spring_constants(model: Model) -> pd.DataFrame:
    """A row for each spring, in kN and m, or kN m and rad. What its rule does not have is NaN."""
    rows = []
    for label, spring in zip(model.labels, model.structure.springs, strict=True):
        curve, has = spring.skeleton, rule_named(spring.rule).defaults
        row = {"storey": label.storey, "spring": label.name, "measure": label.measure, "rule": spring.rule}
        if is_gap(spring):  # as it was given: the slope of the contact, and the clearance
            rows.append(row | {"stiffness": spring.stiffness / OPEN_GAP / KILO, "gap": curve.dy})
            continue
        row["stiffness"] = spring.stiffness / KILO
        if np.isfinite(curve.dy):
            row |= {"yield_force": curve.qy / KILO, "yield_deformation": curve.dy}
        if "cracking_ratio" in has:
            row |= {"cracking_force": curve.qc / KILO, "cracking_deformation": curve.dc}
            row |= {"cracked_ratio": curve.k2 / curve.k1, "alpha_y": curve.qy / curve.dy / curve.k1}
        if "post_yield_ratio" in has:
            row["post_yield_ratio"] = curve.k3 / curve.k1
        if "unloading_exponent" in has:
            row["unloading_exponent"] = curve.unloading_exponent
        row |= {name: spring.settings[name] for name in spring.settings if name not in _IN_OTHER_COLUMNS}
        if failure := spring.failure:
            row |= {"failure_deformation": failure.displacement, "slope_ratio": failure.slope_ratio}
            row["residual_ratio"] = failure.residual_ratio
        rows.append(row)
    return pd.DataFrame(rows)


def yield_drifts(model: Model) -> Floats:
    """By storey, in m: where its springs yield as a whole. NaN unless they share one deformation."""
    drifts = 1 / storey_ductility(model, np.ones(len(model.labels)))
    return np.where([bool(own) for own in parallel_springs(model)], drifts, np.nan)


def storey_curves(model: Model) -> dict[int, tuple[Floats, Floats]]:
    """By storey: the deformation (m) and shear (kN) of its summed skeleton, at every corner."""
    limit = model.limits.drift_angle * model.heights.max()
    end = min(np.fmax.reduce(_PAST_YIELD * yield_drifts(model), initial=limit), 3 * limit)
    curves = {}
    for storey, own in enumerate(parallel_springs(model), 1):
        if springs := [model.structure.springs[place] for place in own]:
            corners = np.unique(np.minimum([0, end, *(c for s in springs for c in spring_corners(s))], end))
            curves[storey] = corners, np.sum([each.backbone(corners) for each in springs], axis=0) / KILO
    return curves
