"""The tables of a static check, in the units that their columns name."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from simsys.building.building import Axis
from simsys.checks.conditions.rows import Row, join, worst
from simsys.checks.missing import derive
from simsys.checks.quantities import DirectionSurvey, Survey
from simsys.formulas import loading, regularity, routes
from simsys.language import Text
from simsys.members.assessment import Assessment
from simsys.members.column_beam import FrameMember, Placed
from simsys.members.wall import PlacedWall
from simsys.units import KILO

CALCULATIONS = {
    1: Text("time-history analysis", "時刻歴応答解析"),
    2: Text(
        "route 2 or 3, or the limit-strength calculation",
        "許容応力度等計算・保有水平耐力計算・限界耐力計算のいずれか",
    ),
    3: Text("allowable-stress design, if route 1 holds", "許容応力度計算（ルート 1 を満たす場合）"),
    4: Text("none by law; allowable-stress design is desirable", "法的には不要（許容応力度計算が望ましい）"),
    None: Text(
        "allowable-stress design over 200 m², else none: give static.floor_area_m2",
        "延べ面積 200 m² 超なら許容応力度計算、以下なら不要（static.floor_area_m2 を指定する）",
    ),
}
_ABOLISHED = Text("No longer in force (abolished in 2015).", "現在は廃止（2015 年）。")
_MEGA = KILO * KILO


def _table(rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    return table.astype({column: "Int64" for column in ("storey", "category") if column in table})


def summary_table(survey: Survey, category: int | None) -> pd.DataFrame:
    building, soil = survey.building, survey.building.site.soil_class
    row = {
        "height_m": survey.height,
        "weight_kN": survey.weights[0] / KILO,
        "period_s": loading.building_period(building),
        "corner_period_s": loading.CORNER_PERIODS_S[soil] if soil else math.nan,
        "zone_factor": building.site.zone_factor or math.nan,
        "rt": loading.building_rt(building) or math.nan,
        "co": building.static.co,
        "category": category,
        "calculation": CALCULATIONS[category],
    }
    return _table([row])


def describe(row: Row) -> Text:
    """The condition and its place, such as 'Drift angle, storey 2'."""
    en, ja = [row.condition.title.en], [row.condition.title.ja]
    if row.storey is not None:
        en.append(f"storey {row.storey}")
        ja.append(f"{row.storey} 階" if row.storey else "基礎")
    member = [row.member] if row.member else []
    return Text(", ".join(en + member), "・".join(ja + member))


def _uncapitalised(title: str) -> str:
    return title[0].lower() + title[1:]


def _titles(rows: Iterable[Row]) -> Text:
    titles = dict.fromkeys(row.condition.title for row in rows)
    return Text(
        "; ".join(_uncapitalised(title.en) for title in titles) or "none",
        "、".join(title.ja for title in titles) or "なし",
    )


def _progress(rows: Sequence[Row], missing: str) -> Text:
    """Of a route that lacks input: the conditions met everywhere, and the keys that the others need."""
    unsettled = {row.condition.key for row in rows if row.verdict in ("fail", "incomplete", "warning")}
    binding = [row for row in rows if row.condition.binding]
    met = _titles(row for row in binding if row.verdict == "pass" and row.condition.key not in unsettled)
    unchecked = _titles(row for row in binding if row.verdict == "incomplete")
    keys = missing.replace("column, beam, wall", "[[column]], [[beam]], [[wall]]")
    return Text(
        f"Met: {met.en}. Not checked: {unchecked.en}. Needs {keys}.",
        f"適合：{met.ja}。未検定：{unchecked.ja}。{keys} が必要。",
    )


def _governing(rows: Sequence[Row]) -> Row:
    """The worst failure, or else the binding condition that is nearest to its limit."""
    failed = [row for row in rows if row.verdict == "fail"]
    too_tall = [row for row in failed if row.condition.key == "height"]  # no redesign of members mends it
    met = [row for row in rows if row.verdict == "pass" and row.condition.binding]
    return worst(too_tall or failed or [row for row in met if not row.condition.detailing])


def _route(route: str, rows: Sequence[Row]) -> dict[str, Any]:
    rows = [row for row in rows if route in row.condition.routes]
    failures = sum(row.verdict == "fail" for row in rows)
    missing = ", ".join(
        dict.fromkeys(key for row in rows if row.verdict == "incomplete" for key in row.missing)
    )
    verdict = "fail" if failures else "incomplete" if missing else "pass"
    governing = None if verdict == "incomplete" else _governing(rows)
    reasons = [_ABOLISHED] if route == routes.ABOLISHED else []
    if governing:
        place, more = describe(governing), failures - 1
        if missing:  # told apart from the lists that follow
            place = Text(f"Fails: {_uncapitalised(place.en)}", f"不適合：{place.ja}")
        reasons.append(
            Text(
                place.en + (f", and {more} more." if more > 0 else "."),
                place.ja + (f" ほか {more} 件。" if more > 0 else "。"),
            )
        )
    if missing:
        reasons.append(_progress(rows, missing))
    return {
        "route": route,
        "verdict": verdict,
        "in_force": route != routes.ABOLISHED,
        "ratio": governing.ratio if governing else math.nan,
        "reason": join(reasons),
        "missing": missing or None,
        "failures": failures,
        "warnings": sum(row.verdict == "warning" for row in rows),
    }


def route_table(rows: Mapping[Axis, Sequence[Row]], judgements: Sequence[Row]) -> pd.DataFrame:
    return _table(
        [
            {"direction": axis}
            | _route(route, own)
            | {"judgements": sum(route in row.condition.routes for row in judgements)}
            for axis, own in rows.items()
            for route in routes.ROUTES
        ]
    )


def check_table(rows: Mapping[Axis, Sequence[Row]]) -> pd.DataFrame:
    return _table(
        [
            {
                "direction": axis,
                "routes": ", ".join(row.condition.routes),
                "key": row.condition.key,
                "check": row.condition.title,
                "storey": row.storey,
                "member": row.member,
                "demand": row.demand,
                "capacity": row.capacity,
                "unit": row.condition.unit or None,
                "ratio": row.ratio,
                "verdict": row.verdict,
                "clause": row.condition.clause,
                "formula": row.condition.formula or None,
                "values": row.values,
                "missing": ", ".join(row.missing) or None,
                "note": row.note,
            }
            for axis, own in rows.items()
            for row in own
        ]
    )


def judgement_table(rows: Sequence[Row]) -> pd.DataFrame:
    return _table(
        [
            {
                "routes": ", ".join(row.condition.routes),
                "key": row.condition.key,
                "check": row.condition.title,
                "verdict": row.verdict,
                "clause": row.condition.clause,
            }
            for row in rows
        ]
    )


def _weaker_sum(along: DirectionSurvey, number: int, attribute: str) -> float:
    """A strength of the storey's columns and walls added up, in kN, in the sense that gives less."""
    bearers = [each for each in (*along.layout.columns, *along.layout.walls) if each.storey == number]
    sums = (sum(getattr(found[each], attribute) for each in bearers) for found in along.assessments)
    return min(sums, default=math.nan) / KILO


