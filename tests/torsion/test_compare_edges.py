"""`simsys compare` on rigid floors and on frames."""

import numpy as np
import pytest
from pytest import approx

from ground_motions import read
from simsys.building.file import read_building
from simsys.design import dynamics
from simsys.design.comparison.run import compare
from simsys.report.compare.report import compare_report
from simsys.report.dynamics.response import response_report
from simsys.report.output.pictures import render

pytestmark = pytest.mark.slow  # these compile kernels of their own

RUN = {"direction": "y", "substeps": 4}


@pytest.fixture(scope="module")
def record():
    whole = read("el-centro-ns")[0]
    return whole.replace(acceleration=whole.acceleration[:200])


@pytest.mark.parametrize("model", ["rigid-floors", "lumped"])
def test_the_edges_are_those_of_the_two_responses(record, model):
    building = read_building("end-wall")
    result = compare(building.replace(model=model), record, levels="as-given", **RUN)
    twisted, plain = (
        dynamics.response(building.replace(model=each), record, **RUN).peaks
        for each in ("rigid-floors", "lumped")
    )
    assert result.edges["edge_ratio"].tolist() == approx(
        (twisted["edge_drift_m"].values / plain["drift_m"].values).ravel()
    )
    # The wall, 450 of 1125 MN/m, draws the centre 4.8 m toward it; the elastic radius is 9.6 m.
    assert result.edges.loc[0, ["eccentricity_ratio", "fe"]].tolist() == approx([0.5, 1.5])
    judged = twisted["edge_drift_angle"] if model == "rigid-floors" else plain["drift_angle"]
    assert result.runs["drift_angle"].item() == approx(float(judged.max()))
    report = compare_report(result)
    assert any("twist takes the edge" in each.en for each in report.findings)
    assert render(report.charts[-1], "ja").png


def test_a_stated_frame_has_cb_from_its_hinges_and_cs_from_its_shear_springs(record):
    shear = {"rule": "bilinear", "yield_kN": 400}
    section = {"storey": 1, "width_mm": 500, "depth_mm": 500, "hinge": {"rule": "bilinear", "yield_kNm": 300}}
    frame = {
        "direction": "y",
        "bays_m": [6],
        "rigid_zones": False,
        "column": [section | {"shear": shear}],
        "beam": [section],
    }
    storey = {"height_m": 4, "weight_kN": 1000, "concrete_N_mm2": 24}
    result = compare(
        read_building("weak-beam").replace(storey=[storey], frame=[frame]), record, levels="as-given", **RUN
    )
    assert result.chart.cases.loc[0, ["cb", "cs"]].to_numpy(float) == approx(
        np.array([4 * 300 / 4, 2 * 400]) / 1000
    )
    assert result.edges is None


@pytest.mark.parametrize(
    ("model", "modes"), [("rigid-floors", None), ("rigid-floors", [1, 6]), ("lumped", None)]
)
def test_a_symmetric_plan_has_no_edge_effect_under_rayleigh_damping(record, model, modes):
    """The second mode of rigid floors is across the record, and that of the lumped model along it."""
    damping = {"ratio": 0.05, "kind": "rayleigh", "modes": modes}
    building = read_building("even-plan").replace(model=model, damping=damping)
    edges = compare(building, record, levels="as-given", **RUN).edges
    assert edges["edge_ratio"].to_numpy() == approx(1, rel=1e-6)


def test_a_collapse_is_not_told_as_an_edge_drift(record):
    limits = dict.fromkeys(("service_drift_angle", "drift_angle", "collapse_drift_angle"), 1 / 2000)
    building = read_building("end-wall").replace(limits=limits)
    findings = " ".join(each.en for each in compare_report(compare(building, record, **RUN)).findings)
    assert "twist takes the edge" not in findings and "only those up to the collapse" in findings
    findings = " ".join(
        each.en for each in response_report(dynamics.response(building, record, **RUN)).findings
    )
    assert "That is only up to the collapse" in findings


def test_a_response_says_that_its_drift_is_at_the_centre(record):
    findings = response_report(dynamics.response(read_building("end-wall"), record, **RUN)).findings
    assert "drift angle at an edge" in findings[0].en and "端部の層間変形角" in findings[0].ja
