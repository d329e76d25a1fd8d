"""The sentences that open the report of `simsys compare`. A direction that fails says so first."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from simsys.building.building import AXES, Axis
from simsys.design.comparison.run import Comparison
from simsys.language import Text
from simsys.report.assessment.findings import grounds, single_springs, stand_ins
from simsys.report.assessment.wording import NOTHING, sentences
from simsys.report.output.cells import apart

_MAX_KEYS = 6


class _Row(NamedTuple):
    """Of `Comparison.verdicts`."""

    direction: Axis
    static: str
    basis: str
    qu_over_qun: float
    is_over_iso: float
    dynamic: str
    utilisation: float
    agreement: str


def _static(result: Comparison, row: _Row) -> Text:
    """What the building does, as "it ..." would go on; the Japanese ends in a verb."""
    passes = row.static == "pass"
    if row.basis == "index":
        ratio = f"Is/Iso = {apart(row.is_over_iso, 1)}"
        return Text(
            f"is {'safe' if passes else 'in doubt'} by the seismic index (least {ratio})",
            f"耐震診断（最小 {ratio}）で「{'安全' if passes else '疑問あり'}」となる",
        )
    ratio = "" if pd.isna(row.qu_over_qun) else f"Qu/Qun = {apart(row.qu_over_qun, 1)}"
    en, ja = (f" (least {ratio})", f"（最小 {ratio}）") if ratio else ("", "")
    if row.basis == "capacity-only":
        return Text(
            f"{'meets' if passes else 'fails'} Qu ≥ Qun{en}",
            f"Qu ≥ Qun{ja}を満た{'す' if passes else 'さない'}",
        )
    if not passes:
        return Text(f"fails every route{en}", f"どの計算ルートも満たさない{ja}")
    names = result.static.open_routes(row.direction)
    return Text(
        f"passes route{'s' * (len(names) > 1)} {', '.join(names)}{en}",
        f"ルート {'、'.join(names)}{ja}を満たす",
    )


def _lead(result: Comparison, row: _Row) -> Text:
    """One sentence holds both verdicts, so that a pass is never read apart from a failure."""
    static = NOTHING if row.static == "incomplete" else _static(result, row)
    dynamic = {
        "fail": Text("fails the criteria in the time history", "時刻歴応答解析の判定基準を満たさない"),
        "pass": Text("meets the criteria in every run", "時刻歴応答解析の判定基準を全波で満たす"),
        "not-converged": Text("has no verdict from the time history", "時刻歴応答解析では判定できない"),
    }[row.dynamic]
    en, ja = f"Along {row.direction} the", f"{row.direction} 方向は"
    if row.static == "incomplete":
        return Text(
            f"{en} building {dynamic.en}; the file has too little for a static verdict.",
            f"{ja}、{dynamic.ja}。静的判定は入力不足のため行えない。",
        )
    if row.agreement == "differs":
        fails, passes = (dynamic, static) if row.dynamic == "fail" else (static, dynamic)
        return Text(
            f"{en} static and dynamic verdicts disagree: the building {fails.en}, although it {passes.en}.",
            f"{ja}静的判定と動的判定が一致せず、{passes.ja}ものの、{fails.ja}。",
        )
    return Text(
        f"{en} building {dynamic.en}, and it {static.en}.", f"{ja}、{dynamic.ja}。静的には{static.ja}。"
    )


def _verdict(result: Comparison, row: _Row) -> Text:
    is_needless = row.dynamic == "pass" and row.static == "fail"
    return sentences(
        [_lead(result, row), NOTHING if is_needless else grounds(result.assessment, row.direction)]
    )


def _missing(result: Comparison) -> Iterator[Text]:
    for axis in sorted(set(AXES) - set(result.verdicts["direction"])):
        yield Text(f"Nothing was compared along {axis}.", f"{axis} 方向は比較していない。")
    rows = result.verdicts
    undecided = rows["direction"][(rows["static"] == "incomplete") | (rows["basis"] == "capacity-only")]
    routes = result.static.routes
    listed = routes["missing"][routes["direction"].isin(undecided) & (routes["route"] == "3")].dropna()
    if keys := list(dict.fromkeys(key for each in listed for key in str(each).split(", "))):
        named, more = ", ".join(keys[:_MAX_KEYS]), len(keys) - _MAX_KEYS
        rest = Text(f" and {more} more", f" ほか {more} 項目") if more > 0 else Text("", " ")
        yield Text(
            f"No route is complete, because the file lacks {named}{rest.en}; nothing was assumed for them, "
            "and static_routes.csv lists what each route needs.",
            f"計算ルートの判定は、{named}{rest.ja}の入力がないため完了していない（これらの値は仮定していない。"
            "一覧は static_routes.csv）。",
        )


def _defaults(result: Comparison) -> Iterator[Text]:
    if result.wall_limits is not None:
        yield Text(
            "The springs made from the WPC walls have an assumed stiffness and hysteresis.",
            "WPC 壁から作成したばねの剛性と復元力特性は仮定値である。",
        )
    yield from stand_ins(result.assessment)
    if result.default_levels:
        yield Text(
            "No level was chosen, so the records were scaled to 25 and 50 cm/s.",
            "レベルの指定がないため、最大速度 25 cm/s と 50 cm/s に基準化した。",
        )


def verdict_findings(result: Comparison) -> list[Text]:
    rows = [_Row(*row) for row in result.verdicts[list(_Row._fields)].itertuples(index=False)]
    rows.sort(key=lambda row: "fail" not in (row.static, row.dynamic))
    findings = [
        *(_verdict(result, row) for row in rows),
        *single_springs(result.assessment),
        sentences(_missing(result)),
        sentences(_defaults(result)),
    ]
    return [finding for finding in findings if finding.en]
