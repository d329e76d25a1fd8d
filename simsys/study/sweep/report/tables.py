"""Tables and wording of a sweep, and of its dry run."""

import json
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import xarray as xr

from simsys.language import Text
from simsys.report.common.records_input import records_input
from simsys.report.output.cells import number
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.glossary import word
from simsys.study.sweep.report.charts import sweep_charts
from simsys.study.sweep.report.sensitivity import sensitivity_report
from simsys.study.sweep.report.wording import NAMES, STATISTICS, in_sentence, label, spelt
from simsys.study.sweep.summary import Forecast, Sweep

MAX_LISTED_ROWS = 10_000  # beyond this the runs are in the dataset alone
_ENDINGS = {"collapsed": "collapsed", "not_converged": "not-converged"}  # columns that count a status


def sweep_report(result: Sweep | Forecast) -> Report:
    if isinstance(result, Forecast):
        return _forecast_report(result)
    runs, response = result.runs, label(result.response)
    columns = {key: f"{key}_{result.response}" for key in STATISTICS}  # so that each names its unit
    headings = NAMES | {columns[key]: text for key, text in STATISTICS.items()}
    summary = Text(f"{response.en}: summary", f"{response.ja}の集計")
    effects = Text(f"{response.en} at each value of each parameter", f"各パラメータの値ごとの{response.ja}")
    note = _response_note(runs)
    silent = [name for name in _ENDINGS if name in result.summary and not result.summary[name].any()]
    printed = [name for name in result.summary if name not in (*silent, f"p16_{result.response}")]
    tables = [
        Table("summary", summary, result.summary, headings, note, printed),
        Table("effects", effects, result.effects.rename(columns=columns), headings, printed=()),
    ]
    if len(result.correlations):
        title = Text(
            "Rank correlation with each draw's median response", "標本ごとの応答の中央値との順位相関"
        )
        tables.append(Table("correlations", title, result.correlations, NAMES))
    listed = runs["status"].size * runs.sizes.get("storey", 1) <= MAX_LISTED_ROWS
    if listed:
        tables.append(Table("runs", Text("Every run", "全解析の結果"), _run_rows(runs), NAMES, printed=()))
    lines = Report(summary) if result.sensitivity is None else sensitivity_report(result.sensitivity)
    return Report(
        Text("Parameter sweep", "パラメータスイープ"),
        findings=[*_findings(result, listed), *lines.findings],
        tables=[*tables, *lines.tables],
        charts=[*(_noted(chart, note) for chart in sweep_charts(result)), *lines.charts],
        inputs=[_parameters_input(runs), records_input(runs)],
        assumptions=[*_assumptions(runs), *lines.assumptions],
        provenance=[(Text("Computed by", "計算プログラム"), f"simsys {_inputs(runs)['simsys']}")],
        datasets={"sweep": runs},
    )


def _inputs(runs: xr.Dataset) -> dict[str, Any]:
    return json.loads(runs.attrs["inputs"])


def _run_rows(runs: xr.Dataset) -> pd.DataFrame:
    dims = list(max(runs.data_vars.values(), key=lambda each: each.ndim).dims)
    rows = runs.to_dataframe(dim_order=dims).reset_index()
    keys = ["record", *_inputs(runs)["parameters"], *dims, *runs.data_vars]
    if "storey_label" in rows:
        keys.insert(keys.index("storey") + 1, "storey_label")
    return rows[list(dict.fromkeys(keys))]


def _count(sizes: Mapping[Any, int]) -> Text:
    runs, product = math.prod(sizes.values()), " × ".join(f"{name} {size:,}" for name, size in sizes.items())
    return Text(f"{runs:,} run{'s' * (runs > 1)}: {product}.", f"解析数 {runs:,}（{product}）。")


