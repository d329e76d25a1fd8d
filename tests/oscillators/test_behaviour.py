"""What holds for every oscillator run, whatever its numbers."""

import tracemalloc

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import trapezoid

from ground_motions import Record, read
from hysteresis import RULE_NAMES, Spring
from simsys.analysis.sdof import oscillator_blocks
from simsys.analysis.sdof.spectra import ductility_spectrum, elastic_spectrum, strength_spectrum
from simsys.analysis.sdof.statistics import record_statistics
from simsys.errors import InputError, SimsysWarning
from simsys.units import G

SHORT = Record(read("el-centro-ns")[0].acceleration[:400], 0.02, unit="m/s2", name="short")
pytestmark = pytest.mark.filterwarnings("ignore:a slip spring")
every_rule = pytest.mark.parametrize("rule", RULE_NAMES)


@every_rule
@pytest.mark.parametrize("period", [0.003, 0.3])
def test_every_step_is_in_equilibrium_with_the_rule_as_python_drives_it(rule, period):
    run = ductility_spectrum(SHORT, period, rule=rule, strength=0.1, substeps=1, histories=True).squeeze()
    omega = 2 * np.pi / period
    spring = Spring(rule, stiffness=omega**2, **{f"{run.attrs['reference_corner']}_force": 0.1 * G})
    force = spring.drive(run["displacement_m"].values)
    assert run["ductility"] > 1.5
    assert run["force_N_kg"].values == pytest.approx(force, abs=1e-6)
    assert (run["acceleration_m_s2"] + 0.1 * omega * run["velocity_m_s"]).values == pytest.approx(
        -force, abs=1e-6
    )


@every_rule
@pytest.mark.parametrize("kind", ["constant", "tangent"])
def test_energy_balances(rule, kind):
    run = ductility_spectrum(SHORT, 0.3, rule=rule, strength=0.1, damping_kind=kind, histories=True).squeeze()
    spent = sum(run[f"{part}_J_kg"] for part in ("kinetic", "damping", "strain", "hysteretic"))
    assert spent.values == pytest.approx(run["input_J_kg"].values, abs=1e-8)
    assert run["hysteretic_J_kg"][-1].item() == pytest.approx(run["hysteretic_energy_J_kg"].item(), abs=1e-9)


@every_rule
def test_automatic_step_is_within_one_percent_of_a_much_finer_one(rule):
    case = {"periods": [0.05, 0.13, 0.4, 1.1, 4], "rule": rule, "strength": [0.05, 0.2, 0.5]}
    automatic, fine = ductility_spectrum(SHORT, **case), ductility_spectrum(SHORT, substeps=1000, **case)
    for name in ("peak_displacement_m", "peak_velocity_m_s", "peak_acceleration_m_s2"):
        np.testing.assert_allclose(automatic[name], fine[name], rtol=0.01)


@every_rule
def test_a_run_depends_on_neither_neighbours_nor_threads(rule, monkeypatch):
    monkeypatch.setattr(oscillator_blocks, "STEPS_IN_A_JOB", 1)
    periods = [0.9, 0.11, 0.37, 0.12, 2.5, 0.13]
    case = {"rule": rule, "strength": [0.05, 0.1, 0.4], "damping_kind": "tangent"}
    together = ductility_spectrum(SHORT, periods, threads=2, **case)
    assert together["period_s"].values.tolist() == periods
    alone = [ductility_spectrum(SHORT, period, threads=1, **case) for period in periods]
    xr.testing.assert_equal(
        together["ductility"], xr.concat([each["ductility"] for each in alone], "period_s")
    )


@pytest.mark.parametrize("rule", ["bilinear", "origin-oriented", "d-tri", "takeda"])
def test_no_stronger_oscillator_exceeds_the_target_ductility(rule):
    found = strength_spectrum(SHORT, [0.1, 0.25, 0.6, 1.5], rule=rule, ductility=[0.1, 1.5, 4]).squeeze()
    for period in found["period_s"].values:
        for target, strength in zip(
            found["ductility"].values, found["strength"].sel(period_s=period), strict=True
        ):
            stronger = strength.item() * np.geomspace(1, 8, 300)
            ductility = ductility_spectrum(SHORT, period, rule=rule, strength=stronger)[
                "ductility"
            ].values.ravel()
            assert ductility[0] == pytest.approx(target, rel=1e-3)
            assert ductility.max() < 1.005 * target


