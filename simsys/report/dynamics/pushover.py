"""The report of `simsys pushover`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import xarray as xr

from simsys.checks.isolated import DAMPERS_LEFT_OUT
from simsys.design.dynamics import Pushover
from simsys.language import Language, Text, say
from simsys.report.common import building_tables as shared
from simsys.report.common import storey_axes as storeys
from simsys.report.common.building_tables import EVENTS, fraction, rows_of
from simsys.report.common.defaults_input import stored_defaults_input
from simsys.report.common.storey_labels import labelled, labels_of
from simsys.report.dynamics.frames import with_pushed_frames
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.member_names import member_name
from simsys.report.output.style import INK, PALETTE, line_style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HEADINGS = shared.HEADINGS | {
    "capacity_kN": Text("Capacity (kN)", "保有水平耐力 (kN)"),
    "force_share": Text("Share of the load", "外力分布"),
    "in_mechanism": Text("In the mechanism", "崩壊層"),
    "mechanism": Text("Mechanism", "崩壊形"),
    "peak_base_shear_kN": Text("Peak base shear (kN)", "最大ベースシア (kN)"),
    "reason": Text("Read at", "算定時点"),
    "roof_displacement_m": Text("Roof displacement (m)", "頂部の変位 (m)"),
    "shape": Text("Load shape", "外力分布形"),
}
_SENSES = {1: Text("positive", "正"), -1: Text("negative", "負")}
_REASONS = {
    "drift-limit": Text("drift-limit", "限界変形角"),
    "isolator-limit": Text("isolator-limit", "免震層の限界変位"),
    "failure": Text("failure", "脆性破壊"),
    "not-reached": Text("not-reached", "未到達"),
}
_AT_CAPACITY = ("shear_coefficient", "drift_m", "drift_angle", "ductility")
_MARKS = {"cracking": ("o", 4), "yield": ("s", 4), "failure": ("X", 9)}

_ASSUMPTIONS = (
    Text(
        "The load keeps its shape. Shear is that of the applied load, so P-delta has been taken off it.",
        "外力分布は一定とする。層せん断力は外力によるもので、P-Δ 効果を差し引いた値である。",
    ),
    Text(
        "The capacity is read when a storey first reaches the drift limit, or a spring first fails.",
        "保有水平耐力は、いずれかの層が限界変形角に達した時点、または最初に脆性破壊が生じた時点の値とする。",
    ),
)
_OF_ISOLATION = Text(
    "The isolation storey has no drift angle. Its limit is isolator_displacement_m, or 2 m if none is given.",
    "免震層に層間変形角はない。その限界は isolator_displacement_m（指定がなければ 2 m）とする。",
)
_STOREY_MECHANISM = Text(
    "A mechanism has formed if, at the end of the push, "
    "something has yielded and less than a fifth of the "
    "first stiffness is left. Its storeys are those whose drift angle then grows at a quarter or "
    "more of the "
    "fastest rate.",
    "加力終了時に降伏が生じ、剛性が初期の 1/5 未満であれば崩壊形が形成されたものとする。"
    "層間変形角の増分が最大の層の 1/4 以上である層を崩壊層とする。",
)


def _names(case: xr.Dataset) -> dict[str, Any]:
    return {"direction": case.attrs["direction"], "sense": _SENSES[case.attrs["sense"]]}


def _named(case: xr.Dataset, rows: pd.DataFrame) -> pd.DataFrame:
    names = {name: [value] * len(rows) for name, value in _names(case).items()}
    return pd.concat([pd.DataFrame(names), rows], axis="columns")


def _summary(case: xr.Dataset) -> dict[str, Any]:
    return _names(case) | {
        "shape": case.attrs["load_shape"],
        "capacity_kN": float(case["capacity_kN"][0]),
        "reason": _REASONS[case.attrs["capacity_reason"]],
        "peak_base_shear_kN": float(case["base_shear_kN"].max()),
        "mechanism": shared.MECHANISMS[case.attrs["mechanism"]],
        "status": case.attrs["status"],
    }


def _storeys(case: xr.Dataset) -> pd.DataFrame:
    names = ["capacity_kN", *_AT_CAPACITY, "force_share", "in_mechanism"]
    rows = rows_of(case.isel(step=case.attrs["capacity_step"]), ["storey"], names)
    if case.attrs["capacity_reason"] == "not-reached":
        rows[list(_AT_CAPACITY)] = np.nan
    return rows.astype({"in_mechanism": bool})


def _events(case: xr.Dataset) -> pd.DataFrame:
    steps, names = (
        case["event_step"].values,
        shared.spring_names(case.isel(spring=case["event_spring"].values)),
    )
    return pd.DataFrame(
        {
            "step": steps,
            **names,
            "event": [EVENTS[kind] for kind in case["event_kind"].values],
            "base_shear_kN": case["base_shear_kN"].values[steps],
            "drift_angle": case["drift_angle"].values[steps, names["storey"] - 1],
            "roof_displacement_m": case["displacement_m"].values[steps, -1],
        }
    )


def _curves(case: xr.Dataset) -> pd.DataFrame:
    return rows_of(case, ["storey", "step"], ["drift_m", "shear_kN", "drift_angle", "displacement_m"])


def _findings(case: xr.Dataset) -> Iterator[Text]:
    facts = case.attrs
    direction, reason, at = (
        facts["direction"],
        facts["capacity_reason"],
        case.isel(step=facts["capacity_step"]),
    )
    if reason == "not-reached":
        yield Text(
            f"Along {direction} the push ended before the drift limit, so there is no capacity to read.",
            f"{direction} 方向は限界変形角に達する前に加力が終了したため、保有水平耐力は得られない。",
        )
        return
    if reason == "failure":
        first = case.isel(spring=facts["capacity_spring"])
        name, storey = first["spring_name"].item(), int(first["spring_storey"])
        when = Text(
            f"'{name}' fails in storey {storey}", f"{storey} 層の「{member_name(name).ja}」が破壊する時点"
        )
    elif reason == "isolator-limit":
        travel = f"{float(at['drift_m'].sel(storey=facts['isolation_storey'])):.3g} m"
        when = Text(f"the isolators reach {travel}", f"免震層の変位が {travel} に達する時点")
    else:
        storey, limit = facts["capacity_storey"], fraction(facts["limit_drift_angle"])
        when = Text(f"storey {storey} reaches {limit}", f"{storey} 層の層間変形角が {limit} に達する時点")
    shear, coefficient = float(at["base_shear_kN"]), float(at["shear_coefficient"][0])
    yield Text(
        f"Along {direction} the base shear is {shear:,.0f} kN ({coefficient:.3f} of the weight) when "
        f"{when.en}.",
        f"{direction} 方向のベースシアは、{when.ja}で {shear:,.0f} kN（ベースシア係数 {coefficient:.3f}）。",
    )
    moving = ", ".join(str(storey) for storey in case["storey"].values[case["in_mechanism"].values > 0])
    yield {
        "none": Text(
            "No mechanism has formed by the end of the push.", "加力終了時に崩壊形は形成されていない。"
        ),
        "total": Text("Every storey takes part in the mechanism.", "全層が変形する全体崩壊形となる。"),
        "partial": Text(
            f"The mechanism is partial, in storey{'s' * (',' in moving)} {moving}.",
            f"{moving} 層の部分崩壊形となる。",
        ),
        "storey": Text(f"The mechanism is in storey {moving} alone.", f"{moving} 層の層崩壊形となる。"),
        "local": Text(
            f"A member fails in storey {moving} before any mechanism forms: the collapse is local.",
            f"崩壊形の形成より前に {moving} 層の部材が破壊する（局部崩壊形）。",
        ),
    }[facts["mechanism"]]


def _loss_of_strength(case: xr.Dataset) -> Iterator[Text]:
    if case.attrs["status"] == "collapsed":
        angles, peak = (
            abs(case["drift_m"].values[-1]) / case["height_m"].values,
            float(case["base_shear_kN"].max()),
        )
        storey, angle = int(angles.argmax()) + 1, fraction(angles.max())
        yield Text(
            f"From a peak of {peak:,.0f} kN it loses all its strength, when storey {storey} is at {angle}.",
            f"最大ベースシア {peak:,.0f} kN の後、{storey} 層の層間変形角 {angle} で水平耐力をすべて失う。",
        )


def _draw_curves(cases: Sequence[xr.Dataset], figure: Figure, lang: Language) -> None:
    axes, count = figure.add_subplot(), cases[0].sizes["storey"]
    for case, dashes in zip(cases, ("-", "--"), strict=False):
        angles, shears = case["drift_angle"].values * 1000, case["shear_kN"].values / 1000
        for index in range(count):
            axes.plot(angles[:, index], shears[:, index], dashes, color=storeys.storey_colour(index, count))
        places = case["spring_storey"].values[case["event_spring"].values] - 1
        for kind, (marker, size) in _MARKS.items():
            if (own := case["event_kind"].values == kind).any():
                at, name = (case["event_step"].values[own], places[own]), say(EVENTS[kind], lang).capitalize()
                axes.plot(
                    angles[at], shears[at], marker, color=INK, ms=size, mfc="white", mew=0.7, label=name
                )
        if (step := case.attrs["capacity_step"]) >= 0:
            name = say(Text("Capacity", "保有水平耐力"), lang)
            axes.plot(angles[step], shears[step], "D", color=PALETTE[1], markersize=3.5, label=name)
    limit = cases[0].attrs["limit_drift_angle"]
    storeys.limit_line(axes, limit * 1000, fraction(limit))
    axes.margins(y=0.14)
    axes.set_xlabel(say(Text("Drift angle (×10⁻³ rad)", "層間変形角 (×10⁻³ rad)"), lang))
    axes.set_ylabel(say(Text("Shear (MN)", "層せん断力 (MN)"), lang))
    axes.set_xlim(left=min(0.0, axes.dataLim.x0))
    axes.set_ylim(bottom=min(0.0, axes.dataLim.y0))
    storeys.legend_below(figure)
    storeys.storey_key(figure, axes, count, lang)


def _draw_overview(cases: Sequence[xr.Dataset], figure: Figure, lang: Language) -> None:
    curve, profile = figure.subplots(1, 2, width_ratios=(3, 2))
    for index, case in enumerate(cases):
        sense, step, style = _SENSES[case.attrs["sense"]], case.attrs["capacity_step"], line_style(index)
        name = Text(
            f"{case.attrs['direction']}, {sense.en}", f"{case.attrs['direction']} 方向 {sense.ja}加力"
        )
        roof, shear = case["displacement_m"][:, -1] * 1000, case["shear_coefficient"][:, 0]
        curve.plot(roof, shear, label=say(name, lang), **style)
        if step >= 0:
            curve.plot(roof[step], shear[step], "D", color=style["color"])
            profile.plot(case["drift_angle"][step] * 1000, case["storey"], marker="D", **style)
    curve.set_xlabel(say(Text("Roof displacement (mm)", "頂部の変位 (mm)"), lang))
    curve.set(
        ylabel=say(Text("Base shear coefficient", "ベースシア係数"), lang), xlim=(0, None), ylim=(0, None)
    )
    profile.set_xlabel(say(Text("Drift angle (×10⁻³ rad)", "層間変形角 (×10⁻³ rad)"), lang))
    profile.set(ylabel=storeys.label("storey", lang), xlim=(min(0.0, profile.dataLim.x0), None))
    storeys.storey_axis(profile, cases[0].sizes["storey"], lang)
    storeys.legend_below(figure)


def pushover_report(result: Pushover) -> Report:
    """The findings and storey curves lead with the weaker sense of each direction."""
    cases, name = result.cases, result.cases[0].attrs["building"]
    by_direction: dict[str, list[xr.Dataset]] = {case.attrs["direction"]: [] for case in cases}
    for case in sorted(cases, key=lambda case: round(float(case["capacity_kN"].fillna(0)[0]), 3)):
        by_direction[case.attrs["direction"]].append(case)
    weaker = [own[0] for own in by_direction.values()]

    def table(name: str, title: Text, rows: Any, printed: Sequence[str] | None = None) -> Table:
        joined = pd.concat([_named(case, rows(case)) for case in cases], ignore_index=True)
        return Table(name, title, joined, _HEADINGS, printed=printed)

    overview = Text(
        "Base shear against roof displacement, and the drift at capacity.",
        "ベースシア係数－頂部変位関係と保有水平耐力時の層間変形角",
    )
    curves = [
        Chart(
            f"storey_curves_{direction}",
            Text(
                f"Storey curves along {direction}. Where the senses differ, the stronger is dashed.",
                f"層せん断力－層間変形角関係（{direction} 方向。正負で異なる場合、破線は耐力の大きい側）",
            ),
            partial(_draw_curves, own),
            (6.5, 4.4),
        )
        for direction, own in by_direction.items()
    ]
    printed = ["direction", "sense", "storey", "capacity_kN", "shear_coefficient", "drift_angle", "ductility"]
    report = Report(
        Text(f"Pushover: {name}", f"静的増分解析：{name}"),
        findings=[
            *(text for case in weaker for text in (*_findings(case), *_loss_of_strength(case))),
            *([DAMPERS_LEFT_OUT] if any("dampers" in case.attrs for case in cases) else []),
        ],
        tables=[
            Table("pushover", Text("Pushovers", "解析ケース"), pd.DataFrame(map(_summary, cases)), _HEADINGS),
            table("storeys", Text("Storeys at the capacity", "保有水平耐力時の各層"), _storeys, printed),
            table("events", Text("Order of damage", "損傷の発生順序"), _events, ()),
            table("curves", Text("Storey curves", "各層の荷重－変形関係"), _curves, ()),
        ],
        charts=[*curves, Chart("capacity", overview, partial(_draw_overview, cases), (6.5, 3.4))],
        inputs=[
            shared.floors_input(cases[0]),
            shared.springs_input(weaker),
            *stored_defaults_input(cases[0], by_direction),
        ],
        assumptions=[
            *(
                shared.model_assumption(
                    *(case.attrs[key] for key in ("direction", "model", "base", "p_delta"))
                )
                for case in weaker
            ),
            *_ASSUMPTIONS,
            *([_OF_ISOLATION] if "isolation_storey" in cases[0].attrs else []),
            *([_STOREY_MECHANISM] if any(case.attrs["model"] != "frame" for case in cases) else []),
        ],
        provenance=[(Text("Building", "建物"), name)],
        datasets={
            f"pushover_{case.attrs['direction']}_{_SENSES[case.attrs['sense']]}": case for case in cases
        },
    )
    return labelled(with_pushed_frames(report, cases, weaker, _named), labels_of(cases[0]))
