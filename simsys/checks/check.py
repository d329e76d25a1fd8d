"""`simsys check`: the conditions of routes 1 to 3 and of the capacity checklist, for one building."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from simsys.building.building import AXES, Axis, Building
from simsys.checks import tables as check_tables
from simsys.checks.analysis import N_STATES
from simsys.checks.capacity import Capacity
from simsys.checks.conditions import (
    at_mechanism,
    beam_yield,
    bending,
    detailing,
    first_stage,
    joints,
    plausibility,
    representation,
    storeys,
)
from simsys.checks.conditions.judgement import judgements_of
from simsys.checks.conditions.rows import Row, join
from simsys.checks.direction import LoadDirection
from simsys.checks.isolated import routes_of_isolated
from simsys.checks.whole_building import WholeBuilding, without_bare_penthouse
from simsys.formulas import routes
from simsys.language import Text
from simsys.modelling.choice import is_checked_on_frame
from simsys.modelling.stated_plan import without_twist
from simsys.progress import task

# A new family of conditions is a function in `conditions`, and an entry here.
CONDITIONS: tuple[Callable[[LoadDirection], Iterable[Row]], ...] = (
    storeys.building_rows,
    storeys.storey_rows,
    plausibility.plausibility_rows,
    representation.representation_rows,
    representation.stated_value_rows,
    bending.bending_rows,
    first_stage.design_shear_rows,
    first_stage.reinforcement_rows,
    detailing.detailing_rows,
    beam_yield.beam_yield_rows,
    at_mechanism.mechanism_rows,
    joints.joint_rows,
)
_BY_FRAME = Text("With the forces of the frame.", "骨組の解析の応力による。")


@dataclass(frozen=True, eq=False)
class StaticCheck:
    """The result of `check_building`. Columns name their units; what cannot be worked out is NaN or None.

    Attributes
    ----------
    building : Building
        The building as it was checked.
    summary : pandas.DataFrame
        One row: the height, category, design period and Rt.
    routes : pandas.DataFrame
        A row for each direction and route: its `verdict`, what governs, and what is `not_checked`.
    storeys : pandas.DataFrame
        A row for each direction and storey: `shear_kN`, drift, Rs, Re, `ds`, `qun_kN` and `qu_kN`.
    checks : pandas.DataFrame
        A row for each condition and place. `demand` and `capacity` are in the row's `unit`, and a `ratio`
        up to 1 passes.
    members : pandas.DataFrame
        A row for each member, direction and sense: strengths, forces at the mechanism, and ranks.
    plans : pandas.DataFrame
        Each storey's centres of mass and rigidity, where the members give them.
    basement : pandas.DataFrame
        The seismic coefficient and shear of each level below ground.
    judgements : pandas.DataFrame
        What is left to the engineer.
    pushovers : mapping
        By direction, the curves that lead to Qu, in N and rad.
    frame_directions : tuple of str
        The directions that were analysed as a frame.

    Examples
    --------
    >>> import simsys
    >>> simsys.check_building("route-3").passes
    True
    """

    building: Building
    summary: pd.DataFrame
    routes: pd.DataFrame
    storeys: pd.DataFrame
    checks: pd.DataFrame
    members: pd.DataFrame
    plans: pd.DataFrame
    basement: pd.DataFrame
    judgements: pd.DataFrame
    pushovers: Mapping[Axis, Capacity]
    frame_directions: tuple[Axis, ...] = ()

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
        """The routes in force whose conditions were all checked and met.

        Parameters
        ----------
        direction : {"x", "y"}
            The direction of load.

        Returns
        -------
        tuple of str
            Such as ``("2-2", "3")``.
        """
        rows = self.routes
        return tuple(
            rows["route"][(rows["direction"] == direction) & (rows["verdict"] == "pass") & rows["in_force"]]
        )

    @property
    def passes(self) -> bool:
        """Whether some route is open in x and some route in y."""
        return all(self.open_routes(axis) for axis in AXES)


def _rows(along: LoadDirection, advance: Callable[[float], None] = lambda amount: None) -> list[Row]:
    rows: list[Row] = []
    for conditions in CONDITIONS:
        rows += conditions(along)
        advance(1)
    return rows


def _unmet(rows: Iterable[Row]) -> list[Row]:
    return [row for row in rows if row.verdict in ("fail", "incomplete")]


def _confirmed_on_frame(along: LoadDirection, rows: list[Row]) -> list[Row]:
    """Nodal distribution can understate forces, so a route that it passes must hold on the frame too.

    Allowable bending is the frame's alone: columns that bend about mid-height are too rough for it.
    """
    if not along.analysis.is_on_frame:
        return rows
    rows = [row for row in rows if row.condition not in (bending.BENDING, bending.ESTIMATED_BENDING)]
    rows += bending.bending_rows(along)
    passed = set(routes.ROUTES).difference(*(row.condition.routes for row in _unmet(rows)))
    unmet = (
        row for row in _unmet(_rows(along) if passed else ()) if passed.intersection(row.condition.routes)
    )
    return [*rows, *(replace(row, note=join([_BY_FRAME, row.note])) for row in unmet)]


def check_building(building: Building) -> StaticCheck:
    """Check each direction that the building describes against routes 1, 2-1, 2-2, 2-3 and 3.

    A route fails if any of its conditions fails, is incomplete if one lacks input, and else passes. Listed
    members are analysed as a frame, or under ``model = "lumped"`` by the D-value and nodal distribution.
    Every route of an isolated building is `not-applicable`, and its other tables are empty.

    Parameters
    ----------
    building : Building, str or pathlib.Path
        With storey totals, springs, members or frames. Its ``[static]`` table holds the settings.

    Returns
    -------
    StaticCheck
        Tables whose columns name their units (kN, kNm, m, s). Angles are in rad.

    References
    ----------
    和泉信之, 鉄筋コンクリート造建築物の耐震設計の概要.

    日本建築学会, 保有水平耐力評価時のチェック項目.

    Examples
    --------
    >>> import simsys
    >>> result = simsys.check_building("route-3")
    >>> result.open_routes("x")
    ('2-2', '3')
    >>> result.storeys["qun_kN"].round().tolist()[:3]
    [1584.0, 1173.0, 660.0]
    """
    if building.isolation_storey:
        empty = pd.DataFrame()
        return StaticCheck(building, empty, routes_of_isolated(building), *(empty,) * 6, pushovers={})
    on_frame = is_checked_on_frame(building)
    building = without_bare_penthouse(without_twist(building))
    whole = WholeBuilding(building, on_frame)
    whole.warn_of_doubts()
    directions = [LoadDirection(whole, axis) for axis in whole.directions]
    with task(
        Text("Checking the routes", "ルートの検定"), len(directions) * (len(CONDITIONS) + N_STATES)
    ) as advance:
        rows = {}
        for along in directions:
            along.analysis.on_state = advance
            rows[along.axis] = _rows(along, advance)
    if not on_frame:
        framed = WholeBuilding(building, on_frame=True)
        rows = {axis: _confirmed_on_frame(LoadDirection(framed, axis), own) for axis, own in rows.items()}
    judgements = judgements_of(directions)
    verdicts = check_tables.route_table(rows, judgements)
    route_1_fails = bool(((verdicts["route"] == "1") & (verdicts["verdict"] == "fail")).any())
    category = routes.category(whole.height, len(whole.numbers), building.static.floor_area_m2, route_1_fails)
    return StaticCheck(
        building=building,
        summary=check_tables.summary_table(whole, category),
        routes=verdicts,
        storeys=check_tables.storey_table(directions),
        checks=check_tables.check_table(rows),
        members=check_tables.member_table(directions),
        plans=check_tables.plan_table(whole),
        basement=check_tables.basement_table(whole),
        judgements=check_tables.judgement_table(judgements),
        pushovers={along.axis: along.ultimate.pushover for along in directions if along.ultimate.pushover},
        frame_directions=tuple(
            along.axis
            for along in directions
            if along.analysis.is_on_frame or along.axis in building.stated_frame_directions
        ),
    )