def _storeys(along: DirectionSurvey) -> Iterator[dict[str, Any]]:
    survey = along.survey
    quds = survey.shears(along.settings.co_ultimate)
    for index, storey in enumerate(along.building.storey):
        groups, pushed = along.groups[index], not along.stated[index].capacity_kN and along.pushover
        yield {
            "direction": along.axis,
            "storey": index + 1,
            "height_m": storey.height_m,
            "weight_kN": storey.weight_kN,
            "carried_weight_kN": survey.weights[index] / KILO,
            "ai": survey.ai[index],
            "ci": along.shears[index].number / survey.weights[index],
            "shear_kN": along.shears[index].number / KILO,
            "stiffness_kN_m": along.stiffness[index].number / KILO,
            "drift_angle": along.drift_angles[index].number,
            "inverse_drift_angle": 1 / along.drift_angles[index].number,
            "stiffness_ratio": along.stiffness_ratios[index].number,
            "eccentricity_ratio": along.eccentricity_ratios[index].number,
            "fs": derive(regularity.fs, along.stiffness_ratios[index]).number,
            "fe": derive(regularity.fe, along.eccentricity_ratios[index]).number,
            "fes": along.fes[index].number,
            "frame_group": groups.frame and f"F{groups.frame}",
            "wall_group": groups.wall and f"W{groups.wall}",
            "wall_share": math.nan if groups.wall_share is None else float(groups.wall_share),
            "ds": along.ds[index].number,
            "qud_kN": quds[index].number / KILO,
            "qun_kN": along.required_capacities[index].number / KILO,
            "qu_kN": along.capacities[index].number / KILO,
            "qu_over_qun": along.capacities[index].number / along.required_capacities[index].number,
            "qu_drift_angle": pushed.drift_angles[index] if pushed else math.nan,
            "flexural_strength_kN": _weaker_sum(along, index + 1, "flexural_shear"),
            "shear_strength_kN": _weaker_sum(along, index + 1, "shear_strength"),
        }


