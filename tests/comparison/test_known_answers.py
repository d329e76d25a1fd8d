"""The link between static and dynamic, against answers from outside it."""

import json
import math

import numpy as np
import pytest
from scipy import signal
from scipy.linalg import eigh

import ground_motions
from ground_motions.design_spectrum import bedrock_spectrum, soil_amplification
from simsys.building.building import Building
from simsys.building.file import read_building
from simsys.design.comparison.capacity_spectrum import estimate, secant_period
from simsys.design.comparison.run import compare
from simsys.design.comparison.search import least, search
from simsys.design.dynamics import response
from simsys.modelling.choice import models_of
from simsys.report.compare.report import compare_report
from simsys.wpc.wall_springs import building_with_wall_springs

G = 9.80665
RECORD = "el-centro-ns"
INCH = 0.0254
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:One storey. the first period")]


def modal_motion(period_s, damping):
    """An oscillator's displacement under El Centro, by scipy's exact solution for a piecewise-linear load."""
    (record,) = ground_motions.read(RECORD)
    omega, fine = 2 * math.pi / period_s, np.arange(0, 12, record.dt / 10)
    load = np.interp(fine, np.arange(record.samples) * record.dt, record.acceleration)
    return signal.lsim(([-1.0], [1.0, 2 * damping * omega, omega**2]), load, fine)[1]


def elastic_demand(period_s):
    return abs(modal_motion(period_s, 0.05)).max() * (2 * math.pi / period_s) ** 2 / G


def said(result):
    return " ".join(finding.en for finding in compare_report(result).findings)


def test_an_elastic_building_follows_its_spectrum(one_storey):
    building = one_storey(1.0, "elastic").replace(damping={"ratio": 0.02, "kind": "mass"})
    result = compare(building, RECORD, levels="as-given")
    chopra = 5.97 * INCH * (2 * math.pi) ** 2 / G  # Sd at 1 s and 2 %
    row = result.forces.iloc[0]
    assert row["shear_over_static"] == pytest.approx(chopra / 0.2, rel=0.003)
    assert row["overturning_kNm"] / row["static_overturning_kNm"] == pytest.approx(chopra / 0.2, rel=0.003)
    assert result.demand.scales["outcome"].item() == "no-strength"
    assert result.chart.cases[["cb", "cs", "case"]].isna().all(axis=None)
    assert "neither CB nor CS" in said(result)


def test_two_elastic_storeys_follow_their_modes():
    storey = {
        "height_m": 3.0,
        "weight_kN": 100 * G,
        "x": {"spring": [{"rule": "elastic", "stiffness_kN_m": 4e4}]},
    }
    building = Building(
        site={"zone_factor": 1.0, "soil_class": 2},
        damping={"ratio": 0.05, "kind": "modal"},
        storey=[storey] * 2,
    )
    result = compare(building, RECORD, scale=2)
    squares, shapes = eigh(4e4 * np.array([[2, -1], [-1, 1]]), 100 * np.eye(2))
    floors = sum(
        np.outer(100 * shape.sum() * shape, 2 * modal_motion(2 * math.pi / math.sqrt(square), 0.05))
        for square, shape in zip(squares, shapes.T, strict=True)
    )
    shears = 4e4 * np.diff(floors, axis=0, prepend=0)
    peaks, ai = abs(shears).max(axis=1), 1 + (math.sqrt(2) - 0.5) * 0.24 / 1.36
    forces = result.forces
    assert list(forces["shear_over_static"]) == pytest.approx(peaks / [40 * G, 20 * G * ai], rel=0.002)
    assert forces["dynamic_ai"][1] == pytest.approx(2 * peaks[1] / peaks[0], rel=0.002)
    assert forces["overturning_kNm"][0] == pytest.approx(3 * abs(shears.sum(axis=0)).max(), rel=0.002)
    assert forces["static_overturning_kNm"][0] == pytest.approx(3 * G * (40 + 20 * ai))
    assert list(result.concentration["concentration"]) == pytest.approx(peaks / peaks.mean(), rel=0.002)