def _response_note(runs: xr.Dataset) -> Text | None:
    if "storey" in runs.dims:
        return Text(
            "A run counts by its largest storey value. A collapsed run's deformation counts as infinite.",
            "各解析は全層の最大値で代表させる。倒壊した解析の変形は無限大として数える。",
        )
    corners = json.loads(runs.attrs["reference_corners"])
    cracking = [rule for rule, corner in corners.items() if corner == "cracking"]
    if 0 < len(cracking) < len(corners):
        rules = ", ".join(cracking)
        return Text(
            f"Strength and ductility refer to cracking for {rules}, and to yield for the other rules.",
            f"強度と塑性率の基準は、{rules} ではひび割れ点、その他では降伏点である。",
        )
    return None


def _noted(chart: Chart, note: Text | None) -> Chart:
    if note is None:
        return chart
    return replace(chart, caption=Text(f"{chart.caption.en} {note.en}", chart.caption.ja + note.ja))


def _findings(result: Sweep, listed: bool) -> list[Text]:
    status, summary = result.runs["status"], result.summary
    findings = [_count(status.sizes)]
    for column, ending in _ENDINGS.items():
        if column in summary and (count := summary[column].sum()):
            share = f"{100 * count / status.size:.3g} %"
            findings.append(
                Text(
                    f"{count:,} runs ({share}) ended {ending}.",
                    f"{word(ending).ja}は {count:,} 件（{share}）。",
                )
            )
    if result.correlations["rank_correlation"].notna().any():
        first = result.correlations.loc[result.correlations["rank_correlation"].abs().idxmax()]
        name, strength, response = first["parameter"], first["rank_correlation"], in_sentence(result.response)
        findings.append(
            Text(
                f"Of the drawn parameters, {response.en} follows {name} most "
                f"(rank correlation {strength:.2f}).",
                f"確率変数のうち{response.ja}との相関が最も強いのは {name}（順位相関係数 {strength:.2f}）。",
            )
        )
    if not listed:
        findings.append(
            Text(
                "Too many runs for a table: they are in sweep.nc, which simsys.load_results(FOLDER) reads.",
                "個々の結果は sweep.nc にのみ保存する。simsys.load_results(FOLDER) で読める。",
            )
        )
    return findings


def _parameters_input(runs: xr.Dataset) -> Table:
    inputs, rows = _inputs(runs), []
    for name in inputs["parameters"]:
        values = runs[name].values.ravel().tolist()
        drawn = runs[name].dims == ("draw",)
        if drawn:
            text = ", ".join(f"{key} = {spelt(each)}" for key, each in inputs["distributions"][name].items())
        else:
            shown = values if len(values) <= 12 else [*values[:3], "…", values[-1]]
            text = ", ".join(map(spelt, shown))
        rows.append({"name": name, "count": len(values), "values": text})
        if "changes" in inputs:
            rows[-1]["changes"] = inputs["changes"].get(name, "")
    headings = {
        "count": Text("Count", "個数"),
        "values": Text("Values", "値"),
        "changes": Text("Changes in the building", "建物への適用"),
    }
    return Table("parameters", Text("Parameters", "パラメータ"), pd.DataFrame(rows), headings)


def _assumptions(runs: xr.Dataset) -> list[Text]:
    facts = runs.attrs
    method = f"beta = {facts['beta']:.4g}, gamma = {facts['gamma']:.4g}"
    step = {"automatic": "自動", "fixed": "指定値"}[facts["stepping"]]
    texts = [
        Text(
            f"Newmark's method with {method} and the {facts['stepping']} step, from rest.",
            f"Newmark 法（{method}、時間刻みは{step}）。静止状態から積分する。",
        ),
        Text(
            "Statistics give every run the same weight, and percentiles interpolate linearly. Where a run "
            "did not converge they have no value.",
            "統計量は全解析を同じ重みで扱い、パーセンタイルは直線補間による。非収束を含む場合は値なしとする。",
        ),
    ]
    if sampling := _inputs(runs)["sampling"]:
        how = f"method = {sampling['method']}, seed = {sampling['seed']}"
        texts.append(
            Text(
                f"Parameters are drawn independently of each other ({how}). Each draw meets every record.",
                f"各パラメータは互いに独立に抽出する（{how}）。各標本をすべての地震動で解析する。",
            )
        )
    return texts + (_oscillator_assumptions(facts) if facts["model"] == "oscillator" else _building(facts))


