"""The engine on structures of any kind: lanes, convergence, preload and several components."""

import os
import subprocess
import sys
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from ground_motions import Record, read
from hysteresis import Failure, Spring
from simsys.analysis.mdof import integration
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.analysis.mdof.integration import Integrator, Keep
from simsys.analysis.mdof.outcome import Run
from simsys.design.dynamics import response
from simsys.errors import InputError, SimsysWarning
from simsys.models.stick import stick
from simsys.models.structure import Observer, Structure, outer_sum

pytestmark = pytest.mark.slow  # these compile kernels of their own

FAILS = {"failure": {"drift_m": 0.01, "slope_ratio": 0.1, "residual_ratio": 0.0}}


def integrate(runs, *, histories=False, threads=None, in_lanes=None):
    return Integrator(None, threads, in_lanes)(runs, Keep.HISTORIES if histories else Keep.RESIDUALS)


def structure_of(masses, springs, kinematics, influence, **others):
    size, blank = len(masses), np.zeros((len(masses), len(masses)))
    watched = {"motion": tuple(Observer(displacement={index: 1.0}) for index in range(size))}
    keys = {"stiffness": blank, "geometric": blank, "damping": blank, "observers": watched} | others
    influence = np.array(influence, dtype=float).reshape(size, -1)
    return Structure(
        np.diag(masses).astype(float),
        springs=tuple(springs),
        kinematics=tuple(kinematics),
        influence=influence,
        **keys,
    )


def test_a_run_does_not_depend_on_its_neighbours_or_the_threads(tower, el_centro):
    """The neighbours differ in record, step, length, strength, stiffness and damping, and some collapse."""
    records = el_centro, Record(read("pacoima-164")[0].acceleration[:700], 0.01, unit="m/s2")
    runs = [
        DynamicModel.of(
            stick(tower([1200.0, 900.0, 600.0], springs=[FAILS], stiffness=stiffness, damping=kind))
        )
        .with_strength(strength)
        .run(record, scale, 4)
        for stiffness, kind in ((2e5, "tangent-stiffness"), (3e5, "initial-stiffness"))
        for record in records
        for strength, scale in ((1.0, 0.3), (0.6, 1.0), (2.0, 0.5))
    ]
    together = integrate(runs, in_lanes=True, threads=2)
    assert {outcome.status for outcome in together} == {"ok", "collapsed"}
    for run, outcome in zip(runs, together, strict=True):
        for in_lanes, within in ((True, 0.0), (False, 1e-9)):
            (alone,) = integrate([run], in_lanes=in_lanes, threads=1)
            assert (alone.status, alone.end_time) == (outcome.status, outcome.end_time)
            assert alone.peaks == pytest.approx(outcome.peaks, rel=within, abs=0)
            assert alone.work == pytest.approx(outcome.work, rel=within, abs=0)


@pytest.mark.filterwarnings("ignore:.*first period")
@pytest.mark.parametrize("seed", range(24))
def test_random_buildings_converge_under_strong_motion(random_building, el_centro, seed):
    """Even at the record's own step. Each spring's forces are those of its rule on the same path."""
    shaken = DynamicModel.of(stick(random_building(seed)))
    record = Record(el_centro.acceleration[:300], el_centro.dt, unit="m/s2")
    outcomes = integrate([shaken.run(record, scale, 1) for scale in (0.7, 1.5, 3.0)], histories=True)
    for outcome in outcomes:
        assert outcome.status != "not-converged" and outcome.run.substeps == 1
        assert outcome.energy_error < 1e-3
    _, deformation, force, _ = outcomes[1].history
    for place, spring in list(enumerate(shaken.structure.springs))[:6]:
        expected = spring.drive(deformation[:, place])
        assert force[:, place] == pytest.approx(expected, abs=1e-7 * abs(expected).max())


def test_line_search_solves_what_newton_cycles_on(el_centro):
    """A rigid-plastic slider sticks and slips: from one flat line Newton's method jumps to the other."""
    slider = Spring("bilinear", stiffness=1e9, yield_force=1.0)
    pulse = np.repeat([2.0, 3.0, 0.0], [1, 100, 400])  # at t = 0 the slider bears nothing yet
    (outcome,) = integrate([Run(structure_of([1.0], [slider], [{0: 1.0}], [1.0]), pulse, 0.01, 1)])
    # Newmark's sliding block: 2 m/s2 for 1 s, a ramp of 0.01 s, then braking at 1 m/s2.
    assert outcome.peaks[0] == pytest.approx(1.0 + 0.02005 + 2.005**2 / 2, rel=1e-4)
    assert (outcome.status, outcome.run.substeps) == ("ok", 1)


def test_a_massless_joint_between_two_flat_springs(el_centro):
    def sliders(*strengths):
        return [Spring("bilinear", stiffness=400.0 * len(strengths), yield_force=each) for each in strengths]

    pair = structure_of([0.0, 1.0], sliders(1.0, 1.0), [{0: 1.0}, {0: -1.0, 1: 1.0}], [0.0, 1.0])
    single = structure_of([1.0], sliders(1.0), [{0: 1.0}], [1.0])
    two, one = integrate([Run(each, el_centro.acceleration, el_centro.dt, 4) for each in (pair, single)])
    assert two.peaks[1] == pytest.approx(one.peaks[0], rel=1e-6)


