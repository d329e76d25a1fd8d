"""Draws the model, the waves' spectra and the profiles of response."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from simsys.design.assessment.verdicts import Assessment, Case
from simsys.design.assessment.waves import RARE_SHARE, SPECTRUM_PERIODS_S, Target, targets
from simsys.language import Language, Text, say
from simsys.models.structure import Floats
from simsys.report.assessment.quantities import QUANTITIES
from simsys.report.assessment.wording import along, capitalised, level_name
from simsys.report.common import storey_axes as storeys
from simsys.report.common.panels import panel_grid
from simsys.report.output.cells import fraction
from simsys.report.output.glossary import word
from simsys.report.output.style import GREY, INK, line_style, plain_log_ticks

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

MODES_DRAWN = 3
# Each panel's quantity. Where the table's unit makes ticks too long: another, and the factor to it.
_PANELS = {
    "drift_angle": ("×10⁻³ rad", 1e3),
    "ductility": None,
    "displacement_m": None,
    "acceleration_m_s2": None,
    "shear_kN": ("×10³ kN", 1e-3),
    "shear_coefficient": None,
    "overturning_kNm": ("×10³ kN·m", 1e-3),
    "residual_drift_m": None,
}


def draw_profiles(case: Case, figure: Figure, lang: Language) -> None:
    numbers, by_name = np.arange(len(case.model.heights)) + 1, {each.name: each for each in QUANTITIES}
    for axes, (name, scaled) in zip(panel_grid(figure, len(_PANELS), 4), _PANELS.items(), strict=True):
        quantity = by_name[name]
        unit, factor = scaled or (quantity.unit, 1.0)
        values, limits = quantity.values(case) * factor, quantity.limits(case)
        for index, status in enumerate(case.statuses):
            style = storeys.record_style(index, case.records, lang)
            if status != "ok" and len(case.records) <= storeys.MAX_NAMED_RECORDS:
                style["label"] += f" ({say(word(status), lang)})"
            axes.plot(values[index], numbers, **style)
        largest = np.nanmax(values, initial=0.0)
        if limits is not None and len(stated := limits[np.isfinite(limits)]):
            shown = fraction(stated[-1]) if name == "drift_angle" else f"μ = {stated[-1]:g}"
            storeys.limit_profile(axes, limits * factor, shown)
            largest = max(largest, stated.max() * factor)
        title = quantity.heading(case) if name == "drift_angle" else quantity.title
        label = say(title, lang) + (f"\n({unit})" if unit else "")
        axes.set(xlabel=label, xlim=(0, 1.15 * largest if largest > 1e-6 else 1))
        storeys.storey_axis(axes, len(numbers), lang)
        axes.tick_params(labelleft=name in ("drift_angle", "shear_kN"))
    storeys.legend_below(figure, 3)


def draw_modes(modes: xr.Dataset, has_fixed_base: bool, figure: Figure, lang: Language) -> None:
    """On rigid floors the modes across the direction do not take part, and are left out."""
    axes, count = figure.add_subplot(), modes.sizes["storey"]
    functions = (modes["mode_shape"] * modes["participation"]).values
    drawn = np.flatnonzero(abs(functions).max(axis=1) > 1e-3)[:MODES_DRAWN]
    for place, index in enumerate(drawn):
        period = float(modes["period_s"][index])
        name = say(Text(f"Mode {index + 1}\n{period:.3f} s", f"{index + 1} 次\n{period:.3f} s"), lang)
        values = np.append(0.0 if has_fixed_base else np.nan, functions[index])
        axes.plot(values, np.arange(count + 1), marker="o", markersize=3, label=name, **line_style(place))
    axes.axvline(0, color=INK, linewidth=0.7)
    axes.set_xlabel(say(Text("Participation × shape", "刺激関数 βu"), lang))
    storeys.storey_axis(axes, count, lang, lowest=0)
    figure.legend(loc="outside right upper", handlelength=1.6)


def draw_storey_curves(
    curves: Mapping[str, Mapping[int, tuple[Floats, Floats]]], count: int, figure: Figure, lang: Language
) -> None:
    panels = panel_grid(figure, len(curves), 2)
    for axes, (direction, own) in zip(panels, curves.items(), strict=True):
        for storey, (deformation, shear) in own.items():
            axes.plot(deformation * 1e3, shear / 1e3, color=storeys.storey_colour(storey - 1, count))
        axes.set_title(say(along(direction), lang), loc="left")
        axes.set_xlabel(say(Text("Deformation of the storey's springs (mm)", "層のばねの変形 (mm)"), lang))
        axes.set(
            ylabel=say(Text("Shear (×10³ kN)", "層せん断力 (×10³ kN)"), lang), xlim=(0, None), ylim=(0, None)
        )
    storeys.storey_key(figure, panels, count, lang)


def _target_name(target: Target) -> Text:
    rarity = {RARE_SHARE: word("rare"), 1.0: Text("very rare", "極めて稀")}.get(target.share)
    rarity = rarity or Text(f"very rare × {target.share:.3g}", f"極めて稀 × {target.share:.3g}")
    soil = Text(f"soil class {target.soil}", f"第 {target.soil} 種地盤")
    ground = soil if target.soil else Text("bedrock", "工学的基盤")
    return Text(
        f"Code spectrum, {rarity.en}\n({ground.en}, Z = {target.zone:g})",
        f"告示スペクトル、{rarity.ja}\n（{ground.ja}、Z = {target.zone:g}）",
    )


def draw_spectra(assessment: Assessment, figure: Figure, lang: Language) -> None:
    """A row for each level: acceleration, pseudo-velocity, and the legend."""
    periods, site = SPECTRUM_PERIODS_S, assessment.building.site
    factors = np.full(len(periods), 100.0), 100 * periods / (2 * np.pi)
    labels = (
        Text("Sa (cm/s²)", "加速度応答 Sa (cm/s²)"),
        Text("Sa·T/2π (cm/s)", "擬似速度応答 Sa·T/2π (cm/s)"),
    )
    grid = figure.subplots(len(assessment.levels), 2, squeeze=False)
    for level, row in zip(assessment.levels, grid, strict=True):
        names, spectra = [record.label for record in level.records], [wave.spectrum() for wave in level.waves]
        for axes, factor, label in zip(row, factors, labels, strict=True):
            for index, spectrum in enumerate(spectra):
                style = storeys.record_style(index, names, lang) | {"marker": "", "linewidth": 0.9}
                axes.plot(periods, spectrum * factor, **style)
            for rank, target in enumerate(targets(level.waves, level.criteria.level, site)):
                name, dashes = say(_target_name(target), lang), ("-", "--", ":")[rank % 3]
                axes.plot(periods, target.acceleration(periods) * factor, dashes, color=INK, label=name)
            for model in assessment.models:
                axes.axvline(assessment.first_period(model.direction), color=GREY, linewidth=0.7)
            axes.set(xlim=(periods[0], periods[-1]), ylim=(0, None), ylabel=say(label, lang))
            axes.set_xlabel(storeys.label("period_s", lang))
            plain_log_ticks(axes, "x")
            axes.set_xticks([0.1, 0.2, 0.5, 1, 2, 5, 10])
        row[0].set_title(say(capitalised(level_name(level)), lang), loc="left")
        row[1].legend(loc="upper left", bbox_to_anchor=(1.02, 1), fontsize=7, handlelength=1.8)
