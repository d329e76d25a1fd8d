"""Wording and tables that the reports of a building's response, pushover and IDA share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from simsys.language import Text
from simsys.report.output.cells import angle_beside as angle_beside
from simsys.report.output.cells import apart as apart
from simsys.report.output.cells import fraction as fraction
from simsys.report.output.document import Table

HEADINGS = {
    "acceleration_m_s2": Text("Acceleration (m/s²)", "絶対加速度 (m/s²)"),
    "acceleration_step_change": Text("Change of acceleration", "加速度の変化率"),
    "cracking_kN": Text("Qc (kN)", "Qc (kN)"),
    "cracking_kNm": Text("Mc (kN·m)", "Mc (kN·m)"),
    "total_shear_kN": Text("Shear with dampers (kN)", "ダンパーを含むせん断力 (kN)"),
    "damper_energy_kJ": Text("Dampers' energy (kJ)", "ダンパーの吸収エネルギー (kJ)"),
    "isolator_displacement_m": Text("Isolators (m)", "免震層の変位 (m)"),
    "isolation_shear_coefficient": Text("Isolation shear", "免震層のせん断力係数"),
    "damper_force_kN": Text("Damper force (kN)", "ダンパー力 (kN)"),
    "damping_energy_kJ": Text("Damping (kJ)", "減衰エネルギー (kJ)"),
    "deformation_m": Text("Deformation (m)", "変形 (m)"),
    "effective_mass_ratio": Text("Effective mass ratio", "有効質量比"),
    "effective_mass_t": Text("Effective mass (t)", "有効質量 (t)"),
    "end_time_s": Text("End (s)", "終了時刻 (s)"),
    "event": Text("Event", "事象"),
    "failure_m": Text("Failure at (m)", "破壊時変形 (m)"),
    "failure_rad": Text("Failure at (rad)", "破壊時回転角 (rad)"),
    "force_kN": Text("Force (kN)", "力 (kN)"),
    "half_step_status": Text("At half the step", "刻み 1/2 での状態"),
    "input_energy_kJ": Text("Input (kJ)", "入力エネルギー (kJ)"),
    "kinetic_energy_kJ": Text("Kinetic (kJ)", "運動エネルギー (kJ)"),
    "linear_energy_kJ": Text("Linear parts (kJ)", "線形要素のエネルギー (kJ)"),
    "mode_shape": Text("Shape", "固有ベクトル"),
    "moment_kNm": Text("Moment (kN·m)", "モーメント (kN·m)"),
    "order": Text("Order", "順序"),
    "participation": Text("Participation", "刺激係数"),
    "rotation_rad": Text("Rotation (rad)", "回転角 (rad)"),
    "sense": Text("Sense", "正負"),
    "spring_energy_kJ": Text("Springs (kJ)", "ばねの吸収エネルギー (kJ)"),
    "step_change": Text("Change at half the step", "刻み 1/2 での変化率"),
    "step_s": Text("Step (s)", "積分時間刻み (s)"),
    "work_kJ": Text("Work (kJ)", "吸収エネルギー (kJ)"),
    "yield_kN": Text("Qy (kN)", "Qy (kN)"),
    "yield_kNm": Text("My (kN·m)", "My (kN·m)"),
    "yield_m": Text("δy (m)", "δy (m)"),
    "yield_rad": Text("θy (rad)", "θy (rad)"),
}
EVENTS = {
    "cracking": Text("cracking", "ひび割れ"),
    "yield": Text("yield", "降伏"),
    "failure": Text("failure", "破壊"),
}
MODELS = {
    "shear": Text("shear", "せん断型"),
    "flexure-shear": Text("flexure-shear (K_B)", "曲げせん断型（K_B ばね）"),
    "bending-shear": Text("bending-shear", "等価曲げせん断型"),
    "frame": Text("plane frame", "平面骨組"),
    "rigid-floors": Text("rigid-floor", "ねじれを考慮した剛床"),
}
MECHANISMS = {
    "none": Text("none", "未形成"),
    "total": Text("total", "全体崩壊形"),
    "partial": Text("partial", "部分崩壊形"),
    "storey": Text("storey", "層崩壊形"),
    "local": Text("local", "局部崩壊形"),
}
DAMPING_KINDS = {
    "mass": "質量比例型",
    "initial-stiffness": "初期剛性比例型",
    "tangent-stiffness": "瞬間剛性比例型",
    "rayleigh": "レーリー型",
    "modal": "モード別",
    "strain-energy": "ひずみエネルギー比例型",
}
_BASES = {
    "fixed": Text("a fixed base", "基礎固定"),
    "soil": Text("soil springs", "スウェイ・ロッキングばね付き"),
}


def rows_of(result: xr.Dataset, dims: Sequence[str], names: Sequence[str]) -> pd.DataFrame:
    """A row for each combination of `dims`, with those of the `names` that the result has."""
    chosen = [name for name in names if name in result]
    return result[chosen].reset_coords(drop=True).to_dataframe(list(dims)).reset_index()[[*dims, *chosen]]


def spring_names(springs: xr.Dataset) -> dict[str, Any]:
    return {"storey": springs["spring_storey"].values, "spring": springs["spring_name"].values}


def by_measure(measures: Any, columns: Mapping[tuple[str, str], Any]) -> dict[str, Any]:
    """Each column under one name for the springs that bear force, and another for those that bear moment."""
    return {
        name: np.where(measures == measure, values, np.nan)
        for side, measure in enumerate(("force", "moment"))
        if (measures == measure).any()
        for name, values in ((names[side], values) for names, values in columns.items())
    }


def springs_input(results: Sequence[xr.Dataset]) -> Table:
    names = {
        "stiffness": ("stiffness_kN_m", "stiffness_kNm_rad"),
        "cracking_force": ("cracking_kN", "cracking_kNm"),
        "yield_force": ("yield_kN", "yield_kNm"),
        "yield_deformation": ("yield_m", "yield_rad"),
        "failure_deformation": ("failure_m", "failure_rad"),
    }
    parts = [
        {
            "direction": each["spring_direction"].values,
            **spring_names(each),
            "rule": each["spring_rule"].values,
        }
        | by_measure(
            each["spring_measure"].values, {names[key]: each[f"spring_{key}"].values for key in names}
        )
        for each in results
    ]
    rows = pd.concat(map(pd.DataFrame, parts), ignore_index=True).dropna(axis="columns", how="all")
    return Table("skeletons", Text("Springs", "ばねの諸元"), rows, HEADINGS)


def floors_input(result: xr.Dataset) -> Table:
    rows = pd.DataFrame({name: result[name].values for name in ("storey", "height_m", "weight_kN")})
    return Table("floors", Text("Heights and weights", "階高と重量"), rows)


def model_assumption(direction: str, kind: str, base: str, p_delta: bool) -> Text:
    model, footing = MODELS.get(kind, Text(kind, kind)), _BASES[base]
    return Text(
        f"Along {direction}: the {model.en} model on {footing.en}, "
        f"{'with' if p_delta else 'without'} P-delta.",
        f"{direction} 方向：{model.ja}モデル、{footing.ja}、"
        f"P-Δ 効果を{'考慮する' if p_delta else '考慮しない'}。",
    )


def damping_text(result: xr.Dataset) -> Text:
    percent, kind = f"{100 * result.attrs['damping_ratio']:g} %", result.attrs["damping_kind"]
    return Text(f"{percent}, {kind}", f"{DAMPING_KINDS[kind]}、減衰定数 {percent}")


def dynamic_assumptions(result: xr.Dataset) -> list[Text]:
    facts = result.attrs
    percent, kind = f"{100 * facts['damping_ratio']:g} %", facts["damping_kind"]
    collapse = fraction(facts["limit_collapse_drift_angle"])
    models = zip(*(result[name].values for name in ("direction", "model", "base")), strict=True)
    return [
        *(model_assumption(direction, model, base, facts["p_delta"]) for direction, model, base in models),
        Text(
            f"Damping is {percent}, of the kind {kind}, set on the modes of a fixed base without P-delta.",
            f"減衰は{DAMPING_KINDS[kind]} {percent} とし、"
            "基礎固定で P-Δ 効果のない固有モードに対して定める。",
        ),
        Text(
            "Storey shear and overturning moment are restoring forces: they include no damping force.",
            "層せん断力と転倒モーメントは復元力であり、減衰力を含まない。",
        ),
        Text(
            "A storey's ductility is measured from the yield of the storey as a whole: the second corner of "
            "its spring or, with several, the mean yield of the middle half of their strength. Where "
            "members deform by different amounts, the one that goes furthest decides.",
            "層の塑性率は層全体の降伏点を基準とする。降伏点は、ばねが 1 本ならその第 2 折点、複数なら"
            "降伏の順に並べた耐力の中央 50 % が降伏する変形の平均とする。"
            "部材ごとに変形が異なる場合は、最も塑性化の進む部材による。",
        ),
        Text(
            f"A run stops and counts as collapsed when a drift angle passes {collapse}.",
            f"層間変形角が {collapse} を超えた時点で解析を打ち切り、倒壊とする。",
        ),
    ]


def method_provenance(result: xr.Dataset) -> list[tuple[Text, Text | str]]:
    errors = result["energy_error"]
    facts: list[tuple[Text, Text | str]] = [
        (Text("Building", "建物"), result.attrs["building"]),
        (
            Text("Integration", "数値積分"),
            f"Newmark, β = {result.attrs['beta']:.4g}, γ = {result.attrs['gamma']:.4g}",
        ),
    ]
    if errors.notnull().any():
        facts.append((Text("Largest energy error", "エネルギー誤差の最大値"), f"{float(errors.max()):.1e}"))
    return facts
