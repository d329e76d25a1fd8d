"""The section on isolation and dampers: what they are, what they did, and the building without them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import xarray as xr

from simsys.design.assessment import devices
from simsys.design.assessment.variants import TITLES, bounds_of, variant_table, variants_of
from simsys.design.assessment.verdicts import Assessment
from simsys.language import Text
from simsys.report.assessment import device_charts
from simsys.report.assessment.findings import grounds
from simsys.report.assessment.summary import ISOLATION_HEADINGS
from simsys.report.assessment.wording import case_name, sentences
from simsys.report.output.cells import Fixed, OneIn, fraction
from simsys.report.output.document import Block, Chart, Formats, Report, Section, Table

Histories = Mapping[tuple[str, str], xr.Dataset]

_HEADINGS = ISOLATION_HEADINGS | {
    "name": Text("Device", "装置"),
    "kind": Text("Kind", "種類"),
    "variant": Text("Variant", "ケース"),
    "state": Text("Isolators", "免震層の状態"),
    "force_kN": Text("Force (kN)", "力 (kN)"),
    "stroke_m": Text("Stroke (m)", "ストローク (m)"),
    "velocity_m_s": Text("Velocity (m/s)", "速度 (m/s)"),
    "energy_kJ": Text("Energy (kJ)", "吸収エネルギー (kJ)"),
    "cumulative_plastic_deformation_m": Text("Cumulative plastic deformation (m)", "累積塑性変形 (m)"),
    "cumulative_plastic_ratio": Text("The same over δy", "累積塑性変形倍率"),
    "input_energy_kJ": Text("Input (kJ)", "入力エネルギー (kJ)"),
    "isolators_share": Text("Isolators", "支承"),
    "dampers_share": Text("Dampers", "ダンパー"),
    "structure_share": Text("Structure", "主架構"),
    "damping_share": Text("Damping", "構造減衰"),
    "remaining_share": Text("Still in motion", "運動エネルギー等"),
    "collapses": Text("Collapses", "倒壊波数"),
    "coefficient_kNs_m": Text("C (kN·s/m)", "減衰係数 (kN·s/m)"),
    "relief_kN": Text("Relief (kN)", "リリーフ荷重 (kN)"),
    "post_relief_ratio": Text("C2/C1", "C2/C1"),
    "exponent": Text("Exponent", "速度の指数"),
    "inertance_t": Text("Inertance (t)", "慣性質量 (t)"),
    "acts_on": Text("Acts on", "作用する変形"),
    "gap_m": Text("Gap (m)", "クリアランス (m)"),
    "lower_factor": Text("Lower factor", "下限の倍率"),
    "upper_factor": Text("Upper factor", "上限の倍率"),
}
_STATES = {
    "fixed": Text("fixed", "固定（上部構造のみ）"),
    "at-rest": Text("at rest", "初期剛性"),
    "stated": Text("at the stated displacement", "指定変位"),
    **{f"level-{n}": Text(f"at the peak of level {n}", f"レベル {n} の最大応答変位") for n in (1, 2)},
}
_OF_ISOLATION = Text(
    "The isolators have no structural damping, and the stated damping is that of the structure above them on "
    "a fixed base. The isolation storey is judged by its displacement, and by its shear with its dampers'.",
    "免震層に構造減衰は与えず、減衰定数は基礎固定の上部構造に対して定める。"
    "免震層は、変位と、ダンパーを含むせん断力で判定する。",
)
_OF_DAMPERS = Text(
    "A damper's stroke and velocity are its own, without the stretch of its spring in series.",
    "ダンパーのストロークと速度は、直列ばねの変形を除いた値である。",
)


def _variants(assessment: Assessment) -> Table:
    rows = variant_table(assessment)
    rows = rows.assign(
        level=rows.pop("design_level"), variant=[Text(n, TITLES[n].ja) for n in rows["variant"]]
    )
    formats: Formats = {
        "drift_angle": OneIn(),
        **dict.fromkeys(("ductility", "acceleration_m_s2"), Fixed(2)),
        **dict.fromkeys(("shear_coefficient", *ISOLATION_HEADINGS), Fixed(3)),
    }
    note = Text(
        "The largest over the storeys and records. The shear coefficient is that of the structure's lowest "
        "storey.",
        "全層・全波の最大値。層せん断力係数は主架構の最下層の値。",
    )
    if assessment.building.isolation_storey:
        note += Text(
            " Without devices, the floor on the isolators is fixed.",
            "装置なしでは、免震層の直上の床を固定とする。",
        )
    printed = [name for name in rows if name not in ("collapses", "isolation_shear_coefficient")]
    title = Text("With and without the devices", "装置の有無とばらつきによる比較")
    return Table("variants", title, rows, _HEADINGS, note, printed, formats)


def _peaks(rows: pd.DataFrame) -> tuple[Table, Table]:
    """Run by run for the files, and the largest for readers."""
    names = ["direction", "level", "storey", "name", "kind"]
    largest = rows.drop(columns="record").groupby(names, sort=False).agg(lambda own: np.max(own.to_numpy()))
    title = Text("Peaks of the devices", "装置の最大応答値")
    formats = {"force_kN": Fixed(0), "stroke_m": Fixed(4), "velocity_m_s": Fixed(3), "energy_kJ": Fixed(0)}
    note = Text("The largest over the records.", "全波の最大値。")
    return (
        Table("devices", title, rows, _HEADINGS, printed=(), on_page=False),
        Table("device_envelopes", title, largest.reset_index(), _HEADINGS, note, None, formats),
    )


def _energy(assessment: Assessment) -> Table:
    rows = devices.energy_shares(assessment)
    rows = rows.drop(columns=[name for name in ("isolators_share", "dampers_share") if not rows[name].any()])
    formats: Formats = {name: "{:.1%}".format for name in rows if name.endswith("_share")}
    title = Text("Shares of the input energy", "入力エネルギーの分担率")
    return Table("energy_shares", title, rows, _HEADINGS, None, (), {**formats, "input_energy_kJ": Fixed(0)})


def _periods(assessment: Assessment) -> Table:
    rows = devices.isolation_periods(assessment)
    note = Text(
        "At a displacement, each isolator has its secant stiffness. Viscous dampers add none.",
        "変位時の周期は各支承の割線剛性による等価周期で、粘性系ダンパーの剛性は含まない。",
    )
    formats = dict.fromkeys(("period_s", "isolator_displacement_m"), Fixed(3))
    title = Text("Periods of the isolated building", "免震建物の周期")
    return Table(
        "isolation_periods",
        title,
        rows.assign(state=rows["state"].map(_STATES)),
        _HEADINGS,
        note,
        None,
        formats,
    )


def _failing_bounds(assessment: Assessment) -> Iterator[Text]:
    for variant in bounds_of(assessment):
        for axis in (model.direction for model in assessment.models):
            if assessment.verdict_along(axis) == "pass" != variant.assessment.verdict_along(axis):
                title = TITLES[variant.name]
                lead = Text(
                    f"Along {axis} it does not meet the criteria at the {title.en} of its devices.",
                    f"{axis} 方向は、装置の特性が{title.ja}の場合に判定基準を満たさない。",
                )
                yield sentences([lead, grounds(variant.assessment, axis)])


def _contacts(assessment: Assessment) -> Iterator[Text]:
    """Whatever the verdict, and at the bounds too."""
    for variant in (each for each in variants_of(assessment) if each.name != "without-devices"):
        title = TITLES[variant.name]
        for case in variant.assessment.cases:
            where, count = case_name(case), len(case.records)
            for name, records, force in devices.contacts(case):
                yield Text(
                    f"{where.en} ({title.en}), the gap of '{name}' shuts under {records} of {count} "
                    f"record{'s' * (count > 1)}, with a force of up to {force:,.0f} kN.",
                    f"{where.ja}（{title.ja}）では、{count} 波中 {records} 波で「{name}」に衝突する"
                    f"（最大 {force:,.0f} kN）。",
                )


def _effects(assessment: Assessment) -> Iterator[Text]:
    """At each direction's last level."""
    bare = variants_of(assessment)[-1]
    if bare.name != "without-devices":
        return
    for axis in (model.direction for model in assessment.models):
        own, other = (each.cases_along(axis)[-1] for each in (assessment, bare.assessment))
        if set(own.statuses) != {"ok"} or "not-converged" in other.statuses:
            continue
        after, before = (fraction(np.nanmax(case.drift_angles)) for case in (own, other))
        without = Text(f"it is {before}", f"{before} である")
        if collapses := other.statuses.count("collapsed"):
            count = len(other.records)
            without = Text(
                f"it collapses under {collapses} of {count} records", f"{count} 波中 {collapses} 波で倒壊する"
            )
        where = case_name(own)
        yield Text(
            f"{where.en}, the largest drift angle is {after}. Without the devices {without.en}.",
            f"{where.ja} の最大層間変形角は {after} で、装置がなければ {without.ja}。",
        )


