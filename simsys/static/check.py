"""`simsys check`: the conditions of routes 1 to 3 and of the capacity checklist, for one building."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import pandas as pd

from simsys.language import Text
from simsys.models.building import AXES, Axis, Building
from simsys.static import check_tables, routes
from simsys.static.capacity import Capacity
from simsys.static.conditions import beam_yield, first_stage, joints, mechanism, storeys
from simsys.static.conditions.judgement import judgement_rows
from simsys.static.conditions.rows import Row, join
from simsys.static.frames.source import frame_directions
from simsys.static.springs import SENSES
from simsys.static.stated_plan import without_twist
from simsys.static.survey import DirectionSurvey, FrameAnalysis, Survey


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
        """The routes in force whose conditions were all checked and met."""
        rows = self.routes
        return tuple(
            rows["route"][(rows["direction"] == direction) & (rows["verdict"] == "pass") & rows["in_force"]]
        )

    @property
    def passes(self) -> bool:
        """Whether some route is open in x and some route in y."""
        return all(self.open_routes(axis) for axis in AXES)


def _rows(along: DirectionSurvey) -> list[Row]:
    return [
        *storeys.building_rows(along),
        *storeys.storey_rows(along),
        *first_stage.design_shear_rows(along),
        *first_stage.reinforcement_rows(along),
        *beam_yield.beam_yield_rows(along),
        *mechanism.mechanism_rows(along),
        *joints.joint_rows(along),
    ]


def _confirmed(along: DirectionSurvey, rows: list[Row]) -> list[Row]:
    """Nodal distribution understates columns' shears, so the frame's mechanism must bear out a pass."""
    verdicts = {row.verdict for row in rows if "3" in row.condition.routes}
    if along.frame or not along.layout.columns or verdicts & {"fail", "incomplete"}:
        return rows
    from simsys.static.frames.feed import frame_mechanism

    pushed = FrameAnalysis([frame_mechanism(along.layout, sense) for sense in SENSES])
    exact = DirectionSurvey(along.survey, along.axis, pushed)
    note = Text("With the forces of the frame's pushover.", "骨組の増分解析の応力による。")
    again = mechanism.mechanism_rows(exact)
    keys = (mechanism.SHEAR_MARGIN.key, mechanism.GUARANTEE.key)
    failed = [row for row in again if row.verdict == "fail" and row.condition.key in keys]
    return rows + [replace(row, note=join([note, row.note])) for row in failed]


def check_building(building: Building, *, frames: Mapping[Axis, FrameAnalysis] | None = None) -> StaticCheck:
    """Check each direction that the building describes against every route.

    A route fails if any of its conditions fails, is incomplete if one lacks input, and else passes.
    `frames` gives, by direction, member forces and Qu from a frame analysis to use in place of
    nodal distribution and the pushover of storey springs. By default the building's own frames are pushed.
    """
    building = without_twist(building)
    if frames is None and frame_directions(building):
        from simsys.static.frames.feed import frame_analysis  # heavy, and a check of totals does without

        frames = {axis: frame_analysis(building, axis) for axis in frame_directions(building)}
    survey = Survey(building)
    directions = [DirectionSurvey(survey, axis, (frames or {}).get(axis)) for axis in survey.directions]
    rows = {along.axis: _confirmed(along, _rows(along)) for along in directions}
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
        frame_directions=tuple(frames or ()),
    )
