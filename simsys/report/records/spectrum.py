"""Tables and wording of a spectrum."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from simsys.analysis.sdof.statistics import record_statistics
from simsys.language import Text
from simsys.report.common.records_input import records_input
from simsys.report.output.document import Report, Table
from simsys.report.output.glossary import word
from simsys.report.records.spectrum_charts import history_charts, spectrum_charts
from simsys.report.records.spectrum_shape import in_standard_shape, other_dimensions
from simsys.units import G

_TITLES = {
    "elastic-spectrum": Text("Elastic response spectra", "弾性応答スペクトル"),
    "ductility-spectrum": Text("Ductility at constant strength", "強度一定の応答塑性率スペクトル"),
    "strength-spectrum": Text("Strength at constant ductility", "塑性率一定の必要強度スペクトル"),
}
_HEADINGS = {
    "ductility_reached": Text("Ductility reached", "到達塑性率"),
    "reference_displacement_m": Text("Displacement at ductility 1 (m)", "塑性率の基準変位 (m)"),
    "peak_velocity_m_s": Text("Peak velocity (m/s)", "最大速度 (m/s)"),
    "peak_acceleration_m_s2": Text("Peak acceleration (m/s²)", "最大加速度 (m/s²)"),
    "hysteretic_energy_J_kg": Text("Hysteretic energy (J/kg)", "履歴吸収エネルギー (J/kg)"),
    "step_change": Text("Change on halving the step", "刻み半減による変化"),
}
_ELASTIC_HEADINGS = {
    "peak_displacement_m": Text("Sd (m)", "Sd (m)"),
    "peak_velocity_m_s": Text("Sv (m/s)", "Sv (m/s)"),
    "peak_acceleration_m_s2": Text("Sa (m/s²)", "Sa (m/s²)"),
    "pseudo_velocity_m_s": Text("pSv (m/s)", "pSv (m/s)"),
    "pseudo_acceleration_m_s2": Text("pSa (m/s²)", "pSa (m/s²)"),
}
_DESCRIBE_A_RULE = ("reference_corner", "parameters")
_DAMPING_KINDS = {"constant": "一定", "tangent": "瞬間剛性比例"}
_LEADING = ("record", "statistic", "period_s", "strength_ratio", "strength", "ductility")


def spectrum_report(result: xr.Dataset, statistics: xr.Dataset | None = None) -> Report:
    """The report of a spectrum, which may have been sliced or joined."""
    given, result = result, in_standard_shape(result)
    elastic, others = result.attrs["kind"] == "elastic-spectrum", other_dimensions(result)
    statistics = record_statistics(result) if statistics is None else statistics
    headings = _HEADINGS | (_ELASTIC_HEADINGS if elastic else {})
    peaks = result.drop_dims("sample", errors="ignore")
    printed = [*others, *_LEADING, "peak_displacement_m", "residual_displacement_m"]
    if elastic:
        printed = [*others, *_LEADING[:3], *_ELASTIC_HEADINGS]

    def table(name: str, title: Text, rows: pd.DataFrame, note: Text | None = None) -> Table:
        failed = ["status"] if "status" in rows and (rows["status"] != "ok").any() else []
        return Table(name, title, rows, headings, note, [key for key in (*printed, *failed) if key in rows])

    tables, charts = [], []
    if peaks.data_vars:
        rows = _rows(peaks, others)
        if (
            "pseudo_acceleration_m_s2" in rows
        ):  # as in every spectrum: the strength that just keeps it elastic
            rows = _ordered(rows.assign(strength=rows["pseudo_acceleration_m_s2"] / G, ductility=1.0), others)
        tables.append(table("spectrum", Text("By record", "地震動ごとの値"), rows))
        charts += spectrum_charts(peaks, statistics)
    if result.sizes.get("record", 1) > 1 and statistics.data_vars:
        over_records = Text("Over the records", "地震動についての統計量")
        note = Text("max is the envelope. Residuals count by size.", "max は包絡値。残留変位は絶対値による。")
        tables.append(table("statistics", over_records, _rows(statistics, others), note))
    if in_time := [name for name in result.data_vars if "sample" in result[name].dims]:
        rows = _rows(result[in_time], others).dropna(subset=["time_s"] if "time_s" in result.coords else [])
        tables.append(Table("histories", Text("Histories", "時刻歴"), rows, printed=()))
        charts += history_charts(result)
    return Report(
        _TITLES[result.attrs["kind"]],
        findings=[*_description(result), *_accuracy(result)],
        tables=tables,
        charts=charts,
        inputs=[records_input(result)] if "record" in result.dims else [],
        assumptions=_assumptions(result),
        datasets={"spectrum": given},
    )


def _rows(dataset: xr.Dataset, others: Sequence[str]) -> pd.DataFrame:
    dims = list(dict.fromkeys(name for each in dataset.data_vars.values() for name in each.dims))
    described = [
        name for name in dataset.coords if str(name).startswith("record_") or name in _DESCRIBE_A_RULE
    ]
    bare = dataset.drop_vars(described).drop_dims([name for name in dataset.dims if name not in dims])
    rows = (
        bare.to_dataframe(dim_order=dims).reset_index() if dims else bare.expand_dims("sample").to_dataframe()
    )
    if "status" in rows:  # a join of unequal grids leaves places without a run
        rows = rows.dropna(subset="status")
    return _ordered(rows.drop(columns="sample", errors="ignore").reset_index(drop=True), others)


def _ordered(rows: pd.DataFrame, others: Sequence[str]) -> pd.DataFrame:
    return rows[
        list(dict.fromkeys([*(name for name in (*others, *_LEADING, "time_s") if name in rows), *rows]))
    ]


def _description(result: xr.Dataset) -> list[Text]:
    """What the spectrum is of. An attribute gives way to a coordinate of the same name."""
    facts = {
        name: value
        for name, value in result.attrs.items()
        if name not in result.coords and name not in result.dims
    }
    damping = Text("damping as tabulated", "減衰定数は表のとおり")
    if "damping" in facts:
        ratio, kind = f"{100 * facts['damping']:.4g} %", facts.get("damping_kind")
        damping = Text(f"{ratio} damping", f"減衰定数 {ratio}")
        if kind and facts["kind"] != "elastic-spectrum":
            damping = Text(f"{ratio} {kind} damping", f"減衰定数 {ratio}（{_DAMPING_KINDS[kind]}）")
    if facts["kind"] == "elastic-spectrum":
        lines = [
            Text(
                f"Elastic, {damping}. Sv is relative and Sa absolute.",
                f"弾性、{damping.ja}。Sv は相対速度、Sa は絶対加速度。",
            )
        ]
    else:
        lines = [_of_rule(*rule, damping) for rule in _rules(result, facts)]
    ours = ["rule"] if "parameters" in result.coords else []
    computed = json.loads(facts.get("grid_sizes", "{}"))
    grown = [name for name, size in computed.items() if result.sizes.get(name, 0) > size]
    if joined := ", ".join(name for name in (*other_dimensions(result), *grown) if name not in ours):
        lines.append(
            Text(
                f"Spectra were joined along {joined}. The settings stated here are those of the first.",
                f"{joined} の方向にスペクトルを連結している。ここに示す設定は最初のものの値である。",
            )
        )
    return lines


def _rules(result: xr.Dataset, facts: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """Each rule's name, reference corner and parameters, as far as they are known."""
    keys = ("rule", *_DESCRIBE_A_RULE)
    if all(key in result.coords for key in keys):
        return list(zip(*(result[key].values.ravel() for key in keys), strict=True))
    return (
        [(facts["rule"], facts["reference_corner"], facts["parameters"])] if facts.keys() >= {*keys} else []
    )