def test_two_components_on_a_floor_whose_springs_are_askew(el_centro):
    """With springs and ground turned alike, the two springs move as separate oscillators."""
    springs = [
        Spring("bilinear", stiffness=k, yield_force=1.5, post_yield_ratio=0.05) for k in (150.0, 400.0)
    ]
    turn = Rotation.from_euler("z", 0.5).as_matrix()[:2, :2]
    ground = np.transpose([el_centro.acceleration, el_centro.acceleration[::-1]])
    floor = structure_of(
        [1.0, 1.0], springs, [dict(enumerate(row)) for row in turn], np.eye(2), spring_damping=0.005
    )
    (both,) = integrate([Run(floor, ground @ turn, el_centro.dt, 5)])
    for place, spring in enumerate(springs):
        single = structure_of([1.0], [spring], [{0: 1.0}], [1.0], spring_damping=0.005)
        (alone,) = integrate([Run(single, ground[:, place], el_centro.dt, 5)])
        assert both.peak_deformation[place] == pytest.approx(alone.peaks[0], rel=1e-8)
    assert both.energy_error < 1e-9


def test_the_order_of_the_freedoms_does_not_matter(el_centro):
    """A shuffled chain would fill its factors in, so the solver orders it afresh."""
    size = 40
    springs = [Spring("bilinear", stiffness=4e4, yield_force=2.0 * (size - index)) for index in range(size)]
    found = []
    for order in (np.arange(size), np.random.default_rng(1).permutation(size)):
        rows = [{order[0]: 1.0}] + [{order[index]: 1.0, order[index - 1]: -1.0} for index in range(1, size)]
        braces = outer_sum([(500.0, {order[i]: 1.0, order[i - 3]: -1.0}) for i in range(3, size)], size)
        chain = structure_of(
            np.ones(size), springs, rows, np.ones(size), stiffness=braces, spring_damping=0.005
        )
        found.append(integrate([Run(chain, el_centro.acceleration[:300], el_centro.dt, 4)])[0].peaks[order])
    assert found[1] == pytest.approx(found[0], rel=1e-8)


def test_a_preload_is_carried_before_the_shaking():
    spring = Spring("bilinear", stiffness=100.0, yield_force=2.0, post_yield_ratio=0.1)
    loaded = structure_of([1.0], [spring], [{0: 1.0}], [1.0], preload=np.array([3.0]))
    still, lifted = integrate([Run(loaded, np.full(200, level), 0.005, 10) for level in (0.0, 0.5)])
    static = 0.02 + 1.0 / 10.0
    assert (still.lowest[0], still.highest[0]) == pytest.approx((static, static))
    assert still.event_times[1, 0] == 0.0
    assert lifted.lowest[0] == pytest.approx(static - 2 * 0.5 / 100.0)  # it unloads at k1
    assert lifted.residual_displacement == pytest.approx([static])
    assert lifted.energy_error < 1e-9
    flat = replace(loaded, springs=(replace(spring, post_yield_ratio=0.0),))
    with pytest.raises(InputError, match="only 67% of its long-term load"):
        integrate([Run(flat, np.zeros(5), 0.01, 1)])


def test_residual_displacement_follows_the_rules_on_the_way_back():
    """The weak slider yields in reverse, so the wall's secant is left bearing 0.5 N."""
    wall = Spring("origin-oriented", stiffness=1e3, cracking_force=5.0, yield_force=10.0, alpha_y=0.5)
    slider = Spring("bilinear", stiffness=1e4, yield_force=0.5)
    pair = structure_of([1.0], [wall, slider], [{0: 1.0}] * 2, [1.0])
    (outcome,) = integrate([Run(pair, np.linspace(0.0, -12.0, 101), 0.01, 10)])
    assert outcome.highest[0] > 0.02
    assert outcome.residual_displacement == pytest.approx([0.5 / (10.0 / outcome.highest[0])], rel=1e-6)


def test_no_residual_displacement_is_given_where_it_would_topple():
    slider = Spring("bilinear", stiffness=1e3, yield_force=1.0)
    leaning = structure_of([1.0], [slider], [{0: 1.0}], [1.0], geometric=np.array([[-10.0]]))
    stands, topples = integrate([Run(leaning, np.full(samples, -2.0), 0.01, 10) for samples in (20, 80)])
    assert stands.highest[0] < 0.1 < topples.highest[0]
    assert stands.residual_displacement == pytest.approx((stands.highest - 0.001) / 0.99, rel=1e-6)
    assert np.isnan(topples.residual_displacement).all()


