"""The report of a study of the kind `fidelity`."""

import math
from collections.abc import Iterator
from functools import partial

import pandas as pd

from simsys.language import Text
from simsys.report.common.building_tables import MECHANISMS, rows_of
from simsys.report.common.records_input import records_input
from simsys.report.common.storey_labels import labelled, labels_of
from simsys.report.dynamics import frames, reduce
from simsys.report.dynamics.fit import fit_report
from simsys.report.output.document import Chart, Report, Table
from simsys.study.fidelity import charts
from simsys.study.fidelity.analysis import Fidelity

_HEADINGS = reduce.HEADINGS | {
    "frame": Text("Frame", "骨組"),
    "model": Text("Model", "モデル"),
    "mean_error": Text("Mean error", "平均誤差"),
    "largest_error": Text("Largest error", "最大誤差"),
    "peak_error": Text("Error of the peak", "最大値の誤差"),
    "same_worst_storey": Text("Same worst storey", "最大層の一致数"),
    "records": Text("Records", "波数"),
}
_LECTURE = Text(
    "The lecture found that shear models follow a frame that yields in its columns, that they miss one that "
    "yields in its beams, and that K_B mends this.",
    "講演では、せん断型は柱崩壊形の骨組をよく近似するが梁崩壊形では精度が悪く、"
    "K_B ばねで改善されるとしている。",
)


def _findings(result: Fidelity, errors: pd.DataFrame) -> Iterator[Text]:
    yield _LECTURE
    for name, rows in errors.dropna().groupby("frame", sort=False):
        error, kind = (
            rows.set_index("model")["mean_error"],
            MECHANISMS[result.pushovers[str(name)].attrs["mechanism"]],
        )
        shear = error[error.index.str.startswith("shear")]
        if shear.empty or not {"flexure-shear", "collapse-mode"} <= set(error.index):
            continue
        coupled, single, beaten = (
            error["flexure-shear"],
            error["collapse-mode"],
            int((shear > error["flexure-shear"]).sum()),
        )
        yield Text(
            f"{name} (mechanism: {kind.en}): the shear models' storey drifts are off by {shear.min():.0%} to "
            f"{shear.max():.0%} on average. With K_B they are off by {coupled:.0%}, "
            f"which is better than {beaten} of "
            f"the {len(shear)}. One degree of freedom is off by {single:.0%}.",
            f"{name}（{kind.ja}）：層間変位の平均誤差は、せん断型で {shear.min():.0%}～{shear.max():.0%}、"
            f"曲げせん断型で {coupled:.0%}（せん断型 {len(shear)} 種中 {beaten} 種より小さい）、"
            f"1 自由度系で {single:.0%}。",
        )
    if lost := int((result.peaks["status"] != "ok").sum()):
        yield Text(
            f"{lost} runs collapsed or did not converge, and count in no error.",
            f"{lost} ケースは倒壊または非収束のため、誤差の算定から除いた。",
        )


def _charts(result: Fidelity) -> Iterator[Chart]:
    peaks, count = result.peaks, result.peaks.sizes["frame"]
    for first in range(0, peaks.sizes["record"], charts.MAX_RECORDS):
        yield Chart(
            f"figure_8_from_{first + 1}" if first else "figure_8",
            Text(
                "Figure 8: peak drift of the frames and of their lumped models.",
                "図 8：精解析と略解析による最大層間変位の比較",
            ),
            partial(charts.draw_drifts, peaks.isel(record=slice(first, first + charts.MAX_RECORDS))),
            (7.2, 0.6 + 2.5 * count),
        )
    yield Chart(
        "figure_9",
        Text(
            "Figure 9: K_B resists a difference between the drift angles of two storeys. "
            "The equations are assumed.",
            "図 9：曲げせん断型モデル。K_B は上下の層の層間変形角の差に抵抗する（式は仮定）。",
        ),
        charts.draw_models,
        (6.5, 3.8),
    )
    yield Chart(
        "mechanisms",
        Text("The frames' hinges at the end of a push under Ai.", "Ai 分布の加力終了時のヒンジ図"),
        partial(charts.draw_mechanisms, result.pushovers),
        (6.5, 0.4 + 2.3 * math.ceil(count / 2)),
    )


def _of_reductions(result: Fidelity, name: str) -> pd.DataFrame:
    parts = [
        rows.assign(frame=frame, model=model)[["frame", "model", *rows.columns]]
        for (frame, model), each in result.reductions.items()
        if len(rows := each.fit.springs if name == "springs" else each.couplings)
    ]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=["frame", "model"])


def fidelity_report(result: Fidelity) -> Report:
    errors = result.errors
    drifts = rows_of(
        result.peaks, ["frame", "model", "record", "storey"], ["drift_m", "drift_angle", "status"]
    )
    drifts = drifts[drifts["drift_m"].notna() | (drifts["status"] != "ok")].reset_index(drop=True)
    labels = {name: labels_of(case) for name, case in result.pushovers.items()}
    if any(labels.values()):
        named = [
            own[storey - 1] if storey <= len(own := labels[frame]) else str(storey)
            for frame, storey in zip(drifts["frame"], drifts["storey"], strict=True)
        ]
        drifts.insert(list(drifts).index("storey") + 1, "storey_label", named)
    note = Text(
        "An error is |drift / the frame's drift − 1|, over storeys and records. That of the peak is for the "
        "largest drift angle, in whichever storey.",
        "誤差は |層間変位 / 骨組の層間変位 − 1| を層と地震動について集計した値。"
        "最大値の誤差は全層での最大層間変形角に対する値。",
    )
    static = Text(
        "Every lumped model comes from static analyses of the frame alone, "
        "and has the frame's kind and ratio of damping.",
        "質点系モデルはすべて骨組の静的解析のみから定め、減衰の種類と減衰定数は骨組と同じとする。",
    )
    fitted = fit_report(next(iter(result.reductions.values())).fit).tables[0]
    springs = _of_reductions(result, "springs").drop(columns=["cracking_secant", "area_error", "direction"])
    report = Report(
        Text("How far lumped models follow a frame", "質点系モデルによる骨組の応答の近似度"),
        findings=list(_findings(result, errors)),
        tables=[
            Table("errors", Text("Errors of the drifts", "層間変位の誤差"), errors, _HEADINGS, note),
            Table("fidelity", Text("Peak drifts", "最大層間変位"), drifts, _HEADINGS, printed=()),
        ],
        charts=list(_charts(result)),
        inputs=[
            records_input(result.peaks),
            Table("springs", Text("Storey springs", "層ばね"), springs, _HEADINGS | dict(fitted.headings)),
            Table(
                "couplings",
                Text("K_B above each storey", "各層の上の K_B ばね"),
                _of_reductions(result, "couplings"),
                _HEADINGS,
            ),
        ],
        assumptions=[static, *reduce.METHODS.values(), frames.ASSUMPTIONS[0]],
        datasets={"fidelity": result.peaks},
    )
    shared, *others = labels.values()  # figures and sentences take labels only if all the frames share them
    return labelled(report, shared if all(each == shared for each in others) else ())
