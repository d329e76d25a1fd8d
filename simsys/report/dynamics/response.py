"""The report of `simsys response`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import xarray as xr

from ground_motions.writing import csv_text
from simsys.analysis.mdof.time_history import FLOOR_COMPONENTS, Response
from simsys.language import Text
from simsys.report.common import building_tables as shared
from simsys.report.common.building_tables import EVENTS, HEADINGS, angle_beside, apart, fraction, rows_of
from simsys.report.common.records_input import records_input
from simsys.report.dynamics.frames import with_shaken_frames
from simsys.report.dynamics.response_charts import response_charts
from simsys.report.dynamics.torsion import with_plans
from simsys.report.output.document import Report, Table

_PRINTED = ("drift_m", "drift_angle", "shear_kN", "ductility")
_STOREYS = (
    *_PRINTED,
    "shear_coefficient",
    "displacement_m",
    "overturning_kNm",
    "acceleration_m_s2",
    "residual_drift_m",
)
_MODES = ("period_s", "participation", "effective_mass_ratio", "effective_mass_t")
_RUNS = ("status", "step_s", "energy_error", "step_change")
_ENERGIES = tuple(f"{name}_energy_kJ" for name in ("input", "spring", "damping", "kinetic", "linear"))

_ASSUMPTIONS = (
    Text(
        "Drift includes bending and leaves out the rocking of the base. Displacement is from the ground.",
        "層間変位は曲げ変形を含み、基礎のロッキングを含まない。変位は地盤に対する相対値である。",
    ),
    Text(
        "Residual drift is where the building comes to rest if it is let go slowly at the record's end.",
        "残留層間変位は、地震動終了時の状態から静的に除荷した後に残る値である。",
    ),
)


def _spring_table(peaks: xr.Dataset) -> pd.DataFrame:
    parts = []
    for record in peaks["record"].values:
        own = peaks.sel(record=record)
        sizes = {
            ("deformation_m", "rotation_rad"): own["spring_deformation"].values,
            ("force_kN", "moment_kNm"): own["spring_force"].values,
        }
        columns = {"direction": own["spring_direction"].values, "record": record, **shared.spring_names(own)}
        columns |= shared.by_measure(own["spring_measure"].values, sizes)
        columns |= {"ductility": own["spring_ductility"].values, "work_kJ": own["spring_work_kJ"].values}
        parts.append(pd.DataFrame(columns | {event: own[f"{event}_time_s"].values for event in EVENTS}))
    return pd.concat(parts).sort_values("direction", kind="stable", ignore_index=True)


def _event_table(springs: pd.DataFrame) -> pd.DataFrame:
    names = ["direction", "record", "storey", "spring"]
    events = springs.melt(names, list(EVENTS), "event", "time_s").dropna()
    events["run"] = events["record"].map(
        {name: place for place, name in enumerate(springs["record"].unique())}
    )
    events = events.sort_values(["direction", "run", "time_s"], kind="stable", ignore_index=True)
    events["order"] = events.groupby(["direction", "run"]).cumcount() + 1
    events["event"] = events["event"].map(EVENTS)
    return events[["direction", "record", "order", "time_s", "storey", "spring", "event"]]


def _tables(result: Response) -> list[Table]:
    peaks, run = result.peaks, ["direction", "record"]
    runs = rows_of(
        peaks,
        run,
        (*_RUNS, "acceleration_step_change", "half_step_status", "substeps", "end_time_s", *_ENERGIES),
    )
    storeys = rows_of(peaks, [*run, "storey"], (*_STOREYS, "damper_force_kN", "status"))
    printed = [*run, "storey", *_PRINTED, *(["status"] if (runs["status"] != "ok").any() else [])]
    modes = rows_of(result.modes, ["direction", "mode"], _MODES).dropna()
    shapes = rows_of(result.modes, ["direction", "mode", "storey"], ["mode_shape"]).dropna()
    springs = _spring_table(peaks)
    spring_note = Text(
        "Ductility is from cracking for origin-oriented springs, else from yield. "
        "The work done on a spring is what it has dissipated and what it still stores.",
        "塑性率は、原点指向形ではひび割れ点、その他では降伏点に対する値。"
        "吸収エネルギーはばねになされた仕事である。",
    )
    return [
        Table("modes", Text("Natural modes", "固有値解析結果"), modes, HEADINGS),
        Table("storeys", Text("Peaks by storey", "各層の最大応答値"), storeys, HEADINGS, printed=printed),
        Table(
            "runs",
            Text("Runs", "解析ケース"),
            runs,
            HEADINGS,
            printed=[*run, *(n for n in _RUNS if n in runs)],
        ),
        Table(
            "springs",
            Text("Peaks by spring", "各ばねの最大応答値"),
            springs.drop(columns=list(EVENTS)),
            HEADINGS,
            spring_note,
            (),
        ),
        Table(
            "events", Text("Order of damage", "損傷の発生順序"), _event_table(springs), HEADINGS, printed=()
        ),
        Table("mode_shapes", Text("Mode shapes", "固有モード"), shapes, HEADINGS, printed=()),
    ]


def _largest(values: xr.DataArray) -> tuple[float, str, int]:
    record, storey = np.unravel_index(np.nanargmax(values.values), values.shape)
    return float(values[record, storey]), str(values["record"].values[record]), int(storey) + 1


def _against(value: float, limit: float, shown: str) -> Text:
    if value <= limit:
        return Text(f"within the limit of {shown}", f"制限値 {shown} 以内")
    return Text(f"beyond the limit of {shown}", f"制限値 {shown} を超える")


def _failures(peaks: xr.Dataset, direction: str) -> Iterator[Text]:
    """A spring may fail while drift and ductility stay within their limits."""
    times = peaks["failure_time_s"].isel(spring=peaks["spring_direction"].values == direction)
    failing = times.dropna("record", how="all")
    if some := failing.sizes["record"]:
        first = failing[0, int(np.nanargmin(failing[0].values))]
        record, name, storey = (first[key].item() for key in ("record", "spring_name", "spring_storey"))
        count, time = times.sizes["record"], float(first)
        yield Text(
            f"A spring fails under {some} of {count} records: under {record}, first '{name}' in storey "
            f"{storey} at {time:.2f} s.",
            f"{count} 波中 {some} 波でばねが破壊する"
            f"（{record} では {time:.2f} s に {storey} 階の「{name}」が最初）。",
        )


def _findings(result: Response, direction: str) -> Iterator[Text]:
    peaks, facts = result.peaks.sel(direction=direction), result.peaks.attrs
    period, count = result.first_period(direction), peaks.sizes["record"]
    twists = "edge_drift_angle" in peaks
    yield Text(
        f"Along {direction} the first period is {period:.3f} s.",
        f"{direction} 方向の 1 次固有周期は {period:.3f} s。",
    )
    collapsed, lost, sound = (
        peaks.isel(record=peaks["status"].values == end) for end in ("collapsed", "not-converged", "ok")
    )
    if some := collapsed.sizes["record"]:
        first = collapsed.isel(record=0)
        name, time = first["record"].item(), float(first["end_time_s"])
        storey = int(first["edge_drift_angle" if twists else "drift_angle"].values.argmax()) + 1
        yield Text(
            f"It collapses under {some} of {count} records: under {name}, "
            f"in storey {storey} at {time:.2f} s. "
            "The peaks of such a run are those up to the collapse.",
            f"{count} 波中 {some} 波で倒壊する（{name} では {time:.2f} s に {storey} 階）。"
            "その最大値は倒壊までの値である。",
        )
    if some := lost.sizes["record"]:
        yield Text(
            f"{some} of {count} runs did not converge, and give no numbers.",
            f"{count} 波中 {some} 波は収束せず、結果を示さない。",
        )
    yield from _failures(peaks, direction)
    if not sound.sizes["record"]:
        return
    lead = (
        Text("The", "")
        if sound.sizes["record"] == count
        else Text("In the other runs the", "その他の波では、")
    )
    angle, record, storey = _largest(sound["drift_angle"])
    limit = facts["limit_drift_angle"]
    verdict, shown = _against(angle, limit, fraction(limit)), angle_beside(angle, limit)
    where = Text(" at the centre of mass", "重心位置での") if twists else Text("", "")
    yield Text(
        f"{lead.en} largest drift angle along {direction}{where.en} is {shown} (storey {storey}, "
        f"{record}), {verdict.en}.",
        f"{lead.ja}{direction} 方向の{where.ja}最大層間変形角は {shown}（{storey} 階、{record}）で、"
        f"{verdict.ja}。",
    )
    if sound["ductility"].notnull().any():
        ductility, record, storey = _largest(sound["ductility"])
        verdict = _against(ductility, facts["limit_ductility"], f"{facts['limit_ductility']:g}")
        shown = apart(ductility, facts["limit_ductility"])
        yield Text(
            f"{lead.en} largest storey ductility is {shown} (storey {storey}, {record}), {verdict.en}.",
            f"{lead.ja}層の最大塑性率は {shown}（{storey} 階、{record}）で、{verdict.ja}。",
        )


def _file_stem(result: Response, direction: str, record: str) -> str:
    """Records go by their place in the suite, because a label may be no file name."""
    return f"{direction}_{list(result.peaks['record'].values).index(record) + 1}"


def floor_files(result: Response, storey: int) -> dict[str, bytes]:
    """The floor's motion in each run that ended `ok`, as a record file."""
    endings = {name: f"_{name}" for name, variable in FLOOR_COMPONENTS.items() if variable in result.peaks}
    return {
        f"floor_{storey}_{_file_stem(result, direction, record)}{ending}.csv": csv_text(
            result.floor_motion(storey, record, direction, component)
        ).encode()
        for component, ending in (endings | {"along": ""}).items()
        for (direction, record), history in result.histories.items()
        if history.attrs["status"] == "ok"
    }


def response_report(result: Response) -> Report:
    peaks = result.peaks
    name = peaks.attrs["building"]
    histories = {f"history_{_file_stem(result, *key)}": each for key, each in result.histories.items()}
    report = Report(
        Text(f"Time-history response: {name}", f"時刻歴応答解析：{name}"),
        findings=[text for direction in peaks["direction"].values for text in _findings(result, direction)],
        tables=_tables(result),
        charts=response_charts(result),
        inputs=[records_input(peaks), shared.floors_input(peaks), shared.springs_input([peaks])],
        assumptions=[*shared.dynamic_assumptions(peaks), *_ASSUMPTIONS],
        provenance=shared.method_provenance(peaks),
        datasets={"response": peaks, "modes": result.modes, **histories},
    )
    return with_plans(with_shaken_frames(report, peaks), peaks)
