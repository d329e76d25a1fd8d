import pytest

from ground_motions import read, scale
from simsys.building.building import Building


@pytest.fixture(scope="session")
def short_record():
    record = scale(read("el-centro-ns")[0], 1.6)
    return record.replace(acceleration=record.acceleration[:601])


@pytest.fixture(scope="session")
def frame():
    """One bay of 6 m and storeys of 4 m on centre lines, with flat hinges of these strengths in kN m."""

    def hinge(strength):
        return strength and {"rule": "bilinear", "yield_kNm": strength}

    def build(columns=300, beams=200, storeys=1, *, column=None, top=None, **keys):
        every = list(range(1, storeys + 1))
        members = {
            "column": [
                {"storey": every, "width_mm": 500, "depth_mm": 500, "hinge": hinge(columns)} | (column or {})
            ],
            "beam": [{"storey": every, "width_mm": 300, "depth_mm": 600, "hinge": hinge(beams)}],
        }
        own = {
            "storey": [{"height_m": 4.0, "weight_kN": 500, "young_N_mm2": 24_000}] * storeys,
            "damping": {"ratio": 0.03, "kind": "initial-stiffness"},
            "frame": [{"bays_m": [6], "rigid_zones": False} | members | keys],
        }
        return Building(**own | (top or {}))

    return build
