"""What must hold for any building, on seeded random ones that pass route 3."""

from functools import cache
from itertools import combinations_with_replacement
from random import Random

import numpy as np
import pytest
from pytest import approx

from simsys.building.building import Building
from simsys.checks.check import check_building

SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 4))]
STEEL = {"bar_centre_mm": 65, "steel_N_mm2": 345, "hoop_steel_N_mm2": 295}
WEB = {"horizontal_bars": "2-D13@100", "vertical_bars": "2-D10@200", "steel_N_mm2": 295, "direction": "x"}


def random_building(random):
    count, size = random.randint(2, 3), random.choice([650, 700, 800])
    lines = np.cumsum([0, *(random.choice([5, 6, 7]) for _ in range(random.randint(1, 2)))]).tolist()
    grid, storeys = {"x_m": lines, "y_m": [0, 6]}, list(range(1, count + 1))
    weight = random.uniform(7, 11) * 6 * lines[-1]
    column = {"name": "C", "size_x_mm": size, "size_y_mm": size, "all_bars": "12-D22", "bars_y": "4-D22"}
    column |= dict.fromkeys(("hoops_x", "hoops_y", "joint_hoops"), "4-D13@100") | {"bars_x": "4-D22"}
    beam = {"name": "G", "width_mm": 450, "hoops": "4-D13@100", "gravity_shear_kN": 60, "anchorage_mm": 620}

    def beam_on(storey, axis):
        bars = {key: f"{random.randint(3, 6)}-D22" for key in ("top_bars", "bottom_bars")}
        return (
            STEEL
            | grid
            | beam
            | bars
            | {"storey": storey, "direction": axis, "depth_mm": random.choice([700, 800])}
        )

    return Building(
        site={"zone_factor": 1.0, "soil_class": 2},
        storey=[
            {"height_m": random.uniform(3, 4), "weight_kN": weight, "concrete_N_mm2": 27} for _ in storeys
        ],
        column=[
            STEEL | grid | column | {"storey": n, "axial_kN": weight * (count + 1 - n) / (2 * len(lines))}
            for n in storeys
        ],
        beam=[beam_on(storey, axis) for storey in storeys for axis in "xy"],
        static={"capacity_drift_angle": 0.05},  # so that Qu is that of the mechanism
    )


@cache
def passing(seed):
    random = Random(seed)
    while True:
        result = check_building(random_building(random))
        if "3" in result.open_routes("x"):
            return result


def along_x(table):
    return table[table["direction"] == "x"]


def qu(result):
    return along_x(result.storeys)["qu_kN"].iloc[0]


def with_entry(building, kind, index, **keys):
    entries = list(getattr(building, kind))
    entries[index] = entries[index].replace(**keys)
    return building.replace(**{kind: entries})


@pytest.mark.parametrize("seed", SEEDS)
def test_weakening_or_removing_a_member_never_raises_qu(seed):
    result = passing(seed)
    building, storey = result.building, Random(seed).randrange(len(result.building.storey))
    weaker = (
        with_entry(building, "beam", 2 * storey, top_bars="2-D22"),
        with_entry(building, "beam", 2 * storey, y_m=[0]),
        with_entry(building, "column", storey, bars_x="2-D22", all_bars="8-D22"),
        with_entry(building, "column", 0, pinned="foot"),
    )
    assert max(qu(check_building(each)) for each in weaker) <= qu(result) * 1.002


@pytest.mark.parametrize("seed", SEEDS)
def test_a_change_of_millimetres_changes_little(seed):
    result = passing(seed)
    building, size = result.building, result.building.column[0].size_x_mm / 1000
    clear = building.storey[1].height_m - building.beam[2].depth_mm / 1000
    wall = WEB | {"name": "W", "storey": [1, 2], "thickness_mm": 180, "y_m": 0}
    nudged = (
        with_entry(building, "column", 1, clear_height_x_m=clear - 0.005),
        with_entry(building, "column", 0, size_x_mm=1000 * size + 2),
        building.replace(wall=[wall | {"kind": "wing", "x_m": [0, size / 2 + 0.005]}]),
        building.replace(wall=[wall | {"kind": "spandrel", "height_m": 0.005, "x_m": building.beam[0].x_m}]),
    )
    before = along_x(result.storeys)
    for each in nudged:
        after = along_x(check_building(each).storeys)
        assert after["qu_kN"].tolist() == approx(before["qu_kN"].tolist(), rel=0.01)
        for key in ("stiffness_ratio", "eccentricity_ratio"):
            assert after[key].tolist() == approx(before[key].tolist(), abs=0.01)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sense", [1, -1])
def test_qu_is_at_most_the_virtual_work_of_every_simple_mechanism(seed, sense):
    """Storeys `low` to `high` sway: columns hinge at their outer ends, and all the beams between."""
    result = passing(seed)
    building, members = result.building, along_x(result.members[result.members["sense"] == sense])
    heights = np.array([storey.height_m for storey in building.storey])
    depths = [beam.depth_mm / 1000 for beam in building.beam[::2]]
    shape = along_x(result.storeys)["shear_kN"].to_numpy()
    columns, beams = (members[members["kind"] == kind] for kind in ("column", "beam"))
    lines = np.array(building.beam[0].x_m)
    spans = np.diff(lines)[np.searchsorted(lines, beams["x_m"]) - 1]
    of_beams = (
        (beams["mu_start_kNm"] + beams["mu_end_kNm"]) * spans / (spans - building.column[0].size_x_mm / 1000)
    )
    of_columns = columns.groupby("storey")["mu_start_kNm"].sum()
    bounds = []
    for low, high in combinations_with_replacement(range(1, len(heights) + 1), 2):
        inner = of_columns[low] + of_beams[beams["storey"].between(low, high - 1)].sum()
        swayed = shape[low - 1 : high] @ heights[low - 1 : high]
        bounds.append((inner + of_columns[high]) / (swayed - shape[high - 1] * depths[high - 1]))
        if high == len(heights):
            bounds.append((inner + of_beams[beams["storey"] == high].sum()) / swayed)
    assert qu(result) <= min(bounds) * shape[0] * 1.002
    assert columns[columns["storey"] == 1]["qm_kN"].sum() >= 0.85 * min(bounds) * shape[0]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sense", [1, -1])
def test_storey_shears_and_overturning_are_in_equilibrium(seed, sense):
    from simsys.checks.frame_pushover import frame_mechanism
    from simsys.members.grid import lay_out

    result = passing(seed)
    layout, shape = lay_out(result.building, "x"), along_x(result.storeys)["shear_kN"].to_numpy()
    forces = frame_mechanism(layout, sense).forces
    storeys = [[each for each in layout.columns if each.storey == n] for n in range(1, len(shape) + 1)]
    shears = np.array([sum(forces[each].shear for each in columns) for columns in storeys])
    assert shears / shears[0] == approx(shape / shape[0], rel=2e-3)
    for index, columns in enumerate(storeys):
        changes = [forces[each].axial - each.long_term_axial for each in columns]
        resisting = sense * np.dot(changes, [each.start for each in columns])
        resisting += sum(forces[each].moments[0] for each in columns)
        overturning = sum(shears[n] * storeys[n][0].length for n in range(index, len(shape)))
        assert (sum(changes), resisting) == (approx(0, abs=1), approx(overturning, rel=2e-3))
