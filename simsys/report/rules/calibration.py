"""The report of `simsys calibrate`."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from simsys.language import Language, Text, say
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import INK, PALETTE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from simsys.analysis.fitting.calibration import Calibration

_HEADINGS = {
    "parameters": Text("Parameters", "パラメータ数"),
    "error": Text("Error", "誤差"),
    "energy_ratio": Text("Energy ratio", "エネルギー比"),
    "key": Text("Key", "キー"),
    "value": Text("Value", "値"),
    "determined": Text("Determined by the test", "実験から定まる"),
    "displacement_m": Text("Displacement (m)", "変位 (m)"),
    "measured_kN": Text("Measured (kN)", "実験値 (kN)"),
    "computed_kN": Text("Computed (kN)", "計算値 (kN)"),
}
_MEANING = Text(
    "The error is the root mean square over the path's length, divided by the peak force. The energy ratio "
    "is the computed work over the measured. Of two rules with about the same error, the one with fewer "
    "parameters comes first.",
    "誤差は変位の経路長で重み付けした二乗平均平方根を最大荷重で除した値、"
    "エネルギー比は仕事の計算値と実験値の比。誤差が同程度ならパラメータの少ないものを上位とした。",
)


def calibration_report(result: Calibration) -> Report:
    best = result.rules.iloc[0]
    own = result.parameters[result.parameters["rule"] == result.rule].drop(columns="rule")
    has_energy = best.energy_ratio == best.energy_ratio
    energy = Text(
        f", and takes in {best.energy_ratio:.2f} times the measured energy",
        f"、吸収エネルギーは実験の {best.energy_ratio:.2f} 倍",
    )
    findings = [
        Text(
            f"{result.rule} follows the test with an error of {best.error:.1%} of the peak force",
            f"{result.rule} の誤差は最大荷重の {best.error:.1%}",
        )
        + (energy if has_energy else "")
        + Text(".", "である。")
    ]
    if loose := ", ".join(own["key"][~own["determined"]]):
        findings.append(
            Text(
                f"The test does not determine {loose}: a quarter more or less fits as well.",
                f"{loose} はこの実験からは定まらない。25 % 程度変えても同じように適合する。",
            )
        )
    return Report(
        Text(f"Calibration: {result.name}", f"復元力特性の同定：{result.name}"),
        findings=[*findings, *result.notes],
        tables=[
            Table(
                "rules",
                Text("Rules, the best first", "復元力特性の順位"),
                result.rules,
                _HEADINGS,
                _MEANING,
                formats={"error": "{:.1%}".format},
            ),
            Table("spring", Text(f"The spring of {result.rule}", f"{result.rule} のばね"), own, _HEADINGS),
            Table(
                "parameters",
                Text("Each rule's spring", "各復元力特性のばね"),
                result.parameters,
                _HEADINGS,
                printed=(),
                on_page=False,
            ),
            Table("loops", Text("Loops", "履歴曲線"), result.loops, _HEADINGS, printed=(), on_page=False),
        ],
        charts=[
            Chart(
                "loops",
                Text("Measured and computed loops", "履歴曲線の実験値と計算値"),
                partial(_draw_loops, result),
                (6.5, 4.4),
            ),
            Chart(
                "force-history",
                Text("The force along the test", "載荷経路に沿った荷重"),
                partial(_draw_history, result),
                (6.5, 2.8),
            ),
        ],
        assumptions=[
            Text(
                "The specimen starts undamaged. The spring holds for this test's displacements and cycles.",
                "試験体は無損傷の状態から載荷したものとする。ばねはこの実験の変位と繰返し回数の範囲で有効である。",
            )
        ],
    )


def _draw_loops(result: Calibration, figure: Figure, lang: Language) -> None:
    _draw(result, figure, lang, result.loops["displacement_m"] * 1000, Text("Displacement (mm)", "変位 (mm)"))


def _draw_history(result: Calibration, figure: Figure, lang: Language) -> None:
    _draw(result, figure, lang, result.loops.index + 1, Text("Row of the test", "データ番号"))


def _draw(result: Calibration, figure: Figure, lang: Language, across: object, label: Text) -> None:
    axes, loops = figure.subplots(), result.loops.assign(across=across).dropna()
    axes.plot(loops["across"], loops["computed_kN"], color=PALETTE[1], linewidth=1.3, label=result.rule)
    axes.plot(
        loops["across"],
        loops["measured_kN"],
        color=INK,
        linewidth=0.6,
        label=say(Text("Measured", "実験"), lang),
    )
    axes.set(xlabel=say(label, lang), ylabel=say(Text("Force (kN)", "荷重 (kN)"), lang))
    figure.legend(loc="outside upper center", ncols=2)
