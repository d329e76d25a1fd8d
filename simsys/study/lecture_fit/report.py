"""The report on which assumptions fit the lecture."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from simsys.language import Language, Text, say
from simsys.report.common.records_input import records_input
from simsys.report.design_chart.thresholds import damping_words
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.style import plain
from simsys.study.aoyama.report import READINGS, STATEMENT_HEADINGS, with_verdict_words
from simsys.study.aoyama.statements import FAR_BELOW
from simsys.study.lecture_fit.analysis import LectureFit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAX_SHOWN = 10
_KINDS = {"constant": Text("constant", "一定"), "tangent": Text("tangent", "瞬間剛性比例")}
_HEADINGS = STATEMENT_HEADINGS | {
    "rank": Text("Rank", "順位"),
    "damping_kind": Text("Damping", "減衰の種類"),
    "wall": Text("Wall", "耐震壁"),
    "frame": Text("Frame", "ラーメン"),
    "agreeing": Text("Agreeing", "一致する数"),
    "misfit": Text("Misfit", "不適合度"),
    "ce": Text("CE", "CE"),
    "ccr": Text("Ccr", "Ccr"),
    "ratio": Text("Ours / the lecture's", "本計算 / 講演"),
}
_COLOURS = {"agrees": "#A9CFE6", FAR_BELOW: "#FBE6CB", "differs": "#E58A3F"}
_VERDICTS = (
    Text("Agrees", "一致"),
    Text("Within, but far below", "範囲内だが大幅に小さい"),
    Text("Differs", "相違"),
)


def _leaders(result: LectureFit) -> Any:
    """The best set with each damping."""
    return result.sets.drop_duplicates(["damping", "damping_kind"])


def _chart(result: LectureFit) -> Chart:
    leaders = _leaders(result)

    def draw(figure: Figure, lang: Language) -> None:
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        axes, by_rank = figure.subplots(), dict(list(result.statements.groupby("rank")))
        columns = [by_rank[rank] for rank in leaders["rank"]]
        codes = [[list(_COLOURS).index(verdict) for verdict in rows["verdict"]] for rows in columns]
        colours = ListedColormap(list(_COLOURS.values()))
        axes.pcolormesh(list(zip(*codes, strict=True)), cmap=colours, vmin=-0.5, vmax=2.5, edgecolors="white")
        for across, rows in enumerate(columns):
            for down, value in enumerate(rows["value"]):
                shown = f"{value:.2f}" if value < 10 else f"{value:.0f}"
                axes.text(across + 0.5, down + 0.5, shown, ha="center", va="center", fontsize=7.5)
        titles = [
            f"{100 * row.damping:g} "
            f"%\n{say(_KINDS[row.damping_kind], lang).replace('剛性', '剛性' + chr(10))}\n#{row.rank}"
            for row in leaders.itertuples()
        ]
        axes.set_xticks([at + 0.5 for at in range(len(titles))], titles, fontsize=7)
        said = [plain(say(each, lang)) for each in columns[0]["lecture"]]
        axes.set_yticks([at + 0.5 for at in range(len(said))], said, fontsize=7)
        axes.invert_yaxis()
        axes.tick_params(length=0, labeltop=True, labelbottom=False)
        axes.spines[:].set_visible(False)
        axes.grid(False)
        keys = zip(_COLOURS.values(), _VERDICTS, strict=True)
        handles = [Patch(color=colour, label=say(words, lang)) for colour, words in keys]
        figure.legend(handles=handles, loc="outside lower center", ncols=3)

    caption = Text(
        "Each statement under the best set for each damping (# is its rank): our largest ductility, CE or "
        "Ccr.",
        "減衰ごとに最もよく合う仮定の組（# は順位）と講演の各記述。数値は本計算の最大塑性率、CE、Ccr "
        "である。",
    )
    return Chart("statements", caption, draw, (6.5, 3.8))


def _findings(result: LectureFit) -> list[Text]:
    best = next(result.sets.itertuples())
    rows, damping = (
        result.statements[result.statements["rank"] == 1],
        damping_words(best.damping, best.damping_kind),
    )
    level = int((result.sets["agreeing"] == best.agreeing).sum())
    findings = [
        Text(
            "This is an inference. The lecture's text gives neither its records nor its assumptions, and "
            "other records can change the order. The defaults of the other studies do not depend on it.",
            "以下は推定である。講演の本文には地震動も仮定も記されておらず、地震動が変われば順位も変わりうる。"
            "他のスタディの既定値はこの結果によらない。",
        ),
        Text(
            f"The best of {len(result.sets)} sets agrees with {best.agreeing} of the {len(rows)} statements: "
            f"damping {damping.en}; the wall {best.wall}; the frame {best.frame}. Sets that agree with as "
            f"many: {level - 1}.",
            f"{len(result.sets)} 組のうち最もよく合うのは、減衰定数 {damping.ja}、耐震壁 {best.wall}、"
            f"ラーメン {best.frame} で、{len(rows)} 項目のうち {best.agreeing} 項目が一致する。"
            f"同数の組はほかに {level - 1} 組ある。",
        ),
    ]
    return findings + [
        Text(
            f'It does not fit "{row.lecture.en}". We find: {row.ours.en}.',
            f"この組は「{row.lecture.ja}」に合わない（{row.ours.ja}）。",
        )
        for row in rows[rows["verdict"] != "agrees"].itertuples()
    ]


def fit_report(result: LectureFit) -> Report:
    sets = result.sets.assign(damping_kind=result.sets["damping_kind"].map(_KINDS.get))
    printed = ["rank", "damping", "damping_kind", "wall", "frame", "agreeing", "misfit"]
    statements = with_verdict_words(result.statements)
    return Report(
        Text("Which assumptions fit Aoyama's lecture?", "青山の講演に合う仮定の推定"),
        findings=_findings(result),
        tables=[
            Table("best", Text("The best sets", "上位の組"), sets[:_MAX_SHOWN], _HEADINGS, printed=printed),
            Table("sets", Text("Every set", "すべての組"), sets, _HEADINGS, printed=()),
            Table(
                "statements",
                Text("Each statement", "各記述"),
                statements,
                _HEADINGS,
                printed=(),
                on_page=False,
            ),
        ],
        charts=[_chart(result)],
        inputs=[records_input(result.records)],
        assumptions=[
            Text(
                "Sets are ranked by the statements that agree, and then by the misfit: the root mean square "
                "of ln(ours / the lecture's) over its three ductilities read from figures (6, 4 and 2), CE "
                "and Ccr.",
                "順位は一致する記述の数で決め、同数なら不適合度による。不適合度は、講演が図から読んだ 3 "
                "つの塑性率（6、4、2）と CE、Ccr についての ln(本計算 / 講演) の二乗平均平方根である。",
            ),
            Text(
                "CE is here the strength that keeps a wall within a ductility of 1 at kG = 0.3.",
                "ここでの CE は、kG = 0.3 で耐震壁の塑性率が 1 以下となる強度である。",
            ),
            *READINGS,
        ],
    )
