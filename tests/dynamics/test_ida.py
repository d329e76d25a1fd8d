import numpy as np
import pytest
from scipy import stats

from ground_motions import DEFAULT_SUITE, read
from ground_motions.spectra import response_spectrum
from simsys.analysis.mdof import ida as analysis
from simsys.analysis.mdof.fragility import fit_lognormal
from simsys.design.dynamics import ida, modes
from simsys.errors import InputError, SimsysWarning
from simsys.units import G

CAPACITIES = np.array([1.2, 2.0, 2.6, 3.1, 4.4, 7.0])


def test_the_fit_to_known_capacities_is_the_mean_and_deviation_of_their_logarithms():
    logs = np.log(CAPACITIES)
    assert fit_lognormal(CAPACITIES * (1 - 1e-6), CAPACITIES) == pytest.approx(
        (np.exp(logs.mean()), logs.std()), 1e-4
    )


def test_the_censored_fit_equals_scipys():
    reached = CAPACITIES < 3
    below, above = np.where(reached, CAPACITIES * (1 - 1e-6), 3.0), np.where(reached, CAPACITIES, np.inf)
    mean, deviation = stats.norm.fit(stats.CensoredData.right_censored(np.log(below), ~reached))
    assert fit_lognormal(below, above) == pytest.approx((np.exp(mean), deviation), rel=1e-3)


@pytest.mark.parametrize("above", [[2.0, np.inf], [2.0, 2.0], [np.inf, np.inf]])
def test_too_few_capacities_give_no_fit(above):
    assert np.isnan(fit_lognormal(np.array([1.99, 1.99]), np.array(above))).all()


def test_an_elastic_storey_reaches_its_limit_where_its_spectrum_says(tower):
    building = tower([1e9], ratio=0.05, stiffness=3e4)
    period, records = modes(building)["period_s"].item(), [read(name)[0] for name in DEFAULT_SUITE]
    per_pga = np.array([response_spectrum(each, [period], 0.05).sd[0] / each.pga / 4.0 for each in records])
    result = ida(building, records, [1.0, 3.0, 6.0, 12.0], measure="pga").isel(direction=0)
    assert result["drift_angle"].values == pytest.approx(np.outer(per_pga, [1, 3, 6, 12]), rel=3e-3)
    assert result["capacity"].values[:, :2] == pytest.approx(np.outer(1 / per_pga, [0.005, 0.01]), rel=4e-3)
    assert result["median"][1] == pytest.approx(0.01 / stats.gmean(per_pga), rel=4e-3)
    assert result["percentile_drift_angle"].values[:, 0] == pytest.approx(
        np.percentile(per_pga, [16, 50, 84]), 3e-3
    )
    assert (result["censored"][-1], result["withstood"][0, -1]) == (4, 12.0)
    assert np.isnan(result["median"][-1])
    by_sa = ida(building, records, [G])["drift_angle"].values
    assert by_sa == pytest.approx(1000 / 3e4 / 4.0, rel=0.01)  # its weight, applied sideways


def test_a_collapse_reaches_every_limit_and_shows_no_drift(tower):
    result = ida(tower([150.0], p_delta=True), DEFAULT_SUITE, [30.0], measure="pga", substeps=10).isel(
        direction=0
    )
    assert (result["status"] == "collapsed").all()
    assert result["drift_angle"].isnull().all() and result["percentile_drift_angle"].isnull().all()
    assert (result["reached"] == 4).all()
    assert (result["capacity"][:, 1] < result["capacity"][:, -1]).all()


def test_a_run_that_does_not_converge_is_censored_and_never_a_collapse(tower, monkeypatch):
    sound = analysis.DynamicModel.run
    monkeypatch.setattr(
        analysis.DynamicModel,
        "run",
        lambda self, record, level, steps: sound(self, record, np.nan if level == 2 else level, steps),
    )
    with pytest.warns(SimsysWarning, match="no equilibrium"):
        result = ida(tower([900.0]), "el-centro-ns", [1.0, 2.0, 3.0], measure="pga").isel(
            direction=0, record=0
        )
    assert result["status"].values.tolist() == ["ok", "not-converged", "ok"]
    assert (result["reached"][-1], result["withstood"][-1]) == (0, 1.0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"intensities": [0.0]}, "above 0"),
        ({"measure": "PGA"}, "Did you mean 'pga'"),
        ({"drift_angles": [0.2]}, "where runs stop"),
        ({"intensities": np.linspace(1, 2, 300_000)}, "more than the limit"),
    ],
)
def test_refusals(tower, options, message):
    with pytest.raises(InputError, match=message):
        ida(tower([900.0]), "el-centro-ns", **options)
