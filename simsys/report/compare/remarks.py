"""What the report of `simsys compare` says of the demand, the drifts, the estimate and the chart."""

from typing import Any

import pandas as pd

from simsys.design.classification import PUBLISHED_CE
from simsys.design.comparison.capacity_spectrum import LAST_DRIFT_ANGLE
from simsys.design.comparison.demand import SCALES
from simsys.design.comparison.run import Comparison
from simsys.formulas.regularity import LEAST_STIFFNESS_RATIO
from simsys.language import Text
from simsys.report.assessment.wording import NOTHING, along, sentences
from simsys.report.compare.edges import edge_findings
from simsys.report.design_chart.placement import chance_words
from simsys.report.output.cells import apart, fraction

_NOTABLE_CONCENTRATION = 1.5
_MUCH_LESS = 0.9


def _of(rows: pd.DataFrame, direction: str) -> pd.DataFrame:
    return rows[rows["direction"] == direction]


def _demand(result: Comparison, row: Any) -> Text:
    place, (least, most) = along(row.direction), SCALES
    if row.outcome == "no-strength":
        return Text(f"{place.en} the springs have no strength to scale.", f"{place.ja}のばねには耐力がない。")
    if row.outcome == "below-range":
        return Text(
            f"{place.en} the demand lies below {least:g} times the present strength, the least tried.",
            f"{place.ja}の要求耐力は、探索下限である現状の {least:g} 倍を下回る。",
        )
    if row.outcome == "none-in-range":
        return Text(
            f"{place.en} strength alone gives no Ds: at {most:g} times the present strength, the most that "
            f"was tried, {row.record} still exceeds a limit.",
            f"{place.ja}は、探索上限である現状の {most:g} 倍の耐力でも {row.record} で制限値を超え、"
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
        en, ja = f": {value} in storey 1", f"（1 層で {value}"
        if has_fes and pd.notna(ground.ds):
            en, ja = f"{en}, where the law's table gives {ground.ds:.2f}", f"{ja}、告示の値は {ground.ds:.2f}"
        ja += "）"
    bound = Text("at most ", "高々 ") if row.outcome == "not-converged" else NOTHING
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
                "This is above 1 because some stronger buildings exceed the limits of that level.",
                "これが 1 を超えるのは、より強い建物にこのレベルの制限値を超えるものがあるためである。",
            )
        )
    return sentences(parts)


def _lagging_capacity(result: Comparison) -> Text:
    storeys = result.demand.storeys
    ground = storeys[storeys["storey"] == 1].merge(result.demand.scales, on="direction")
    if not (ground["demanded_qu_kN"] < _MUCH_LESS * ground["strength_scale"] * ground["qu_kN"]).any():
        return NOTHING
    return Text(
        "Ds may rise less than the strength, because Qu is read at a fixed drift.",
        "Qu は所定の変形で評価するため、Ds は耐力倍率ほどには増えないことがある。",
    )


def _concentration(result: Comparison, direction: str) -> Text:
    rows = _of(result.concentration, direction).dropna(subset="concentration")
    if not (rows["concentration"] >= _NOTABLE_CONCENTRATION).any():
        return NOTHING
    row, place = rows.loc[rows["concentration"].idxmax()], along(direction)
    found = Text(
        f"{place.en} drift concentrates in storey {row.storey}, at {row.concentration:.1f} times the mean.",
        f"{place.ja}は {row.storey} 層に変形が集中する（平均の {row.concentration:.1f} 倍）。",
    )
    if (result.peaks[row.level]["status"].sel(direction=direction) == "collapsed").any():
        cut = Text("A run that collapses counts up to its collapse.", "倒壊する解析は倒壊までの値による。")
        found = sentences([found, cut])
    if pd.isna(row.stiffness_ratio):
        return found
    rs = f"Rs = {apart(row.stiffness_ratio, LEAST_STIFFNESS_RATIO)}"
    if row.fs > 1:
        fs = f"Fs = {apart(row.fs, 1)}"
        return sentences([found, Text(f"{rs} warns of it, with {fs}.", f"この層は {rs}、{fs} である。")])
    silent = Text(f"{rs} gives no warning of it (Fs = 1).", f"この層は {rs} で、Fs による割増しはない。")
    return sentences([found, silent])


