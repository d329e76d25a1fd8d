"""The report of `simsys record`."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import xarray as xr

from ground_motions import BUNDLED, Record
from ground_motions.formats.source import READING
from ground_motions.history import history_text
from ground_motions.orientation import azimuth, is_directed, is_vertical
from ground_motions.sensors import is_borehole
from ground_motions.writing import TEXT_OF
from simsys.analysis.record_measures import RecordSurvey
from simsys.errors import InputError, suggestion
from simsys.language import Language, Text, say
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import PALETTE, line_style, plain, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PERIOD = Text("Period (s)", "周期 (s)")
FILE_FACTS = ("format", "station", "sensor", "event")
_HEADINGS = {
    "record": Text("Record", "地震動"),
    "component": Text("Component", "成分"),
    "samples": Text("Samples", "データ数"),
    "dt_s": Text("Step (s)", "時間刻み (s)"),
    "pga_m_s2": Text("PGA (m/s²)", "最大加速度 (m/s²)"),
    "processing": Text("Processing", "処理"),
    "source": Text("Source", "出典"),
    "checksum": Text("Checksum", "チェックサム"),
    "name": Text("Name", "名称"),
    "pgv_m_s": Text("PGV (m/s)", "最大速度 (m/s)"),
    "pgv_pendulum_m_s": Text("PGV by pendulum (m/s)", "最大速度・振子法 (m/s)"),
    "pgd_m": Text("PGD (m)", "最大変位 (m)"),
    "final_displacement_m": Text("Final displacement (m)", "終了時の変位 (m)"),
    "arias_m_s": Text("Arias (m/s)", "アリアス強度 (m/s)"),
    "significant_duration_s": Text("D5-95 (s)", "有効継続時間 (s)"),
    "housner_si_m": Text("Housner SI (m)", "ハウスナー SI (m)"),
    "jma_intensity": Text("JMA intensity", "計測震度"),
    "jma_unrounded": Text("JMA, unrounded", "計測震度（丸め前）"),
    "jma_class": Text("JMA class", "震度階級"),
    "jma_components": Text("JMA components", "震度の成分数"),
    "format": Text("Format", "形式"),
    "station": Text("Station", "観測点"),
    "sensor": Text("Sensor", "設置位置"),
    "event": Text("Event", "地震"),
    "orientation": Text("Direction", "方向"),
    "reading": Text("Understood as", "解釈"),
}
_FORMATS = {"table": Text("table", "表"), "fixed width": Text("fixed width", "固定幅")}
_PRINTED = (
    "record",
    "samples",
    "dt_s",
    "pga_m_s2",
    "pgv_m_s",
    "pgd_m",
    "arias_m_s",
    "significant_duration_s",
    "housner_si_m",
    "jma_intensity",
)
_HISTORIES = {
    "acceleration_m_s2": Text("Acceleration (m/s²)", "加速度 (m/s²)"),
    "velocity_m_s": Text("Velocity (m/s)", "速度 (m/s)"),
    "displacement_m": Text("Displacement (m)", "変位 (m)"),
}
_SPECTRA = {
    "sa_m_s2": Text("Sa (m/s²)", "加速度応答 Sa (m/s²)"),
    "sv_m_s": Text("Sv (m/s)", "速度応答 Sv (m/s)"),
    "sd_m": Text("Sd (m)", "変位応答 Sd (m)"),
}
MEASURE_ASSUMPTIONS = (
    Text(
        "PGV and PGD come from integrating from rest, with no filter but those "
        "listed under processing, so any "
        "error in the baseline is in them. PGV by pendulum is the peak relative "
        "velocity of an oscillator of 10 s "
        "and damping 0.707.",
        "最大速度と最大変位は静止状態からの積分値で、"
        "処理欄に示す以外のフィルタは掛けていない（基線のずれを含む）。"
        "振子法の最大速度は、周期 10 s・減衰定数 0.707 の 1 質点系の最大相対速度である。",
    ),
    Text(
        "D5-95 is the time from 5 % to 95 % of the Arias intensity. Housner's SI is "
        "the integral of Sv at 20 % "
        "damping from 0.1 to 2.5 s; divide it by 2.4 s for the SI value of Japanese practice.",
        "有効継続時間はアリアス強度が 5 % から 95 % に達するまでの時間である。ハウスナーの SI は減衰 20 % の "
        "Sv を周期 0.1～2.5 s で積分した値で、2.4 s で割ると実務の SI 値になる。",
    ),
)
_FEW_COMPONENTS = Text(
    "The official JMA intensity takes three components. Where fewer were given, the value is a lower bound.",
    "正式な計測震度は 3 成分から求める。成分が足りない記録の値は下限値である。",
)


def record_report(result: RecordSurvey) -> Report:
    tables, charts = [records_table(result.records, result.measures)], []
    tables += _reading_tables(result.records)
    datasets = {"records": result.measures}
    findings = [
        Text(
            f"{record.label}: {'; '.join(record.processing)}.",
            f"{record.label} の処理：{history_text('; '.join(record.processing)).ja}。",
        )
        for record in result.records[:20]
        if record.processing
    ]
    findings += _drift(result.measures)
    if result.spectra is not None:
        datasets["spectra"] = result.spectra
        charts = _charts(result, result.spectra)
        if len(result.curves) < len(result.records):
            shown, count = len(result.curves), len(result.records)
            findings.append(
                Text(
                    f"The figures show the first {shown} of {count} records.",
                    f"図は {count} 波のうち最初の {shown} 波を示す。",
                )
            )
        rows = result.spectra.reset_coords(drop=True).to_dataframe(["record", "period_s"]).reset_index()
        tables.append(
            Table(
                "spectra",
                Text("Response spectra, 5 %", "応答スペクトル（減衰 5 %）"),
                rows,
                _SPECTRA,
                printed=(),
            )
        )
    return Report(
        Text("Ground motions", "地震動"),
        findings,
        tables,
        charts,
        assumptions=MEASURE_ASSUMPTIONS,
        datasets=datasets,
    )


def _reading_tables(records: Sequence[Record]) -> list[Table]:
    """How each of the user's files was understood."""
    rows = [
        {
            "record": record.label,
            "format": _FORMATS.get(record.metadata["format"], record.metadata["format"]),
            "orientation": _orientation(record),
            "reading": Text.of(record.metadata[READING]),
        }
        for record in records
        if READING in record.metadata and record.name not in BUNDLED
    ]
    title = Text("How the files were read", "ファイルの解釈")
    return [Table("reading", title, pd.DataFrame(rows), _HEADINGS)] if rows else []