def _oscillator_assumptions(facts: Mapping[str, Any]) -> list[Text]:
    unswept = "".join(
        f", {name} = {spelt(facts[name])}" for name in ("damping", "damping_kind") if name in facts
    )
    texts = [
        Text(
            f"Periods and damping refer to the initial stiffness{unswept}. A shape parameter acts on the "
            "rules that take it, and the other rules pass it over.",
            f"周期と減衰定数は初期剛性による{unswept.replace(', ', '、')}。"
            "形状パラメータは、それをもつ復元力特性にのみ作用する。",
        )
    ]
    corners = json.loads(facts["reference_corners"])
    for rule, defaults in json.loads(facts["rule_defaults"]).items():
        assumed = ", ".join(f"{name} = {value:.4g}" for name, value in defaults.items())
        corner = word(corners[rule])
        texts.append(
            Text(
                f"{rule}: strength and ductility refer to {corner.en}."
                + f" Assumed: {assumed}." * bool(assumed),
                f"{rule}：強度と塑性率は{corner.ja}点を基準とする。"
                + f"仮定値は {assumed}。" * bool(assumed),
            )
        )
    return texts


def _building(facts: Mapping[str, Any]) -> list[Text]:
    return [
        Text(
            f"The building is {facts['building']}. A run stops as "
            "collapsed when a storey passes the building's collapse_drift_angle.",
            f"建物は {facts['building']}。"
            "いずれかの層が collapse_drift_angle を超えた時点で倒壊として解析を終える。",
        )
    ]


def _duration(seconds: float) -> Text:
    for size, en, ja in ((3600, "h", "時間"), (60, "min", "分")):
        if seconds >= 2 * size:
            return Text(f"{seconds / size:.0f} {en}", f"{seconds / size:.0f} {ja}")
    return Text(f"{max(seconds, 1):.0f} s", f"{max(seconds, 1):.0f} 秒")


def _forecast_report(plan: Forecast) -> Report:
    headings = {
        "runs": NAMES["runs"],
        "threshold_cases": Text("Cases of CE and Ccr", "CE・Ccr のケース数"),
        "chunks": Text("Chunks", "チャンク数"),
        "chunks_done": Text("Chunks done", "計算済み"),
        "threads": Text("Threads", "スレッド数"),
        "cpu_s": Text("Processor time (s)", "CPU 時間 (s)"),
        "time_s": Text("Time (s)", "所要時間 (s)"),
        "disk_MB": Text("Disk (MB)", "ディスク (MB)"),
        "memory_MB": Text("Memory (MB)", "メモリ (MB)"),
    }
    cells = {name: getattr(plan, name) for name in headings}
    row = {name: float(f"{cell:.2g}") if isinstance(cell, float) else cell for name, cell in cells.items()}
    time, disk, memory = _duration(plan.time_s), number(row["disk_MB"]), number(row["memory_MB"])
    return Report(
        Text("Dry run: nothing is stored", "ドライラン（何も保存しない）"),
        findings=[
            _count(plan.sizes),
            Text(
                f"Expect about {time.en} of computing on this machine, {disk} MB on disk and {memory} MB of "
                "memory. Start-up, compiling and the report come on top.",
                f"この計算機で約 {time.ja}、ディスク {disk} MB、メモリ {memory} MB の見込み。"
                "起動、コンパイル、計算書の作成の時間は含まない。",
            ),
        ],
        tables=[Table("forecast", Text("Forecast", "見積り"), pd.DataFrame([row]), headings)],
    )
