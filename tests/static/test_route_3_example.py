"""The steps of docs/route-3-example.md, in plain arithmetic that uses nothing of simsys. N and mm."""

from math import sqrt

import numpy as np
import pytest

from simsys.building.file import read_building
from simsys.checks.check import check_building
from simsys.modelling.choice import with_springs

D10, D13, D22, D25 = 71.33, 126.7, 387.1, 506.7
H = np.array([4000, 3500, 3500])
W = np.array([5280e3, 3360e3, 1560e3])
AI = 1 + (np.sqrt(W[0] / W) - W / W[0]) * 0.44 / 1.66
Q = 0.2 * AI * W
E = 33500 * (23 / 24) ** 2 * 0.4 ** (1 / 3)
IC, IB = 650**4 / 12, 400 * 700**3 / 12
FY, SLAB_FY = 1.1 * 345, 1.1 * 295
CLEAR = np.array([3300, 2800, 2800])


def muto(beams):
    """A column's stiffness on each storey, given the sum of I/l of the beams at each of its ends."""
    k = beams / (IC / H)
    return np.array([(0.5 + k[0]) / (2 + k[0]), *(k[1:] / (2 + k[1:]))]) * 12 * E * IC / H**3


K_OUTER, K_INNER, K_Y = muto(1.5 * IB / 6000), muto(3 * IB / 6000), muto(2 * IB / 8000)
KX = 4 * K_OUTER + 4 * K_INNER
WALL_AREA = 250 * 7350 + 2 * 650**2
WALL_I = 250 * 7350**3 / 12 + 2 * (IC + 650**2 * 4000**2)
R0 = np.sqrt(2400 * 1200 / (8000 * H))
R_STRENGTH = 1 - np.maximum(np.maximum(R0, 0.3), 1200 / H)
OVERTURNING = np.array([Q[0] * 4000 + (Q[1] + Q[2]) * 3500, (Q[1] + Q[2]) * 3500, Q[2] * 3500])


def wall_stiffness(opening):
    """By virtual work: the deflection of each floor under the moments of the design shears."""
    levels = np.array([0, 4000, 7500, 11000])
    moments = np.append(OVERTURNING, 0)
    deflections = [0.0]
    for top in (1, 2, 3):
        unit = levels[top] - levels
        deflections.append(
            sum(
                H[i]
                / 6
                * (moments[i] * (2 * unit[i] + unit[i + 1]) + moments[i + 1] * (unit[i] + 2 * unit[i + 1]))
                for i in range(top)
            )
            / (E * WALL_I)
        )
    return Q / (np.diff(deflections) + Q * H / (opening * E / 2.4 * 250 * 8000))


K_W1, K_W2 = wall_stiffness(1), wall_stiffness(1 - 1.25 * R0)
KY = K_W1 + K_W2 + 4 * K_Y
LX = (18 * K_W2 + 2 * K_Y * (6 + 12)) / KY
KR = KX * 16 + K_W1 * LX**2 + K_W2 * (18 - LX) ** 2 + 2 * K_Y * ((6 - LX) ** 2 + (12 - LX) ** 2)
RE_Y = (9 - LX) / np.sqrt(KR / KY)
FE_Y = np.maximum(1, 1 + 0.5 * (RE_Y - 0.15) / 0.15)


def beams(slab_bars, span):
    """By floor: Mu sagging and hogging, the shear with both, and the two moments at the nodes."""
    sagging = 0.9 * 635 * FY * np.array([3 * D25, 3 * D25, 3 * D22])
    hogging = 0.9 * 635 * (FY * np.array([4 * D25, 4 * D25, 3 * D22]) + slab_bars * D10 * SLAB_FY)
    shear = (sagging + hogging) / (span - 650)
    return sagging, hogging, shear, sagging + 325 * shear, hogging + 325 * shear


def column_moment(bars, axial):
    return 0.8 * bars * D25 * FY * 650 + 0.5 * axial * 650 * (1 - axial / (650**2 * 24))


def column_shears(node, foot):
    """The beams' moment at a floor goes half up and half down; the ground storey has a hinge at its foot."""
    return np.array([foot + node[0] / 2, node[0] / 2 + node[1] / 2, node[1] / 2 + node[2]]) / H


SAG, HOG, QB, NODE_SAG, NODE_HOG = beams(4, 6000)
N_X = {"pulled": 440e3 - QB.sum(), "inner": 880e3, "pressed": 440e3 + QB.sum()}
NODES_X = {"pulled": NODE_SAG, "inner": NODE_SAG + NODE_HOG, "pressed": NODE_HOG}
QC_X = {line: column_shears(NODES_X[line], column_moment(5, N_X[line])) for line in N_X}
COUNTS = {"pulled": 2, "inner": 4, "pressed": 2}
STRENGTH_X = sum(COUNTS[line] * QC_X[line] for line in COUNTS)

