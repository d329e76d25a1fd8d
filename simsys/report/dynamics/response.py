"""The report of `simsys response`."""

from dataclasses import replace

import pandas as pd
import xarray as xr

from ground_motions.writing import csv_text
from simsys.analysis.mdof.time_history import FLOOR_COMPONENTS, Response
from simsys.design.assessment.judged_response import JudgedResponse
from simsys.language import Text
from simsys.report.assessment import summary
from simsys.report.assessment.devices import with_devices
from simsys.report.assessment.findings import single_springs, stand_ins, verdict_findings
from simsys.report.assessment.review import CLOSING, review
from simsys.report.common import building_tables as shared
from simsys.report.common.building_tables import EVENTS, HEADINGS, rows_of
from simsys.report.common.records_input import records_input
from simsys.report.common.storey_labels import labelled
from simsys.report.dynamics.frames import with_shaken_frames
from simsys.report.dynamics.response_charts import response_charts
from simsys.report.dynamics.torsion import with_plans
from simsys.report.output.cells import Fixed
from simsys.report.output.document import Formats, Report, Section, Slot, Table

_STOREYS = (
    "drift_m",
    "drift_angle",
    "shear_kN",
    "ductility",
    "shear_coefficient",
    "displacement_m",
    "overturning_kNm",
    "acceleration_m_s2",
    "residual_drift_m",
)
_MODES = ("period_s", "participation", "effective_mass_ratio", "effective_mass_t")
_RUNS = ("status", "step_s", "energy_error", "step_change")
_ENERGIES = tuple(
    f"{name}_energy_kJ" for name in ("input", "spring", "damping", "kinetic", "linear", "damper")
)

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


def _tables(result: JudgedResponse) -> list[Table]:
    peaks, run = result.peaks, ["direction", "record"]
    runs = rows_of(
        peaks,
        run,
        (*_RUNS, "acceleration_step_change", "half_step_status", "substeps", "end_time_s", *_ENERGIES),
    )
    storeys = rows_of(peaks, [*run, "storey"], (*_STOREYS, "damper_force_kN", "total_shear_kN", "status"))
    levels = {each.name: each.criteria.level for each in result.assessment.levels}
    verdicts = result.assessment.runs[[*run, "level", "verdict", "utilisation"]]
    runs = runs.merge(verdicts.assign(level=verdicts["level"].map(levels)), on=run)
    modes = rows_of(result.modes, ["direction", "mode"], _MODES).dropna()
    shapes = rows_of(result.modes, ["direction", "mode", "storey"], ["mode_shape"]).dropna()
    springs = _spring_table(peaks)
    spring_note = Text(
        "Ductility is from cracking for origin-oriented springs, else from yield. "
        "The work done on a spring is what it has dissipated and what it still stores.",
        "塑性率は、原点指向形ではひび割れ点、その他では降伏点に対する値。"
        "吸収エネルギーはばねになされた仕事である。",
    )
    headings = HEADINGS | summary.HEADINGS
    data = (
        ("modes", Text("Natural modes", "固有値解析結果"), modes, None),
        ("storeys", Text("Peaks by storey", "各層の最大応答値"), storeys, None),
        ("runs", Text("Runs", "解析ケース"), runs, None),
        (
            "springs",
            Text("Peaks by spring", "各ばねの最大応答値"),
            springs.drop(columns=[*EVENTS]),
            spring_note,
        ),
        ("events", Text("Order of damage", "損傷の発生順序"), _event_table(springs), None),
        ("mode_shapes", Text("Mode shapes", "固有モード"), shapes, None),
        ("verdicts", summary.VERDICTS, result.verdicts, None),
    )
    return [Table(name, title, rows, headings, note, (), on_page=False) for name, title, rows, note in data]


def _run_summary(runs: Table) -> Table:
    shown = ["direction", "level", "record", "utilisation", "verdict", *(n for n in _RUNS if n in runs.rows)]
    formats: Formats = {
        "utilisation": Fixed(2, [1.0]),
        "step_s": "{:.2g}".format,
        "energy_error": "{:.0e}".format,
    }
    is_notable = "step_change" in shown or (runs.rows["status"] != "ok").any()
    printed = None if is_notable else ()
    return Table("run_summary", runs.title, runs.rows[shown], runs.headings, None, printed, formats)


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


def response_report(result: JudgedResponse) -> Report:
    peaks, assessment, name = result.peaks, result.assessment, result.building.name
    histories = {f"history_{_file_stem(result, *key)}": each for key, each in result.histories.items()}
    shown, tables = review(assessment, summary.verdict_summary(assessment)), _tables(result)
    inputs = records_input(peaks), shared.floors_input(peaks), shared.springs_input([peaks])
    runs = _run_summary(next(table for table in tables if table.name == "runs"))
    report = Report(
        Text(f"Time-history response: {name}", f"時刻歴応答解析：{name}"),
        findings=[*verdict_findings(assessment), *single_springs(assessment), *stand_ins(assessment)],
        tables=tables,
        charts=[*shown.charts, *response_charts(result)],
        inputs=[*(replace(table, on_page=False) for table in inputs), *shown.inputs],
        assumptions=[*shared.dynamic_assumptions(peaks), *_ASSUMPTIONS],
        provenance=shared.method_provenance(peaks),
        datasets={"response": peaks, "modes": result.modes, **histories},
        sections=[
            *shown.sections,
            Section("details", Text("The runs in detail", "応答の詳細"), [runs, Slot.UNPLACED]),
            *CLOSING,
        ],
    )
    report = with_devices(report, assessment, result.histories)
    return labelled(with_plans(with_shaken_frames(report, peaks), peaks), result.building.storey_labels)