def _orientation(record: Record) -> Text:
    if is_vertical(record):
        words = Text("vertical", "上下")
    elif (bearing := azimuth(record)) is not None:
        words = Text(f"horizontal, {bearing:g}°", f"水平、{bearing:g}°")
    else:
        words = (
            Text("horizontal", "水平") if is_directed(record) else Text("taken as horizontal", "水平とみなす")
        )
    return words + Text(", borehole", "、地中") if is_borehole(record) else words


def _drift(measures: xr.Dataset) -> list[Text]:
    labels = measures["record"].values[abs(measures["final_displacement_m"]) > 0.5 * measures["pgd_m"]]
    listed = ", ".join(labels[:6]) + ", …" * (len(labels) > 6)
    finding = Text(
        f"The ground ends far from where it began in {listed}, so drift may be in PGV and PGD. "
        "--baseline at-rest removes it.",
        f"{listed} は終了時の変位が大きく、最大速度と最大変位が基線のずれを含む可能性がある。"
        "--baseline at-rest で除ける。",
    )
    return [finding] if len(labels) else []


def records_table(records: Sequence[Record], measures: xr.Dataset) -> Table:
    """A row for each component."""

    def provenance(*keys: str) -> dict[str, np.ndarray]:
        return {key: measures[f"record_{key}"].values for key in keys}

    columns = {
        "record": measures["record"].values,
        "name": [record.name for record in records],
        **provenance("component", "samples", "dt_s"),
        **{str(name): variable.values for name, variable in measures.data_vars.items()},
        **{key: [each.metadata.get(key, "") for each in records] for key in FILE_FACTS},
        "processing": [history_text(each) for each in measures["record_processing"].values],
        **provenance("source", "checksum"),
    }
    note = _FEW_COMPONENTS if (measures["jma_components"] < 3).any() else None
    return Table("records", Text("Records", "地震動の諸元"), pd.DataFrame(columns), _HEADINGS, note, _PRINTED)


def record_files(records: Sequence[Record], formats: Iterable[str]) -> dict[str, bytes]:
    """Each record as `record-LABEL.csv` or `.AT2`, under a name that every file system takes."""
    files = {}
    for kind in formats:
        if f".{kind}" not in TEXT_OF:
            raise InputError(
                Text(f"records cannot be converted to '{kind}'. ", f"地震動は '{kind}' に変換できない。")
                + suggestion(kind, ["csv", "at2"])
            )
        for stem, record in zip(_stems([record.label for record in records]), records, strict=True):
            files[f"record-{stem}.{'AT2' if kind == 'at2' else kind}"] = TEXT_OF[f".{kind}"](record).encode()
    return files


