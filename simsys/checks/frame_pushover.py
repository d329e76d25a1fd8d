"""A frame's pushover, in the form in which the static checks take it. In N and mm."""

import warnings
from collections.abc import Mapping
from functools import partial

import numpy as np

from simsys.analysis.mdof.push import follow
from simsys.building.building import Axis, Building
from simsys.checks import capacity
from simsys.checks.capacity import Capacity
from simsys.checks.quantities import FrameAnalysis
from simsys.errors import SimsysWarning
from simsys.formulas import loading
from simsys.members import elastic
from simsys.members.column_beam import Placed, PlacedBeam, PlacedColumn
from simsys.members.grid import Layout
from simsys.members.nodal_distribution import Forces, Mechanism, Strengths, distribute, reliable_and_upper
from simsys.members.wall import PlacedWall
from simsys.modelling.frames.members import MM, Frameable, FrameSource, Springs, in_order, slopes
from simsys.modelling.frames.sections import Sections, hinge
from simsys.modelling.frames.source import frame_source
from simsys.modelling.from_members import SENSES
from simsys.models.frame import frame_model
from simsys.models.structure import Floats, Model
from simsys.units import KILO

FAR_DRIFT_ANGLE = 1.0  # nothing hardens, so the forces no longer change long before this
MOST_PASSES = 8
SETTLED = 1e-3  # the change of a hinge's strength with its axial force
_YIELDED = 1 - 1e-7


def _end_strengths(strengths: Strengths, placed: Placed, axial: float) -> tuple[float, float]:
    if isinstance(placed, PlacedBeam):
        return strengths.beam(placed)
    if isinstance(placed, PlacedWall):
        return (strengths.wall(placed, axial),) * 2
    assert isinstance(placed, PlacedColumn)
    return (strengths.column(placed, axial),) * 2


def _plastic(strengths: Strengths, axial: Mapping[Placed, float], placed: Frameable) -> Springs:
    """Flat after yield. Nothing fails in shear, as in nodal distribution."""
    first, second = _end_strengths(strengths, placed, axial[placed])
    return Springs((hinge(placed, first), hinge(placed, second)))


def _pushed(
    layout: Layout, sense: int, strengths: Strengths, axial: Mapping[Placed, float]
) -> tuple[dict[Placed, Forces], Floats] | None:
    """The forces at the mechanism with strengths at these axial forces, and the storeys' drift angles."""
    building, names = layout.building.without("base", "p_delta"), Sections(layout).source().names
    frames = FrameSource(layout, partial(_plastic, strengths, axial), names).frames()
    model = frame_model(building, layout.axis, frames, axial=True)
    shears = loading.ai_shears(building)
    path = follow(model, sense * loading.floor_forces(shears / shears[0]), (FAR_DRIFT_ANGLE,) * 2, keep=2)
    if path.status != "ok":
        return None
    moments = sense * path.force[-1].reshape(-1, 2) / MM
    limits = np.array([spring.skeleton.qy for spring in model.structure.springs]).reshape(-1, 2) / MM
    changes, forces = model.observe("axial", path.displacement[-1]), dict[Placed, Forces]()
    for placed, ends, limit, change in zip(in_order(layout), moments, limits, changes, strict=True):
        force, hinges = placed.long_term_axial + float(change), (abs(ends) >= _YIELDED * limit).tolist()
        # A hinge holds the strength at its final axial force, which the passes only approach.
        ends = np.where(hinges, np.sign(ends) * _end_strengths(strengths, placed, force), ends)
        shear = abs(float(ends.sum())) * MM / slopes(placed).length
        foot, head = ends.tolist()
        forces[placed] = Forces(force, shear, (foot, -head if placed.kind == "wall" else head), tuple(hinges))
    last = model.rows_of("drift") @ (path.displacement[-1] - path.displacement[-2]) / model.heights
    return forces, abs(last)


def _mechanism_forces(layout: Layout, sense: int, strengths: Strengths) -> tuple[dict[Placed, Forces], bool]:
    """Pushes again until the hinges' strengths agree with their axial forces, and tells whether they did.

    A storey outside the mechanism has not shown what it can deliver, so there the larger shear of this and
    of nodal distribution counts.
    """
    nodal = distribute(layout, sense, strengths)
    axial = {placed: each.axial for placed, each in nodal.items()}
    for _ in range(MOST_PASSES):
        if (found := _pushed(layout, sense, strengths, axial)) is None:
            break
        forces, angles = found
        pairs = [
            (
                _end_strengths(strengths, placed, each.axial)[0],
                _end_strengths(strengths, placed, axial[placed])[0],
            )
            for placed, each in forces.items()
            if any(each.hinges)
            or max(map(abs, each.moments)) > max(_end_strengths(strengths, placed, each.axial))
        ]
        if all(abs(new - old) <= SETTLED * max(new, old) for new, old in pairs):
            moving = np.append(angles > 1e-3 * angles.max(), True)
            return {
                placed: each
                if moving[max(placed.storey - 1, 0) : placed.storey + (placed.kind == "beam")].all()
                else max(each, nodal[placed], key=lambda forces: forces.shear)
                for placed, each in forces.items()
            }, True
        axial = {placed: each.axial for placed, each in forces.items()}
    warnings.warn(
        f"{layout.building.name}: the frame along {layout.axis} reaches no steady mechanism, "
        "so its members' forces are those of nodal distribution.",
        SimsysWarning,
        stacklevel=2,
    )
    return nodal, False


def frame_mechanism(layout: Layout, sense: int) -> Mechanism:
    """As `nodal_mechanism`, from a pushover of the frame under load of the Ai shape."""
    reliable, upper = reliable_and_upper(sense)
    forces, is_settled = _mechanism_forces(layout, sense, reliable)
    if layout.missing_upper_bounds:
        return Mechanism(sense, forces, None, is_settled)
    guarantee, is_settled_too = _mechanism_forces(layout, sense, upper)
    return Mechanism(sense, forces, guarantee, is_settled and is_settled_too)


def _weaker(building: Building, axis: Axis, models: Mapping[int, Model], shape: Floats) -> Capacity:
    return capacity.weakest(
        capacity.push(building, axis, shape, each, sense) for sense, each in models.items()
    )


def frame_analysis(building: Building, axis: Axis) -> FrameAnalysis:
    """Qu is pushed with each sense's own strengths. Stated skeletons give stiffness and Qu, but no ranks."""
    source = frame_source(building, axis)
    if axis in building.stated_frame_directions:
        fixed, shears = building.without("base", "p_delta"), loading.ai_shears(building)
        drifts = elastic.model_drifts(frame_model(fixed, axis, source.frames()), shears)
        models = dict.fromkeys(SENSES, frame_model(building, axis, source.frames()))
        return FrameAnalysis((), partial(_weaker, building, axis, models), (shears / drifts / KILO).tolist())
    mechanisms, models = [frame_mechanism(source.layout, sense) for sense in SENSES], {}
    for each in mechanisms:
        axial = {placed: forces.axial for placed, forces in each.forces.items()}
        frames = Sections(source.layout, (each.sense,), axial).source().frames()
        models[each.sense] = frame_model(building, axis, frames)
    return FrameAnalysis(mechanisms, partial(_weaker, building, axis, models))