@pytest.mark.parametrize(("beta", "gamma"), [(0, 0.5), (1 / 6, 0.5), (0.3025, 0.6)])
def test_other_members_of_newmarks_family_converge_to_the_same_peaks(beta, gamma):
    case = {"periods": [0.1, 0.5], "rule": "d-tri", "strength": 0.2}
    other = ductility_spectrum(SHORT, beta=beta, gamma=gamma, **case)
    np.testing.assert_allclose(other["ductility"], ductility_spectrum(SHORT, **case)["ductility"], rtol=0.01)


def test_a_step_is_refused_exactly_past_the_stability_limit():
    # Linear acceleration is stable up to dt/T = 0.5513.
    assert elastic_spectrum(SHORT, 0.02 / 0.551, beta=1 / 6, substeps=1)["status"].item() == "ok"
    with pytest.raises(InputError, match=r"unstable.*2 or more substeps"):
        elastic_spectrum(SHORT, [1, 0.02 / 0.552], beta=1 / 6, substeps=1)


def test_a_coarse_step_of_the_users_choice_is_warned_about():
    with pytest.warns(
        SimsysWarning, match="1 of 2 runs .first: elastic, short at 0.1 s. have under 20 steps"
    ):
        elastic_spectrum(SHORT, [1, 0.1], substeps=1)


def test_a_slip_spectrum_comes_with_its_caution():
    with pytest.warns(SimsysWarning, match="chaotically"):
        ductility_spectrum(SHORT, 0.5, rule="slip", strength=0.1)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_bad_run_is_marked_and_spares_its_block(monkeypatch):
    case = {"periods": [0.5, 0.6, 0.7], "rule": "takeda", "strength": 0.1}
    sound = ductility_spectrum(SHORT, **case)
    kernel_for = oscillator_blocks.oscillator_kernel

    def poisoned(*which):
        def kernel(inputs, *rest):
            inputs[:, 0][np.isclose(inputs[:, 0], (2 * np.pi / 0.6) ** 2)] = np.nan
            kernel_for(*which)(inputs, *rest)

        return kernel

    monkeypatch.setattr(oscillator_blocks, "oscillator_kernel", poisoned)
    with pytest.warns(SimsysWarning, match="found no equilibrium"):
        found = ductility_spectrum(SHORT, **case)
    assert found["status"].values.ravel().tolist() == ["ok", "not-converged", "ok"]
    np.testing.assert_array_equal(
        found["ductility"].values.ravel(), sound["ductility"].values.ravel() * [1, np.nan, 1]
    )
    assert np.isnan(record_statistics(found)["ductility"].sel(period_s=0.6)).all()


def test_histories_are_at_exactly_each_records_times():
    long = Record(np.sin(np.arange(10_000) / 7), 0.01, unit="m/s2", name="long")
    run = ductility_spectrum([long, SHORT], 0.5, rule="bilinear", strength=0.1, substeps=7, histories=True)
    np.testing.assert_array_equal(run["time_s"][0], long.time)
    np.testing.assert_array_equal(run["time_s"][1, :400], SHORT.time)
    assert np.isnan(run["displacement_m"][1, ..., 400:]).all()


def test_a_silent_record_moves_nothing_and_has_no_strength_ratio():
    silent = Record(np.zeros(50), 0.01, unit="g", name="silent")
    assert ductility_spectrum(silent, 0.5, rule="takeda", strength=0.1)["ductility"].item() == 0
    with pytest.raises(InputError, match="silent is all zero"):
        ductility_spectrum(silent, 0.5, rule="takeda", strength_ratio=1)
    with pytest.raises(InputError, match="silent moves no oscillator"):
        strength_spectrum(silent, 0.5, rule="takeda", ductility=2)


