"""The sentences that open the report of `simsys compare`. Disagreements come first."""

from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd

from simsys.building.building import AXES
from simsys.design.classification import PUBLISHED_CE
from simsys.design.comparison.capacity_spectrum import LAST_DRIFT_ANGLE
from simsys.design.comparison.demand import SCALES
from simsys.design.comparison.run import Comparison
from simsys.formulas.regularity import LEAST_STIFFNESS_RATIO
from simsys.language import Text
from simsys.report.common.building_tables import angle_beside, apart, fraction
from simsys.report.compare.edges import edge_findings
from simsys.report.compare.wording import along

_NOTABLE_CONCENTRATION = 1.5
_MUCH_LESS = 0.9
_NOTHING = Text("", "")
_AGREEMENTS = {
    "differs": Text(" the static and dynamic verdicts disagree.", "は静的判定と動的判定が一致しない。"),
    "undecided": Text(" the two verdicts cannot be compared.", "は両判定を比較できない。"),
    "agrees": Text(" the two verdicts agree.", "は両判定が一致する。"),
}


def _joined(parts: Iterable[Text]) -> Text:
    kept = [part for part in parts if part.en]
    return Text(" ".join(part.en.strip() for part in kept), "".join(part.ja for part in kept))


def _of(rows: pd.DataFrame, direction: str) -> pd.DataFrame:
    return rows[rows["direction"] == direction]


def _static(result: Comparison, row: Any) -> Text:
    passes = row.static == "pass"
    if row.basis == "index":
        ratio = f"Is/Iso = {apart(row.is_over_iso, 1)}"
        return Text(
            f"The seismic index finds this direction {'safe' if passes else 'in doubt'} (least {ratio}).",
            f"耐震診断の判定は「{'安全' if passes else '疑問あり'}」である（最小 {ratio}）。",
        )
    if row.static == "incomplete":
        return Text("The file has too little for a static verdict.", "静的判定に必要な入力が不足する。")
    ratio = "" if pd.isna(row.qu_over_qun) else f"Qu/Qun = {apart(row.qu_over_qun, 1)}"
    en, ja = (f" (least {ratio})", f"（最小 {ratio}）") if ratio else ("", "")
    if row.basis == "capacity-only":
        return Text(
            f"The building {'meets' if passes else 'fails'} Qu ≥ Qun{en}, though the file has too little to "
            "complete a route.",
            f"Qu ≥ Qun を満た{'す' if passes else 'さない'}{ja}。計算ルートの判定には入力が不足する。",
        )
    if not passes:
        return Text(f"The building fails every route{en}.", f"どの計算ルートも満たさない{ja}。")
    names = result.static.open_routes(row.direction)
    return Text(
        f"The building passes route{'s' * (len(names) > 1)} {', '.join(names)}{en}.",
        f"ルート {'、'.join(names)} を満たす{ja}。",
    )


def _excess(run: Any, level: Any) -> Text:
    place = Text(f"under {run.record}, storey {run.storey}", f"{run.record} で {run.storey} 階")
    if run.status == "collapsed":
        return Text(f"{place.en} collapses", f"{place.ja}が倒壊する")
    if run.limit == "failure":
        angle = fraction(run.drift_angle)
        return Text(
            f"{place.en} exceeds the drift at which a member fails (largest drift angle {angle})",
            f"{place.ja}の部材が破壊時変形を超える（最大層間変形角 {angle}）",
        )
    if run.limit == "drift":
        angle, limit = angle_beside(run.drift_angle, level.drift_angle), fraction(level.drift_angle)
        return Text(
            f"{place.en} drifts {angle} against {limit}",
            f"{place.ja}の層間変形角が {angle}（制限値 {limit}）となる",
        )
    ductility = apart(run.ductility, level.ductility)
    return Text(
        f"{place.en} reaches a ductility of {ductility} against {level.ductility:g}",
        f"{place.ja}の塑性率が {ductility}（制限値 {level.ductility:g}）となる",
    )


