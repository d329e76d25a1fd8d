"""A storey's yield is that of its whole curve."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simsys.analysis.mdof.storey_yield import storey_ductility
from simsys.building.building import Building
from simsys.building.file import read_building
from simsys.design.assessment.criteria import failure_ratios
from simsys.design.comparison.capacity_spectrum import estimate
from simsys.design.comparison.run import compare
from simsys.design.dynamics import pushover
from simsys.modelling.choice import models_of

FAILS = {"failure": {"drift_m": 0.002, "slope_ratio": 0.1, "residual_ratio": 0.2}}


def spring(yield_kN, yield_mm, **more):
    return {"rule": "bilinear", "yield_kN": yield_kN, "stiffness_kN_m": 1000 * yield_kN / yield_mm, **more}


def building(*storeys, weights=None):
    return Building(
        site={"zone_factor": 1.0, "soil_class": 2},
        storey=[
            {"height_m": 3.5, "weight_kN": weight, "x": {"spring": springs}}
            for springs, weight in zip(storeys, weights or [5000.0] * len(storeys), strict=True)
        ],
    )


def yield_mm(*springs):
    (model,) = models_of(building(springs))
    return 1000 / storey_ductility(model, np.ones(len(springs))).item()


@pytest.mark.parametrize(
    ("springs", "expected"),
    [
        ([spring(900, 23)], 23),
        ([spring(300, 23)] * 3, 23),
        ([spring(900, 23), spring(100, 3.5)], 23),
        ([spring(500, 4), spring(500, 25)], 10),
        ([spring(800, 4), spring(200, 25)], 4),
        ([spring(900, 23), {"rule": "elastic", "stiffness_kN_m": 1000}], 23),
        ([spring(1, 1), {"rule": "elastic", "stiffness_kN_m": 1e6}], np.nan),
    ],
)
def test_yield_drifts_worked_from_the_definition(springs, expected):
    assert yield_mm(*springs) == pytest.approx(expected, nan_ok=True)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.floats(100, 1e4), st.floats(1, 50)), min_size=1, max_size=4), st.floats(0.01, 1e3)
)
def test_a_thousandth_of_the_strength_moves_the_yield_by_under_one_percent(pairs, tiny_mm):
    springs = [spring(*pair) for pair in pairs]
    tiny = spring(sum(strength for strength, _ in pairs) / 1000, tiny_mm)
    assert yield_mm(*springs, tiny) == pytest.approx(yield_mm(*springs), rel=0.01)


def test_only_a_spring_that_matters_fails_its_storey():
    def ratio(*springs):
        return failure_ratios(models_of(building(springs))[0], np.full(len(springs), 0.004)).item()

    assert ratio(spring(1000, 20), spring(1, 1, **FAILS)) == 0
    assert ratio(spring(1000, 20), spring(20, 1, **FAILS)) == pytest.approx(2)
    assert ratio(spring(1e9, 2e7), spring(500, 1, **FAILS)) == pytest.approx(2)
    assert ratio(spring(1000, 20), *[spring(1, 1, **FAILS)] * 20) == pytest.approx(2)


@pytest.mark.parametrize("tiny", [spring(2, 0.5), spring(2, 0.5, **FAILS), spring(2, 500)])
def test_a_tiny_spring_leaves_the_estimate(tiny):
    def drift(*springs):
        described = building(springs)
        return estimate(described, models_of(described)).storeys["drift_angle"].to_numpy()

    frame = spring(3000, 20, post_yield_ratio=0.01)
    assert drift(frame, tiny) == pytest.approx(drift(frame), rel=0.01)


def test_a_light_penthouse_that_yields_does_not_damp_the_building():
    described = building([spring(2e4, 40)], [spring(5, 0.5, post_yield_ratio=0.3)], weights=[5000.0, 5.0])
    very_rare = estimate(described, models_of(described)).points.iloc[1]
    assert very_rare["outcome"] == "found"
    assert very_rare["damping"] == pytest.approx(0.05, abs=0.001)


@pytest.mark.slow
def test_a_five_storey_frame_with_a_tiny_spring_or_with_dampers():
    def compared(name):
        described = read_building(Path(__file__).parent / "buildings" / f"{name}.toml")
        result = compare(described, "el-centro-ns", levels="pgv-25,very-rare")
        estimated, scale = (
            result.estimate.storeys["drift_angle"].max(),
            result.demand.scales["strength_scale"],
        )
        return result.runs["verdict"].tolist(), [*result.runs["ductility"], 1 / estimated, scale.item()]

    bare, tiny, damped = map(compared, ("frame5", "frame5-plus-tiny-spring", "frame5-steel-dampers"))
    assert tiny == (bare[0], pytest.approx(bare[1], rel=0.01)) and bare[1][2] == pytest.approx(65, rel=0.01)
    assert damped[0][0] == "pass" and damped[1][0] == pytest.approx(0.36, abs=0.01)
    assert damped[1][2] == pytest.approx(72, rel=0.1)  # what the time history gives


def test_a_tiny_spring_that_fails_does_not_set_the_capacity():
    def capacity(*springs):
        case = pushover(building(springs), sense="positive").case()
        return case["capacity_kN"].item(), case.attrs["capacity_reason"]

    assert capacity(spring(3000, 20), spring(3, 1, **FAILS)) == (pytest.approx(3000, rel=0.01), "drift-limit")
    assert capacity(spring(3000, 20), spring(300, 1, **FAILS)) == (pytest.approx(600, rel=0.01), "failure")


def test_on_twisting_floors_the_edge_column_decides():
    (model,) = models_of(read_building("end-wall"), "y")
    own = [
        place for place, each in enumerate(model.labels) if (each.storey, each.details["axis"]) == (1, "y")
    ]
    yields = np.array([each.skeleton.dy for each in model.structure.springs])
    column = max(own, key=yields.__getitem__)
    peaks = np.zeros(len(yields))
    peaks[own] = 0.01
    level = storey_ductility(model, peaks)[0]
    assert level == pytest.approx(storey_ductility(model, peaks, of_the_mean=True)[0])
    peaks[column] = 30 * yields[column]
    assert level < 30 and storey_ductility(model, peaks)[0] == pytest.approx(30)


def test_in_a_frame_one_beam_far_past_yield_is_not_averaged_away():
    (model,) = models_of(read_building("weak-beam"), "x")
    yields = np.array([each.skeleton.dy for each in model.structure.springs])
    beams = [at for at, each in enumerate(model.labels) if (each.storey, each.details["kind"]) == (1, "beam")]
    peaks, last = np.zeros(len(yields)), max(beams, key=yields.__getitem__)
    peaks[last] = 5 * yields[last]
    assert storey_ductility(model, peaks)[0] == pytest.approx(5)