@pytest.mark.parametrize(
    ("period_s", "ductility", "share", "within"),
    [(0.5, 4, 0.1954, 0.003), (0.5, 8, 0.1203, 0.003), (1.0, 1.5, 0.685, 0.01)],  # the last has three roots
)
def test_demanded_ds_follows_the_constant_ductility_spectrum(one_storey, period_s, ductility, share, within):
    limits = {"ductility": ductility, "drift_angle": 0.05}
    building = one_storey(period_s, "bilinear", limits, height_m=9.0, strength=0.24, post_yield_ratio=0.0)
    result = compare(building, RECORD, levels="as-given")
    row = result.demand.storeys.iloc[0]
    assert row["demanded_ds"] == pytest.approx(share * elastic_demand(period_s), rel=within)
    assert (row["ds"], row["provided_ds"]) == pytest.approx((0.3, 0.24))


def test_fes_divides_the_demanded_ds(one_storey):
    limits, keys = {"ductility": 4, "drift_angle": 0.05}, {"eccentricity_ratio": 0.3}
    building = one_storey(0.5, "bilinear", limits, keys=keys, strength=0.3, post_yield_ratio=0.0)
    row = compare(building, RECORD, levels="as-given").demand.storeys.iloc[0]
    assert row["demanded_ds"] == pytest.approx(0.1954 * elastic_demand(0.5) / 1.5, rel=0.003)


def test_no_strength_cures_a_building_that_is_too_flexible(one_storey):
    # Elastic, it drifts 0.113 m, which is 1/35 of its height.
    result = compare(one_storey(1.0, "bilinear", strength=0.3), RECORD, levels="as-given")
    assert result.demand.scales["outcome"].item() == "none-in-range"
    assert result.demand.storeys["demanded_ds"].isna().all()
    assert "strength alone gives no Ds" in said(result)


@pytest.mark.parametrize(
    ("response", "factor", "status"),
    [
        (lambda s: 0.7 / s, 0.7, "found"),
        (lambda s: max(0.7 / s, 1.05 - 4 * abs(math.log(s / 2.1))), 2.1 * math.exp(0.0125), "found"),
        (lambda s: math.inf if s < 1.3 else 0.2, 1.3, "found"),
        (lambda s: math.nan if s < 1.3 else 0.2, 1.3, "not-converged"),
        (lambda s: math.nan, math.nan, "not-converged"),
        (lambda s: 0.5 if s < 4 else 1.1, math.nan, "none-in-range"),
        (lambda s: 0.05 / s, math.nan, "below-range"),
    ],
)
def test_the_search_finds_the_last_crossing(response, factor, status):
    cases = (lambda s: 0.04 / s), response
    found = least(search(lambda wanted: [cases[case](s) for case, s in wanted], [0, 0], (0.1, 8.0)))
    assert (found.factor, found.status) == (pytest.approx(factor, rel=0.0011, nan_ok=True), status)
    assert not found.factor < factor


@pytest.mark.parametrize(
    ("rule", "forces", "case", "cb", "cs", "borne_out"),
    [
        # El Centro's elastic demand at 0.3 s is 0.72 at kG = 0.3, so a wall that cracks at 0.95 stays whole.
        ("origin-oriented", {"cracking": 0.95, "strength": 1.8}, "A", math.nan, 1.8, True),
        ("origin-oriented", {"cracking": 0.5, "strength": 0.95}, "A", math.nan, 0.95, False),
        ("origin-oriented", {"cracking": 0.25, "strength": 0.5}, "inadmissible", math.nan, 0.5, True),
        ("d-tri", {"strength": 1.0}, "B", 1.0, math.nan, True),
        ("d-tri", {"strength": 0.6}, "C", 0.6, math.nan, True),
        ("d-tri", {"strength": 0.12}, "inadmissible", 0.12, math.nan, True),
    ],
)
def test_each_region_of_the_chart(one_storey, rule, forces, case, cb, cs, borne_out):
    result = compare(one_storey(0.3, rule, **forces), RECORD, levels="lecture")
    row = result.chart.cases.iloc[0]
    assert (row["cb"], row["cs"]) == pytest.approx((cb, cs), nan_ok=True)
    assert (row["case"], row["borne_out"]) == (case, borne_out)
    assert row["cs_cracking"] == pytest.approx(forces.get("cracking", math.nan), nan_ok=True)
    assert f"no data for {'CB' if math.isnan(cb) else 'CS'}" in said(result)


