"""`wpc-five` against plain arithmetic that uses nothing of simsys. docs/wpc-index.md shows storey 1."""

from itertools import product
from math import sqrt

import pytest
from pytest import approx

from simsys.building.file import read_building
from simsys.wpc.diagnosis import seismic_index

CARRIED = {1: 10600e3, 2: 8400e3, 3: 6200e3, 4: 4000e3, 5: 1800e3}
GAMMA_X3 = 1 - sqrt(600 * 600 / (2700 * 3000))
# Count and length; flange width at level 1 and level 2; gamma; Fmax; at, aw, ah; N0 and Ne for one floor.
WALLS = {
    "X1": (6, 2000, 900, 900, 1, 1.5, 570, 400, 1540, 50e3, 80e3),
    "X2": (12, 1000, 0, 0, 1, 1.5, 400, 0, 800, 30e3, 0),
    "X3": (4, 3000, 1800, 1200, GAMMA_X3, 2.0, 1150, 570, 2870, 70e3, 80e3),
    "Y1": (5, 7500, 3600, 925, 1, 2.0, 1150, 800, 3100, 160e3, 100e3),
    "Y2": (8, 2550, 900, 675, 1, 1.5, 570, 400, 1540, 40e3, 35e3),
}


def second_level_wall(name, storey, sense):
    count, length, _, width, gamma, greatest, at, aw, ah, n0, ne = WALLS[name]
    floors, lw = 6 - storey, 0.9 * length
    n0, ne, span = n0 * floors, ne * floors, 2 / 3 * 2700 * floors
    # Every wall but Y2 is symmetric, so that its flanges' load acts at its middle.
    distance = {"positive": 2475, "negative": 75}[sense] if name == "Y2" else length / 2
    mu = at * 295 * lw + 0.5 * aw * 295 * lw + 0.5 * n0 * lw + ne * (distance - 0.1 * length)
    k = (2 * floors - 1) / (2 * floors) * 0.429
    beams = 0
    if name in ("X1", "X2"):
        beams = min(1.5 * k, 0.6) + min(lw / 1800 * 1.5 * k, 0.6)
    if name == "Y2":
        beams = k + (min(lw / 900 * k, 0.6) if sense == "negative" else 0)
    qmu = mu / span + beams * (n0 + ne)
    te = 150 + 150 * width / length
    concrete = 0.053 * (100 * at / (te * lw)) ** 0.23 * 45 / (min(max(span / lw, 1), 3) + 0.12)
    stress = concrete + 0.85 * sqrt(0.0025 * 150 / te * 295) + 0.1 * n0 / (150 * length)
    qsu, qhu = stress * gamma * te * 7 / 8 * lw, 0.7 * (ah * 295 + n0 + ne)
    f = min(max(1 + (greatest - 1) * (qsu / qmu - 1) / 0.3, 1), greatest)
    return qmu, qsu, qhu, f, count * min(qmu, qsu, qhu) / CARRIED[storey]


def names(direction):
    return [name for name in WALLS if name[0] == direction.upper()]


def second_level_index(direction, storey, sense):
    walls = [second_level_wall(name, storey, sense)[3:] for name in names(direction)]
    ai, best = (5 + storey) / 6, 0
    for numbers in product(range(3), repeat=len(walls)):
        groups = [
            [wall for wall, each in zip(walls, numbers, strict=True) if each == n] for n in set(numbers)
        ]
        groups = [(min(f for f, _ in group), sum(c for _, c in group)) for group in groups]
        if max(groups)[1] / ai >= 0.3:
            best = max(best, sqrt(sum((c * f) ** 2 for f, c in groups)) / ai)
    return best * 0.95


@pytest.fixture(scope="module")
def result():
    return seismic_index(read_building("wpc-five"))


def test_every_wall(result):
    assert len(result.second_level_walls) == 50
    for row in result.second_level_walls.itertuples():
        found = (row.qmu_kN * 1000, row.qsu_kN * 1000, row.qhu_kN * 1000, row.f, row.c)
        assert found == approx(second_level_wall(row.name, row.storey, row.sense), rel=1e-12)


@pytest.mark.parametrize(("direction", "storey"), list(product("xy", CARRIED)))
def test_every_storey(result, direction, storey):
    rows = result.diagnosis.set_index(["direction", "storey", "level"])["is"]
    area = sum(
        n * 150 * (length + width) * gamma
        for n, length, width, _, gamma, *_ in map(WALLS.get, names(direction))
    )
    assert rows[direction, storey, 1] == approx(
        area * sqrt(27 / 20) / CARRIED[storey] * 6 / (5 + storey) * 0.95
    )
    senses = [second_level_index(direction, storey, sense) for sense in ("positive", "negative")]
    assert rows[direction, storey, 2] == approx(min(senses))


def test_the_figures_in_the_manual(result):
    ground = result.diagnosis[result.diagnosis.storey == 1]
    assert list(ground["is"]) == approx([0.696, 1.298, 0.462, 0.794], abs=5e-4)
    assert list(ground.verdict) == ["fail", "pass", "fail", "pass"]
    assert list(ground.equation) == ["3.1.2", "3.1.2", "3.2.3", "3.2.2"]
    assert list(ground.ctu_sd[2:]) == approx([0.486, 0.382], abs=5e-4)
    assert set(result.second_level_walls.failure_mode) == {"flexure", "shear", "joint"}


def test_the_working_adds_up(result):
    """Each printed substitution, evaluated as it stands, gives the printed value."""
    symbols = str.maketrans({"×": "*", "−": "-", "√": "sqrt", "^": "**", "²": "**2"})
    for row in result.working.itertuples():
        value = eval(row.values.translate(symbols), {"sqrt": sqrt})
        value /= 1e6 if "(kN·m)" in row.quantity else 1e3 if "(kN)" in row.quantity else 1
        assert value == approx(row.value, rel=2e-4), row
