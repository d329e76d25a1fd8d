"""How far the automatic step and the strength search are from much finer ones, on the bundled records.

    python benchmarks/accuracy.py [steps] [searches] [--full]

By default it takes a quarter of the periods, and under a minute.
"""

import itertools
import sys
import warnings

import numpy as np

import ground_motions
import simsys
from hysteresis import RULE_NAMES

PEAKS = ["peak_displacement_m", "peak_velocity_m_s", "peak_acceleration_m_s2"]
FULL = "--full" in sys.argv
PERIODS = np.geomspace(0.05, 5, 24)[slice(None) if FULL else slice(2, None, 4)]
RATIOS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3]
REFERENCE_STEPS_PER_PERIOD = 2000
SUITE = [ground_motions.read(name)[0] for name in ground_motions.BUNDLED]


def step_errors(rule, **damping):
    """Each run's largest error in the three peaks, and whether simsys warned about that run."""
    case = {"rule": rule, "strength_ratio": RATIOS, **damping}
    for record in SUITE:
        automatic = simsys.ductility_spectrum(record, PERIODS, **case)
        for period in PERIODS:
            found = automatic.sel(period_s=[period])
            warned = (found["step_change"] > 0.005).values.ravel()
            finest = found["substeps"].values.ravel()[~warned].max(initial=1)
            substeps = max(REFERENCE_STEPS_PER_PERIOD * record.dt / period, 4 * finest, 20)
            fine = simsys.ductility_spectrum(record, period, substeps=int(min(substeps, 100_000)), **case)
            errors = [abs(found[name].values / fine[name].values - 1).ravel() for name in PEAKS]
            yield np.max(errors, axis=0), warned


def search_shortfalls(rule, targets=(1.5, 2, 4, 6)):
    """In a 0.25 % scan of stronger oscillators: how much stronger one exceeds the target, and by how much."""
    for record in SUITE:
        found = simsys.strength_spectrum(
            record, PERIODS[2 :: 2 if FULL else 3], rule=rule, ductility=targets
        )["strength"][0]
        for at_period in found:
            scan = np.exp(np.arange(np.log(at_period.min()), np.log(2.5 * at_period.max()), 0.0025))
            scanned = simsys.ductility_spectrum(record, at_period["period_s"], rule=rule, strength=scan)
            ductility = scanned["ductility"].values.ravel()
            for target, strength in zip(targets, at_period.values, strict=True):
                missed = (ductility > target) & (scan > strength)
                yield (
                    scan[missed].max(initial=strength) / strength - 1,
                    ductility[missed].max(initial=target) / target - 1,
                )


def steps():
    print(
        "| Rules | Damping | Runs | 99th percentile | Warned about | Others over 1 % | Worst of the others |"
    )
    groups = {"all but slip": [name for name in RULE_NAMES if name != "slip"], "slip": ["slip"]}
    dampings = ((0.05, "constant"), (0.005, "constant"), (0.03, "tangent"))
    for (group, rules), (damping, kind) in itertools.product(groups.items(), dampings):
        parts = [part for rule in rules for part in step_errors(rule, damping=damping, damping_kind=kind)]
        errors, warned = (np.concatenate(column) for column in zip(*parts, strict=True))
        print(
            f"| {group} | {damping:.1%} {kind} | {len(errors)} | {np.percentile(errors, 99):.2%} | "
            f"{warned.sum()} | {(errors[~warned] > 0.01).sum()} | {errors[~warned].max():.2%} |",
            flush=True,
        )


def searches():
    for rule in ("bilinear", "origin-oriented", "d-tri", "takeda"):
        short, excess = np.transpose(list(search_shortfalls(rule)))
        print(
            f"{rule}: {len(short)} searches, {(short > 0.01).sum()} over 1 % short, worst {short.max():.2%}; "
            f"a stronger oscillator exceeds the target by at most {excess.max():.2%}"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", simsys.SimsysWarning)
    for name in [word for word in sys.argv[1:] if word != "--full"] or ("steps", "searches"):
        {"steps": steps, "searches": searches}[name]()
