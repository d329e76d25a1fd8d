"""Tables and wording of a spectrum."""

import json

import numpy as np
import pandas as pd
import xarray as xr

from simsys.analysis.sdof.statistics import record_statistics
from simsys.language import Text
from simsys.report.common.records_input import records_input
from simsys.report.output.document import Report, Table
from simsys.report.output.glossary import word
from simsys.report.records.spectrum_charts import history_charts, spectrum_charts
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
_LEADING = ("record", "statistic", "period_s", "strength_ratio", "strength", "ductility")


def spectrum_report(result: xr.Dataset, statistics: xr.Dataset | None = None) -> Report:
    elastic = result.attrs["kind"] == "elastic-spectrum"
    statistics = record_statistics(result) if statistics is None else statistics
    headings = _HEADINGS | (_ELASTIC_HEADINGS if elastic else {})
    peaks = result.drop_dims("sample", errors="ignore")
    rows = _rows(peaks)
    printed = ["period_s", *_ELASTIC_HEADINGS]
    if elastic:  # the columns that every spectrum has: the strength that just keeps it elastic
        rows = _ordered(rows.assign(strength=rows["pseudo_acceleration_m_s2"] / G, ductility=1.0))
    else:
        printed = [name for name in _LEADING[2:] if name in rows]
        printed += ["peak_displacement_m", "residual_displacement_m"]
    status = [] if (rows["status"] == "ok").all() else ["status"]
    by_record = Text("By record", "地震動ごとの値")
    tables = [Table("spectrum", by_record, rows, headings, printed=["record", *printed, *status])]
    if result.sizes["record"] > 1:
        over_records = Text("Over the records", "地震動についての統計量")
        note = Text("max is the envelope. Residuals count by size.", "max は包絡値。残留変位は絶対値による。")
        tables.append(
            Table("statistics", over_records, _rows(statistics), headings, note, ["statistic", *printed])
        )
    charts = spectrum_charts(peaks, statistics)
    if "sample" in result.dims:
        in_time = _rows(
            result[[name for name in result.data_vars if "sample" in result[name].dims]], "time_s"
        )
        tables.append(
            Table("histories", Text("Histories", "時刻歴"), in_time.dropna(subset="time_s"), printed=())
        )
        charts += history_charts(result)
    return Report(
        _TITLES[result.attrs["kind"]],
        findings=[_description(result), *_accuracy(result)],
        tables=tables,
        charts=charts,
        inputs=[records_input(result)],
        assumptions=_assumptions(result),
        datasets={"spectrum": result},
    )


def _rows(dataset: xr.Dataset, *kept: str) -> pd.DataFrame:
    dims = next(iter(dataset.data_vars.values())).dims
    bare = dataset.drop_vars([name for name in dataset.coords if name not in (*dims, *kept)])
    rows = bare.to_dataframe(dim_order=dims).reset_index().drop(columns="sample", errors="ignore")
    return _ordered(rows, *kept)


def _ordered(rows: pd.DataFrame, *then: str) -> pd.DataFrame:
    return rows[list(dict.fromkeys([*(name for name in (*_LEADING, *then) if name in rows), *rows]))]


def _description(result: xr.Dataset) -> Text:
    facts = result.attrs
    damping = f"{100 * facts['damping']:.4g} %"
    if facts["kind"] == "elastic-spectrum":
        return Text(
            f"Elastic, {damping} damping. Sv is relative and Sa absolute.",
            f"弾性、減衰定数 {damping}。Sv は相対速度、Sa は絶対加速度。",
        )
    corner = word(facts["reference_corner"])
    kind = {"constant": "一定", "tangent": "瞬間剛性比例"}[facts["damping_kind"]]
    shape = "".join(f", {name} = {value:.4g}" for name, value in json.loads(facts["parameters"]).items())
    return Text(
        f"Rule {facts['rule']}{shape}; {damping} {facts['damping_kind']} damping. "
        f"Strength (force over weight) and ductility refer to {corner.en}.",
        f"復元力特性 {facts['rule']}{shape}、減衰定数 {damping}（{kind}）。"
        f"強度（震度）と塑性率は{corner.ja}点を基準とする。",
    )


def _accuracy(result: xr.Dataset) -> list[Text]:
    changes = result["step_change"].values
    if np.isnan(changes).all():
        return []
    most = f"{100 * np.nanmax(changes):.2f} %"
    return [
        Text(
            f"No peak changed by more than {most} in the last two halvings of the time step.",
            f"時間刻みを最後に 2 回半減したときの最大応答の変化は {most} 以下。",
        )
    ]


def _assumptions(result: xr.Dataset) -> list[Text]:
    method = f"beta = {result.attrs['beta']:.4g}, gamma = {result.attrs['gamma']:.4g}"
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
