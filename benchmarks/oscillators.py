"""Oscillator speed through the public API, beside the peers. Needs the `bench` extra.

    python benchmarks/oscillators.py [answers] [tangent] [threads] [steps]

`answers` times the default call on one thread. Each peer gets its cheapest step that keeps the 99th
percentile of its error in peak displacement within 0.5 %, and is not charged for finding that step.
"""

import sys
import time
import warnings
from functools import cache, partial

import gmspy
import numpy as np
import oscillator_steps
import sdof
from gmspy._const_duct_spec import sdf_response
from oscillator_steps import DAMPING, race

import ground_motions
import simsys
from simsys.kernels.processor import LANE_WIDTH

PERIODS = np.geomspace(0.05, 5, 200)
RATIOS = [0.25, 0.5, 1.0, 1.5]  # strength over kG
WITHIN = 0.005
SUITE = [ground_motions.read(name)[0] for name in ground_motions.BUNDLED]


def ours(rule, record, periods=PERIODS, **options):
    options = {"threads": 1} | options
    if rule == "elastic":
        found = simsys.elastic_spectrum(record, periods, **options)
    else:
        found = simsys.ductility_spectrum(record, periods, rule=rule, strength_ratio=RATIOS, **options)
    return found["peak_displacement_m"].values.reshape(len(periods), -1)


def converged(rule, record):
    """By average acceleration, at 1,000 steps a period or more."""
    bands = np.split(PERIODS, 10)
    steps = [max(10, int(1000 * record.dt / band[0])) for band in bands]
    return np.vstack([ours(rule, record, band, substeps=n) for band, n in zip(bands, steps, strict=True)])


def error(found, exact):
    return np.percentile(abs(found / exact - 1), 99)


@cache
def resampled(index, substeps):
    record = SUITE[index]
    times = np.arange((record.samples - 1) * substeps + 1) * record.dt / substeps
    return np.interp(times, record.time, record.acceleration), record.dt / substeps


def gmspy_bilinear(index, periods, substeps):
    ground, dt = resampled(index, substeps)
    strengths = [ratio * SUITE[index].pga for ratio in RATIOS]
    stiffnesses = (2 * np.pi / periods) ** 2
    return [[sdf_response(1.0, DAMPING, k, q, 0.0, ground, dt)[0] for q in strengths] for k in stiffnesses]


def gmspy_elastic(index, periods, substeps):
    ground, dt = resampled(index, substeps)
    return gmspy.elas_resp_spec(dt, ground, periods, DAMPING)[:, 4:]


def sdof_elastic(index, periods, substeps):
    # Its spectrum takes only evenly spaced periods, so it is called for each.
    ground, dt = resampled(index, substeps)
    omegas = 2 * np.pi / periods
    return [[abs(sdof.integrate(-ground, dt, w * w, 2 * DAMPING * w, 1.0)[0]).max()] for w in omegas]


def peer_spectrum(peer, index, substeps):
    return np.vstack([peer(index, PERIODS[substeps == n], n) for n in np.unique(substeps)[::-1].tolist()])


def cheapest(peer, index, exact, by_period):
    """The peer's first good run: with one step for the whole spectrum, or with so many steps a period."""
    counts = (1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32)
    plans = [np.full(len(PERIODS), count) for count in counts]
    if by_period:
        per_period = (20, 25, 32, 40, 50, 64, 80, 100, 128, 160, 200, 256, 400)
        plans = [np.ceil(count * SUITE[index].dt / PERIODS).astype(int) for count in per_period]

    @cache
    def peaks(place, substeps):
        return peer(index, PERIODS[place : place + 1], substeps)[0]

    for plan in plans:
        misses = 0
        for place, substeps in enumerate(plan.tolist()):
            misses += (abs(peaks(place, substeps) / exact[place] - 1) > WITHIN).sum()
            if misses > 0.01 * exact.size:
                break
        else:
            return partial(peer_spectrum, peer, index, plan)
    raise SystemExit(f"{peer.__name__} does not converge on our answer under {SUITE[index].label}.")


def answers():
    print(
        "| Spectrum | Record | Ours, ms | Our error | Peer | Its ms | Times | With a step for each period |"
    )
    for rule, peers in (("bilinear", [gmspy_bilinear]), ("elastic", [gmspy_elastic, sdof_elastic])):
        for index, record in enumerate(SUITE):
            exact = converged(rule, record)
            runs = [cheapest(peer, index, exact, by_period) for by_period in (False, True) for peer in peers]
            (mine,), (found,) = race(partial(ours, rule, record), rounds=10)
            one_step, tuned = np.reshape(race(*runs, rounds=2)[0], (2, -1))
            name = peers[one_step.argmin()].__name__.split("_")[0]
            print(
                f"| {rule} | {record.label} | {1e3 * mine:.1f} | {error(found, exact):.2%} | {name} | "
                f"{1e3 * one_step.min():.0f} | {one_step.min() / mine:.1f} | {tuned.min() / mine:.1f} |",
                flush=True,
            )
            assert error(found, exact) < WITHIN


def tangent():
    ratios = []
    for record in SUITE:
        runs = (partial(ours, "takeda", record, damping_kind=kind) for kind in ("constant", "tangent"))
        (constant, following), _ = race(*runs, rounds=2)
        ratios.append(following / constant)
    print(f"Takeda with tangent damping costs {min(ratios):.1f} to {max(ratios):.1f} times constant damping.")


def threads():
    runs = (partial(ours, "d-tri", SUITE[1], np.geomspace(0.05, 5, 4000), threads=count) for count in (1, 2))
    (one, two), found = race(*runs, clock=time.perf_counter)
    assert np.array_equal(*found)
    print(f"Two threads: {one / two:.2f} times one on {found[0].size:,} runs, with identical results.")


def steps():
    oscillator_steps.per_step()
    oscillator_steps.constant_ductility()


if __name__ == "__main__":
    warnings.simplefilter("error", simsys.SimsysWarning)
    parts = {part.__name__: part for part in (answers, tangent, threads, steps)}
    print(f"{LANE_WIDTH} lanes.")
    for name in sys.argv[1:] or parts:
        parts[name]()
