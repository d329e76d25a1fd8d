"""Drives many springs of one rule along one path of displacement, a block of lanes at a time."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton
from simsys.kernels.compiler import compile_kernel
from simsys.kernels.lanes import Floats, load, rows
from simsys.kernels.processor import LANE_WIDTH

STATE_ROW = len(Skeleton._fields)


@cache
def _kernel(rule: Rule) -> Callable[..., None]:
    """An input block is the skeleton and then the state at rest. An output block is the forces."""
    respond, state_kind = rule.respond, rule.state_kind

    def drive(inputs: Floats, forces: Floats, path: Floats) -> None:
        for block in range(len(inputs)):
            given, found = rows(inputs[block], LANE_WIDTH), rows(forces[block], LANE_WIDTH)
            skeleton, state = load(Skeleton, given, 0), load(state_kind, given, STATE_ROW)
            zero = 0.0 * skeleton.k1
            for point in range(len(path)):
                force, _, state = respond(skeleton, state, zero + path[point])
                found[point] = force

    return compile_kernel(drive, rule.name)


def driven_forces(rule: Rule, skeleton: Skeleton, parameters: Mapping[str, Any], path: Floats) -> Floats:
    """By (spring, point of the path), from rest."""
    state, count = rule.at_rest(skeleton, parameters), len(skeleton.k1)
    lanes = np.empty((len(skeleton) + len(state), count + -count % LANE_WIDTH))
    for row, values in enumerate((*skeleton, *state)):
        lanes[row, :count] = values
    lanes[:, count:] = lanes[:, :1]
    inputs = np.ascontiguousarray(lanes.reshape(len(lanes), -1, LANE_WIDTH).transpose(1, 0, 2))
    forces = np.empty((len(inputs), len(path), LANE_WIDTH))
    with np.errstate(all="ignore"):
        _kernel(rule)(inputs, forces, np.ascontiguousarray(path, dtype=float))
    return forces.transpose(0, 2, 1).reshape(-1, len(path))[:count]
