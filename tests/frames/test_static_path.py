"""The static path on random frames, against limit analysis, equilibrium and the rules themselves."""

import runpy
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hysteresis import Spring
from hysteresis.rules import RULES
from simsys.analysis.mdof.modes import natural_modes
from simsys.analysis.mdof.push import follow
from simsys.analysis.mdof.spring_lines import SpringLines
from simsys.errors import InputError
from simsys.modelling.choice import models_of
from simsys.progress import listening

RANDOM = runpy.run_path(str(Path(__file__).with_name("random_frames.py")))
KINDS, collapse_load, random_frame = (RANDOM[name] for name in ("KINDS", "collapse_load", "random_frame"))
FRAME_RULES = ("bilinear", "takeda", "clough", "d-tri")


def pushed(seed, kind, until, **keys):
    building, frames = random_frame(seed, kind, rule=FRAME_RULES[seed % 4], **keys)
    (model,) = models_of(building, "x")
    forces = np.arange(1.0, len(model.heights) + 1)
    forces /= forces.sum()
    return model, frames, forces, follow(model, forces, (until, until))


def brittle(rng):
    failure = {"drift_angle": 4e-4, "slope_ratio": float(rng.choice([0.001, 0.01])), "residual_ratio": 0.4}
    return {"rule": "origin-oriented", "cracking_kN": 20, "yield_kN": 45, "alpha_y": 0.5, "failure": failure}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 24))]
)
def test_a_frame_collapses_at_the_least_load_of_virtual_work(seed, kind):
    model, frames, forces, steps = pushed(seed, kind, 1.0)
    assert steps.status == "ok"
    assert steps.factors[-1] / 1000 == approx(collapse_load(model.heights, frames, forces), rel=1e-6)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("keys", [{"p_delta": True}, {"shear": brittle}], ids=["p-delta", "brittle"])
def test_a_falling_path_is_in_equilibrium_and_every_spring_obeys_its_rule(kind, keys):
    model, _, forces, steps = pushed(KINDS.index(kind), kind, 0.04, storeys=3, bays=2, **keys)
    structure = model.structure
    assert steps.status == "ok"
    assert steps.factors[-1] < steps.factors.max() or np.isfinite(steps.event_steps[2]).any()
    rows = structure.sparse_kinematics.toarray()
    assert steps.displacement @ rows.T == approx(steps.deformation, abs=1e-8)
    resisted = steps.displacement @ (structure.stiffness + structure.geometric) + steps.force @ rows
    applied = np.outer(steps.factors, forces @ model.rows_of("displacement"))
    assert resisted == approx(applied, abs=1e-6 * steps.factors.max())
    for spring, path, force in zip(structure.springs, steps.deformation.T, steps.force.T, strict=True):
        assert force == approx(spring.drive(path), abs=1e-6 * spring.skeleton.qy)


@pytest.mark.parametrize("rule", RULES)
def test_the_lines_of_a_spring_are_those_of_its_rule(rule):
    """Also within the first corner and on the skeleton, where the path does not ask the rule."""
    spring = Spring(rule, stiffness=1.0, yield_force=3.0)
    lines, path, forces = SpringLines([spring]), [], []
    for goal in (0.4, -0.5, 2.0, 1.5, 14.0, -3.0, 1.0, -20.0, 25.0):
        rate = np.sign(goal - lines.deformation)
        if rate != lines.signs:
            lines.turn(np.array([0]))
        while (left := abs(goal - lines.deformation[0])) > 1e-12:
            lines.advance(rate * min(left, lines.distance_to_corner(rate)))
            path.append(lines.deformation[0])
            forces.append(lines.force[0])
    assert forces == approx(spring.drive(path), abs=1e-7)


def test_hinges_that_tie_at_a_joint_share_its_rotation(frame):
    """As with a little hardening: equal moments, so rotations in inverse proportion to the stiffnesses."""
    (model,) = models_of(frame(200, 200), "x")
    steps = follow(model, np.ones(1), (0.1, 0.1))
    head, start = (model.structure.springs[each].stiffness for each in (1, 4))
    rates = steps.deformation[-1] - steps.deformation[-2]
    assert rates[1] * head == approx(rates[4] * start)
    assert rates[[1, 4]] == approx(rates[[3, 5]])


def test_a_frame_too_large_for_full_matrices_is_pushed_with_progress_shown(frame):
    """Beams that stay elastic leave each frame the sway of its ground storey: 4 x 300 kN m over 4 m."""
    building = frame(300, None, 5)
    frames = [building.frame[0].replace(name=f"F{number}") for number in range(61)]
    (model,) = models_of(building.replace(frame=frames), "x")
    done = []

    @contextmanager
    def listener(description, total):
        yield done.append

    with listening(listener):
        steps = follow(model, np.full(5, 0.2), (0.1, 0.1), keep=1)
    assert steps.factors[-1] == approx(61 * 300e3)
    assert sum(done) == np.isfinite(steps.event_steps).sum() >= 61 * 4
    with pytest.raises(InputError, match="3,055 degrees of freedom"):
        natural_modes(model)
