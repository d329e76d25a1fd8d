"""The section on the model: weights, every spring's constants, damping, periods, skeletons and defaults."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from simsys.building.building import AXES
from simsys.design.assessment.constants import spring_constants, storey_curves, yield_drifts
from simsys.design.assessment.verdicts import Assessment
from simsys.language import Text
from simsys.models import rigid_floors
from simsys.models.structure import Model
from simsys.report.assessment import charts
from simsys.report.assessment.wording import COMMA, along, top_first
from simsys.report.common import building_tables as shared
from simsys.report.output.cells import Fixed, number
from simsys.report.output.document import Block, Chart, Facts, Section, Table
from simsys.units import KILO

MODES_SHOWN = 5
_MAX_SPRINGS_ON_PAGE = 200

# Each constant: its heading and factor for a spring that bears force, and for one that bears moment.
_CONSTANTS = {
    "stiffness": ("K1 (kN/mm)", 1 / KILO, "K1 (kN·m/rad)", 1),
    "cracking_force": ("Qc (kN)", 1, "Mc (kN·m)", 1),
    "cracking_deformation": ("δc (mm)", KILO, "θc (10⁻³ rad)", KILO),
    "cracked_ratio": ("K2/K1", 1, "K2/K1", 1),
    "yield_force": ("Qy (kN)", 1, "My (kN·m)", 1),
    "yield_deformation": ("δy (mm)", KILO, "θy (10⁻³ rad)", KILO),
    "alpha_y": ("αy", 1, "αy", 1),
    "post_yield_ratio": ("K3/K1", 1, "K3/K1", 1),
    "unloading_exponent": ("γ", 1, "γ", 1),
    "failure_deformation": ("δu (mm)", KILO, "θu (10⁻³ rad)", KILO),
    "slope_ratio": ("−K4/K1", 1, "−K4/K1", 1),
    "residual_ratio": ("Qr/Qu", 1, "Mr/Mu", 1),
    "gap": ("δg (mm)", KILO, "θg (10⁻³ rad)", KILO),
}
_SYMBOLS = {
    "count": Text(
        "Springs that are alike share a row, named by the first.",
        "諸元が同じばねは 1 行にまとめ、最初の名称で示す。",
    ),
    "alpha_y": Text("αy is the secant stiffness at yield over K1.", "αy は降伏点剛性低下率。"),
    "unloading_exponent": Text("γ is the unloading exponent.", "γ は除荷剛性低下指数。"),
    "gap": Text("δg is a clearance, past which K1 acts.", "δg はクリアランスで、K1 は接触後の剛性。"),
    "failure_deformation": Text(
        "The suffix u marks failure, K4 is the slope after it, and r marks the residual strength.",
        "添字 u は破壊点、K4 はその後の勾配、添字 r は残存耐力。",
    ),
}
_STOREY_KEYS = {
    "damper_kNs_m": Text("damper (kN·s/m)", "ダンパー (kN·s/m)"),
    "bending_stiffness_kNm2": Text("EI (kN·m²)", "EI (kN·m²)"),
}
_SOIL = {
    "sway_stiffness_kN_m": (Text("sway stiffness", "スウェイ剛性"), "kN/m"),
    "sway_damper_kNs_m": (Text("sway damper", "スウェイ減衰係数"), "kN·s/m"),
    "rocking_stiffness_kNm_rad": (Text("rocking stiffness", "ロッキング剛性"), "kN·m/rad"),
    "rocking_damper_kNms_rad": (Text("rocking damper", "ロッキング減衰係数"), "kN·m·s/rad"),
    "rotary_inertia_t_m2": (Text("rotary inertia", "回転慣性"), "t·m²"),
}


def _storeys(assessment: Assessment) -> Table:
    first = assessment.models[0]
    rows = pd.DataFrame({"storey": np.arange(len(first.heights)) + 1, "height_mm": first.heights * KILO})
    rows = rows.assign(weight_kN=first.weights / KILO, carried_kN=first.carried_weights / KILO)
    formats = dict.fromkeys(("height_mm", "weight_kN", "carried_kN"), Fixed(0))
    headings = {"carried_kN": Text("Carried weight (kN)", "支持重量 (kN)")}
    for axis, model in (
        (axis, model) for model in assessment.models for axis in AXES if axis == model.direction
    ):
        for key, name in _STOREY_KEYS.items():
            if any(values := [getattr(keys, key) or 0.0 for keys in assessment.building.along(axis)]):
                rows[f"{axis}_{key}"], headings[f"{axis}_{key}"] = values, f"{axis} " + name
        if len(model.labels) > len(model.heights) and np.isfinite(drifts := yield_drifts(model)).any():
            rows[f"{axis}_yield"] = drifts * KILO
            headings[f"{axis}_yield"] = Text(f"{axis} yield drift (mm)", f"{axis} 層の降伏変位 (mm)")
    return Table("model_storeys", Text("Storeys", "階高と重量"), top_first(rows), headings, None, (), formats)


def _alike_together(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for the springs of a storey that have the same constants, named by the first of them."""
    groups = rows.groupby([name for name in rows if name != "spring"], sort=False, dropna=False)["spring"]
    together = rows.assign(count=groups.transform("size"))[groups.cumcount() == 0]
    if len(together) == len(rows):
        return rows
    return together[["storey", "spring", "count", *rows.columns[2:]]]