def _dynamic(result: Comparison, row: Any) -> Iterator[Text]:
    runs, main = _of(result.runs, row.direction), result.main_level
    failed = runs[runs["verdict"] == "fail"]
    failing = [level for level in result.levels if (failed["level"] == level.name).any()]
    if failing:
        level = main if main.name in set(failed["level"]) else failing[-1]
        own, count = failed[failed["level"] == level.name], len(level.records)
        excess = _excess(own.loc[own["utilisation"].idxmax()], level)
        yield Text(
            f"At {level.title.en} it exceeds a limit under {len(own)} of {count} record{'s' * (count > 1)}: "
            f"{excess.en}.",
            f"{level.title.ja} では {count} 波中 {len(own)} 波で制限を超え、{excess.ja}。",
        )
        for title in (each.title for each in failing if each is not level):
            yield Text(f"It also does at {title.en}.", f"{title.ja} でも制限を超える。")
    elif row.dynamic == "pass":
        own = runs[runs["level"] == main.name]
        angle, limit = angle_beside(own["drift_angle"].max(), main.drift_angle), fraction(main.drift_angle)
        yield Text(
            f"It stays within the limits in every run; at {main.title.en} it drifts at most {angle} against "
            f"{limit}.",
            f"全解析で制限値以内であり、{main.title.ja} での最大層間変形角は {angle}（制限値 {limit}）"
            "である。",
        )
    if lost := int((runs["status"] == "not-converged").sum()):
        yield Text(
            f"{lost} of {len(runs)} runs did not converge, and count neither as a pass nor as a collapse.",
            f"{len(runs)} ケース中 {lost} ケースは収束せず、適合とも倒壊ともしていない。",
        )


def _verdict(result: Comparison, row: Any) -> Text:
    place, agreement = along(row.direction), _AGREEMENTS[row.agreement]
    lead = Text(place.en + agreement.en, place.ja + agreement.ja)
    return _joined([lead, _static(result, row), *_dynamic(result, row)])


def _demand(result: Comparison, row: Any) -> Text:
    place, (least, most) = along(row.direction), SCALES
    if row.outcome == "no-strength":
        return Text(f"{place.en} the springs have no strength to scale.", f"{place.ja}のばねには耐力がない。")
    if row.outcome == "below-range":
        return Text(
            f"{place.en} even {least:g} times the present strength meets the limits.",
            f"{place.ja}は現状の {least:g} 倍の耐力でも制限を満たす。",
        )
    if row.outcome == "none-in-range":
        return Text(
            f"{place.en} strength alone gives no Ds: at {most:g} times the present strength, the most that "
            f"was tried, {row.record} still exceeds a limit.",
            f"{place.ja}は、探索上限である現状の {most:g} 倍の耐力でも {row.record} で制限を超え、"
            "耐力だけでは要求 Ds が定まらない。",
        )
    if pd.isna(row.strength_scale):
        return Text(
            f"{place.en} the demand is unknown, because a run did not converge.",
            f"{place.ja}は収束しない解析があり、要求耐力は不明である。",
        )
    ground, scale = _of(result.demand.storeys, row.direction).iloc[0], apart(row.strength_scale, 1)
    en, ja = "", ""
    if pd.notna(ground.demanded_ds_fes):
        has_fes = pd.notna(ground.demanded_ds)
        value = f"Ds = {ground.demanded_ds:.2f}" if has_fes else f"Ds·Fes = {ground.demanded_ds_fes:.2f}"
        en, ja = f": {value} in storey 1", f"（1 階で {value}"
        if has_fes and pd.notna(ground.ds):
            en, ja = f"{en}, where the law's table gives {ground.ds:.2f}", f"{ja}、告示の値は {ground.ds:.2f}"
        ja += "）"
    bound = Text("at most ", "高々 ") if row.outcome == "not-converged" else _NOTHING
    parts = [
        Text(
            f"{place.en} the records demand {bound.en}{scale} times the present strength{en}.",
            f"{place.ja}の要求耐力は現状の {bound.ja}{scale} 倍である{ja}。",
        )
    ]
    runs = _of(result.runs, row.direction)
    is_within = (runs["verdict"][runs["level"] == row.level] == "pass").all()
    if is_within and row.outcome == "found" and row.strength_scale > 1.002:
        parts.append(
            Text(
                "The building meets the limits as it is, but some stronger ones do not.",
                "現状の建物は制限を満たすが、より強い建物で満たさないものがある。",
            )
        )
    return _joined(parts)


def _lagging_capacity(result: Comparison) -> Text:
    ground = result.demand.storeys.query("storey == 1").merge(result.demand.scales, on="direction")
    if not (ground["demanded_qu_kN"] < _MUCH_LESS * ground["strength_scale"] * ground["qu_kN"]).any():
        return _NOTHING
    return Text(
        "Ds may rise less than the strength, because Qu is read at a fixed drift.",
        "Qu は所定の変形で評価するため、Ds は耐力倍率ほどには増えないことがある。",
    )