def test_the_weakest_storey_sets_each_strength():
    springs = (
        {"rule": "bilinear", "stiffness_kN_m": 4e5, "yield_kN": 1200, "post_yield_ratio": 0.0},
        {"rule": "origin-oriented", "stiffness_kN_m": 9e5, "cracking_kN": 500, "yield_kN": 950},
    )
    storeys = [{"height_m": 3.0, "weight_kN": 1000, "x": {"spring": [each]}} for each in springs]
    building = Building(damping={"ratio": 0.05, "kind": "initial-stiffness"}, storey=storeys)
    result = compare(building, RECORD, pga="0.3g")
    row, ai = result.chart.cases.iloc[0], 1 + (math.sqrt(2) - 0.5) * 0.24 / 1.36
    assert (row["cb"], row["cs"], row["cs_cracking"]) == pytest.approx((0.6, 0.95 / ai, 0.5 / ai))
    assert row["case"] == "C"
    assert set(result.estimate.points["outcome"]) == {"incomplete"}
    assert result.forces["static_shear_kN"].isna().all()
    assert "site.zone_factor" in said(result)


def test_the_estimate_matches_published_cases(checks):
    cases = {case["kind"]: case for case in json.loads((checks / "static.json").read_text("utf-8"))}
    given, wanted, within = (cases["secant_period"][key] for key in ("inputs", "expected", "abs_tol"))
    periods = secant_period(given["Mu_t"], given["delta_m"], given["Qu_kN"])
    assert periods == pytest.approx(wanted["Ts_s"], abs=within)
    given, wanted, within = (cases["bedrock_spectrum"][key] for key in ("inputs", "expected", "abs_tol"))
    for key, value in wanted.items():
        assert bedrock_spectrum(given[f"{key}_T_s"], key.replace("_", "-")) == pytest.approx(
            value, abs=within
        )
    given, wanted, within = (cases["Gs"][key] for key in ("inputs", "expected", "abs_tol"))
    assert soil_amplification(given["T_s"], given["soil"]) == pytest.approx(wanted["Gs"], abs=within)


def test_the_estimate_of_an_elastoplastic_storey_worked_from_the_definition(one_storey):
    # At a ductility of 4 the period doubles to 1.2 s and h = 0.175, so Sa = (1.5/2.75) 2.025 (5.12/1.2).
    sa = 1.5 / 2.75 * 2.025 * 5.12 / 1.2
    building = one_storey(0.6, "bilinear", strength=sa / G, post_yield_ratio=0.0)
    found = estimate(building, models_of(building))
    rare, very_rare = found.points.itertuples()
    assert (rare.sa_m_s2, rare.secant_period_s, rare.fh) == pytest.approx((1.6 * 1.5, 0.6, 1))
    assert (very_rare.ductility, very_rare.secant_period_s, very_rare.damping) == pytest.approx(
        (4, 1.2, 0.175)
    )
    assert found.storeys["drift_angle"][1] == pytest.approx(sa * (1.2 / 2 / math.pi) ** 2 / 4)


def test_wpc_walls_reach_their_limit_at_the_stated_intensity():
    result = compare(read_building("wpc-five"), RECORD, pgv="50kine", direction="x")
    row, (record,) = result.wall_limits.iloc[0], ground_motions.read(RECORD)
    assert (result.verdicts["basis"].item(), result.chart.cases["basis"].item()) == ("index", "wpc-walls")
    assert (
        row["is_over_iso"] == result.index.diagnosis.query("level == 2 and direction == 'x'")["ratio"].min()
    )
    for factor, fails in (0.999, False), (1.003, True):
        scaled = ground_motions.scale(record, pga=factor * row["pga_m_s2"])
        peaks = response(building_with_wall_springs(result.index), scaled, direction="x").peaks
        assert bool(peaks["failure_time_s"].notnull().any()) == fails
    assert "first wall reaches its limit" in said(result)
