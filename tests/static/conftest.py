import pytest

from simsys.building.building import Building
from simsys.inputs.schema import validate

COLUMN = {
    "name": "C", "x_m": [0, 6], "y_m": [0, 6], "size_x_mm": 600, "size_y_mm": 600, "axial_kN": 250,
    "bars_x": "4-D25", "bars_y": "4-D25", "all_bars": "12-D25", "bar_centre_mm": 60, "steel_N_mm2": 345,
    "hoops_x": "2-D13@100", "hoops_y": "2-D13@100", "hoop_steel_N_mm2": 295, "joint_hoops": "2-D13@150",
}  # fmt: skip
BEAM = {
    "name": "G", "x_m": [0, 6], "y_m": [0, 6], "width_mm": 400, "depth_mm": 600, "top_bars": "3-D22",
    "bottom_bars": "3-D22", "bar_centre_mm": 60, "steel_N_mm2": 345, "hoops": "2-D13@150",
    "hoop_steel_N_mm2": 295, "gravity_shear_kN": 50, "anchorage_mm": 480,
}  # fmt: skip
WALL = {
    "name": "W", "direction": "x", "x_m": [0, 6], "y_m": 0, "thickness_mm": 200,
    "horizontal_bars": "2-D13@200", "vertical_bars": "2-D13@200", "steel_N_mm2": 295,
}  # fmt: skip


@pytest.fixture(scope="session")
def box():
    """A building of one 6 m bay each way. Each dict changes one entry; a key set to None is left out."""

    def build(
        storeys=1,
        columns=({},),
        beams=({"direction": "x"}, {"direction": "y"}),
        walls=(),
        storey=None,
        model=None,
        **static,
    ):
        def entries(standard, changes):
            merged = ({"storey": list(range(1, storeys + 1))} | standard | change for change in changes)
            return [{key: value for key, value in entry.items() if value is not None} for entry in merged]

        data = {
            "site": {"zone_factor": 1.0, "soil_class": 2},
            "static": static,
            "model": model,
            "storey": [{"height_m": 3.5, "weight_kN": 1000, "concrete_N_mm2": 24} | (storey or {})] * storeys,
            "column": entries(COLUMN, columns),
            "beam": entries(BEAM, beams),
            "wall": entries(WALL, walls),
        }
        return validate(Building, data)

    return build


@pytest.fixture(scope="session")
def pick():
    """The rows of a table that have these values, along x unless said otherwise."""

    def rows(table, direction="x", **keys):
        for key, value in (keys | {"direction": direction}).items():
            table = table[(table[key] == value).fillna(False)]
        return table

    return rows
