"""The tables of a static check, in the units that their columns name."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import pandas as pd

from simsys.building.building import Axis
from simsys.checks.analysis import AtMechanism
from simsys.checks.conditions.judgement import Judgement
from simsys.checks.conditions.rows import Row, join, worst
from simsys.checks.direction import LoadDirection
from simsys.checks.groups import Groups
from simsys.checks.missing import Value, derive
from simsys.checks.whole_building import WholeBuilding
from simsys.formulas import loading, regularity, routes
from simsys.language import Text
from simsys.members.assessment import MemberAssessment
from simsys.members.column_beam import ColumnOrBeam, Placed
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


def _table(rows: Sequence[Mapping[str, object]]) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    return table.astype({column: "Int64" for column in ("storey", "category") if column in table})


def summary_table(whole: WholeBuilding, category: int | None) -> pd.DataFrame:
    building, soil = whole.building, whole.building.site.soil_class
    row = {
        "height_m": whole.height,
        "weight_kN": whole.weights[0] / KILO,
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
        ja.append(f"{row.storey} 層" if row.storey else "基礎")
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
    main = (row for row in binding if not (row.condition.detailing and row.member))  # or the list is long
    met = _titles(row for row in main if row.verdict == "pass" and row.condition.key not in unsettled)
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


def _route(route: str, rows: Sequence[Row]) -> dict[str, object]:
    rows = [row for row in rows if route in row.condition.routes]
    failures = sum(row.verdict == "fail" for row in rows)
    warnings = [row for row in rows if row.verdict == "warning"]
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
        "warnings": len(warnings),
        "warned_of": _titles(warnings) if warnings else None,
    }


def _unchecked(route: str, judgements: Sequence[Judgement]) -> dict[str, object]:
    subjects = [each.subject for each in judgements if route in each.routes]
    return {"judgements": len(subjects), "not_checked": Text("; ", "、").join(subjects)}


def route_table(rows: Mapping[Axis, Sequence[Row]], judgements: Sequence[Judgement]) -> pd.DataFrame:
    return _table(
        [
            {"direction": axis} | _route(route, own) | _unchecked(route, judgements)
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


def judgement_table(judgements: Sequence[Judgement]) -> pd.DataFrame:
    return _table(
        [
            {
                "routes": ", ".join(each.routes),
                "key": each.key,
                "check": each.wording,
                "verdict": "engineer",
                "clause": each.clause,
            }
            for each in judgements
        ]
    )


def _weaker_sum(along: LoadDirection, number: int, force: Callable[[MemberAssessment], float]) -> float:
    """A force of the storey's columns and walls added up, in kN, in the sense that gives less."""
    bearers = [each for each in (*along.layout.columns, *along.layout.walls) if each.storey == number]
    sums = (sum(force(state.found[each]) for each in bearers) for state in along.analysis.plain_states)
    return min(sums, default=math.nan) / KILO


def _storeys(along: LoadDirection) -> Iterator[dict[str, object]]:
    whole, sway, ultimate = along.whole, along.sway, along.ultimate
    quds, no_groups = whole.shears(along.settings.co_ultimate), Groups(None, None, None, Value())
    for index, storey in enumerate(along.building.storey):
        is_penthouse = index + 1 not in whole.numbers
        rs, re, fes, ds, qud, qun = (
            Value() if is_penthouse else each[index]
            for each in (
                sway.stiffness_ratios, sway.eccentricity_ratios, sway.fes, ultimate.ds, quds,
                ultimate.required_capacities,
            )
        )  # fmt: skip
        groups, qu = no_groups if is_penthouse else ultimate.groups[index], ultimate.capacities[index].number
        pushed = None if ultimate.is_as_stated(index + 1) else ultimate.pushover
        yield {
            "direction": along.axis,
            "storey": index + 1,
            "height_m": storey.height_m,
            "weight_kN": storey.weight_kN,
            "carried_weight_kN": whole.weights[index] / KILO,
            "ai": whole.ai[index],
            "ci": whole.design_shears[index].number / whole.weights[index],
            "shear_kN": whole.design_shears[index].number / KILO,
            "stiffness_kN_m": sway.stiffness[index].number / KILO,
            "drift_angle": sway.drift_angles[index].number,
            "inverse_drift_angle": 1 / sway.drift_angles[index].number,
            "stiffness_ratio": rs.number,
            "eccentricity_ratio": re.number,
            "fs": derive(regularity.fs, rs).number,
            "fe": derive(regularity.fe, re).number,
            "fes": fes.number,
            "frame_group": groups.frame and f"F{groups.frame}",
            "wall_group": groups.wall and f"W{groups.wall}",
            "wall_share": math.nan if groups.wall_share is None else float(groups.wall_share),
            "ds": ds.number,
            "qud_kN": qud.number / KILO,
            "qun_kN": qun.number / KILO,
            "qu_kN": qu / KILO,
            "qu_over_qun": qu / qun.number,
            "qu_drift_angle": pushed.drift_angles[index] if pushed else math.nan,
            "flexural_strength_kN": _weaker_sum(along, index + 1, lambda found: found.flexural_shear),
            "shear_strength_kN": _weaker_sum(along, index + 1, lambda found: found.shear_strength),
            "penthouse": is_penthouse,
        }


