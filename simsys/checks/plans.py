"""Each storey's centres of mass and rigidity, in the way of taking its members that is most eccentric."""

from collections.abc import Iterable, Mapping, Sequence

from simsys.building.building import AXES, Axis
from simsys.checks.analysis import MemberAnalysis
from simsys.formulas import regularity
from simsys.formulas.regularity import Torsion
from simsys.members import elastic
from simsys.members.column_beam import Placed

Plans = Mapping[int, Torsion]  # by storey, where it is known; in m and N/mm


def _plan(
    number: int, stiffness: Sequence[Mapping[Placed, float]], centre: tuple[float, float]
) -> Torsion | None:
    rows = [
        (*placed.position_m, value * (axis == "x"), value * (axis == "y"))
        for axis, values in zip(AXES, stiffness, strict=True)
        for placed, value in values.items()
        if placed.storey == number
    ]
    x, y, along_x, along_y = zip(*rows, strict=True)
    return regularity.torsion(x, y, along_x, along_y, centre)


def _most_eccentric(plans: Sequence[Torsion]) -> Torsion:
    """Each direction's values come from the plan that is worst for it. Load along x looks at the y's."""
    along_x, along_y = (max(plans, key=lambda each: round(each.eccentricity_ratio[n], 9)) for n in (0, 1))
    return Torsion(
        (along_y.centre_of_mass[0], along_x.centre_of_mass[1]),
        (along_y.centre_of_rigidity[0], along_x.centre_of_rigidity[1]),
        max(plans, key=lambda each: round(max(each.eccentricity_ratio), 9)).torsional_stiffness,
        (along_x.elastic_radius[0], along_y.elastic_radius[1]),
        (along_x.eccentricity_ratio[0], along_y.eccentricity_ratio[1]),
    )


def worst_plans(analyses: Mapping[Axis, MemberAnalysis], numbers: Iterable[int]) -> Plans:
    """Routes text 7.3(6): of the D-value and the frame, both readings, and both centres of mass."""
    x, y = analyses["x"], analyses["y"]
    if not (x.elastic and y.elastic):
        return {}
    methods = [(x.by_d_value, y.by_d_value)] + [(x.elastic, y.elastic)] * (x.is_on_frame and y.is_on_frame)
    readings = (0, -1) if len(x.elastic) + len(y.elastic) > 2 else (0,)
    ways = [(along_x[n].stiffness, along_y[n].stiffness) for along_x, along_y in methods for n in readings]
    layouts = {axis: each.layout for axis, each in analyses.items()}
    centres = [elastic.centres_of_mass(layouts, as_stated) for as_stated in (True, False)]
    plans = {}
    for number in numbers:
        own = dict.fromkeys(filter(None, (each[number - 1] for each in centres)))
        if found := [plan for centre in own for way in ways if (plan := _plan(number, way, centre))]:
            plans[number] = _most_eccentric(found)
    return plans