*_, QB_Y, NODE_SAG_Y, NODE_HOG_Y = beams(8, 8000)
FRAMES_Y = 2 * column_shears(NODE_SAG_Y, column_moment(4, 880e3 - QB_Y.sum()))
FRAMES_Y += 2 * column_shears(NODE_HOG_Y, column_moment(4, 880e3 + QB_Y.sum()))
MU_WALLS = [
    (14 * D25 * FY + 0.5 * 2 * D10 / 200 * length * SLAB_FY + 0.5 * 880e3) * 8000 for length in (7350, 4950)
]
QM_WALLS = [moment / OVERTURNING[0] * Q for moment in MU_WALLS]
STRENGTH_Y = FRAMES_Y + QM_WALLS[0] + QM_WALLS[1]
TE = WALL_AREA / 8650
QSU_WALL = (
    0.068
    * (100 * 14 * D25 / (TE * 8325)) ** 0.23
    * 42
    / np.sqrt(np.maximum(OVERTURNING / Q / 8650, 1) + 0.12)
    + 0.85 * sqrt(2 * (2 * D10 / (TE * 200)) * 295)
    + 0.1 * (W / 6) / WALL_AREA
) * (TE * 7 / 8 * 8325)
QSU_BEAM = (
    (0.068 * (400 * D25 / (400 * 635)) ** 0.23 * 42 / 3.12 + 0.85 * sqrt(2 * D13 / 60_000 * 295))
    * 400
    * 555.625
)


def sugano(pt, span_ratio, eta, depth_ratio):
    return (0.043 + 1.64 * 205_000 / E * pt + 0.043 * span_ratio + 0.33 * eta) * depth_ratio**2


ALPHA_BEAM = sugano(3.5 * D25 / (400 * 700), 2675 / 700, 0, 635 / 700)
MC_BEAM_NODE = 0.56 * sqrt(24) * 400 * 700**2 / 6 * 6000 / 5350


def ground_column(line):
    """Stiffness, cracking shear, alpha_y, yield drift, and the shear at a drift of 40 mm."""
    stiffness, axial, beam_count = (K_INNER[0], 880e3, 2) if line == "inner" else (K_OUTER[0], 440e3, 1)
    cracking = (0.56 * sqrt(24) * 650**3 / 6 + axial * 650 / 6 + beam_count * MC_BEAM_NODE / 2) / 4000
    alpha_y = (ALPHA_BEAM + sugano(5 * D25 / 650**2, 1650 / 650, axial / (650**2 * 24), 0.9)) / 2
    strength = QC_X[line][0]
    drift = strength / (alpha_y * stiffness)
    return (
        stiffness,
        cracking,
        alpha_y,
        drift,
        np.interp(40, [cracking / stiffness, drift], [cracking, strength]),
    )


QU_X = sum(COUNTS[line] * ground_column(line)[-1] for line in COUNTS) * Q / Q[0]
QU_Y = (STRENGTH_Y / Q).min() * Q


@pytest.fixture(scope="module")
def result():
    return check_building(read_building("route-3").replace(model="lumped"))


def storeys(result, direction, column):
    return result.storeys[result.storeys["direction"] == direction][column].tolist()


def rows(table, **keys):
    for key, value in keys.items():
        table = table[table[key] == value]
    return table


def close(expected):
    return pytest.approx(expected, rel=1e-7)


def test_design_shears(result):
    assert result.summary.loc[0, ["period_s", "rt", "category"]].tolist() == close([0.22, 1, 2])
    assert storeys(result, "x", "ai") == close(AI)
    assert storeys(result, "y", "shear_kN") == close(Q / 1000)


@pytest.mark.parametrize(("direction", "stiffness"), [("x", KX), ("y", KY)])
def test_stiffness_and_drift(result, direction, stiffness):
    inverse = H * stiffness / Q
    assert storeys(result, direction, "stiffness_kN_m") == close(stiffness)
    assert storeys(result, direction, "drift_angle") == close(1 / inverse)
    assert storeys(result, direction, "stiffness_ratio") == close(inverse / inverse.mean())


def test_eccentricity(result):
    assert result.plans["centre_of_rigidity_x_m"].tolist() == close(LX)
    assert result.plans["torsional_stiffness_kNm_rad"].tolist() == close(KR)
    assert storeys(result, "x", "eccentricity_ratio") == [0, 0, 0]
    assert storeys(result, "y", "eccentricity_ratio") == close(RE_Y)
    assert storeys(result, "y", "fes") == close(FE_Y)
    at_the_far_wall = Q / KY + Q * (9 - LX) / KR * (18 - LX)
    assert rows(result.checks, direction="y", key="drift")["demand"].tolist() == close(at_the_far_wall / H)


def test_quantities(result):
    alpha, walls, columns = sqrt(24 / 18), 250 * (7350 + 4950), 8 * 650**2
    found = rows(result.checks, key="quantity", storey=1)
    assert found["demand"].tolist() == close([5280, 3960, 5280] * 2)
    units = [(2.5, 0.7), (2.5, 0.7), (1.8, 1.8)]
    expected = [
        alpha * (wall * area + column * columns) / 1000 for area in (0, walls) for wall, column in units
    ]
    assert found["capacity"].tolist() == close(expected)