def storey_table(directions: Sequence[DirectionSurvey]) -> pd.DataFrame:
    return _table([row for along in directions for row in _storeys(along)])


def _member(along: DirectionSurvey, sense: int, placed: Placed, found: Assessment) -> dict[str, Any]:
    assert isinstance(placed, FrameMember | PlacedWall)
    letter = "W" if isinstance(placed, PlacedWall) else "F"
    return {
        "direction": along.axis,
        "sense": sense,
        "storey": placed.storey,
        "kind": placed.kind,
        "member": placed.label,
        "x_m": placed.position_m[0],
        "y_m": placed.position_m[1],
        "stiffness_kN_m": along.survey.stiffness[along.axis].get(placed, math.nan),
        "axial_kN": found.forces.axial / KILO,
        "mc_kNm": placed.cracking_moment / _MEGA,
        "mu_start_kNm": found.moments[0] / _MEGA,
        "mu_end_kNm": found.moments[1] / _MEGA,
        "hinges": sum(found.forces.hinges),
        "qc_kN": placed.shear_cracking / KILO,
        "qm_kN": found.flexural_shear / KILO,
        "qsu_kN": found.shear_strength / KILO,
        "alpha_y": placed.alpha_y if isinstance(placed, FrameMember) else math.nan,
        "beta": placed.beta if isinstance(placed, PlacedWall) else math.nan,
        "shear_ratio": found.shear_ratio,
        "failure": "shear" if found.brittle else "flexure",
        "own_rank": letter + found.own_rank,
        "rank": letter + found.rank,
        "note": join(found.notes),
    }


def member_table(directions: Sequence[DirectionSurvey]) -> pd.DataFrame:
    return _table(
        [
            _member(along, mechanism.sense, placed, found[placed])
            for along in directions
            for mechanism, found in zip(along.mechanisms, along.assessments, strict=True)
            for placed in along.layout.members
        ]
    )


def plan_table(survey: Survey) -> pd.DataFrame:
    rows = []
    for number, plan in enumerate(survey.plans, 1):
        if plan:
            row: dict[str, Any] = {"storey": number}
            for name in ("centre_of_mass", "centre_of_rigidity", "elastic_radius"):
                row[f"{name}_x_m"], row[f"{name}_y_m"] = getattr(plan, name)
            row["torsional_stiffness_kNm_rad"] = plan.torsional_stiffness
            row["eccentricity_ratio_x"], row["eccentricity_ratio_y"] = plan.eccentricity_ratio
            rows.append(row)
    return _table(rows)


def basement_table(survey: Survey) -> pd.DataFrame:
    building = survey.building
    levels = sorted(building.basement, key=lambda level: level.depth_m)
    zone, above = building.site.zone_factor or math.nan, survey.shears(building.static.co)[0].number / KILO
    coefficients = [loading.basement_coefficient(level.depth_m, zone) for level in levels]
    shears = loading.basement_shears(above, coefficients, [level.weight_kN for level in levels])
    return _table(
        [
            {
                "depth_m": level.depth_m,
                "weight_kN": level.weight_kN,
                "k": k,
                "force_kN": k * level.weight_kN,
                "shear_kN": shear,
            }
            for level, k, shear in zip(levels, coefficients, shears, strict=True)
        ]
    )