def test_events_come_at_the_times_of_the_closed_form():
    """Nearly without resistance, a mass under 2 m/s2 has moved t^2."""
    shape = {"cracking_force": 1e-9, "yield_force": 2e-9, "alpha_y": 0.5, "failure": Failure(9.0, 0.1, 0.5)}
    weak = structure_of([1.0], [Spring("takeda", stiffness=1e-9, **shape)], [{0: 1.0}], [1.0])
    (outcome,) = integrate([Run(weak, np.full(12, 2.0), 0.37, 100)])
    assert outcome.event_times[:, 0] == pytest.approx([1.0, 2.0, 3.0], abs=1e-5)


def test_a_collapse_ends_the_run_and_its_history(tower, el_centro):
    result = response(tower([900.0, 900.0, 900.0], springs=[FAILS], p_delta=True), el_centro, histories=True)
    found, (history,) = result.peaks.isel(direction=0, record=0), result.histories.values()
    assert found["status"] == "collapsed"
    assert found["yield_time_s"][0] < found["failure_time_s"][0] < found["end_time_s"] < el_centro.duration
    assert history["time_s"][-1] == pytest.approx(found["end_time_s"].item())
    assert abs(history["drift_m"][-2, 0]) < 0.4 < found["drift_m"][0]
    assert found["residual_drift_m"].isnull().all()
    with pytest.raises(InputError, match="ended collapsed"):
        result.floor_motion(3)


def test_a_run_that_cannot_converge_gives_no_numbers_and_spoils_no_other(tower, el_centro):
    run = DynamicModel.of(stick(tower([1200.0, 900.0, 600.0], springs=[FAILS]))).run(el_centro, 0.3, 2)
    ground = run.ground.copy()
    ground[100] = np.inf
    lost, beside = integrate([replace(run, ground=ground), run], in_lanes=True)
    assert (lost.status, lost.run.substeps) == ("not-converged", 2 * 2**integration.STEP_CUTS)
    assert np.isnan([*lost.peaks, *lost.work, lost.energy_error]).all()
    assert np.array_equal(beside.peaks, integrate([run], in_lanes=True)[0].peaks)


def test_strength_scales_like_the_inverse_of_the_record(tower, el_centro):
    shaken = DynamicModel.of(stick(tower([1200.0, 900.0, 600.0], hardening=0.02)))
    weaker, harder = integrate([shaken.with_strength(0.5).run(el_centro, 0.5), shaken.run(el_centro)])
    assert 2 * weaker.peaks == pytest.approx(harder.peaks, rel=1e-9)


def test_memory_does_not_grow_with_the_steps(tower, el_centro):
    shaken, used = DynamicModel.of(stick(tower([1200.0, 900.0, 600.0]))), []
    for substeps in (1, 1, 200):
        tracemalloc.start()
        integrate([shaken.run(el_centro, 1.0, substeps)])
        used.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert used[2] < 1.2 * used[1]


def test_the_kernel_gives_the_same_without_the_compiler():
    script = """
import ground_motions
from simsys.design.dynamics import response
from simsys.building.file import read_building
record = ground_motions.Record([0, 30, -30, 30, -30, 0, 0, 0], 0.1, unit="m/s2")
print(*response(read_building("wall-block"), record, direction="x", substeps=4).peaks["drift_m"].values.flat)
"""
    plain, compiled = (
        subprocess.run(
            [sys.executable, "-c", script],
            env=os.environ | {"NUMBA_DISABLE_JIT": flag},
            capture_output=True,
            check=True,
        )
        for flag in "10"
    )
    assert np.array(plain.stdout.split(), float) == pytest.approx(
        np.array(compiled.stdout.split(), float), rel=1e-9
    )


@pytest.mark.parametrize(
    ("keys", "options", "message"),
    [
        ({}, {"beta": 0.0, "substeps": 1}, r"unstable at the period 0\.02.*3 or more substeps"),
        ({"each": [{"bending_stiffness_kNm2": 1e8}] * 3}, {"beta": 1 / 6}, "rotations without inertia"),
        ({}, {"substeps": 0}, "whole number"),
        ({}, {"direction": "y"}, r"no springs along y.*\[\[storey.y.spring"),
        ({"stiffness": 700.0, "p_delta": True}, {}, "buckles under its own weight"),
        ({"stiffness": 1e13}, {}, "steps, and the limit is"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*first period")
def test_refusals(tower, el_centro, keys, options, message):
    with pytest.raises(InputError, match=message):
        response(tower([900.0] * 3, **{"stiffness": 2e6} | keys), el_centro, **options)


def test_damping_is_never_guessed(tower, el_centro):
    with pytest.raises(InputError, match=r"Add a \[damping\] table"):
        response(tower([900.0]).replace(damping=None), el_centro)


def test_warnings_of_a_unit_slip_and_a_coarse_step(tower, el_centro):
    with pytest.warns(SimsysWarning, match="far from the usual 0.02 h = 0.24 s"):
        response(tower([900.0] * 3, stiffness=200.0), el_centro)
    building = tower([1200.0, 900.0, 600.0])
    with pytest.warns(SimsysWarning, match="at half the step"):
        found = response(building, el_centro, substeps=1, verify=True).peaks
    finer = response(building, el_centro, substeps=2).peaks
    assert found["step_change"].item() == pytest.approx(
        abs(found["drift_m"] / finer["drift_m"] - 1).max().item()
    )