def _estimate(result: Comparison) -> Text:
    storeys, points = (
        rows[rows["motion"] == "very-rare"] for rows in (result.estimate.storeys, result.estimate.points)
    )
    en, ja = [], []
    for row in points[points["outcome"].isin(("found", "no-intersection"))].itertuples():
        if row.outcome == "found":
            angle = fraction(_of(storeys, row.direction)["drift_angle"].max())
            en.append(f"a drift of {angle} along {row.direction}")
            ja.append(f"{row.direction} 方向で層間変形角 {angle}")
        else:
            en.append(f"a failure or a drift past {fraction(LAST_DRIFT_ANGLE)} along {row.direction}")
            ja.append(f"{row.direction} 方向で破壊または層間変形角 {fraction(LAST_DRIFT_ANGLE)} 超")
    if not en:
        return NOTHING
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
    more = Text(" or more", "以上") if (rows["outcome"] == "above-range").any() else NOTHING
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
            condition = NOTHING
    elif pd.isna(row.cb):
        facts = Text(f"ultimate {cs}, no data for CB", f"終局時 {cs}、CB の入力なし")
        condition = Text(" if it does not yield in flexure first", "曲げ降伏が先行しなければ")
    else:
        facts, condition = Text(f"{cb}, ultimate {cs}", f"{cb}、終局時 {cs}"), NOTHING
    derived = NOTHING
    if row.derived_case != row.case:
        other = _case_name(row.derived_case)
        derived = Text(f" ({other.en} by the derived lines)", f"（導出値では{other.ja.rstrip()}）")
    found = Text(
        f"{place.en} ({facts.en}) Aoyama's chart makes it {case.en}{derived.en}{condition.en}.",
        f"{place.ja}（{facts.ja}）は、{condition.ja}青山の分類で{case.ja}となる{derived.ja}。",
    )
    return sentences([found, _bearing(row), chance_words(row)])


def _bearing(row: Any) -> Text:
    if pd.isna(row.borne_out):
        return Text("A run did not converge, so that is untested.", "収束しない解析があり、検証できない。")
    if row.borne_out:
        if row.case == "inadmissible":
            return Text(
                "The time history bears that out: it exceeds his ductilities at kG = 0.3 or 0.45.",
                "kG = 0.3 または 0.45 の応答は青山の塑性率を超え、この分類と整合する。",
            )
        return Text(
            "Runs at kG = 0.3 and 0.45 bear out this case; that is no verdict on the design's criteria.",
            "kG = 0.3 と 0.45 の応答はこの分類と整合する（設計の判定基準に対する判定ではない）。",
        )
    if row.case == "inadmissible":
        return Text(
            "Runs at kG = 0.3 and 0.45 are kinder than that, which is no verdict on the design's criteria.",
            "kG = 0.3 と 0.45 の応答は分類図より小さい（設計の判定基準に対する判定ではない）。",
        )
    en, ja = "The time history does not bear that out", "時刻歴応答は青山の判定基準を満たさない"
    if row.case == "A" and row.cs_cracking < PUBLISHED_CE:
        return Text(
            f"{en}: CE is meant for cracking, which comes at {row.cs_cracking:.2f}.",
            f"{ja}（CE はひび割れ強度に対する値で、この建物のそれは {row.cs_cracking:.2f}）。",
        )
    return Text(f"{en}.", f"{ja}。")


def _demands(result: Comparison) -> Text:
    title = result.main_level.title
    first, *others = [_demand(result, row) for row in result.demand.scales.itertuples()]
    lead = Text(f"At {title.en}, a{first.en[1:]}", f"{title.ja} に対して、{first.ja}")
    return sentences([lead, *others, _lagging_capacity(result)])


def remarks(result: Comparison) -> dict[str, list[Text]]:
    """By the key of their section."""
    walls = [] if result.wall_limits is None else result.wall_limits.groupby("direction")
    found = {
        "distribution": [
            sentences(_concentration(result, direction) for direction in result.verdicts["direction"]),
            sentences(() if result.edges is None else edge_findings(result.edges)),
        ],
        "demand": [_demands(result), sentences(_wall_limit(rows, direction) for direction, rows in walls)],
        "estimate": [_estimate(result)],
        "classification": [_case(row) for row in result.chart.cases.itertuples()],
    }
    return {key: [text for text in texts if text.en] for key, texts in found.items()}
