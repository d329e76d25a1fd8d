"""The listed members as a frame: its elastic forces, its mechanisms and its Qu. In N and mm."""

from collections.abc import Mapping, Set
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from simsys.analysis.mdof.push import follow
from simsys.building.building import Axis, Building
from simsys.checks import capacity
from simsys.checks.analysis import AtMechanism, Elastic, MemberAnalysis, with_loose_walls
from simsys.checks.capacity import Capacity
from simsys.errors import warn
from simsys.formulas import loading
from simsys.language import Text
from simsys.members.column_beam import Forces, Placed, PlacedColumn
from simsys.members.grid import Layout
from simsys.members.nodal_distribution import HingeMoments, Mechanism, distribute, strengths_in
from simsys.members.wall import PlacedWall
from simsys.modelling.frames.elastic import elastic_frame
from simsys.modelling.frames.members import MM, Frameable, FrameSource, Springs, in_order, line_names, slopes
from simsys.modelling.frames.sections import Sections, hinges
from simsys.models.frame import frame_model
from simsys.models.structure import Floats

FAR_DRIFT_ANGLE = 1.0  # nothing hardens, so the forces no longer change long before this
MAX_PASSES = 30
SETTLED = 1e-3  # the change of a hinge's strength with its axial force
_YIELDED = 1 - 1e-7
_MOVING = 1e-3  # of the fastest storey's drift


class _Pushed(NamedTuple):
    forces: dict[Placed, Forces]
    is_moving: list[bool]  # by storey


def _pushed(
    layout: Layout, sense: int, strengths: HingeMoments, axial: Mapping[Placed, float]
) -> _Pushed | None:
    """The mechanism with the strengths of these axial forces. Nothing fails in shear in it."""

    def springs(placed: Frameable) -> Springs:
        return Springs(hinges(placed, strengths.ends(placed, axial[placed])))

    building = layout.building.without("base", "p_delta")
    frames = FrameSource(layout, springs, line_names(layout)).frames()
    model, shears = frame_model(building, layout.axis, frames, axial=True), loading.ai_shears(building)
    path = follow(model, sense * loading.floor_forces(shears / shears[0]), (FAR_DRIFT_ANGLE,) * 2, keep=2)
    if path.status != "ok":
        return None
    moments = sense * path.force[-1].reshape(-1, 2) / MM
    limits = np.array([spring.skeleton.qy for spring in model.structure.springs]).reshape(-1, 2) / MM
    changes, has_yielded = model.observe("axial", path.displacement[-1]), abs(moments) >= _YIELDED * limits
    members = zip(in_order(layout), changes.tolist(), moments.tolist(), has_yielded.tolist(), strict=True)
    last = abs(path.drift_angles[-1] - path.drift_angles[-2])
    return _Pushed(
        {
            placed: Forces(placed.long_term_axial + change, _shear(placed, *ends), tuple(ends), tuple(hinged))
            for placed, change, ends, hinged in members
        },
        (last > _MOVING * last.max()).tolist(),
    )


def _shear(placed: Frameable, first: float, second: float) -> float:
    return abs(first + second) * MM / slopes(placed).length


def _is_settled(
    strengths: HingeMoments, axial: Mapping[Placed, float], forces: Mapping[Placed, Forces]
) -> bool:
    """Whether each hinge has the strength of its own axial force, and no other end is above that."""
    for placed, each in forces.items():
        if isinstance(placed, PlacedColumn | PlacedWall):
            found, used = (strengths.ends(placed, force) for force in (each.axial, axial[placed]))
            # A strength that tension has nearly used up is measured against the long-term one.
            tolerance = SETTLED * max(*found, *strengths.ends(placed, placed.long_term_axial))
            for new, old, moment, is_hinge in zip(found, used, each.moments, each.hinges, strict=True):
                if (
                    abs(new - old) if is_hinge else abs(moment) - new
                ) > tolerance + placed.cracking_moment * SETTLED:
                    return False
    return True


def _at_own_strength(placed: Frameable, forces: Forces, strengths: HingeMoments) -> Forces:
    """A hinge holds the strength at its final axial force, which the passes only approach."""
    ends = zip(forces.moments, strengths.ends(placed, forces.axial), forces.hinges, strict=True)
    first, second = (
        float(np.copysign(limit, moment)) if is_hinge else moment for moment, limit, is_hinge in ends
    )
    return Forces(forces.axial, _shear(placed, first, second), (first, second), forces.hinges)


def _settled(
    layout: Layout, sense: int, strengths: HingeMoments, start: Mapping[Placed, Forces]
) -> _Pushed | None:
    """Pushes again until strengths and axial forces agree. Aitken's relaxation damps a swing between two."""
    members = in_order(layout)
    axial, share, before = np.array([start[placed].axial for placed in members]), 1.0, None
    for _ in range(MAX_PASSES):
        used = dict[Placed, float](zip(members, axial.tolist(), strict=True))
        if (found := _pushed(layout, sense, strengths, used)) is None:
            return None
        if _is_settled(strengths, used, found.forces):
            forces: dict[Placed, Forces] = {
                each: _at_own_strength(each, found.forces[each], strengths) for each in members
            }
            return _Pushed(forces, found.is_moving)
        residual = np.array([found.forces[placed].axial for placed in members]) - axial
        if before is not None and (change := residual - before).any():
            share = float(np.clip(-share * (before @ change) / (change @ change), 0.05, 1.0))
        axial, before = axial + share * residual, residual
    return None


