"""What every rule must do, tried on random skeletons and paths. Each lane of an array is one case."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton, on_skeleton

Floats = NDArray[np.float64]
Passed = NDArray[np.bool_]
N_CASES, N_LEGS = 400, 14


@dataclass(frozen=True)
class Cases:
    rule: Rule
    skeleton: Skeleton
    parameters: Mapping[str, Any]
    turns: Floats  # by leg and case

    @classmethod
    def drawn(cls, rule: Rule, further: Mapping[str, tuple[float, float]] | None = None) -> Self:
        """Turning points run from well inside cracking to far beyond yield. `further` are drawn too."""
        random = np.random.default_rng(1)
        cracking, alpha = random.uniform(0.1, 0.9, (2, N_CASES))
        cracked = (1 - cracking) / (1 / alpha - cracking) if "alpha_y" in rule.defaults else 1.0
        shape = {
            "cracking_ratio": cracking,
            "alpha_y": alpha,
            "post_yield_ratio": random.choice([0, 0.05, 0.9], N_CASES) * random.random(N_CASES) * cracked,
            "unloading_exponent": random.uniform(0, 0.7, N_CASES),
        }
        stiffness, size = random.uniform(0.5, 2, N_CASES), 10 ** random.uniform(-0.7, 1, N_CASES)
        steps = random.normal(size=(N_LEGS, N_CASES)) * random.random((N_LEGS, N_CASES))
        ranges = {**rule.ranges, **(further or {})}
        parameters = {name: values for name, values in shape.items() if name in rule.defaults}
        parameters |= {name: random.uniform(*bounds, N_CASES) for name, bounds in ranges.items()}
        skeleton = rule.skeleton(stiffness, 1.0, parameters)
        return cls(rule, skeleton, parameters, skeleton.dy * size * np.cumsum(steps, axis=0))

    def drive(self, path: Iterable[Floats]) -> tuple[Floats, Any]:
        """The forces by point and case, and the last state."""
        state, forces = self.rule.at_rest(self.skeleton, self.parameters), []
        for displacement in path:
            force, _, state = self.respond(state, displacement)
            forces.append(force + 0 * displacement)
        return np.array(forces), state

    def respond(self, state: Any, displacement: Floats) -> tuple[Floats, Floats, Any]:
        with np.errstate(all="ignore"):  # rules also compute the alternatives that they do not choose
            return self.rule.respond(self.skeleton, state, displacement)


def subdivided(turns: Floats, steps: int) -> Floats:
    starts = np.vstack([0 * turns[:1], turns[:-1]])
    return np.vstack([np.linspace(a, b, steps + 1)[1:] for a, b in zip(starts, turns, strict=True)])


def _work_along(forces: Floats, path: Floats) -> Floats:
    return np.cumsum((forces[1:] + forces[:-1]) / 2 * np.diff(path, axis=0), axis=0)


def _close(found: Floats, expected: Floats, tolerance: float) -> Passed:
    return np.asarray(np.isclose(found, expected, rtol=1e-7, atol=tolerance).all(axis=0))


def _is_pure(cases: Cases) -> Passed:
    state = cases.drive(cases.turns[:3])[1]
    first = cases.respond(state, cases.turns[3])[0] + 0.0
    cases.respond(state, 5 * cases.turns[4])
    return np.asarray(cases.respond(state, cases.turns[3])[0] == first)


def _ignores_step_size(cases: Cases) -> Passed:
    turns = cases.turns[:8]
    return _close(cases.drive(subdivided(turns, 1000))[0][999::1000], cases.drive(turns)[0], 1e-9)


def _has_bounded_slope(cases: Cases) -> Passed:
    path = subdivided(cases.turns, 100)
    slopes = np.diff(cases.drive(path)[0], axis=0) / np.diff(path, axis=0) / cases.skeleton.k1
    return (slopes.min(axis=0) > -1e-6) & (slopes.max(axis=0) < 1 + 1e-6)


def _is_symmetric(cases: Cases) -> Passed:
    """Seen from its negative side, a spring with unequal strengths is a scaled one with the inverse ratio."""
    ratio = cases.skeleton.negative_ratio
    mirrored = replace(cases, skeleton=cases.skeleton._replace(negative_ratio=1 / ratio))
    return _close(cases.drive(-ratio * cases.turns)[0], -ratio * mirrored.drive(cases.turns)[0], 1e-11)


def _slopes_at_turns(cases: Cases, steps: tuple[float, float]) -> Iterable[tuple[Floats, Floats]]:
    """At the end of each leg: the tangent that the rule gives, and the slope between two points near it."""
    for leg, turn in enumerate(cases.turns):
        state = cases.drive(cases.turns[:leg])[1]
        above, below = (cases.respond(state, turn + step)[0] for step in steps)
        yield cases.respond(state, turn)[1] + 0 * turn, (above - below) / (steps[0] - steps[1])


def _has_true_tangent(cases: Cases) -> Passed:
    tangents, slopes = np.swapaxes(list(_slopes_at_turns(cases, (1e-8, -1e-8))), 0, 1)
    return _close(tangents, slopes, 1e-5)


def _is_piecewise_linear(cases: Cases) -> Passed:
    tangents, slopes = np.swapaxes(list(_slopes_at_turns(cases, (1e-3, 0.0))), 0, 1)
    return np.asarray((abs(tangents - slopes) > 1e-8).sum(axis=0) <= 2)  # a corner may lie in between


def _follows_skeleton(cases: Cases) -> Passed:
    s = cases.skeleton
    path = np.array(np.broadcast_arrays(s.dc / 2, s.dc, (s.dc + s.dy) / 2, s.dy, 10 * s.dy))
    expected = s.k1 * path if cases.rule.name == "elastic" else on_skeleton(s, path)[0]
    negative = cases.drive(-s.negative_ratio * path)[0] / s.negative_ratio
    return _close(cases.drive(path)[0], expected, 0.0) & _close(negative, -expected, 0.0)


def _is_passive(cases: Cases) -> Passed:
    path = np.vstack([0 * cases.turns[:1], subdivided(cases.turns, 200)])
    work = _work_along(cases.drive(path)[0], path)
    return np.asarray(work.min(axis=0) > -1e-4 * work.max(axis=0))


def _dissipates_in_loops(cases: Cases) -> Passed:
    cycle = cases.turns[-4:]
    settled = np.vstack([cases.turns, *[cycle] * 30])
    loop = np.vstack([cycle[-1:], subdivided(np.vstack([cycle[-1:], cycle]), 300)[300:]])
    forces = cases.drive(np.vstack([settled, loop]))[0][len(settled) :]
    closed = np.isclose(forces[0], forces[-1], atol=1e-6)
    # The trapezoid rule errs by at most k1 step^2 / 8 at a corner; allow for eight of them.
    quadrature_error = cases.skeleton.k1 * abs(np.diff(loop, axis=0)).max(axis=0) ** 2
    return (_work_along(forces, loop)[-1] >= -quadrature_error) | ~closed


class Property(NamedTuple):
    """`en` and `ja` say what is wrong with a rule that lacks it."""

    holds: Callable[[Cases], Passed]
    en: str
    ja: str


PROPERTIES = {
    "pure": Property(
        _is_pure,
        "A trial changes what a later one gives. Return a new state, and use no += or global variable.",
        "試行が後の結果を変える。新しい状態を返し、+= やグローバル変数を使わないこと。",
    ),
    "step size": Property(
        _ignores_step_size,
        "The force depends on the size of the steps. One stroke has to pass every corner on its way.",
        "力が変位の刻み幅で変わる。1 回の移動で途中の折点をすべて通過できるようにすること。",
    ),
    "slope": Property(
        _has_bounded_slope,
        "The force jumps, or its slope lies outside 0 to k1. The time step is chosen for that range.",
        "力が不連続であるか、勾配が 0 から k1 の範囲にない。時間刻みはこの範囲を前提に決まる。",
    ),
    "symmetry": Property(
        _is_symmetric,
        "A mirrored path does not give mirrored forces. Check the signs on the negative side.",
        "変位の符号を反転しても力が反転しない。負側の符号を確認すること。",
    ),
    "tangent": Property(
        _has_true_tangent,
        "The tangent is not the slope of the force. Return the slope of the line on which the stroke ends.",
        "接線剛性が力の勾配と一致しない。移動の終点がある直線の勾配を返すこと。",
    ),
    "straight lines": Property(
        _is_piecewise_linear,
        "The force follows a curve. Make it of straight lines: the kernels and the pushover rely on them.",
        "力が曲線を描く。時刻歴解析と増分解析は区分線形を前提とするため、直線の組合せにすること。",
    ),
    "skeleton": Property(
        _follows_skeleton,
        "Pushed from rest, the spring leaves its skeleton. Ductility, cracking and yield are read from that.",
        "単調載荷で骨格曲線から外れる。塑性率、ひび割れ、降伏は骨格曲線で判定される。",
    ),
    "energy from rest": Property(
        _is_passive,
        "The spring gives back more energy than it took. Do not unload below the secant to the origin.",
        "ばねが受けた以上のエネルギーを返す。除荷剛性を原点への割線剛性より小さくしないこと。",
    ),
    "energy in a loop": Property(
        _dissipates_in_loops,
        "A closed loop creates energy. Reloading has to lie above unloading.",
        "閉じたループでエネルギーが生じる。再載荷の経路を除荷の経路より上にすること。",
    ),
}
