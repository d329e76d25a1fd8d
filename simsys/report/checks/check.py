"""The report of `simsys check`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from simsys.building.building import AXES, Axis
from simsys.checks.isolated import DAMPERS_LEFT_OUT, DO_NOT_APPLY
from simsys.language import Text, say
from simsys.report.checks.check_charts import check_charts
from simsys.report.checks.check_wording import HEADINGS, VERDICTS, assumptions
from simsys.report.common.storey_labels import labelled
from simsys.report.output.document import Report, Table

if TYPE_CHECKING:
    from simsys.checks.check import StaticCheck

_SEVERITY = {"fail": 3, "incomplete": 2, "warning": 1}
_ORDINALS = {1: ("first", "一"), 2: ("second", "二"), 3: ("third", "三"), 4: ("fourth", "四")}
_ABOLISHED = Text(
    "Route 2-3 is no longer in force (abolished in 2015).", "ルート 2-3 は 2015 年に廃止されている。"
)
_RATIO = Text(
    f"A ratio up to 1 passes. {_ABOLISHED.en}",
    f"検定比は 1 以下で適合。{_ABOLISHED.ja}",
)
_SUMMARY_COLUMNS = ("height_m", "weight_kN", "period_s", "zone_factor", "rt", "co", "category")
_STOREY_COLUMNS = (
    "direction", "storey", "ai", "shear_kN", "inverse_drift_angle", "stiffness_ratio", "eccentricity_ratio",
    "fes", "ds", "qun_kN", "qu_kN",
)  # fmt: skip


def check_report(result: StaticCheck) -> Report:
    name = result.building.name
    title = Text(f"Static checks: {name}", f"耐震計算ルートの検定：{name}")
    if result.building.isolation_storey:
        return Report(
            title, [DO_NOT_APPLY], [_table("routes", Text("Routes", "ルートの判定"), result.routes)]
        )
    report = Report(
        title=title,
        findings=[*check_findings(result), *[DAMPERS_LEFT_OUT] * result.building.has_devices],
        tables=list(_tables(result)),
        charts=check_charts(result),
        inputs=list(_inputs(result)),
        assumptions=list(assumptions(result)),
    )
    return labelled(report, result.building.storey_labels)


def _table(
    name: str, title: Text, rows: pd.DataFrame, printed: tuple[str, ...] | None = (), note: Text | None = None
) -> Table:
    if "verdict" in rows:
        rows = rows.assign(verdict=[VERDICTS.get(verdict, verdict) for verdict in rows["verdict"]])
    headings = HEADINGS | ({"height_m": Text("Height (m)", "建物高さ (m)")} if name == "building" else {})
    return Table(name, title, rows, headings, note, printed)


def _tables(result: StaticCheck) -> Iterator[Table]:
    route_columns = ("direction", "route", "verdict", "ratio", "reason")
    yield _table("routes", Text("Routes", "ルートの判定"), result.routes, route_columns)
    yield _table("building", Text("Building", "建物の区分と地震力の係数"), result.summary, _SUMMARY_COLUMNS)
    yield _table("storeys", Text("Storeys", "各層の結果"), result.storeys, _STOREY_COLUMNS)
    if len(result.basement):
        yield _table("basement", Text("Basement", "地下部分の地震力"), result.basement, None)
    if len(result.plans):
        yield _table("plans", Text("Centres of mass and rigidity", "重心・剛心と偏心率"), result.plans)
    governing = _governing(result.checks)
    unmet = governing[governing["verdict"].isin(_SEVERITY)].drop(columns="calculation")
    yield _table("unmet", Text("Conditions that are not met", "満たされていない条件"), unmet, None, _RATIO)
    title = Text("Each condition where it is worst", "各条件の最も厳しい検定")
    yield _table("governing", title, governing.drop(columns="detail"), note=_RATIO)
    title = Text("Left to the engineer", "設計者が判断する事項")
    yield _table("judgements", title, result.judgements, note=_ABOLISHED)
    if len(result.members):
        title = Text("Members at the mechanism", "メカニズム時の部材応力・耐力・種別")
        yield replace(_table("members", title, result.members), on_page=False)
    checks = _table("checks", Text("All checks", "全検定"), result.checks, note=_RATIO)
    yield replace(checks, on_page=False)


def _governing(checks: pd.DataFrame) -> pd.DataFrame:
    """One row for each condition and direction: its worst, with how many places share that verdict."""
    ordered = checks.assign(
        severity=checks["verdict"].map(_SEVERITY).fillna(0), size=checks["ratio"].round(9)
    )
    rows = []
    for _, group in ordered.groupby(["direction", "routes", "key"], sort=False):
        row = group.sort_values(["severity", "size"], ascending=False, kind="stable").iloc[0]
        alike = group[group["verdict"] == row["verdict"]]
        detail: Text | str | None = _place(row, len(alike) - 1 if row["severity"] else 0)
        if row["verdict"] == "incomplete":
            keys = ", ".join(dict.fromkeys(", ".join(alike["missing"]).split(", ")))
            detail = Text(f"needs {keys}", f"{keys} が必要")
        place, clause = _place(row, 0), row["clause"]
        head = Text(f"{clause.en}, {place.en}", f"{clause.ja}　{place.ja}") if place else clause
        lines = [line for line in (head, row["formula"], row["values"], row["note"]) if pd.notna(line)]
        rows.append(
            {
                "direction": row["direction"],
                "routes": row["routes"],
                "check": row["check"],
                "verdict": row["verdict"],
                "ratio": row["ratio"],
                "detail": detail or row["note"] or row["values"],
                "calculation": Text(
                    "\n".join(say(line, "en") for line in lines), "\n".join(say(line, "ja") for line in lines)
                ),
            }
        )
    return pd.DataFrame(rows)


def _place(row: pd.Series, others: int) -> Text | None:
    if pd.isna(row["storey"]):
        return None
    storey, member = row["storey"], "" if pd.isna(row["member"]) else f" {row['member']}"
    return Text(
        f"storey {storey}{member}" + (f" and {others} more" if others else ""),
        (f"{storey} 層" if storey else "基礎") + member + (f" ほか {others} 件" if others else ""),
    )


def check_findings(result: StaticCheck) -> Iterator[Text]:
    """The category, then for each direction the routes that are open and what governs."""
    summary = result.summary.iloc[0]
    height, needed = summary["height_m"], summary["calculation"]
    en, ja = (
        ("third or fourth", "三号または第四")
        if pd.isna(summary["category"])
        else _ORDINALS[summary["category"]]
    )
    if pd.notna(summary["category"]) and summary["category"] == 3:
        shown = all("1" in result.open_routes(axis) for axis in AXES)
        en, ja = (en, ja) if shown else ("third or second", "三号または第二")
    yield Text(
        f"At {height:g} m this is a building of the {en} category. Calculation required: {needed.en}.",
        f"高さ {height:g} m の第{ja}号建築物である。必要な構造計算：{needed.ja}。",
    )
    for axis in AXES:
        yield _direction_finding(result, axis)
    if nodal := result.nodal_directions:
        yield Text(
            f"Along {' and '.join(nodal)} the members' forces, and a Qu built from them, come from nodal "
            "distribution, which is a lower bound: shear margins may be smaller than shown. A route passes "
            "only if it also holds on the frame, whose forces --model frame shows.",
            f"{'・'.join(nodal)} 方向のメカニズム時応力とそれに基づく Qu は節点振り分け法による下界で、"
            "せん断余裕度は表示より小さいことがある。各ルートは骨組の解析でも条件を満たす場合に限り"
            "適合とする。その応力は --model frame で得られる。",
        )
    count = len(result.judgements)
    yield Text(
        f"{count} items are left to the engineer and were not passed: see the table 'judgements'.",
        f"設計者が判断する事項が {count} 件あり、これらは適合とはしていない（表 judgements）。",
    )


def _direction_finding(result: StaticCheck, axis: Axis) -> Text:
    if axis not in result.directions:
        return Text(
            f"Along {axis} the file describes nothing, so nothing was checked.",
            f"{axis} 方向は入力がなく、検定していない。",
        )
    rows = result.routes[(result.routes["direction"] == axis) & result.routes["in_force"]]
    passed, undecided = rows[rows["verdict"] == "pass"], list(rows["route"][rows["verdict"] == "incomplete"])
    en, ja = [], []
    if len(passed):
        names, best = ", ".join(passed["route"]), passed["ratio"].idxmin()
        route, ratio, reason = passed.loc[best, ["route", "ratio", "reason"]]
        subject = f"route {names} is" if len(passed) == 1 else f"routes {names} are"
        en.append(
            f"Along {axis}, {subject} open. "
            f"What governs route {route}, at a ratio of {ratio:.2f}: {reason.en}"
        )
        ja.append(
            f"{axis} 方向はルート {names} を適用できる。"
            f"ルート {route} の支配条件（検定比 {ratio:.2f}）：{reason.ja}"
        )
        warned, unchecked = passed.loc[best, ["warned_of", "not_checked"]]
        if isinstance(warned, Text):
            en.append(f"Warnings: {warned.en}.")
            ja.append(f"注意：{warned.ja}。")
        en.append(f"Not checked for it: {unchecked.en}.")
        ja.append(f"未検定の事項：{unchecked.ja}。")
    elif undecided:
        en.append(f"Along {axis}, no route is shown to be open.")
        ja.append(f"{axis} 方向で適用を確認できたルートはない。")
    else:
        reason = rows["reason"].iloc[-1]
        en.append(f"Along {axis}, every route fails. Route 3: {reason.en}")
        ja.append(f"{axis} 方向はどのルートも適用できない。ルート 3：{reason.ja}")
    if undecided:
        en.append(f"More input would decide route{'s' * (len(undecided) > 1)} {', '.join(undecided)}.")
        ja.append(f"ルート {', '.join(undecided)} は入力が不足し判定できない。")
    return Text(" ".join(en), "".join(ja))


def _inputs(result: StaticCheck) -> Iterator[Table]:
    building = result.building
    settings = pd.json_normalize(building.static.model_dump(), sep=".").iloc[0].dropna()
    rows = pd.DataFrame(
        {"parameter": [f"static.{key}" for key in settings.index], "value": settings.tolist()}
    )
    yield Table("settings", Text("Settings", "計算条件"), rows)
    lists = {
        "columns": (Text("Columns", "柱"), building.column),
        "beams": (Text("Beams", "梁"), building.beam),
        "walls": (Text("Walls", "壁"), building.wall),
    }
    for name, (title, members) in lists.items():
        if members:
            listed = pd.DataFrame([member.model_dump(exclude_unset=True) for member in members])
            for key in ("storey", "x_m", "y_m"):
                listed[key] = [" ".join(f"{value:g}" for value in values) for values in listed[key]]
            # The headings stay the file's keys, and the names differ from those of the user's own tables.
            yield Table(f"listed_{name}", title, listed, {key: Text(key, key) for key in listed})
