"""Part of `oscillators.py`: simsys beside its peers on the same steps. Fails if answers differ."""

import time

import gmspy
import numpy as np
import openseespy.opensees as ops
import sdof
from gmspy._const_duct_spec import sdf_response
from opensees_peer import shake

import ground_motions
import simsys

G = 9.80665
DAMPING, STRENGTH = 0.05, 0.2
SUBSTEPS = 10  # 0.002 s: 100 steps at the shortest period
PERIODS = np.linspace(0.2, 3.0, 4096)
ROUNDS = 3

(RECORD,) = ground_motions.read("el-centro-ns")
STEPS, DT = (RECORD.samples - 1) * SUBSTEPS, RECORD.dt / SUBSTEPS
GROUND = np.interp(np.arange(STEPS + 1) * DT, RECORD.time, RECORD.acceleration)


def race(*contestants, clock=time.process_time, rounds=ROUNDS):
    """The best time and the answer of each, over alternating rounds."""
    best = [np.inf] * len(contestants)
    answers = [run() for run in contestants]  # compiles
    for _ in range(rounds):
        for place, run in enumerate(contestants):
            start = clock()
            run()
            best[place] = min(best[place], clock() - start)
    return best, answers


def ours(rule, periods=PERIODS, **options):
    options |= {"damping": DAMPING, "substeps": SUBSTEPS, "threads": 1}
    if rule == "elastic":
        found = simsys.elastic_spectrum(RECORD, periods, **options)
    else:
        found = simsys.ductility_spectrum(RECORD, periods, rule=rule, strength=STRENGTH, **options)
    return found["peak_displacement_m"].values.ravel()


def sdof_spectrum():
    sdof.spectrum(GROUND, DT, DAMPING, periods=(PERIODS[0], PERIODS[-1], 256), threads=1)


def gmspy_bilinear(periods):
    stiffnesses = (2 * np.pi / periods) ** 2
    return [sdf_response(1.0, DAMPING, k, STRENGTH * G, 0.0, GROUND, DT)[0] for k in stiffnesses]


def opensees(material, periods):
    """Its fastest way: one `analyze` call a run, recording nothing."""
    for period in periods:
        build_opensees(material, period)
        assert ops.analyze(STEPS, DT) == 0


def opensees_peaks(material, periods):
    peaks = np.zeros(len(periods))
    for place, period in enumerate(periods):
        build_opensees(material, period)
        for _ in range(STEPS):
            assert ops.analyze(1, DT) == 0
            peaks[place] = max(peaks[place], abs(ops.nodeDisp(2, 1)))
    return peaks


def build_opensees(material, period):
    omega = 2 * np.pi / period
    name, *arguments = material(omega**2, STRENGTH * G)
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial(name, 1, *arguments)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.rayleigh(2 * DAMPING * omega, 0, 0, 0)
    shake(RECORD, "BandGeneral", 1e-8)


def origin_centered(k, qc):
    return "OriginCentered", qc, qc / k, 1.9 * qc, 10 * qc / k, 1.9 * qc * (1 + 1e-9), 1e5 * qc / k


def multi_linear(k, qy):
    return "MultiLinear", qy / 3 / k, qy / 3, 2 * qy / k, qy, 1e5 * qy / k, qy * (1 + 1e-9)


def hysteretic(k, qy):
    side = qy, qy / k, qy * (1 + 1e-9), 1e5 * qy / k
    return "Hysteretic", *side, *(-value for value in side), 1.0, 1.0, 0.0, 0.0, 0.4


def report(work, peer, times, peer_runs, found, expected, within):
    mine, theirs = 1e9 * times[0] / len(PERIODS) / STEPS, 1e9 * times[1] / peer_runs / STEPS
    difference = abs(np.asarray(found) / expected - 1).max()
    print(
        f"| {work} | {peer} | {mine:.2f} | {theirs:.1f} | {theirs / mine:.1f} | {difference:.0e} |",
        flush=True,
    )
    assert difference < within, f"{work} differs from {peer}"


def per_step():
    print("| Work | Peer | Ours, ns a step | Peer, ns | Times | Largest difference in peaks |")
    some = slice(None, None, 16)
    times, (found, _) = race(lambda: ours("elastic"), sdof_spectrum)
    # sdof's spectrum mislabels its periods, so its values come from single runs.
    omegas = 2 * np.pi / PERIODS[some]
    expected = [abs(sdof.integrate(-GROUND, DT, w * w, 2 * DAMPING * w, 1.0)[0]).max() for w in omegas]
    report("Elastic", "sdof", times, 256, found[some], expected, 1e-3)

    times, (found, expected) = race(
        lambda: ours("bilinear", beta=1 / 6), lambda: gmspy_bilinear(PERIODS[some])
    )
    report("Bilinear", "gmspy", times, 256, found[some], expected, 1e-3)

    # OpenSees has neither D-TRI nor Takeda. Its nearest material sets the time, and our same rule is checked.
    few = PERIODS[::512]
    for rule, material, same_rule in (
        ("origin-oriented", origin_centered, "origin-oriented"),
        ("d-tri", multi_linear, "trilinear"),
        ("takeda", hysteretic, "clough"),
    ):
        times, _ = race(lambda rule=rule: ours(rule), lambda material=material: opensees(material, few))
        peer = f"OpenSeesPy {material(1, 1)[0]}"
        report(rule, peer, times, len(few), ours(same_rule, periods=few), opensees_peaks(material, few), 1e-3)


def constant_ductility():
    periods, target = np.linspace(0.2, 3.0, 200), 4.0

    def solve():
        case = {"rule": "bilinear", "ductility": target, "beta": 1 / 6, "substeps": SUBSTEPS, "threads": 1}
        return simsys.strength_spectrum(RECORD, periods, **case)["strength"].values.ravel()

    def peer(tolerance):
        found = gmspy.const_duct_spec(DT, GROUND, periods, 0.0, DAMPING, mu=target, tol=tolerance)
        return found[:, 3] * (2 * np.pi / periods) ** 2 / G

    # Ours ends within 1e-4 of the target, as a ratio. gmspy's tolerance is a difference.
    (mine, theirs, loose), (found, expected, _) = race(solve, lambda: peer(1e-4 * target), lambda: peer(0.01))
    ratio = found / expected
    print(
        f"Constant ductility, {len(periods)} periods: {1e3 * mine:.1f} ms against {1e3 * theirs:.0f} ms "
        f"for gmspy at equal accuracy, {theirs / mine:.1f} times ({loose / mine:.1f} at its own tolerance). "
        f"Strengths agree to 0.5 % at {(abs(ratio - 1) < 0.005).sum()} periods; "
        f"gmspy ends on a smaller root at {(ratio >= 1.005).sum()}."
    )
    assert ratio.min() > 0.995
