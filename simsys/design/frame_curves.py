"""Static analyses of a frame that give its storeys' curves of shear against drift. In SI.

All are on a fixed base and without P-delta, which the reduced building adds again by itself.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hysteresis import Spring
from simsys.analysis.fitting.trilinear_fit import area_under
from simsys.analysis.mdof.push import Steps, floor_modes, follow
from simsys.analysis.mdof.skeleton_curves import spring_corners
from simsys.building.building import Axis, Building
from simsys.building.storey_springs import ShearFailure
from simsys.design.joint_fit import Push, shear_profiles
from simsys.errors import InputError
from simsys.formulas import loading
from simsys.modelling.frames.d_value import stated_skeletons
from simsys.modelling.frames.members import FrameSource
from simsys.modelling.frames.source import frame_source
from simsys.modelling.from_members import governing_members
from simsys.models.frame import Frames, frame_model
from simsys.models.structure import Floats, Model, dense

NO_COUPLING = 0.01  # of the smaller Q h of its two storeys: a K_B this weak is left out
FALLEN = 0.98  # of its peak: a curve that ends lower has a falling branch
STILL_RISING = 0.1  # of its first slope: a curve that ends steeper has not shown its strength
_STOREY_RULES = {"bilinear": "trilinear", "clough": "takeda"}  # the same loops, with a cracking point


def six_digits(**numbers: float) -> dict[str, Any]:
    """So that the written file stays readable."""
    return {key: float(f"{value:.6g}") for key, value in numbers.items()}


class Curve(NamedTuple):
    drift: Floats
    shear: Floats

    def loading_branch(self) -> "Curve":
        """Without the points at which the storey stands still or unloads."""
        kept = np.append(True, self.drift[1:] > np.maximum.accumulate(self.drift)[:-1] * (1 + 1e-9))
        return Curve(self.drift[kept], self.shear[kept])

    def up_to_peak(self) -> tuple["Curve", ShearFailure | None]:
        """The rising part, and the fall beyond it as one straight line to the last shear."""
        peak, last = self.shear.max(), max(self.shear[-1], 0.0)
        if last >= FALLEN * peak:
            return self, None
        top = np.flatnonzero(self.shear >= (1 - 1e-9) * peak)[-1]
        landed = top + np.flatnonzero(self.shear[top:] <= last + (1 - FALLEN) * (peak - last))[0]
        slope = (peak - last) / (self.drift[landed] - self.drift[top]) / (self.shear[1] / self.drift[1])
        numbers = {"drift_m": self.drift[top], "slope_ratio": slope, "residual_ratio": last / peak}
        return Curve(self.drift[: top + 1], self.shear[: top + 1]), ShearFailure(**six_digits(**numbers))

    def at(self, drift: Floats) -> Floats:
        return np.interp(drift, self.drift, self.shear)


class CollapseMode(NamedTuple):
    """One degree of freedom D, with the floors at `shape` times D."""

    shape: Floats
    weight: float
    height: float  # at which that weight has the P-delta effect of the whole
    curve: Curve


@dataclass(frozen=True)
class FrameTests:
    """Each push ends when a storey's drift angle is `until`."""

    building: Building  # fixed, without P-delta
    axis: Axis
    until: float

    @cached_property
    def _source(self) -> FrameSource:
        return frame_source(self.building, self.axis)

    @cached_property
    def _frames(self) -> Frames:
        return self._source.frames()

    @cached_property
    def model(self) -> Model:
        return frame_model(self.building, self.axis, self._frames)

    @property
    def rule(self) -> str:
        """The commonest rule among the members, as one for a storey."""
        rules = Counter(each.rule for each in self.model.structure.springs if each.rule != "elastic")
        rule = max(rules, key=rules.__getitem__, default="takeda")
        return _STOREY_RULES.get(rule, rule)

    @property
    def cracks(self) -> bool:
        """Whether any member softens before it yields."""
        return any(each.skeleton.dc < each.skeleton.dy for each in self.model.structure.springs)

    def _push(self, model: Model, forces: Floats) -> Steps:
        steps = follow(model, forces, (self.until,) * 2)
        if steps.status == "not-converged":
            raise InputError(
                f"{model.name}: a push of the frame along {self.axis} found no way on. End the pushes at a "
                "smaller drift angle, before members fail, or use the method d-value.",
                f"{model.name}：{self.axis} 方向の骨組の増分解析で解が得られなかった。部材が破壊する前の"
                "小さな層間変形角で加力を終えるか、d-value 法を用いること。",
            )
        return steps

    @staticmethod
    def _curves(model: Model, steps: Steps) -> list[Curve]:
        rows = dense([each.force for each in model.structure.observers["shear"]], len(model.labels))
        drifts, shears = (steps.drift_angles * model.heights).T, rows @ steps.force.T
        return [Curve(*pair) for pair in zip(drifts, shears, strict=True)]

    def imposed(self, angles: Floats) -> list[Curve]:
        """With the storeys' drift angles held in these proportions."""
        shape = np.cumsum(angles * self.model.heights)
        model = frame_model(self.building, self.axis, self._frames, shape=shape / abs(shape).max())
        return self._curves(model, self._push(model, shape / (shape @ shape) ** 0.5))

    def _settled(self, curves: list[Curve]) -> list[Curve]:
        """Where nothing can fail, a storey that sheds shear to its neighbours keeps what is left."""
        if any(spring.failure for spring in self.model.structure.springs):
            return curves
        return [Curve(each.drift, np.minimum(each.shear, each.shear[-1])) for each in curves]

    @cached_property
    def _ai_forces(self) -> Floats:
        shears = loading.ai_shears(self.building)
        return loading.floor_forces(shears / shears[0])

    @cached_property
    def _under_ai(self) -> Steps:
        return self._push(self.model, self._ai_forces)

    def by_d_value(self) -> list[Curve]:
        """The columns' and walls' skeletons added up."""
        if self.axis in self.building.stated_frame_directions:
            skeletons = stated_skeletons(self._source)
        else:
            skeletons = {placed: each for placed, (_, each) in governing_members(self._source.layout).items()}
        curves = []
        for number, height in enumerate(self.model.heights, 1):
            own = [each for placed, each in skeletons.items() if placed.storey == number]
            springs = [each.spring("member", self.building.static).to_si(height) for each in own]
            corners = [at for each in springs for at in spring_corners(each)]
            drift = np.unique(np.minimum([0.0, *corners, np.inf], self.until * height))
            curves.append(Curve(drift, sum((each.backbone(drift) for each in springs), 0 * drift)))
        return curves

    def by_storey_loading(self) -> list[Curve]:
        """Each storey in turn under equal and opposite forces at its two floors."""
        pushes = (
            self._push(self.model, loading.floor_forces(one)) for one in np.eye(len(self.model.heights))
        )
        return [self._curves(self.model, steps)[index] for index, steps in enumerate(pushes)]

    def by_imposed_displacement(self) -> list[Curve]:
        """In the shape of the first mode."""
        angles = np.diff(floor_modes(self.model).shapes[:, 0], prepend=0.0) / self.model.heights
        return self._settled(self.imposed(angles * np.sign(angles.sum())))

    def by_pushover(self) -> list[Curve]:
        """Under load of the Ai shape. A storey that has not yielded goes on as under imposed displacement."""
        curves = [each.loading_branch() for each in self._curves(self.model, self._under_ai)]
        unfinished = [index for index, curve in enumerate(curves) if not self._has_yielded(index, curve)]
        further = self.by_imposed_displacement() if unfinished else []
        for index in unfinished:
            own, other = curves[index], further[index]
            kept = (other.drift > own.drift[-1]) & (other.shear >= own.shear[-1])
            curves[index] = Curve(
                np.append(own.drift, other.drift[kept]), np.append(own.shear, other.shear[kept])
            )
        return curves

    def _has_yielded(self, index: int, curve: Curve) -> bool:
        if len(curve.drift) < 3:
            return False
        late = 0.7 * curve.drift[-1:]
        slope = float(((curve.shear[-1] - curve.at(late)) / (curve.drift[-1] - late))[0])
        is_far = curve.drift[-1] >= 0.99 * self.until * self.model.heights[index]
        return is_far or slope <= STILL_RISING * curve.shear[1] / curve.drift[1]

    @cached_property
    def _straight(self) -> list[Curve]:
        return self.imposed(np.ones(len(self.model.heights)))

    def by_equal_drift(self) -> list[Curve]:
        """All storeys at one drift angle. That leaves K_B unstrained, so these are the storey springs."""
        return self._settled(self._straight)

    def kink(self, moving: Floats) -> Curve:
        """K_B's moment against the drift angle of the `moving` storeys, while the others are held.

        It is the sum of Q h over the moving storeys, less what their own springs carry at that drift.
        """
        heights, curves = self.model.heights, self.imposed(moving)
        indexes = np.flatnonzero(moving)
        own, straight = [curves[i] for i in indexes], [self._straight[i] for i in indexes]
        first = heights[indexes[0]]
        angles = np.union1d(own[0].drift, straight[0].drift) / first
        moments = [
            height * (kinked.at(angles * height) - plain.at(angles * height))
            for height, kinked, plain in zip(heights[indexes], own, straight, strict=True)
        ]
        return Curve(angles, np.sum(moments, axis=0))

    def under_varied_loads(self) -> list[Push]:
        """Pushes under the Ai shears, and under profiles that depart from them as higher modes make them."""
        return [
            Push.along(follow(self.model, loading.floor_forces(shears), (self.until,) * 2, keep=1), shears)
            for shears in shear_profiles(loading.ai_shears(self.building))
        ]

    def coupling(self, storey: int, rule: str) -> Spring | None:
        """A first estimate of K_B above `storey`, from a kink: one side moves, and the other is held.

        The side that moves is the one whose storey drifts more under load of the Ai shape.

        Its strength is the last moment, which is what the columns have left once the beams yield. Its
        stiffness at yield is about that which gives the area under the curve.
        """
        below = (np.arange(len(self.model.heights)) < storey).astype(float)
        under_ai = self._under_ai.drift_angles[-1]
        angles, moments = self.kink(below if under_ai[storey - 1] >= under_ai[storey] else 1 - below)
        strength, end = float(moments[-1]), float(angles[-1])
        scale = min(self._straight[i].shear.max() * self.model.heights[i] for i in (storey - 1, storey))
        if strength <= NO_COUPLING * scale:
            return None
        lacking = strength * end - area_under(angles, np.clip(moments, 0.0, strength), end)
        stiffness = strength / min(2 * lacking / strength, end)
        return Spring(
            rule,
            stiffness=3 * stiffness,
            yield_force=strength,
            cracking_force=strength / 3,
            alpha_y=0.3,
            post_yield_ratio=0.0,
        )

    def collapse_mode(self) -> CollapseMode:
        """The shape at the end of a push under Ai, and the force that does the load's work on it."""
        model, steps = self.model, self._under_ai
        floors = np.cumsum(steps.drift_angles * model.heights, axis=1)
        shape = floors[-1] * (model.weights @ floors[-1]) / (model.weights @ floors[-1] ** 2)
        weight = float(model.weights @ shape)
        leaning = model.carried_weights @ (np.diff(shape, prepend=0.0) ** 2 / model.heights)
        curve = Curve(floors @ (model.weights * shape) / weight, steps.factors * (self._ai_forces @ shape))
        return CollapseMode(shape, weight, weight / float(leaning), curve)