def _stems(labels: Sequence[str]) -> list[str]:
    stems: dict[str, str] = {}
    for label in labels:
        stem = re.sub(r"[^\w.-]+", "_", label)[-60:].strip("_.")
        while stem.casefold() in stems:
            stem += f"_{len(stems) + 1}"
        stems[stem.casefold()] = stem
    return list(stems.values())


def _charts(result: RecordSurvey, spectra: xr.Dataset) -> list[Chart]:
    labels = list(result.curves)
    rows = (len(labels) + 1) // 2
    return [
        Chart(
            "spectra",
            Text("Elastic response spectra at 5 % damping", "弾性応答スペクトル（減衰 5 %）"),
            partial(_draw_spectra, spectra.sel(record=labels)),
            (6.5, 2.7 + 0.18 * rows),
        ),
        Chart(
            "fourier",
            Text(
                "Fourier amplitude spectra of acceleration, unsmoothed",
                "加速度フーリエ振幅スペクトル（平滑化なし）",
            ),
            partial(_draw_fourier, list(result.curves.values())),
            (6.5, 1.1 + 1.6 * rows),
        ),
        *(
            history_chart(f"history-{stem}", result.curves[label])
            for label, stem in zip(labels, _stems(labels), strict=True)
        ),
    ]


def history_chart(name: str, curves: xr.Dataset) -> Chart:
    label = curves.attrs["record"]
    caption = Text(f"{label}: histories, with each peak marked", f"{label} の時刻歴（○は最大値）")
    return Chart(name, caption, partial(_draw_history, curves), (6.5, 4.4))


def _draw_history(curves: xr.Dataset, figure: "Figure", lang: Language) -> None:
    time = curves["time_s"].values
    for axes, (name, label) in zip(figure.subplots(3, sharex=True), _HISTORIES.items(), strict=True):
        values = curves[name].values
        at = int(np.abs(values).argmax())
        limit = 1.2 * abs(values[at]) or 1.0
        axes.plot(time, values, color=PALETTE[0], linewidth=0.6)
        axes.plot(time[at], values[at], "o", color=PALETTE[1], markerfacecolor="none", clip_on=False)
        axes.set(ylabel=say(label, lang), xlim=(0, time[-1]), ylim=(-limit, limit))
        peak = Text(
            f"peak {abs(values[at]):.4g} at {time[at]:.2f} s",
            f"最大 {abs(values[at]):.4g}（{time[at]:.2f} s）",
        )
        axes.set_title(say(peak, lang), loc="right", fontsize=8, pad=2)
    figure.axes[0].set_title(_short(curves.attrs["record"], 44), loc="left", pad=2)
    axes.set_xlabel(say(Text("Time (s)", "時間 (s)"), lang))
    figure.align_ylabels()


def _draw_spectra(spectra: xr.Dataset, figure: "Figure", lang: Language) -> None:
    periods = spectra["period_s"].values
    for axes, (name, label) in zip(figure.subplots(1, 3), _SPECTRA.items(), strict=True):
        for index, (record, values) in enumerate(
            zip(spectra["record"].values, spectra[name].values, strict=True)
        ):
            axes.plot(periods, values, linewidth=1.0, label=_short(record), **line_style(index))
        axes.set(
            xscale="log", xlabel=say(PERIOD, lang), ylabel=say(label, lang), xlim=periods[[0, -1]], ylim=0
        )
        axes.set_xticks([0.1, 1, 10], ["0.1", "1", "10"])
    figure.legend(handles=axes.lines, loc="outside upper center", ncols=2)


def _draw_fourier(curves: Sequence[xr.Dataset], figure: "Figure", lang: Language) -> None:
    columns = min(2, len(curves))
    for index, curve in enumerate(curves):
        axes = figure.add_subplot((len(curves) + 1) // 2, columns, index + 1)
        frequencies, amplitudes = curve["frequency_Hz"].values[1:], curve["fourier_m_s"].values[1:]
        top = amplitudes.max() or 1.0
        axes.plot(frequencies, amplitudes, color=PALETTE[0], linewidth=0.5)
        axes.set(
            yscale="log", ylim=(top / 1e4, 2 * top), xlim=(min(0.1, frequencies[-1] / 10), frequencies[-1])
        )
        axes.set_title(_short(curve.attrs["record"], 30), loc="left", fontsize=8)
        plain_log_ticks(axes, "x")
        plain_log_ticks(axes, "y")
    figure.supxlabel(say(Text("Frequency (Hz)", "振動数 (Hz)"), lang))
    figure.supylabel(say(Text("Fourier amplitude (m/s)", "フーリエ振幅 (m/s)"), lang))


def _short(label: str, most: int = 36) -> str:
    return plain(label if len(label) <= most else f"{label[: most // 2]}…{label[1 - most // 2 :]}")