def _of_rule(rule: str, reference_corner: str, parameters: str, damping: Text) -> Text:
    corner = word(reference_corner)
    shape = "".join(f", {name} = {value:.4g}" for name, value in json.loads(parameters).items())
    return Text(
        f"Rule {rule}{shape}; {damping}. Strength (force over weight) and ductility refer to {corner.en}.",
        f"復元力特性 {rule}{shape}、{damping.ja}。強度（震度）と塑性率は{corner.ja}点を基準とする。",
    )


def _accuracy(result: xr.Dataset) -> list[Text]:
    changes = result["step_change"].values if "step_change" in result else np.array(np.nan)
    if not (changes > 0).any():
        return []
    most, count = f"{100 * np.nanmax(changes):.2f} %", np.isfinite(changes).sum()
    return [
        Text(
            f"{count:,} of {changes.size:,} runs needed a check at another time step. "
            f"No peak changed by more than {most}.",
            f"{changes.size:,} ケース中 {count:,} ケースは時間刻みを変えて確認した。"
            f"最大応答の変化は {most} 以下。",
        )
    ]


def _assumptions(result: xr.Dataset) -> list[Text]:
    method = ", ".join(f"{key} = {result.attrs[key]:.4g}" for key in ("beta", "gamma") if key in result.attrs)
    assumptions = [
        Text(
            f"Newmark's method with {method}, from rest to the record's end; the ground acceleration is "
            "linear between samples.",
            f"Newmark 法（{method}）。静止状態から記録の終わりまで積分し、地動加速度は標本間を直線補間する。",
        )
    ]
    if result.attrs["kind"] != "elastic-spectrum":
        assumptions += [
            Text(
                "Periods and damping refer to the initial stiffness. The rule's default parameters are "
                "assumed values, not measured ones.",
                "周期と減衰定数は初期剛性による。復元力特性の既定のパラメータは仮定値である。",
            ),
            Text(
                "The residual displacement is what remains if the spring unloads from the record's end.",
                "残留変位は、記録の終わりの状態から除荷したときに残る変位とする。",
            ),
        ]
    if result.attrs["kind"] == "strength-spectrum":
        assumptions.append(
            Text(
                "Where several strengths give the ductility, the largest is taken.",
                "同じ塑性率を与える強度が複数あるときは最大のものをとる。",
            )
        )
    return assumptions
