"""What the OpenSees models of the benchmarks share."""

import openseespy.opensees as ops


def shake(record, system, force_tolerance):
    """Set up Newmark's average acceleration under `record`, iterated to equilibrium."""
    ops.timeSeries("Path", 1, "-dt", record.dt, "-values", *record.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.system(system)
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", force_tolerance, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
