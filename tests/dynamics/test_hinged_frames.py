"""The hard case: stiff end springs under a preload, at massless joints whose springs all go flat."""

from itertools import count

import numpy as np
import pytest

from ground_motions import Record
from hysteresis import Spring
from simsys.analysis.mdof.pushover import pushover
from simsys.analysis.mdof.time_history import time_history
from simsys.building.building import Damping, Limits
from simsys.models.stick import storey_observers
from simsys.models.structure import Model, Observer, SpringLabel, Structure, combine, dense, outer_sum
from simsys.units import G

HEIGHT, SPAN, RIGIDITY = 3.5, 6.0, 3e8


def frame(storeys, bays, strengths, *, rigid=100.0, p_delta=False, end_moment=0.0, damping="mass"):
    number, bending, hinges, preload, shears = count(), [], [], {}, []

    def member(storey, joints, chord, length, load):
        ends, strength = [], next(strengths)
        for joint, sign in zip(joints, (1, -1), strict=True):
            end = next(number)
            preload[end] = sign * load
            spring = Spring("bilinear", stiffness=rigid * 6 * RIGIDITY / length, yield_force=strength)
            hinges.append(
                (spring, combine((1, {end: 1.0}), (-1, joint)), SpringLabel(storey, str(end), "moment"))
            )
            ends.append(combine((1, {end: 1.0}), (-1, chord)))
        for factor, sign in ((3, 1), (1, -1)):
            bending.append((factor * RIGIDITY / length, combine((1, ends[0]), (sign, ends[1]))))

    floors, drifts, below = [], [], [{}] * (bays + 1)
    for storey in range(1, storeys + 1):
        floor, joints, first = {next(number): 1.0}, [], len(hinges)
        drifts.append(combine((1, floor), (-1, floors[-1] if floors else {})))
        floors.append(floor)
        for foot in below:
            joints.append({next(number): 1.0})
            member(storey, (foot, joints[-1]), combine((1 / HEIGHT, drifts[-1])), HEIGHT, 0.0)
        shears.append(Observer(force=dict.fromkeys(range(first, len(hinges)), 1 / HEIGHT)))
        for bay in range(bays):
            member(storey, joints[bay : bay + 2], {}, SPAN, end_moment)
        below = joints
    size, heights, weights = next(number), np.full(storeys, HEIGHT), np.full(storeys, 3e5 * bays)
    springs, rows, labels = zip(*hinges, strict=True)
    leaning = [(-weights[index:].sum() / HEIGHT * p_delta, drift) for index, drift in enumerate(drifts)]
    structure = Structure(
        *(outer_sum(terms, size) for terms in (zip(weights / G, floors, strict=True), bending, leaning, [])),
        springs,
        rows,
        dense(floors, size).sum(axis=0)[:, None],
        storey_observers(floors, drifts, shears, heights, 0.1),
        preload=dense([preload], size)[0],
    )
    return Model(
        "frame",
        "frame",
        "x",
        structure,
        heights,
        weights,
        labels,
        Damping(ratio=0.03, kind=damping),
        Limits(),
    )


def mixed_strengths(seed):
    """Two values only, so that the springs at a joint often yield together."""
    return iter(np.random.default_rng(seed).choice([4e5, 8e5], 1000).tolist())


@pytest.mark.parametrize("beam", [3e5, 4e5, 5e5])
def test_a_portal_collapses_at_the_load_of_virtual_work(beam):
    result = pushover(frame(1, 1, iter([4e5, 4e5, beam]), end_moment=1e5))
    assert result["capacity_kN"][0] == pytest.approx(2 * (400 + min(400, beam / 1000)) / HEIGHT)


@pytest.mark.parametrize("seed", [0, 2])
def test_a_push_stays_in_equilibrium_while_p_delta_moves_the_mechanism(seed):
    model = frame(12, 5, mixed_strengths(seed), p_delta=True, end_moment=1.5e5)
    result = pushover(model, until=0.05)
    assert (result.attrs["status"], result["drift_angle"].max()) == ("ok", pytest.approx(0.05))
    columns = dense([each.force for each in model.structure.observers["shear"]], len(model.labels))
    resisted = (
        result["spring_force"].values @ columns.T
        - model.carried_weights / 1000 * result["drift_angle"].values
    )
    assert resisted == pytest.approx(result["shear_kN"].values, abs=1e-3)


@pytest.mark.parametrize(("rigid", "damping"), [(100.0, "mass"), (1e4, "mass"), (1e4, "tangent-stiffness")])
def test_shaking_converges(el_centro, rigid, damping):
    model = frame(5, 3, mixed_strengths(2), rigid=rigid, p_delta=True, end_moment=1.5e5, damping=damping)
    record = Record(1.6 * el_centro.acceleration[:300], el_centro.dt, unit="m/s2")
    peaks = time_history([model], [record], substeps=4).peaks
    assert peaks["status"].item() == "ok"
    assert peaks["ductility"].max() > 100 and peaks["energy_error"].item() < 1e-9