def storey_table(directions: Sequence[LoadDirection]) -> pd.DataFrame:
    return _table([row for along in directions for row in _storeys(along)])


def _member(along: LoadDirection, plain: AtMechanism, full: AtMechanism, placed: Placed) -> dict[str, object]:
    """The forces and strengths are the plain reading's, but failure and rank are the worse of the two."""
    assert isinstance(placed, ColumnOrBeam | PlacedWall)
    found, most = plain.found[placed], full.found[placed]
    letter, is_ranked = "W" if isinstance(placed, PlacedWall) else "F", along.is_in_storeys(placed)
    return {
        "direction": along.axis,
        "sense": plain.sense,
        "storey": placed.storey,
        "kind": placed.kind,
        "member": placed.label,
        "x_m": placed.position_m[0],
        "y_m": placed.position_m[1],
        "stiffness_kN_m": along.analysis.elastic[0].stiffness.get(placed, math.nan),
        "axial_kN": found.forces.axial / KILO,
        "mc_kNm": placed.cracking_moment / _MEGA,
        "mu_start_kNm": found.moments[0] / _MEGA,
        "mu_end_kNm": found.moments[1] / _MEGA,
        "hinges": sum(found.forces.hinges),
        "qc_kN": placed.shear_cracking / KILO,
        "qm_kN": found.flexural_shear / KILO,
        "qsu_kN": found.shear_strength / KILO,
        "mu_full_kNm": max(most.moments) / _MEGA,
        "qm_full_kN": most.flexural_shear / KILO,
        "qsu_full_kN": most.shear_strength / KILO,
        "alpha_y": placed.alpha_y if isinstance(placed, ColumnOrBeam) else math.nan,
        "beta": placed.beta if isinstance(placed, PlacedWall) else math.nan,
        "shear_ratio": max(found.shear_ratio, most.shear_ratio),
        "failure": ("shear" if found.brittle or most.brittle else "flexure") if is_ranked else None,
        "own_rank": letter + max(found.own_rank, most.own_rank) if is_ranked else None,
        "rank": letter + max(found.rank, most.rank) if is_ranked else None,
        "note": join(found.notes),
    }


def member_table(directions: Sequence[LoadDirection]) -> pd.DataFrame:
    return _table(
        [
            _member(along, plain, full, placed)
            for along in directions
            for plain, full in zip(along.analysis.plain_states, along.analysis.full_states, strict=True)
            for placed in along.layout.members
        ]
    )


def plan_table(whole: WholeBuilding) -> pd.DataFrame:
    rows = []
    for number, plan in whole.plans.items():
        row: dict[str, object] = {"storey": number}
        for name in ("centre_of_mass", "centre_of_rigidity", "elastic_radius"):
            row[f"{name}_x_m"], row[f"{name}_y_m"] = getattr(plan, name)
        row["torsional_stiffness_kNm_rad"] = plan.torsional_stiffness
        row["eccentricity_ratio_x"], row["eccentricity_ratio_y"] = plan.eccentricity_ratio
        rows.append(row)
    return _table(rows)


def basement_table(whole: WholeBuilding) -> pd.DataFrame:
    building = whole.building
    levels = sorted(building.basement, key=lambda level: level.depth_m)
    zone, above = building.site.zone_factor or math.nan, whole.shears(building.static.co)[0].number / KILO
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
