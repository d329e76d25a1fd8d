"""A run's peaks by storey, against the limits and the law's static demands."""

import numpy as np
import panel as pn
from bokeh.models import DataRange1d, FixedTicker, HoverTool
from bokeh.plotting import figure

from simsys.design.assessment.judged_response import JudgedResponse
from simsys.explore import widgets
from simsys.explore.session import Session
from simsys.formulas import loading
from simsys.report.output.style import GREY, PALETTE
from simsys.units import KILO

_MAX_TICKS = 15


class Envelopes:
    def __init__(self, session: Session) -> None:
        say = session.say
        columns = (
            "storey",
            "label",
            "drift",
            "drift_limit",
            "ductility",
            "ductility_limit",
            "shear",
            "static",
            "qud",
        )
        self._peaks = widgets.source("envelopes", *columns)
        limit, response = say("Limit", "制限値"), say("Response", "応答")
        panels = (
            (say("Drift angle\n(%)", "層間変形角\n(%)"), "drift", "0.000", {"drift_limit": limit}),
            (say("Ductility\n ", "塑性率\n "), "ductility", "0.00", {"ductility_limit": limit}),
            (say("Shear\n(10³ kN)", "層せん断力\n(10³ kN)"), "shear", "0.00", {"static": "Qi", "qud": "Qud"}),
        )
        self._figures: list[figure] = []
        for title, name, digits, lines in panels:
            drawn = widgets.plot(
                title, "", x_range=DataRange1d(start=0), toolbar_location=None, min_border_top=8
            )
            drawn.xaxis.ticker.desired_num_ticks = 3
            for (column, label), colour in zip(lines.items(), (PALETTE[1], GREY), strict=False):
                drawn.line(
                    column,
                    "storey",
                    source=self._peaks,
                    color=colour,
                    line_dash="dashed",
                    line_width=1.5,
                    legend_label=label,
                )
            drawn.line(name, "storey", source=self._peaks, color=PALETTE[0], line_width=2)
            dots = drawn.scatter(name, "storey", source=self._peaks, color=PALETTE[0], size=6)
            tips = [(label, f"@{column}{{{digits}}}") for column, label in {name: response, **lines}.items()]
            drawn.add_tools(HoverTool(renderers=[dots], tooltips=[("", "@label"), *tips], mode="hline"))
            drawn.legend.update(
                orientation="horizontal",
                border_line_color=None,
                padding=0,
                margin=0,
                glyph_width=14,
                spacing=6,
                label_standoff=2,
                label_text_font_size="12px",
            )
            drawn.add_layout(drawn.legend[0], "above")
            drawn.yaxis.update(ticker=FixedTicker(ticks=[]), visible=not self._figures)
            drawn.ygrid.ticker = drawn.yaxis[0].ticker
            self._figures.append(drawn)
        panes = [widgets.pane(each) for each in self._figures]
        self.layout = pn.Row(*panes, sizing_mode="stretch_both", styles={"flex": "2 1 0"})

    def show(self, result: JudgedResponse) -> None:
        building, peaks = result.building, result.peaks.isel(direction=0, record=0)
        criteria, storeys = result.assessment.levels[0].criteria, peaks["storey"].values
        qud = np.full(len(storeys), np.nan)  # without a site there are no static demands
        if not loading.missing_site_keys(building):
            qud = loading.storey_shears(building) / KILO**2
        self._peaks.data = {
            "storey": storeys,
            "label": list(building.storey_labels),
            "drift": 100 * peaks["drift_angle"].values,
            "drift_limit": 100 * criteria.drift_angles,
            "ductility": peaks["ductility"].values,
            "ductility_limit": criteria.ductilities,
            "shear": peaks["shear_kN"].values / KILO,
            "static": building.static.co * qud,
            "qud": qud,
        }
        ticks = storeys[:: -(-len(storeys) // _MAX_TICKS)].tolist()
        for drawn in self._figures:
            drawn.yaxis[0].ticker.ticks = ticks
        # Bokeh would typeset a label between dollar signs.
        labels = {tick: building.storey_labels[tick - 1][:6].replace("$", "＄") for tick in ticks}
        self._figures[0].yaxis.major_label_overrides = labels