def _concentration(result: Comparison, direction: str) -> Text:
    rows = _of(result.concentration, direction).dropna(subset="concentration")
    if not (rows["concentration"] >= _NOTABLE_CONCENTRATION).any():
        return _NOTHING
    row, place = rows.loc[rows["concentration"].idxmax()], along(direction)
    found = Text(
        f"{place.en} drift concentrates in storey {row.storey}, at {row.concentration:.1f} times the mean.",
        f"{place.ja}は {row.storey} 階に変形が集中する（平均の {row.concentration:.1f} 倍）。",
    )
    if (result.peaks[row.level]["status"].sel(direction=direction) == "collapsed").any():
        cut = Text("A run that collapses counts up to its collapse.", "倒壊する解析は倒壊までの値による。")
        found = _joined([found, cut])
    if pd.isna(row.stiffness_ratio):
        return found
    rs = f"Rs = {apart(row.stiffness_ratio, LEAST_STIFFNESS_RATIO)}"
    if row.fs > 1:
        fs = f"Fs = {apart(row.fs, 1)}"
        return _joined([found, Text(f"{rs} warns of it, with {fs}.", f"この階は {rs}、{fs} である。")])
    silent = Text(f"{rs} gives no warning of it (Fs = 1).", f"この階は {rs} で、Fs による割増しはない。")
    return _joined([found, silent])


def _estimate(result: Comparison) -> Text:
    storeys, en, ja = result.estimate.storeys.query("motion == 'very-rare'"), [], []
    for row in result.estimate.points.query(
        "motion == 'very-rare' and outcome in ('found', 'no-intersection')"
    ).itertuples():
        if row.outcome == "found":
            angle = fraction(_of(storeys, row.direction)["drift_angle"].max())
            en.append(f"a drift of {angle} along {row.direction}")
            ja.append(f"{row.direction} 方向で層間変形角 {angle}")
        else:
            en.append(f"a failure or a drift past {fraction(LAST_DRIFT_ANGLE)} along {row.direction}")
            ja.append(f"{row.direction} 方向で破壊または層間変形角 {fraction(LAST_DRIFT_ANGLE)} 超")
    if not en:
        return _NOTHING
    return Text(
        f"For the code's very rare spectrum, the capacity-spectrum estimate is {', and '.join(en)}.",
        f"告示の極めて稀な地震動に対する等価線形化法の推定は、{'、'.join(ja)}である。",
    )


def _wall_limit(rows: pd.DataFrame, direction: str) -> Text:
    place, lead = along(direction), f"Is/Iso = {apart(rows['is_over_iso'].iloc[0], 1)}"
    if (rows["outcome"] == "above-range").all() or not set(rows["outcome"]) <= {"found", "above-range"}:
        return Text(
            f"{place.en}, with {lead}, the search did not settle the walls' limit: see the table "
            "wall_limits.",
            f"{place.ja}（{lead}）の壁が限界に達する入力は定まらなかった（表 wall_limits）。",
        )
    pga, pgv = (
        "–".join(dict.fromkeys(f"{100 * value:.0f}" for value in rows[name].agg(["min", "max"])))
        for name in ("pga_m_s2", "pgv_m_s")
    )
    more = Text(" or more", "以上") if (rows["outcome"] == "above-range").any() else _NOTHING
    return Text(
        f"{place.en}, with {lead}, the first wall reaches its limit at {pga} cm/s² ({pgv} cm/s){more.en}.",
        f"{place.ja}（{lead}）は、{pga} cm/s²（{pgv} cm/s）{more.ja}で最初の壁が限界に達する。",
    )


def _case_name(case: str) -> Text:
    if case == "inadmissible":
        return Text(case, "「許容不可」")
    return Text(f"case {case}", f" Case {case} ")