def _springs(model: Model) -> Iterator[Table]:
    for measure, own in spring_constants(model).groupby("measure"):
        side, present = 2 * (measure == "moment"), [name for name in _CONSTANTS if name in own]
        further = own.columns.difference(["storey", "spring", "measure", "rule", *present], sort=False)
        rows = own[["storey", "spring", "rule", *present, *further]].dropna(axis="columns", how="all")
        if measure == "force" and (rows["storey"].is_unique or (rows["spring"] == rows["rule"]).all()):
            rows = rows.drop(columns="spring")
        else:
            rows = _alike_together(rows)
        rows = rows.assign(
            **{name: rows[name] * _CONSTANTS[name][side + 1] for name in present if name in rows}
        )
        title = Text("Rotational springs", "回転ばねの諸元") if side else Text("Springs", "ばねの諸元")
        where = Text(f" along {model.direction}", f"（{model.direction} 方向）")
        notes = [text for name, text in _SYMBOLS.items() if name in rows]
        forces = [name for name in ("stiffness", "cracking_force", "yield_force") if name in rows]
        yield Table(
            f"model_springs_{model.direction}_{measure}",
            title + ("" if model.kind == rigid_floors.KIND else where),
            top_first(rows),
            {name: Text.of(_CONSTANTS[name][side]) for name in present} | {"count": Text("Count", "本数")},
            Text(" ", "").join(notes) if notes else None,
            (),
            {name: Fixed(0) for name in forces if rows[name].min() >= 100},
            on_page=len(rows) <= _MAX_SPRINGS_ON_PAGE,
        )


def _conditions(assessment: Assessment) -> Facts:
    building, peaks = assessment.building, assessment.peaks[assessment.levels[0].name]
    damping = shared.damping_text(peaks)
    if building.damping and building.damping.kind == "rayleigh":
        low, high = building.damping.modes or (1, 2)
        damping += Text(f", in modes {low} and {high}", f"（{low} 次と {high} 次）")
    elif building.damping and building.damping.mode_ratios:
        listed = ", ".join(f"{100 * ratio:g} %" for ratio in building.damping.mode_ratios)
        damping += Text(f", but {listed} in the first modes", f"（低次から {listed}）")
    elif building.damping and building.damping.kind not in ("modal", "strain-energy"):
        damping += Text(", in the first mode", "（1 次）")
    p_delta = Text("included", "考慮する") if peaks.attrs["p_delta"] else Text("left out", "考慮しない")
    entries: list[tuple[Text, Text | str]] = [(Text("Damping", "減衰"), damping)]
    for model in assessment.models:
        own: dict[float, list[str]] = {}
        for label in (label for label in model.labels if label.damping_ratio is not None):
            own.setdefault(label.damping_ratio or 0.0, []).append(
                f"{building.storey_labels[label.storey - 1]} {label.name}"
            )
        for ratio, names in own.items():
            entries.append(
                (Text("", ""), along(model.direction) + f", {100 * ratio:g} %: {', '.join(names)}")
            )
    entries.append((Text("P-delta", "P-Δ 効果"), p_delta))
    for axis in AXES:
        if base := building.base_along(axis):
            stated = [(name, getattr(base, key), unit) for key, (name, unit) in _SOIL.items()]
            parts = [name + f" {number(value)} {unit}" for name, value, unit in stated if value]
            entries.append((Text(f"Base along {axis}", f"基礎（{axis} 方向）"), COMMA.join(parts)))
    if building.base is None:
        entries.append((Text("Base", "基礎"), Text("fixed", "固定")))
    elif building.base.weight_kN:
        entries.append((Text("Weight of the base", "基礎の重量"), f"{building.base.weight_kN:,.0f} kN"))
    return Facts(entries)


def _periods(assessment: Assessment) -> Table:
    columns = ("period_s", "participation", "effective_mass_ratio")
    rows = shared.rows_of(assessment.modes, ["direction", "mode"], columns).dropna()
    count = MODES_SHOWN * (2 if assessment.building.has_rigid_floors else 1)
    rows = rows[rows["mode"] <= count].reset_index(drop=True)
    title = Text("Natural periods", "固有周期")
    return Table("model_periods", title, rows, shared.HEADINGS, formats=dict.fromkeys(columns, Fixed(3)))


def model_charts(assessment: Assessment) -> list[Chart]:
    found = []
    if curves := {each.direction: own for each in assessment.models if (own := storey_curves(each))}:
        draw = partial(charts.draw_storey_curves, curves, len(assessment.building.storey))
        found.append(
            Chart("storey_skeletons", Text("The storeys' skeletons.", "各層の骨格曲線"), draw, (7.0, 3.0))
        )
    for model in assessment.models:
        axis = model.direction
        draw = partial(charts.draw_modes, assessment.modes.sel(direction=axis), model.base == "fixed")
        caption = Text(f"Participation functions, along {axis}.", f"刺激関数（{along(axis).ja}）")
        found.append(Chart(f"modes_{axis}", caption, draw, (3.4, 3.0)))
    return found


def model_section(assessment: Assessment, figures: Sequence[Chart], defaults: Table) -> Section:
    blocks: list[Block] = [_conditions(assessment), _storeys(assessment)]
    models = assessment.models[:1] if assessment.building.has_rigid_floors else assessment.models
    for table in (table for model in models for table in _springs(model)):
        blocks.append(table)
        if not table.on_page:
            where = Text(
                f": the {len(table.rows):,} rows are in report.xlsx.",
                f"：全 {len(table.rows):,} 行は report.xlsx にある。",
            )
            blocks.append(table.title + where)
    filled = defaults.rows.dropna(axis="columns", how="all") if len(defaults.rows) else defaults.rows
    blocks += [_periods(assessment), *figures, replace(defaults, name="model_defaults", rows=filled)]
    return Section("model", Text("Model", "解析モデル"), blocks)
