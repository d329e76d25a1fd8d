"""The view of Aoyama's chart: the design map, its lines, and the two springs at one point."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import panel as pn
from bokeh.events import Tap
from bokeh.models import ColorBar, HoverTool, LinearColorMapper, NumeralTickFormatter
from bokeh.palettes import Blues256

from ground_motions import DEFAULT_SUITE
from hysteresis.rules import RULES
from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.design.map_summary import DesignMap
from simsys.design.thresholds import Frame, Thresholds, Wall
from simsys.explore import widgets
from simsys.explore.chart_requests import RESOLUTIONS, TOP, ChartRequest, Place, Point, place_of
from simsys.explore.drafts import Draft, Drafts
from simsys.explore.jobs import Lane
from simsys.explore.keeping import Keeper, Repeatable
from simsys.explore.session import Session
from simsys.explore.shelf import RecordChoice, Shelf
from simsys.explore.storey_table import edited
from simsys.language import Text
from simsys.report.design_chart.design_map import percent
from simsys.report.output.style import INK, PALETTE

_SPRINGS = {"frame": Text("Flexure", "曲げ"), "wall": Text("Shear", "せん断")}
_ALWAYS = "#9BD4A8"  # every run meets the criteria
_EDGE = TOP + 0.05


def _boundaries(ce: float, ccr: float) -> dict[str, list[float]]:
    path = [(_EDGE, ce), (ce, ce), (ce, _EDGE), (np.nan, np.nan), (_EDGE, _EDGE), (ce, ce)]
    path += [(ccr, ccr), (ccr, _EDGE)] if ccr < ce else []
    return {"x": [x for x, _ in path], "y": [y for _, y in path]}


def _case(case: str) -> Text:
    return (
        Text("Inadmissible", "許容不可") if case == "inadmissible" else Text(f"Case {case}", f"ケース {case}")
    )


class ChartView:
    def __init__(self, session: Session, shelf: Shelf, drafts: Drafts) -> None:
        self._session, self._shelf, self._drafts, say = session, shelf, drafts, session.say
        self._shown: tuple[ChartRequest, DesignMap, Thresholds] | None = None
        self._clicked = Place(0.6, 0.5)
        self._records = RecordChoice(shelf, DEFAULT_SUITE, self._compute)
        self._resolution = widgets.select("", {say(each.title): each for each in RESOLUTIONS})
        self._share = widgets.slider(
            say("Flexure's share of flexibility", "柔性に占める曲げの割合"), 0.5, 0, 1, 0.05
        )
        readings = {
            say("CS is the cracking strength", "CS はひび割れ強度"): "cracking",
            say("CS is the ultimate strength", "CS は終局強度"): "ultimate",
        }
        self._cs_is, self._kind = widgets.select("", readings), widgets.damping_kind(say)
        self._damping = widgets.slider(say("Damping ratio, h", "減衰定数 h"), 0.05, 0, 0.2, 0.005)
        yielding = [name for name, rule in RULES.items() if "alpha_y" in rule.defaults or name == "bilinear"]
        self._rules = {
            name: widgets.select(
                say(_SPRINGS[name] + Text(" spring", "ばね")), yielding, value=structure.rule
            )
            for name, structure in (("frame", Frame()), ("wall", Wall()))
        }
        self._building = widgets.select(say("Place a building", "建物を配置"), ["", *drafts.names])
        self._direction = widgets.select(say("Direction", "方向"), ["x", "y"])
        self._reason, self._keeper = (
            widgets.words(css_classes=["reason"], min_height=130),
            Keeper(session, "chart"),
        )
        chart = self._map_figure()
        point = pn.Column(
            self._reason, *self._loop_figures(), sizing_mode="stretch_both", styles={"flex": "2 1 0"}
        )
        self._lane, self._point_lane = Lane(session, chart, self._keeper.row), Lane(session, point)
        controls = (
            self._resolution,
            self._share,
            self._cs_is,
            self._damping,
            self._kind,
            *self._rules.values(),
        )
        drop_box = drafts.drop_box(lambda name: self._building.param.update(value=name), self._list_buildings)
        placing = pn.Row(self._building, self._direction, sizing_mode="stretch_width")
        self.layout = pn.Row(
            widgets.sidebar(self._records.column, *controls, placing, drop_box),
            pn.Column(
                self._lane.status,
                pn.Row(chart, point, sizing_mode="stretch_both"),
                self._point_lane.status,
                self._keeper.row,
                sizing_mode="stretch_both",
            ),
            sizing_mode="stretch_both",
        )
        widgets.on_change(self._compute, *controls)
        widgets.on_change(self._place, self._building, self._direction)
        drafts.on_edit.append(lambda draft: self._follow_point() if self._placed is draft else None)
        self._compute()

    @property
    def _placed(self) -> Draft | None:
        return self._drafts[self._building.value] if self._building.value else None

    def _map_figure(self) -> pn.pane.Bokeh:
        say = self._session.say
        self._cells = widgets.source("map", "cb", "cs", "step", "share", "percent", "case", "governs")
        self._derived, self._mark = widgets.source("derived", "x", "y"), widgets.source("place", "x", "y")
        names = say("Flexural strength CB", "曲げ強度 CB"), say("Shear strength CS", "せん断強度 CS")
        drawn = widgets.plot(*names, x_range=(0, _EDGE), y_range=(0, _EDGE), name="chart")
        colours = LinearColorMapper(Blues256[:130:-1], low=0, high=1 - 1e-9, high_color=_ALWAYS)
        fill: Any = {"field": "share", "transform": colours}
        cells = drawn.rect("cb", "cs", "step", "step", source=self._cells, fill_color=fill, line_color=fill)
        meeting = say("Runs that meet the criteria", "条件を満たす割合")
        tips = [
            ("CB, CS", "@cb{0.00}, @cs{0.00}"),
            ("", "@case"),
            (meeting, "@percent"),
            (say("Governs", "支配"), "@governs"),
        ]
        drawn.add_tools(HoverTool(renderers=[cells], tooltips=tips, limit=1))
        bar = ColorBar(
            color_mapper=colours,
            title=meeting + say(" (green: all)", "（緑は全ケース）"),
            width=12,
            formatter=NumeralTickFormatter(format="0%"),
        )
        bar.title_text_font_style = "normal"
        drawn.add_layout(bar, "right")
        published = say("Published", "講演の値") + f": CE {PUBLISHED_CE:g}, Ccr {PUBLISHED_CCR:g}"
        drawn.line(
            **_boundaries(PUBLISHED_CE, PUBLISHED_CCR), color=INK, line_width=2, legend_label=published
        )
        style: dict[str, Any] = {"color": PALETTE[1], "line_width": 2.5, "line_dash": "dashed"}
        drawn.line("x", "y", source=self._derived, legend_label=say("Derived", "導出値"), **style)
        drawn.text(
            [1.7, 1.3, 0.68],
            [1.25, 1.75, 1.4],
            ["A", "B", "C"],
            text_align="center",
            text_font_size="22px",
            color=INK,
        )
        drawn.scatter(
            "x", "y", source=self._mark, size=14, fill_color="white", line_color=INK, line_width=2.5
        )
        drawn.legend.update(location="bottom_right", border_line_color=None)
        self._derived_key = drawn.legend[0].items[1]
        drawn.grid.visible = False
        drawn.on_event(Tap, self._tapped)
        pane = widgets.pane(drawn)
        pane.styles = {"flex": "3 1 0"}
        return pane

    def _loop_figures(self) -> list[pn.pane.Bokeh]:
        say = self._session.say
        self._loops, self._loop_plots = widgets.source("loops", "force", *_SPRINGS), {}
        for name, colour in zip(_SPRINGS, PALETTE, strict=False):
            drawn = widgets.plot(
                say("Displacement (mm)", "変位 (mm)"), say("Shear over weight", "せん断力係数"), title=" "
            )
            drawn.line(name, "force", source=self._loops, color=colour)
            self._loop_plots[name] = drawn
        return [widgets.pane(each) for each in self._loop_plots.values()]

    def _list_buildings(self) -> None:
        self._building.options = ["", *self._drafts.names]

    def _place(self) -> None:
        """A building's CS is its ultimate strength, so the map under it has to read CS so too."""
        if self._placed and self._cs_is.value != "ultimate":
            self._cs_is.value = "ultimate"
        else:
            self._follow_point()

    def _compute(self) -> None:
        if self._cs_is.value != "ultimate":
            self._building.value = ""
        request = ChartRequest(
            self._records.chosen,
            self._resolution.value,
            {"flexure_share": widgets.dragged(self._share), "cs_is": self._cs_is.value},
            {"damping": widgets.dragged(self._damping), "damping_kind": self._kind.value}
            | {name: {"rule": rule.value} for name, rule in self._rules.items()},
        )

        def show(found: tuple[DesignMap, Thresholds]) -> None:
            self._shown, say = (request, *found), self._session.say
            rows, lines = found[0].map, found[1]
            self._cells.data = {
                "cb": rows["cb"].to_numpy(),
                "cs": rows["cs"].to_numpy(),
                "step": np.full(len(rows), request.resolution.step),
                "share": rows["share_meeting"].to_numpy(),
                "percent": [percent(share) for share in rows["share_meeting"]],
                "case": [say(_case(case)) for case in rows["case"]],
                "governs": [say(_SPRINGS[name]) for name in rows["governs"]],
            }
            self._derived.data = dict(_boundaries(lines.ce, lines.ccr))
            title = say("Derived", "導出値")
            if request.series["cs_is"] != "cracking":
                title = say("Derived, for CS at cracking", "導出値（ひび割れ強度に対する）")
            self._derived_key.label = {"value": f"{title}: CE {lines.ce:.3f}, Ccr {lines.ccr:.3f}"}
            self._offer({})
            self._follow_point()

        self._lane.submit(request.run, show)

    def _tapped(self, event: Any) -> None:
        if self._shown and event.x is not None:
            axis = np.array(self._shown[0].resolution.axis)
            cb, cs = (float(axis[abs(axis - value).argmin()]) for value in (event.x, event.y))
            self._clicked, self._building.value = Place(cb, cs), ""
            self._follow_point()

    def _follow_point(self) -> None:
        if self._shown is None:
            return
        (request, found, lines), clicked, axis = self._shown, self._clicked, self._direction.value
        draft = self._placed if request.series["cs_is"] == "ultimate" else None
        edits = dict(draft.edits) if draft else {}

        def work() -> Point:
            place = place_of(edited(draft.building, edits), axis) if draft else clicked
            return request.point(place, lines)

        self._point_lane.submit(work, partial(self._show_point, found))

    def _show_point(self, found: DesignMap, point: Point) -> None:
        say, place, run, keys = self._session.say, point.place, point.worst, point.arguments
        self._mark.data = {"x": [min(place.cb, _EDGE)], "y": [min(place.cs, _EDGE)]}
        loops = {name: 1000 * run[f"{name}_displacement_m"].values for name in _SPRINGS}
        loops["force"] = run["shear_coefficient"].values
        self._loops.data = {name: values.astype(np.float32) for name, values in loops.items()}
        for name, drawn in self._loop_plots.items():
            limit = min(
                each.ductility for spring, each in found.criteria if spring == name and each.kg == keys["kg"]
            )
            ductility = f"{run[f'{name}_ductility'].item():.2f}"
            facts = Text(
                f": ductility {ductility}, limit {limit:g}", f"：塑性率 {ductility}、制限値 {limit:g}"
            )
            drawn.title.text = say(_SPRINGS[name] + facts)
        share, worst = (
            percent(point.share),
            f"{point.record.label}, T = {keys['period']:.3g} s, kG = {keys['kg']:g}",
        )
        runs = (
            Text("records at its period", "建物の周期で")
            if place.period
            else Text("records and periods", "地震動と周期の組のうち、")
        )
        derived = _case((point.classification.by_derived or point.classification).case)
        sentences = [
            point.classification.reason,
            *([place.note] if place.note else []),
            Text(f"By the derived lines: {derived}.", f"導出値によれば{derived.ja}。"),
            Text(
                f"It meets the criteria for {share} of the {runs}.",
                f"{runs.ja}条件を満たす割合は {share}。",
            ),
            Text(f"Below is the worst run: {worst}.", f"下図は最も厳しい解析（{worst}）。"),
        ]
        lead = (
            f"CB {place.cb:.4g}, CS {place.cs:.4g}: {say(_case(point.classification.case) + Text('.', '。'))}"
        )
        widgets.write(self._reason, lead, " ".join(map(say, sentences)))
        names, files = self._shelf.sources([point.record])
        script = f"import simsys\n\nprint(simsys.design_point({names[0]!r}, **{keys!r}))\n"
        command = ["classify", "--cb", str(place.cb), "--cs", str(place.cs)]
        self._offer({"point": Repeatable(run, command, files | {"loops.py": lambda: script})})

    def _offer(self, others: dict[str, Repeatable]) -> None:
        assert self._shown is not None
        request, found, lines = self._shown
        names, files = self._shelf.sources(request.records)

        def study(result: object, name: str, content: Callable[[list[str]], str]) -> Repeatable:
            return Repeatable(result, ["study", name], files | {name: partial(content, names)})

        self._keeper.offer(
            study(found, "map.toml", request.map_file),
            {"lines": study(lines, "lines.toml", request.lines_file), **others},
        )