def _case(row: Any) -> Text:
    place = along(row.direction)
    if pd.isna(row.case):
        return Text(
            f"{place.en} the model has neither CB nor CS, so it has no case.",
            f"{place.ja}は CB、CS とも入力がなく、分類できない。",
        )
    cb, cs, case = f"CB = {row.cb:.3f}", f"CS = {row.cs:.3f}", _case_name(row.case)
    if pd.isna(row.cs):
        facts = Text(f"{cb}, no data for CS", f"{cb}、CS の入力なし")
        condition = Text(" if it does not fail in shear first", "せん断破壊が先行しなければ")
        if row.case == row.derived_case == "inadmissible":  # then no CS would help
            condition = _NOTHING
    elif pd.isna(row.cb):
        facts = Text(f"ultimate {cs}, no data for CB", f"終局時 {cs}、CB の入力なし")
        condition = Text(" if it does not yield in flexure first", "曲げ降伏が先行しなければ")
    else:
        facts, condition = Text(f"{cb}, ultimate {cs}", f"{cb}、終局時 {cs}"), _NOTHING
    derived = _NOTHING
    if row.derived_case != row.case:
        other = _case_name(row.derived_case)
        derived = Text(f" ({other.en} by the derived lines)", f"（導出値では{other.ja.rstrip()}）")
    found = Text(
        f"{place.en} ({facts.en}) Aoyama's chart makes it {case.en}{derived.en}{condition.en}.",
        f"{place.ja}（{facts.ja}）は、{condition.ja}青山の分類で{case.ja}となる{derived.ja}。",
    )
    return _joined([found, _bearing(row)])


def _bearing(row: Any) -> Text:
    if pd.isna(row.borne_out):
        return Text("A run did not converge, so that is untested.", "収束しない解析があり、検証できない。")
    if row.borne_out:
        return Text("The time history bears that out.", "時刻歴応答はこの分類と整合する。")
    if row.case == "inadmissible":
        return Text(
            "The time history is kinder: his ductility limits are met.",
            "ただし時刻歴応答は青山の判定基準を満たす。",
        )
    en, ja = "The time history does not bear that out", "時刻歴応答は青山の判定基準を満たさない"
    if row.case == "A" and row.cs_cracking < PUBLISHED_CE:
        return Text(
            f"{en}: CE is meant for cracking, which comes at {row.cs_cracking:.2f}.",
            f"{ja}（CE はひび割れ強度に対する値で、この建物のそれは {row.cs_cracking:.2f}）。",
        )
    return Text(f"{en}.", f"{ja}。")


def _missing(result: Comparison) -> Iterator[Text]:
    compared = set(result.verdicts["direction"])
    for axis in sorted(set(AXES) - compared):
        yield Text(f"Nothing was compared along {axis}.", f"{axis} 方向は比較していない。")
    undecided = result.verdicts.query("static == 'incomplete' or basis == 'capacity-only'")["direction"]
    routes = result.static.routes
    listed = routes["missing"][routes["direction"].isin(undecided) & (routes["route"] == "3")].dropna()
    if keys := ", ".join(dict.fromkeys(key for each in listed for key in each.split(", "))):
        yield Text(
            f"To complete route 3 the file needs: {keys}. Nothing was assumed for them.",
            f"ルート 3 の判定には {keys} の入力が必要である。これらの値は仮定していない。",
        )


def _defaults(result: Comparison) -> Iterator[Text]:
    if result.wall_limits is not None:
        yield Text(
            "The springs made from the WPC walls have an assumed stiffness and hysteresis.",
            "WPC 壁から作成したばねの剛性と履歴特性は仮定値である。",
        )
    if result.default_records:
        names = ", ".join(record.label for record in result.main_level.records)
        yield Text(
            f"No record was named, so the default suite was used: {names}.",
            f"地震動の指定がないため、既定の地震動（{names}）を用いた。",
        )
    if result.default_levels:
        yield Text(
            "No level was chosen, so the records were scaled to 25 and 50 cm/s.",
            "レベルの指定がないため、最大速度 25 cm/s と 50 cm/s に基準化した。",
        )


def compare_findings(result: Comparison) -> list[Text]:
    verdicts = sorted(result.verdicts.itertuples(), key=lambda row: list(_AGREEMENTS).index(row.agreement))
    title = result.main_level.title
    first, *others = [_demand(result, row) for row in result.demand.scales.itertuples()]
    walls = [] if result.wall_limits is None else result.wall_limits.groupby("direction")
    findings = [
        *(_verdict(result, row) for row in verdicts),
        _joined(
            [
                Text(
                    f"At {title.en}, {first.en[0].lower()}{first.en[1:]}", f"{title.ja} に対して、{first.ja}"
                ),
                *others,
                _lagging_capacity(result),
            ]
        ),
        _joined(_wall_limit(rows, direction) for direction, rows in walls),
        _joined(_concentration(result, direction) for direction in result.verdicts["direction"]),
        _joined(() if result.edges is None else edge_findings(result.edges)),
        _estimate(result),
        *(_case(row) for row in result.chart.cases.itertuples()),
        _joined(_missing(result)),
        _joined(_defaults(result)),
    ]
    return [finding for finding in findings if finding.en]
