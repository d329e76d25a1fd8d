"""Turns the damping that a building states into dashpots.

It is the damping of the structure on a fixed base and without P-delta, and it acts on motion relative to that
base. So soil springs, P-delta and inerters leave the dashpots as they are. In an isolated building that
structure is the one above the isolators, whose base is the floor on them.
"""

import numpy as np

from simsys.analysis.mdof.modes import Modes, first_along, solve_modes
from simsys.building.building import Damping
from simsys.errors import InputError
from simsys.language import option
from simsys.models.structure import Floats, Model, Row, Structure, outer_sum


def _parts(model: Model) -> list[slice]:
    """The freedoms of each part that is damped on its own. The ratio refers to the first."""
    if model.isolation is None:
        return [slice(0, model.structure.size - model.structure.n_base_dof)]
    return [part for part in (model.isolation.above, model.isolation.below) if part.stop > part.start]


def _stiffness(model: Model) -> Floats:
    """At rest, without the isolation storey."""
    structure = model.structure
    if model.isolation is None:
        return structure.elastic_stiffness
    springs = zip(structure.springs, structure.kinematics, model.labels, strict=True)
    terms = [(spring.stiffness, row, label.storey) for spring, row, label in springs]
    terms += [(part.stiffness, part.row, part.storey) for part in model.elastic_parts]
    return outer_sum(
        ((k, row) for k, row, storey in terms if storey != model.isolation.storey), structure.size
    )


def _modes(model: Model, part: slice) -> Modes:
    return solve_modes(model.structure.mass[part, part], _stiffness(model)[part, part])


def fixed_base_period(model: Model) -> float:
    """Of the structure above the isolators, in s. NaN if they carry one rigid floor."""
    assert model.isolation is not None
    above = model.isolation.above
    return float(_modes(model, above).periods[0]) if above.stop > above.start else np.nan


def rayleigh_frequencies(model: Model) -> tuple[float, float]:
    """The two, in rad/s, at which Rayleigh damping has its ratio."""
    if model.rayleigh_frequencies:
        return model.rayleigh_frequencies
    frequencies = _modes(model, _parts(model)[0]).frequencies
    modes = (model.damping and model.damping.modes) or (1, 2)
    low, high = (float(frequencies[min(mode, len(frequencies)) - 1]) for mode in modes)
    return low, high


def _stated(model: Model) -> Damping:
    if model.damping is None:
        flags = option("damping", 0.03), option("damping_kind", "tangent-stiffness")
        raise InputError(
            f"{model.name}: a time history needs the damping. Add a [damping] table, "
            'such as ratio = 0.03 and kind = "tangent-stiffness", which is usual for reinforced concrete. '
            f"A workbook alone takes {flags[0]} and {flags[1]}.",
            f"{model.name}：時刻歴応答解析には減衰が必要である。[damping] を追加すること（RC 造では "
            'ratio = 0.03、kind = "tangent-stiffness" とすることが多い）。'
            f"ワークブックだけの場合は {flags[0]} と {flags[1]} を指定すること。",
        )
    return model.damping


def _departures(model: Model, ratio: float) -> tuple[Floats, list[tuple[float, Row]]]:
    """By how much each spring's own ratio exceeds `ratio`; and the elastic parts, weighted likewise."""
    springs = [0.0 if label.damping_ratio is None else label.damping_ratio - ratio for label in model.labels]
    parts = [part for part in model.elastic_parts if part.damping_ratio is not None]
    return np.array(springs), [
        (((each.damping_ratio or 0.0) - ratio) * each.stiffness, each.row) for each in parts
    ]


def _modal_ratios(model: Model, damping: Damping, part: slice, modes: Modes) -> Floats:
    """In proportion to strain energy, a mode's ratio is the mean of its parts', weighted by their energy."""
    ratios, structure = np.full(len(modes.frequencies), damping.ratio), model.structure
    if damping.mode_ratios and part == _parts(model)[0]:
        ratios[: len(damping.mode_ratios)] = damping.mode_ratios
    if damping.kind == "strain-energy":
        of_springs, terms = _departures(model, damping.ratio)
        slopes = of_springs * [spring.stiffness for spring in structure.springs]
        isolators = model.isolation and model.isolation.storey
        weighted = outer_sum([*zip(slopes, structure.kinematics, strict=True), *terms], structure.size)
        if isolators:  # each has a ratio of 0, and is no part of these modes
            whole = structure.elastic_stiffness - _stiffness(model)
            weighted += damping.ratio * whole
        ratios += (modes.shapes * (weighted[part, part] @ modes.shapes)).sum(axis=0) / modes.frequencies**2
    return ratios


def _add_relative(matrix: Floats, model: Model, part: slice, own: Floats) -> None:
    """Add the part's `own` dashpots, on its motion from where the floor beneath it would carry it rigidly."""
    if not part.start:
        matrix[part, part] += own
        return
    stiffness = _stiffness(model)
    relative = np.hstack(
        [np.linalg.solve(stiffness[part, part], stiffness[part, : part.start]), np.eye(len(own))]
    )
    matrix[: part.stop, : part.stop] += relative.T @ own @ relative


def damped(model: Model, own: Modes | None = None) -> Structure:
    """The structure with its stated damping. Its `own` modes, if known, may save finding others."""
    structure, damping, parts = model.structure, _stated(model), _parts(model)
    if not parts:
        return structure
    is_plain = not (
        structure.n_base_dof or structure.has_p_delta or structure.has_flywheels or model.isolation
    )
    modes = own if own and is_plain else _modes(model, parts[0])
    mass, matrix = structure.mass[parts[0], parts[0]], structure.damping.copy()
    along = model.rows_of("displacement")[:, parts[0]].sum(axis=0)
    shares = (modes.shapes.T @ mass @ along) ** 2 / (along @ mass @ along)
    first = modes.frequencies[first_along(model.kind, shares)]
    on_mass = on_stiffness = 0.0  # for a ratio of 1
    if damping.kind in ("modal", "strain-energy"):
        for part in parts:
            modes = modes if part is parts[0] else _modes(model, part)
            inertia = structure.mass[part, part] @ modes.shapes
            dashpots = 2 * _modal_ratios(model, damping, part, modes) * modes.frequencies
            _add_relative(matrix, model, part, (inertia * dashpots) @ inertia.T)
    elif damping.kind == "mass":
        on_mass = 2 * first
    elif damping.kind == "rayleigh":
        low, high = rayleigh_frequencies(model)
        on_mass, on_stiffness = 2 * low * high / (low + high), 2 / (low + high)
    else:
        on_stiffness = 2 / first
    for part in parts if on_mass else ():
        _add_relative(matrix, model, part, on_mass * damping.ratio * structure.mass[part, part])
    fixed = (slice(structure.size - structure.n_base_dof),) * 2
    of_springs, of_parts = _departures(model, damping.ratio)
    matrix[fixed] += on_stiffness * damping.ratio * structure.stiffness[fixed]
    if of_parts:
        matrix += on_stiffness * outer_sum(of_parts, structure.size)
    return structure.replace(
        damping=matrix,
        spring_damping=on_stiffness * (damping.ratio + (of_springs if of_springs.any() else 0.0)),
        tangent_damping=damping.kind == "tangent-stiffness",
    )
