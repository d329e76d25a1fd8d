"""What every rule must do, on random skeletons and paths. Each lane of an array is one case."""

import numpy as np
import pytest

from hysteresis.rules import RULES

CASES = 400
LEGS = 14

pytestmark = pytest.mark.parametrize("rule", RULES.values(), ids=RULES)


def random_cases(rule, hardening=0.9):
    """Skeletons with dy = 1, and turning points from well inside cracking to far beyond yield."""
    rng = np.random.default_rng(1)
    cracking, alpha = rng.uniform(0.1, 0.9, (2, CASES))
    cracked = (1 - cracking) / (1 / alpha - cracking) if "alpha_y" in rule.defaults else 1.0
    drawn = {
        "cracking_ratio": cracking,
        "alpha_y": alpha,
        "post_yield_ratio": rng.choice([0, 0.05, hardening], CASES) * rng.random(CASES) * cracked,
        "unloading_exponent": rng.uniform(0, 0.7, CASES),
    }
    skeleton = rule.skeleton(rng.uniform(0.5, 2, CASES), 1.0, {name: drawn[name] for name in rule.defaults})
    size = skeleton.dy * 10 ** rng.uniform(-0.7, 1, CASES)
    return skeleton, size * np.cumsum(rng.normal(size=(LEGS, CASES)) * rng.random((LEGS, CASES)), axis=0)


def drive(rule, skeleton, path):
    state, forces = rule.start(skeleton), []
    with np.errstate(all="ignore"):
        for displacement in path:
            force, _, state = rule.respond(skeleton, state, displacement)
            forces.append(force)
    return np.array(forces), state


def subdivided(corners, steps):
    starts = np.vstack([0 * corners[:1], corners[:-1]])
    return np.vstack([np.linspace(a, b, steps + 1)[1:] for a, b in zip(starts, corners, strict=True)])


def work_along(forces, path):
    return np.cumsum((forces[1:] + forces[:-1]) / 2 * np.diff(path, axis=0), axis=0)


def test_forces_do_not_depend_on_step_size(rule):
    skeleton, corners = random_cases(rule)
    corners = corners[:8]
    fine = drive(rule, skeleton, subdivided(corners, 1000))[0]
    np.testing.assert_allclose(fine[999::1000], drive(rule, skeleton, corners)[0], atol=1e-9)


def test_force_never_jumps_nor_moves_against_the_displacement(rule):
    skeleton, corners = random_cases(rule)
    path = subdivided(corners, 100)
    slopes = np.diff(drive(rule, skeleton, path)[0], axis=0) / np.diff(path, axis=0) / skeleton.k1
    assert slopes.min() > -1e-6
    assert slopes.max() < 1 + 1e-6


def test_mirrored_path_gives_mirrored_forces(rule):
    skeleton, path = random_cases(rule)
    np.testing.assert_allclose(drive(rule, skeleton, -path)[0], -drive(rule, skeleton, path)[0], atol=1e-11)


def test_tangent_equals_finite_difference(rule):
    skeleton, path = random_cases(rule)
    for leg in range(LEGS):
        state = drive(rule, skeleton, path[:leg])[1]
        with np.errstate(all="ignore"):
            tangent = rule.respond(skeleton, state, path[leg])[1]
            above, below = (rule.respond(skeleton, state, path[leg] + step)[0] for step in (1e-8, -1e-8))
        np.testing.assert_allclose(tangent, (above - below) / 2e-8, atol=1e-5)


def test_pushed_to_ten_times_yield_it_follows_the_skeleton(rule):
    s, _ = random_cases(rule)
    forces = drive(rule, s, [s.dc / 2, s.dc, (s.dc + s.dy) / 2, s.dy, 10 * s.dy])[0]
    last = 10 * s.qy if rule.name == "elastic" else s.qy + 9 * s.k3 * s.dy
    expected = np.broadcast_arrays(s.qc / 2, s.qc, (s.qc + s.qy) / 2, s.qy, last, s.k1)[:-1]
    np.testing.assert_allclose(forces, expected)


def test_a_spring_never_gives_back_more_than_it_took(rule):
    skeleton, corners = random_cases(rule)
    path = np.vstack([0 * corners[:1], subdivided(corners, 200)])
    work = work_along(drive(rule, skeleton, path)[0], path)
    assert (work.min(axis=0) > -1e-4 * work.max(axis=0)).all()


def test_a_closed_loop_creates_no_energy(rule):
    skeleton, corners = random_cases(rule)
    cycle = corners[-4:]
    settled = np.vstack([corners, *[cycle] * 30])
    loop = np.vstack([cycle[-1:], subdivided(np.vstack([cycle[-1:], cycle]), 300)[300:]])
    forces = drive(rule, skeleton, np.vstack([settled, loop]))[0][len(settled) :]
    closed = np.isclose(forces[0], forces[-1], atol=1e-6)
    assert closed.mean() > 0.8
    # The trapezoid rule errs by at most k1 step^2 / 8 at a corner; allow for eight of them.
    quadrature_error = skeleton.k1 * abs(np.diff(loop, axis=0)).max(axis=0) ** 2
    assert (work_along(forces, loop)[-1] >= -quadrature_error)[closed].all()