def test_mechanism(result):
    members = rows(result.members, direction="x", sense=1)
    beam = rows(members, member="G1 (3, 0)")
    assert beam["mu_start_kNm"].tolist() == close(SAG / 1e6)
    assert beam["mu_end_kNm"].tolist() == close(HOG / 1e6)
    for line, name in (("pulled", "C1 (0, 0)"), ("inner", "C2 (6, 8)"), ("pressed", "C1 (18, 0)")):
        column = rows(members, member=name)
        assert column["qm_kN"].tolist() == close(QC_X[line] / 1000)
        assert column["axial_kN"].iloc[0] == close(N_X[line] / 1000)
        assert column["hinges"].tolist() == [1, 0, 0]
    assert storeys(result, "x", "flexural_strength_kN") == close(STRENGTH_X / 1000)
    assert storeys(result, "y", "flexural_strength_kN") == close(STRENGTH_Y / 1000)


def test_walls(result):
    for name, shear, factor in (("W1 (0, 4)", QM_WALLS[0], 1), ("W2 (18, 4)", QM_WALLS[1], R_STRENGTH)):
        wall = rows(result.members, member=name, sense=-1)
        assert wall["qm_kN"].tolist() == close(shear / 1000)
        assert wall["qsu_kN"].tolist() == close(factor * QSU_WALL / 1000)
        assert wall["shear_ratio"].tolist() == close(shear / (factor * 250 * 8000 * 24))
        margins = rows(result.checks, member=name, key="shear-margin")
        assert margins["ratio"].tolist() == close(1.25 * shear / (factor * QSU_WALL))


def test_the_checks_of_one_beam_and_its_outer_joint(result):
    def check(key, routes="3", member="G1 (3, 0)"):
        found = rows(result.checks, direction="x", storey=1, member=member, key=key, routes=routes)
        return (found[["demand", "capacity"]].iloc[0] * 1000).tolist()

    assert check("shear-margin") == close([90e3 + 1.1 * QB[0], QSU_BEAM])
    upper = 0.9 * 635 * (7 * D25 * 1.25 * 345 + 1.8 * 4 * D10 * 1.3 * 295) / 5350
    assert check("mechanism-guarantee") == close([90e3 + upper, QSU_BEAM])
    outer, inner = (Q * H / 2 * stiffness / KX for stiffness in (K_OUTER, K_INNER))
    seismic = (outer[0] + outer[1] + (inner[0] + inner[1]) / 2) / 6000
    allowed = 400 * 555.625 * (1.095 + 0.5 * 295 * (2 * D13 / 60_000 - 0.002))
    assert check("design-shear") == close([90e3 + min(1.5 * seismic, QB[0]), allowed])
    assert check("design-shear", "2-3") == close([90e3 + 1.1 * QB[0], allowed])
    joint = 1.1 * (4 * D25 * FY + 4 * D10 * SLAB_FY - QC_X["pressed"][:2].mean())
    assert check("joint-shear", "2-3, 3", "C1 (0, 0)") == close(
        [joint, 0.7 * 0.85 * 0.8 * 24**0.7 * 525 * 520]
    )


def test_ds_and_required_capacity(result):
    assert set(result.members["rank"]) == {"FA", "WA"}
    assert storeys(result, "y", "wall_share") == close(1 - FRAMES_Y / STRENGTH_Y)
    assert storeys(result, "x", "qun_kN") == close(0.3 * 5 * Q / 1000)
    assert storeys(result, "y", "qun_kN") == close(0.4 * FE_Y * 5 * Q / 1000)


def test_springs():
    springs = with_springs(read_building("route-3").replace(model="lumped")).storey[0].x.spring
    assert [spring.rule for spring in springs] == ["d-tri"] * 3
    for spring, (line, count) in zip(springs, COUNTS.items(), strict=True):
        stiffness, cracking, alpha_y, *_ = ground_column(line)
        expected = [count * stiffness, count * cracking / 1000, count * QC_X[line][0] / 1000, alpha_y]
        assert [spring.stiffness_kN_m, spring.cracking_kN, spring.yield_kN, spring.alpha_y] == close(expected)


def test_capacity_and_routes(result):
    assert storeys(result, "x", "qu_kN") == pytest.approx(QU_X / 1000, rel=1e-6)
    assert storeys(result, "y", "qu_kN") == pytest.approx(QU_Y / 1000, rel=1e-6)
    assert (result.open_routes("x"), result.open_routes("y")) == (("2-2", "3"), ("1", "3"))
    assert result.passes


def test_the_ranges_of_the_formulas(result, pick):
    def rows(key, direction):
        return pick(result.checks, direction, key=key)

    assert rows("web-ratio-range", "x").capacity.min() == pytest.approx(100 * 253.4 / (400 * 200))
    assert rows("web-ratio-range", "y").capacity.min() == pytest.approx(100 * 142.66 / (250 * 200))
    for direction, limit in (("x", 650**2 * 24 + 14 * 506.7 * 379.5), ("y", 0.4 * 24 * 2.6825e6)):
        greatest = rows("axial-range", direction).sort_values(["capacity", "demand"]).iloc[-1]
        assert (greatest.demand, greatest.capacity) == pytest.approx((880, limit / 1000))