def _charts(assessment: Assessment, histories: Histories) -> Iterator[Chart]:
    variants, height = variants_of(assessment), 2.8 + 0.03 * min(len(assessment.building.storey), 40)
    for place, case in enumerate(assessment.cases if len(variants) > 1 else ()):
        caption = case_name(case) + Text(": with and without the devices.", "：装置の有無による比較")
        draw = partial(device_charts.draw_variants, variants, place)
        yield Chart(f"variants_{case.direction}_{case.level.name}", caption, draw, (7.2, height))
    for model in assessment.models:
        axis = model.direction
        if not (own := {key[1]: each for key, each in histories.items() if key[0] == axis}):
            continue
        record = max(own, key=lambda name: float(abs(own[name]["drift_m"]).max()))
        if loops := device_charts.loops_of(model, own[record]):
            caption = Text(
                f"Loops of the devices under {record}, along {axis}.",
                f"装置の履歴ループ：{record}（{axis} 方向）",
            )
            size = (2.2 * min(3, len(loops)) + 0.4, 2.0 * math.ceil(len(loops) / 3))
            yield Chart(f"device_loops_{axis}", caption, partial(device_charts.draw_loops, loops), size)


def with_devices(report: Report, assessment: Assessment, histories: Histories | None = None) -> Report:
    """The report, with a section on the devices after that of the results."""
    if not assessment.building.has_devices or (peaks := devices.device_peaks(assessment)).empty:
        return report
    is_isolated = assessment.building.isolation_storey is not None
    by_run, envelopes = _peaks(peaks)
    periods = [_periods(assessment)] if is_isolated else []
    variants, energy, charts = (
        _variants(assessment),
        _energy(assessment),
        list(_charts(assessment, histories or {})),
    )
    headings = _HEADINGS | {"force_kN": Text("Force at 1 m/s (kN)", "1 m/s での力 (kN)")}
    stated = Table(
        "stated_devices",
        Text("Devices", "装置の諸元"),
        devices.stated_devices(assessment),
        headings,
        printed=(),
    )
    inputs = [stated] if len(stated.rows) else []
    blocks: list[Block] = [*inputs, *periods, variants, *charts, envelopes, energy]
    title = Text("Isolation and dampers", "免震・制振") if is_isolated else Text("Dampers", "制振")
    sections = list(report.sections)
    sections.insert([each.key for each in sections].index("results") + 1, Section("devices", title, blocks))
    has_dampers = any(model.structure.dampers for model in assessment.models)
    return replace(
        report,
        findings=[
            *_failing_bounds(assessment),
            *_contacts(assessment),
            *report.findings,
            *_effects(assessment),
        ],
        tables=[*report.tables, *periods, variants, envelopes, by_run, energy],
        charts=[*report.charts, *charts],
        inputs=[*report.inputs, *inputs],
        assumptions=[*report.assumptions, *[_OF_ISOLATION] * is_isolated, *[_OF_DAMPERS] * has_dampers],
        sections=sections,
    )