def test_statistics_over_records():
    suite = [
        Record(factor * SHORT.acceleration, 0.02, unit="m/s2", name=f"x{factor}") for factor in (1, 2, 6)
    ]
    peaks = record_statistics(elastic_spectrum(suite, 0.5), [25, 50])["peak_displacement_m"].squeeze()
    assert peaks["statistic"].values.tolist() == ["mean", "min", "max", "p25", "p50"]
    assert (peaks / peaks.sel(statistic="min")).values == pytest.approx([3, 1, 6, 1.5, 2])


def test_repeating_a_batch_keeps_nothing():
    def held_after(repeats):
        for _ in range(repeats):
            ductility_spectrum(SHORT, [0.5, 1], rule="d-tri", strength=0.1, substeps=1, threads=1)
        return tracemalloc.get_traced_memory()[0]

    held_after(1)
    tracemalloc.start()
    try:
        before = held_after(50)
        assert held_after(200) - before < 200_000  # one result alone is 20 kB
    finally:
        tracemalloc.stop()


def test_the_default_method_is_recorded_and_any_option_gives_the_textbooks():
    assert elastic_spectrum(SHORT, 0.5).attrs["beta"] == 1 / 12
    for option in ({"substeps": 4}, {"gamma": 0.5}):
        assert elastic_spectrum(SHORT, 0.5, **option).attrs["beta"] == 0.25


def test_input_energy_is_the_work_of_the_ground():
    fine = Record(np.interp(np.arange(4000) / 20, range(400), SHORT.acceleration), 0.001, unit="m/s2")
    run = ductility_spectrum(fine, 0.3, rule="takeda", strength=0.1, damping_kind="tangent", histories=True)
    power = -fine.acceleration * run["velocity_m_s"].values.ravel()
    assert run["input_J_kg"].values.ravel()[-1] == pytest.approx(trapezoid(power, dx=0.001), rel=1e-3)


def test_tangent_damping_converges_at_second_order():
    case = {"rule": "bilinear", "strength": [0.1, 0.2], "damping": 0.1, "damping_kind": "tangent"}
    coarse, fine, exact = (
        ductility_spectrum(SHORT, np.linspace(0.3, 0.8, 20), substeps=count, **case)["ductility"].values
        for count in (4, 16, 1000)
    )
    assert abs(coarse / exact - 1).mean() > 12 * abs(fine / exact - 1).mean()  # first order would give 4


ROUGH = {
    "noise": Record(np.random.default_rng(1).normal(size=300), 0.02, unit="m/s2"),
    "a few samples": Record([0, 1, -1, 0.5, 0, 0, 0, 0], 0.1, unit="m/s2"),
    "a step": Record(np.ones(200), 0.01, unit="m/s2"),
}


@pytest.mark.parametrize("record", ROUGH.values(), ids=ROUGH)
@pytest.mark.parametrize("rule", ["bilinear", "takeda", "peak-oriented"])
@pytest.mark.parametrize(("damping", "kind"), [(0.0, "constant"), (0.3, "constant"), (0.05, "tangent")])
@pytest.mark.filterwarnings("ignore::simsys.errors.SimsysWarning")
def test_a_rough_record_is_within_one_percent_or_marked(record, rule, damping, kind):
    case = {"rule": rule, "strength": [0.003, 0.03], "damping": damping, "damping_kind": kind}
    found, fine = (ductility_spectrum(record, [0.4, 3.8, 15], substeps=n, **case) for n in (None, 2000))
    trusted = ~(found["step_change"].values > 0.005)
    assert trusted.mean() > 0.5
    for name in ("peak_displacement_m", "peak_velocity_m_s", "peak_acceleration_m_s2"):
        np.testing.assert_allclose(found[name].values[trusted], fine[name].values[trusted], rtol=0.01)


def test_the_damping_force_on_a_sliver_of_the_skeleton_is_not_missed():
    case = {"rule": "peak-oriented", "strength_ratio": 1, "damping": 0.03, "damping_kind": "tangent"}
    period = np.geomspace(0.05, 5, 24)[8]
    found, fine = (ductility_spectrum("corralitos-090", period, substeps=n, **case) for n in (None, 512))
    assert found["peak_acceleration_m_s2"].item() == pytest.approx(
        fine["peak_acceleration_m_s2"].item(), rel=0.01
    )
