"""What a user is told when a number is doubtful, or a limit that is met is not the whole story."""

import warnings

import numpy as np
import pytest

from ground_motions import DEFAULT_SUITE
from simsys.analysis.mdof import dynamic_model
from simsys.design import dynamics
from simsys.errors import InputError, SimsysWarning
from simsys.report.dynamics.pushover import pushover_report
from simsys.report.dynamics.response import response_report

pytestmark = pytest.mark.slow  # these compile kernels of their own

STRENGTHS = [1300.0, 1000.0, 600.0]


@pytest.fixture
def slipping(tower):
    return tower(STRENGTHS, springs=[{"rule": "slip"}] * 3, ratio=0.005)


def test_a_response_that_no_step_settles_is_called_rough(slipping, el_centro):
    with pytest.warns(SimsysWarning, match="so sensitive") as raised:
        dynamics.response(slipping, el_centro, histories="governing")
    assert "概略値" in raised[0].message.ja


def test_an_automatic_step_that_is_too_long_is_shortened(tower, el_centro, monkeypatch):
    building = tower(STRENGTHS, damping="initial-stiffness")
    exact = dynamics.response(building, el_centro, substeps=400).peaks["drift_m"].values
    with warnings.catch_warnings(action="error", category=SimsysWarning):
        assert dynamics.response(building, el_centro).peaks["drift_m"].values == pytest.approx(
            exact, rel=2e-3
        )
    with pytest.warns(SimsysWarning, match="substeps = 2 .* may be far off"):
        coarse = dynamics.response(building, el_centro, substeps=2).peaks["drift_m"].values
    assert coarse != pytest.approx(exact, rel=0.02)
    monkeypatch.setattr(dynamic_model, "FIRST_TRY", 1000)
    with warnings.catch_warnings(action="ignore"):
        mended = dynamics.response(building, el_centro).peaks["drift_m"].values
    assert mended == pytest.approx(exact, rel=5e-3)


def test_ida_tells_of_runs_that_depend_on_the_step(tower, el_centro, monkeypatch):
    monkeypatch.setattr(dynamic_model, "FIRST_TRY", 1000)
    monkeypatch.setattr("simsys.analysis.mdof.ida.HALVINGS", 0)
    with pytest.warns(SimsysWarning, match="1 of 1 runs along x change by over 5%"):
        dynamics.ida(tower(STRENGTHS), el_centro, [4.9], measure="pga")


def test_a_failure_within_the_limits_is_among_the_findings(tower, el_centro):
    brittle = {"failure": {"drift_angle": 0.0005, "slope_ratio": 0.001, "residual_ratio": 0.9}}
    result = dynamics.response(
        tower([900.0], springs=[brittle], limits={"ductility": 4}), el_centro, histories=True
    )
    (history,) = result.histories.values()
    passed = history["time_s"].values[abs(history["drift_m"].values[:, 0]) > 0.0005 * 4][0]
    time = result.peaks["failure_time_s"].item()
    assert 0 < time <= passed
    findings = " ".join(each.en for each in response_report(result).findings)
    assert "beyond" not in findings and f"first 'bilinear' in storey 1 at {time:.2f} s" in findings


def test_a_drift_just_beyond_its_limit_does_not_read_as_the_limit(tower, el_centro):
    building = tower([200.0])
    angle = dynamics.response(building, el_centro).peaks["drift_angle"].item()
    result = dynamics.response(building.replace(limits={"drift_angle": angle * (1 - 1e-5)}), el_centro)
    found, limit = [word for word in response_report(result).findings[0].en.split() if word.startswith("1/")]
    assert found != limit.rstrip(".") and float(found[2:]) == pytest.approx(1 / angle, rel=1e-4)


def test_a_push_that_loses_all_strength_says_so(tower):
    """P-delta takes W R off the shear, so 15 kN under 1000 kN are gone at R = 0.015."""
    findings = pushover_report(dynamics.pushover(tower([15.0], p_delta=True))).findings
    assert findings[-1].en.endswith("loses all its strength, when storey 1 is at 1/66.7.")


def test_the_bundled_suite_is_the_default(tower):
    building = tower([900.0])
    assert list(dynamics.response(building).peaks["record"].values) == list(DEFAULT_SUITE)
    assert list(dynamics.ida(building, intensities=[0.1])["record"].values) == list(DEFAULT_SUITE)


def test_without_puts_keys_back_at_their_defaults(tower):
    building = tower([900.0], p_delta=True).without("p_delta", name="Plain")
    assert (building.p_delta, building.name) == (False, "Plain")
    assert np.isclose(building.storey[0].weight_kN, 1000)
    with pytest.raises(InputError, match="Did you mean 'p_delta'"):
        building.without("pdelta")
