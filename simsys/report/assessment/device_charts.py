"""Draws what devices do: the building beside its variants, and the devices' loops."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from simsys.design.assessment.variants import TITLES, Variant
from simsys.language import Language, Text, say
from simsys.models.structure import Floats, Model
from simsys.report.common import storey_axes
from simsys.report.common.panels import panel_grid
from simsys.report.output.cells import fraction
from simsys.report.output.style import GREY, MARKERS, line_style, plain
from simsys.units import KILO

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

MAX_LOOPS = 6
_PROFILES = {
    "drift_angle": (Text("Drift angle\n(×10⁻³ rad)", "層間変形角\n(×10⁻³ rad)"), 1e3),
    "shear_coefficient": (Text("Shear coefficient\nof the springs", "ばねの\n層せん断力係数"), 1.0),
    "acceleration_m_s2": (Text("Acceleration\n(cm/s²)", "絶対加速度\n(cm/s²)"), 100.0),
    "displacement_m": (Text("Displacement\n(mm)", "変位\n(mm)"), 1e3),
}


class Loop(NamedTuple):
    title: Text
    deformation: Floats  # m
    force: Floats  # kN


def draw_variants(variants: Sequence[Variant], place: int, figure: Figure, lang: Language) -> None:
    """The envelopes of the case at `place`."""
    panels, count = panel_grid(figure, len(_PROFILES), 4), len(variants[0].storeys)
    for axes, (name, (label, factor)) in zip(panels, _PROFILES.items(), strict=True):
        for index, variant in enumerate(variants):
            case = variant.assessment.cases[place]
            title = TITLES[variant.name]
            if "collapsed" in case.statuses:
                title += Text(" (up to its collapse)", "（倒壊まで）")
            style: dict[str, Any] = line_style(index) | {
                "marker": MARKERS[index],
                "markersize": 3,
                "label": say(title, lang),
            }
            axes.plot(case.peaks[name].values.max(axis=0) * factor, variant.storeys, **style)
        limits = variants[0].assessment.cases[place].level.criteria.drift_angles
        if name == "drift_angle" and np.isfinite(limits[-1]):
            storey_axes.limit_profile(axes, limits * factor, fraction(limits[-1]))
        axes.set(xlabel=say(label, lang), xlim=(0, None))
        storey_axes.storey_axis(axes, count, lang)
        axes.tick_params(labelleft=axes is panels[0])
    storey_axes.legend_below(figure)


def loops_of(model: Model, history: xr.Dataset) -> list[Loop]:
    """Of the isolators and dampers that take the most energy, from the ground up."""
    found: list[tuple[float, int, Loop]] = []

    def add(storey: int, name: str, deformation: Floats, force: Floats) -> None:
        title = Text(f"Storey {storey}: {plain(name)}", f"{storey} 層：{plain(name)}")
        work = float((force[1:] + force[:-1]) @ np.diff(deformation))
        if abs(force).max() > 1e-6 * model.carried_weights[0] / KILO:  # or it is a gap that never shut
            found.append((work, storey, Loop(title, deformation, force)))

    for place, label in enumerate(model.labels):
        if label.is_damper or (model.isolation and label.storey == model.isolation.storey):
            values = (history[name].values[:, place] for name in ("spring_deformation", "spring_force"))
            add(label.storey, label.name, *values)
    for place, damper in enumerate(model.structure.dampers):
        stroke, force = (history[name].values[:, place] for name in ("device_stroke_m", "device_force_kN"))
        add(damper.storey, damper.name, stroke, force)
    busiest = sorted(found, key=lambda each: -each[0])[:MAX_LOOPS]
    return [loop for _, _, loop in sorted(busiest, key=lambda each: each[1])]


def draw_loops(loops: Sequence[Loop], figure: Figure, lang: Language) -> None:
    for axes, loop in zip(panel_grid(figure, len(loops), 3), loops, strict=True):
        axes.axhline(0, color=GREY, linewidth=0.5)
        axes.axvline(0, color=GREY, linewidth=0.5)
        axes.plot(loop.deformation * 1e3, loop.force, linewidth=0.6)
        axes.set_title(say(loop.title, lang))
        axes.set_xlabel(say(Text("Stroke (mm)", "ストローク (mm)"), lang))
        if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
            axes.set_ylabel(say(Text("Force (kN)", "力 (kN)"), lang))
        axes.locator_params("x", nbins=5, steps=[1, 2, 5, 10])
