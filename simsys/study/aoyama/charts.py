"""The lecture's Figures 1 to 7."""

from __future__ import annotations

from typing import TYPE_CHECKING

from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.language import Language, Text, say
from simsys.report.common import record_lines
from simsys.report.common.panels import panel_grid
from simsys.report.design_chart.regions import design_chart
from simsys.report.design_chart.thresholds import SUBSCRIPTS
from simsys.report.output.document import Chart
from simsys.report.output.glossary import word
from simsys.report.output.style import GREY, INK, PALETTE, line_style, plain_log_ticks
from simsys.study.aoyama.analysis import Lecture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The ductility that the lecture reads from each of its panels.
_LECTURE_LIMITS = {("wall", 2.0): 6, ("wall", 3.0): 1, ("frame", 1.0): 4, ("frame", 1.5): 2}
_RULE_TITLES = {"origin-oriented": Text("origin-oriented", "原点指向形"), "d-tri": Text("D-TRI", "D-TRI 形")}


def lecture_charts(lecture: Lecture) -> list[Chart]:
    published, derived = (PUBLISHED_CE, PUBLISHED_CCR), (lecture.thresholds.ce, lecture.thresholds.ccr)
    return [
        design_chart(
            "figure-1",
            Text("The classes of seismic design.", "耐震設計条件の分類"),
            published,
            numbered=False,
        ),
        _loop("figure-2", lecture, "wall"),
        _ductility("figure-3", lecture, "wall"),
        _loop("figure-4", lecture, "frame"),
        _displacement("figure-5", lecture),
        _ductility("figure-6", lecture, "frame"),
        design_chart(
            "figure-7",
            Text(
                "The chart with the published and the derived lines.",
                "耐震設計条件の分類（講演の値と導出値）",
            ),
            published,
            derived=derived,
        ),
    ]


def _subject(lecture: Lecture, name: str) -> tuple[Text, str]:
    """What to call a structure in a caption, and the subscript of its reference corner."""
    structure = lecture.thresholds.structures[name]
    rule = _RULE_TITLES.get(structure.rule, Text(structure.rule, structure.rule))
    return Text(f"the {name} ({rule.en})", f"{word(name).ja}（{rule.ja}）"), SUBSCRIPTS[structure.corner]


def _loop(file: str, lecture: Lecture, name: str) -> Chart:
    subject, corner = _subject(lecture, name)

    def draw(figure: Figure, lang: Language) -> None:
        axes = figure.subplots()
        x, y = lecture.skeletons[name].to_numpy().T
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.axvline(0, color=GREY, linewidth=0.6)
        axes.plot(
            *lecture.loops[name].to_numpy().T, color=PALETTE[0], label=say(Text("Cycles", "履歴"), lang)
        )
        outline = [*-x[::-1], *x], [*-y[::-1], *y]
        axes.plot(*outline, "--", color=INK, linewidth=0.9, label=say(Text("Skeleton", "骨格曲線"), lang))
        corners = list(zip(x[1:-1], y[1:-1], strict=True))
        for label, point in zip((word("cracking"), word("yield")), corners, strict=False):
            axes.plot(*point, "o", color=INK)
            if len(corners) == 2:
                clear = {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.85}
                offset = {"xytext": (-3, 5), "textcoords": "offset points"}
                axes.annotate(say(label, lang), point, ha="right", fontsize=8, bbox=clear, **offset)  # type: ignore[arg-type]
        axes.margins(x=0.02, y=0.1)
        axes.set_xlabel(f"{say(Text('Displacement', '変位'), lang)} $\\delta/\\delta_{corner}$")
        axes.set_ylabel(f"{say(Text('Force', '復元力'), lang)} $Q/Q_{corner}$")
        axes.legend(loc="upper left")

    caption = Text(f"Hysteresis of {subject.en} under growing cycles.", f"{subject.ja}の復元力特性")
    return Chart(file, caption, draw, (5.0, 3.3))


def _ductility(file: str, lecture: Lecture, name: str) -> Chart:
    (subject, corner), ratios = _subject(lecture, name), lecture.panels[name]

    def draw(figure: Figure, lang: Language) -> None:
        panels = panel_grid(figure, len(ratios), 2)
        for index, (axes, ratio) in enumerate(zip(panels, ratios, strict=True)):
            record_lines.draw_records(
                axes, lecture.spectra[name]["ductility"].sel(strength_ratio=ratio), lang
            )
            if limit := _LECTURE_LIMITS.get((name, ratio)):
                axes.axhline(limit, color=INK, linewidth=0.8, label=say(Text("Lecture", "講演の値"), lang))
            axes.set_ylim(0, 1.08 * axes.dataLim.y1)
            axes.set_title(f"{record_lines.panel_letter(index)} $k_{corner}$ = {ratio:g} $k_G$")
            axes.set_xlabel(say(record_lines.PERIOD, lang))
            axes.set_ylabel(f"{say(Text('Ductility', '塑性率'), lang)} $\\mu = \\delta/\\delta_{corner}$")
        record_lines.shared_legend(figure)

    caption = Text(f"Ductility of {subject.en}.", f"{subject.ja}の応答塑性率")
    return Chart(file, caption, draw, record_lines.grid_size(len(ratios)))


def _displacement(file: str, lecture: Lecture) -> Chart:
    subject, corner = _subject(lecture, "frame")
    peaks = lecture.spectra["frame"]["peak_displacement_m"].isel(record=0).sortby("period_s")

    def draw(figure: Figure, lang: Language) -> None:
        axes = figure.subplots()
        for index, ratio in enumerate(peaks["strength_ratio"].values):
            line, label = peaks.isel(strength_ratio=index), f"$k_{corner}$ = {ratio:g} $k_G$"
            axes.plot(peaks["period_s"], line, marker="o" * (len(line) < 8), label=label, **line_style(index))
        plain_log_ticks(axes, "x")
        plain_log_ticks(axes, "y")
        axes.set_xlabel(say(record_lines.PERIOD, lang))
        axes.set_ylabel(say(Text("Peak displacement (m)", "最大応答変位 (m)"), lang))
        axes.legend(loc="lower right")

    record = peaks["record"].item()
    caption = Text(
        f"Displacement spectra of {subject.en} under {record} at kG = {lecture.kg:g}.",
        f"{subject.ja}の変位応答スペクトルの一例（{record}、kG = {lecture.kg:g}）",
    )
    return Chart(file, caption, draw, (5.0, 3.3))
