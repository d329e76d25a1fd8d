"""The elastic frame of the listed members under shears of the Ai shape."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import spsolve

from simsys.formulas import loading
from simsys.members.column_beam import Forces, Placed
from simsys.members.grid import Layout
from simsys.modelling.frames.members import MM, FrameSource, in_order, line_names, slopes
from simsys.modelling.frames.sections import elastic_springs
from simsys.models.frame import frame_model
from simsys.models.structure import Floats


class ElasticFrame(NamedTuple):
    drifts: Floats  # m
    forces: dict[Placed, Forces]  # in N and mm, without the long-term part


def elastic_frame(layout: Layout) -> ElasticFrame:
    """Under the shears Ai Wi, uncracked and on a fixed base. Refuses a frame too large, or unstable."""
    building = layout.building.without("base", "p_delta")
    frames = FrameSource(layout, elastic_springs, line_names(layout)).frames()
    model = frame_model(building, layout.axis, frames, axial=True)
    structure, load = model.structure, loading.floor_forces(loading.ai_shears(building))
    motion = spsolve(
        structure.sparse_elastic_stiffness, load @ model.rows_of("displacement"), permc_spec="MMD_AT_PLUS_A"
    )
    stiffness = np.array([spring.stiffness for spring in structure.springs])
    moments = (stiffness * (structure.sparse_kinematics @ motion) / MM).reshape(-1, 2).tolist()
    members = zip(in_order(layout), model.observe("axial", motion).tolist(), moments, strict=True)
    return ElasticFrame(
        model.observe("drift", motion),
        {
            placed: Forces(axial, (first + second) * MM / slopes(placed).length, (first, second))
            for placed, axial, (first, second) in members
        },
    )
