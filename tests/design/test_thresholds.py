import json

import numpy as np
import pytest
import xarray as xr
from scipy import signal

from ground_motions import DEFAULT_SUITE, Record, read, scale
from simsys.analysis.sdof.spectra import ductility_spectrum
from simsys.design.thresholds import derive_thresholds, largest
from simsys.errors import InputError

G = 9.80665


@pytest.fixture(scope="module")
def lecture():
    return derive_thresholds()


def test_the_four_criteria_agree_with_a_separate_solver(lecture, checks):
    expected = json.loads((checks / "thresholds.json").read_text())
    assert list(lecture.required["record"].values) == expected["records"]
    assert list(lecture.criteria["strength"]) == pytest.approx(
        expected["wall"] + expected["frame"], rel=0.015
    )
    assert (lecture.ce, lecture.ccr) == pytest.approx((expected["ce"], expected["ccr"]), rel=0.015)
    assert list(lecture.criteria["governs"]) == [True, False, False, True]


def test_a_wall_that_just_cracks_needs_the_elastic_demand_of_the_record_named(lecture):
    row = lecture.criteria.iloc[0]
    (record,), omega = read(row["record"]), 2 * np.pi / row["period_s"]
    _, displacement, _ = signal.lsim(([-1], [1, 0.1 * omega, omega**2]), record.acceleration, record.time)
    assert lecture.ce == pytest.approx(0.3 * omega**2 * abs(displacement).max() / record.pga, rel=0.005)


def test_every_stronger_frame_meets_its_limit_and_a_weaker_one_does_not(lecture):
    suite = [scale(read(name)[0], pga=0.45 * G) for name in DEFAULT_SUITE]
    strengths = lecture.ccr * np.array([0.99, 1.005, 1.05, 1.2, 1.5])
    runs = ductility_spectrum(suite, lecture.required["period_s"].values, rule="d-tri", strength=strengths)
    weaker, *stronger = runs["ductility"].max(["record", "period_s"]).values
    assert max(stronger) <= 4 < weaker


def test_other_rules_and_criteria_under_a_step_of_ground_acceleration():
    # Work balance of an undamped bilinear spring under a constant force F, in units of the yield point:
    # F mu = 1/2 + (mu - 1) + r (mu - 1)^2 / 2.
    step = Record(np.ones(400), 0.01, unit="gal")
    result = derive_thresholds(
        step,
        [0.3],
        wall={"rule": "bilinear", "criteria": [{"kg": 0.2, "ductility": 1}, {"kg": 0.5, "ductility": 3}]},
        frame={
            "rule": "bilinear",
            "parameters": {"post_yield_ratio": 0.2},
            "criteria": [{"kg": 0.4, "ductility": 3}],
        },
        damping=0,
    )
    assert list(result.criteria["strength"]) == pytest.approx([0.4, 0.5 * 3 / 2.5, 0.4 * 3 / 2.9], rel=0.005)
    assert result.ce == result.criteria["strength"][1]


def test_a_run_without_a_result_is_never_passed_over():
    values = xr.DataArray([[1.0, np.nan], [9.0, 2.0]], {"record": ["a", "b"], "period_s": [0.1, 0.2]})
    with pytest.raises(InputError, match=r"a at 0\.2 s"):
        largest(values)


def test_classify_shows_the_derived_lines_beside_the_published(cli):
    tables = cli("classify", "--cb", 0.95, "--cs", 1.2, "--derived", "corralitos-000", "--json").tables
    assert [tables[name][0]["case"] for name in ("classification", "derived_classification")] == ["B", "C"]
    assert tables["thresholds"][0]["derived"] == pytest.approx(1.008, rel=0.015)
