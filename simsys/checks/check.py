"""`simsys check`: the conditions of routes 1 to 3 and of the capacity checklist, for one building."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from simsys.building.building import AXES, Axis, Building, require_building
from simsys.checks import tables as check_tables
from simsys.checks.capacity import Capacity
from simsys.checks.conditions import at_mechanism, beam_yield, first_stage, joints, storeys
from simsys.checks.conditions.judgement import judgement_rows
from simsys.checks.conditions.rows import Row
from simsys.checks.quantities import DirectionSurvey, FrameAnalysis, Survey
from simsys.formulas import routes
from simsys.modelling.choice import frame_directions
from simsys.modelling.stated_plan import without_twist


@dataclass(frozen=True, eq=False)
class StaticCheck:
    """Tables whose columns name their units. What cannot be worked out is NaN or None, never a guess."""

    building: Building
    summary: pd.DataFrame  # one row: height, category, T and Rt
    routes: pd.DataFrame  # a row per direction and route
    storeys: pd.DataFrame  # a row per direction and storey
    checks: pd.DataFrame  # a row per condition and place
    members: pd.DataFrame  # a row per member, direction and sense
    plans: pd.DataFrame  # centres of mass and rigidity, where members give them
    basement: pd.DataFrame
    judgements: pd.DataFrame  # what is left to the engineer
    pushovers: Mapping[Axis, Capacity]
    frame_directions: tuple[Axis, ...] = ()  # those in which a frame analysis stands in

    @property
    def nodal_directions(self) -> tuple[Axis, ...]:
        """Those whose forces at the mechanism are the lower bound that nodal distribution gives."""
        assessed = set(self.members["direction"]) if len(self.members) else set()
        return tuple(axis for axis in AXES if axis in assessed and axis not in self.frame_directions)

    @property
    def directions(self) -> tuple[Axis, ...]:
        """Those that the building file describes."""
        return tuple(dict.fromkeys(self.routes["direction"]))

    def open_routes(self, direction: Axis) -> tuple[str, ...]:
        """The routes in force whose conditions were all checked and met along `direction`, x or y."""
        rows = self.routes
        return tuple(
            rows["route"][(rows["direction"] == direction) & (rows["verdict"] == "pass") & rows["in_force"]]
        )

    @property
    def passes(self) -> bool:
        """Whether some route is open in x and some route in y."""
        return all(self.open_routes(axis) for axis in AXES)


def _rows(along: DirectionSurvey) -> list[Row]:
    rows = [
        *storeys.building_rows(along),
        *storeys.storey_rows(along),
        *first_stage.design_shear_rows(along),
        *first_stage.reinforcement_rows(along),
        *beam_yield.beam_yield_rows(along),
        *at_mechanism.mechanism_rows(along),
        *joints.joint_rows(along),
    ]
    # A frame's pushover is slow, so it is run only where it could overturn a verdict.
    if not any(row.verdict in ("fail", "incomplete") for row in rows if "3" in row.condition.routes):
        rows += at_mechanism.frame_shear_failures(along)
    return rows


def _frame_analyses(building: Building) -> dict[Axis, FrameAnalysis]:
    if not (axes := frame_directions(building)):
        return {}
    from simsys.checks.frame_pushover import frame_analysis  # heavy, and a check of totals does without

    return {axis: frame_analysis(building, axis) for axis in axes}


def check_building(building: Building) -> StaticCheck:
    """Check each direction that the building describes against routes 1, 2-1, 2-2, 2-3 and 3.

    `building` is a `Building`, as `read_building` gives it, with storey totals, springs, members or frames.
    Its `[static]` table holds the settings. A route fails if any of its conditions fails, is incomplete if
    one lacks input, and else passes.

    The result's columns name their units (kN, kNm, m, s), and angles are in rad. In its `checks`, `demand`
    and `capacity` are in the row's `unit`, and a `ratio` up to 1 passes.
    """
    require_building(building)
    building = without_twist(building)
    survey, frames = Survey(building), _frame_analyses(building)
    directions = [DirectionSurvey(survey, axis, frames.get(axis)) for axis in survey.directions]
    rows = {along.axis: _rows(along) for along in directions}
    judgements = list(judgement_rows(directions))
    verdicts = check_tables.route_table(rows, judgements)
    route_1_fails = bool(((verdicts["route"] == "1") & (verdicts["verdict"] == "fail")).any())
    category = routes.category(
        survey.height, len(building.storey), building.static.floor_area_m2, route_1_fails
    )
    return StaticCheck(
        building=building,
        summary=check_tables.summary_table(survey, category),
        routes=verdicts,
        storeys=check_tables.storey_table(directions),
        checks=check_tables.check_table(rows),
        members=check_tables.member_table(directions),
        plans=check_tables.plan_table(survey),
        basement=check_tables.basement_table(survey),
        judgements=check_tables.judgement_table(judgements),
        pushovers={along.axis: along.pushover for along in directions if along.pushover},
        frame_directions=tuple(frames),
    )