def _lever_ratio(layout: Layout) -> float:
    """The height of the load, over what it is with the beams at their axes and not at the floors."""
    shears = loading.ai_shears(layout.building)
    height = 1000 * float(shears @ [storey.height_m for storey in layout.building.storey] / shears[0])
    return height / (height - max((each.depth for each in layout.beams if each.storey == 1), default=0.0) / 2)


def _raised(column: PlacedColumn, own: Forces, ratio: float, strengths: HingeMoments) -> Forces:
    """With so much more shear, as far as the ends that have not hinged can take it."""
    limits = strengths.ends(column, own.axial)
    spare = [max(0.0, limit - moment) for limit, moment in zip(limits, own.moments, strict=True)]
    if sum(own.moments) <= 0 or not any(spare):
        return own
    share = min(1.0, (ratio - 1) * sum(own.moments) / sum(spare))
    foot, head = (moment + share * room for moment, room in zip(own.moments, spare, strict=True))
    return replace(own, shear=_shear(column, foot, head), moments=(foot, head))


def frame_mechanism(
    layout: Layout, sense: int, upper: bool = False, start: Mapping[Placed, Forces] | None = None
) -> Mechanism:
    """As `nodal_mechanism`, from a pushover under load of the Ai shape. `start` guesses the axial forces.

    A storey outside the mechanism has not shown what it can deliver (routes text 7.3(2)). So in the full
    reading its members take the larger shear of this and of nodal distribution. The frame's beams lie at the
    floors, half their depth too high, which lowers Qu but the columns' shears too: that reading raises these.
    """
    strengths, name = strengths_in(sense, upper), layout.building.name
    nodal = distribute(layout, sense, strengths)
    if (found := _settled(layout, sense, strengths, start or nodal)) is None:
        warn(
            f"{name}: the frame along {layout.axis} reaches no steady mechanism, "
            "so its members' forces are those of nodal distribution.",
            f"{name}：{layout.axis} 方向の骨組は崩壊メカニズムが定まらないため、"
            "部材の応力は節点振り分け法による。",
        )
        return Mechanism(sense, nodal, is_settled=False)
    forces, is_moving = found.forces, [*found.is_moving, True]
    if layout.is_full and is_moving[0]:
        ratio = _lever_ratio(layout)
        forces |= {each: _raised(each, forces[each], ratio, strengths) for each in layout.columns}
    for placed, own in forces.items() if layout.is_full else ():
        beside = is_moving[max(placed.storey - 1, 0) : placed.storey + (placed.kind == "beam")]
        if not all(beside) and nodal[placed].shear > own.shear:
            forces[placed] = nodal[placed]
    return Mechanism(sense, forces)


def _within_axial_strength(pushed: Capacity, state: AtMechanism) -> Capacity:
    """The frame's columns do not yield axially, so Qu ends where the first would."""
    shares = [1.0]
    for column in state.layout.columns:
        axial, at_rest = state.found[column].forces.axial, column.long_term_axial
        if (limit := float(np.clip(axial, *column.axial_range()))) != axial:
            shares.append(max(0.0, (limit - at_rest) / (axial - at_rest)) if axial != at_rest else 0.0)
    ground = (each for placed, each in state.found.items() if placed.storey == 1 and placed.kind != "beam")
    greatest = min(shares) * sum(each.forces.shear for each in ground)
    if min(shares) == 1 or not greatest < pushed.shears[0]:
        return pushed
    step = int(np.argmax(pushed.curve_shears[:, 0] >= greatest))
    reason = Text("Qu is where a column reaches its axial strength.", "Qu は柱が軸耐力に達した時点の値。")
    shears = pushed.shears * greatest / pushed.shears[0]
    return replace(pushed, shears=shears, drift_angles=pushed.curve_drift_angles[step], reason=reason)


class FrameAnalysis(MemberAnalysis):
    """Making one refuses a frame that is too large or unstable."""

    is_on_frame = True

    def __init__(self, building: Building, axis: Axis) -> None:
        super().__init__(building, axis)
        self._frames = [elastic_frame(layout) for layout in self._stiffness_readings]
        self._last: dict[int, Mapping[Placed, Forces]] = {}

    @cached_property
    def elastic(self) -> list[Elastic]:
        found = []
        for layout, (drifts, forces) in zip(self._stiffness_readings, self._frames, strict=True):
            stiffness = {
                placed: max(0.0, forces[placed].shear / (1000 * float(drifts[placed.storey - 1])))
                for placed in (*layout.columns, *layout.walls)
            }
            found.append(
                with_loose_walls(Elastic(layout, abs(drifts), dict[Placed, float](stiffness), forces))
            )
        return found

    def mechanism(self, layout: Layout, sense: int, upper: bool = False) -> Mechanism:
        found = frame_mechanism(layout, sense, upper, None if upper else self._last.get(sense))
        self._last[sense] = found.forces
        return found

    def _push(self, state: AtMechanism, shape: Floats, left_out: Set[Placed]) -> Capacity:
        axial = {placed: each.forces.axial for placed, each in state.found.items()}
        sections = Sections(state.layout, (state.sense,), axial, left_out, hinges_in_span=True)
        frames = sections.source().frames()
        model = frame_model(self.building, self.axis, frames)
        return _within_axial_strength(
            capacity.push(self.building, self.axis, shape, model, state.sense), state
        )
