"""The view of spectra: records against rules, and the oscillator at one point."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import panel as pn
import xarray as xr
from bokeh.events import Tap
from bokeh.models import DataRange1d, HoverTool, Legend, LegendItem, Span

import simsys
from ground_motions import Record
from hysteresis.rules import RULES
from simsys.errors import InputError
from simsys.explore import widgets
from simsys.explore.intensity import AS_GIVEN, Intensity, intensity_select
from simsys.explore.jobs import Lane
from simsys.explore.keeping import Keeper, Repeatable
from simsys.explore.rule_sliders import RuleSliders
from simsys.explore.session import Session
from simsys.explore.shelf import RecordChoice, Shelf
from simsys.language import Text
from simsys.report.output.style import GREY, INK
from simsys.units import G

PERIODS, PERIODS_FLAG = np.arange(10, 301, 2) / 100, "0.1:3:0.02"
MAX_CURVES = 24
MAX_PINS = 6
_DASHES = ("solid", "dashed", "dotted", "dashdot", "dotdash")
_QUANTITIES = {  # a variable's name, and the factor to the unit shown
    "ductility": (Text("Ductility", "塑性率"), 1.0),
    "peak_displacement_m": (Text("Peak displacement (mm)", "最大変位 (mm)"), 1000.0),
    "peak_velocity_m_s": (Text("Peak velocity (cm/s)", "最大速度 (cm/s)"), 100.0),
    "peak_acceleration_m_s2": (Text("Peak acceleration (cm/s²)", "最大加速度 (cm/s²)"), 100.0),
    "residual_displacement_m": (Text("Residual displacement (mm)", "残留変位 (mm)"), 1000.0),
    "hysteretic_energy_J_kg": (Text("Hysteretic energy (J/kg)", "履歴吸収エネルギー (J/kg)"), 1.0),
}


@dataclass(frozen=True)
class Request:
    records: list[Record]
    intensity: Intensity
    rules: list[str]
    strength: float
    damping: float
    damping_kind: str
    parameters: dict[str, float]

    def run(self, periods: Any = PERIODS, histories: bool = False) -> xr.Dataset:
        if not 0 < len(self.records) * len(self.rules) <= MAX_CURVES:
            raise InputError(
                f"choose at least one record and one rule, for at most {MAX_CURVES} curves.",
                f"地震動と復元力特性を 1 つ以上選ぶこと（曲線は {MAX_CURVES} 本まで）。",
            )
        return simsys.ductility_spectrum(
            self.intensity.scaled(self.records),
            periods,
            rule=self.rules,
            strength=self.strength,
            parameters=self.parameters,
            damping=self.damping,
            damping_kind=self.damping_kind,
            histories=histories,
        )

    @property
    def flags(self) -> list[str]:
        flags = [
            "--rule",
            ",".join(self.rules),
            "--strength",
            str(self.strength),
            "--damping",
            str(self.damping),
        ]
        flags += ["--damping-kind", self.damping_kind] if self.damping_kind != "constant" else []
        flags += [word for name, value in self.parameters.items() for word in ("--param", f"{name}={value}")]
        return [*flags, "--periods", PERIODS_FLAG]

    def only(self, record: int, rule: int) -> "Request":
        own = RULES[self.rules[rule]]
        parameters = {
            key: value for key, value in self.parameters.items() if key in (*own.defaults, *own.options)
        }
        return replace(self, records=[self.records[record]], rules=[own.name], parameters=parameters)


@dataclass(frozen=True)
class Curve:
    request: Request  # of this curve alone
    values: xr.Dataset
    pin: int = 0  # its pin's number, if it has one

    @property
    def label(self) -> str:
        asked = self.request
        name = f"{asked.records[0].label[:40]}, {asked.rules[0]}"
        return f"#{self.pin} {name}, C {asked.strength:g}, h {asked.damping:g}" if self.pin else name


def _curves(request: Request, spectrum: xr.Dataset, pin: int = 0) -> Iterator[Curve]:
    for record, rule in product(range(len(request.records)), range(len(request.rules))):
        yield Curve(request.only(record, rule), spectrum.isel(record=record, rule=rule, strength=0), pin)


class SpectraView:
    def __init__(self, session: Session, shelf: Shelf) -> None:
        self._session, self._shelf, say = session, shelf, session.say
        self._shown: tuple[Request, xr.Dataset] | None = None
        self._pins: list[tuple[Request, xr.Dataset]] = []
        self._drawn: list[Curve] = []
        self._chosen, self._period = 0, 0.5  # the curve and the period of the oscillator below
        self._records = RecordChoice(shelf, ["el-centro-ns"], self._compute)
        self._intensity = intensity_select(session, AS_GIVEN)
        self._rules = pn.widgets.MultiChoice(
            label=say("Rules", "復元力特性"),
            options=list(RULES),
            value=["takeda", "bilinear"],
            **widgets.WIDE,
        )
        self._strength = widgets.slider(say("Strength over weight, C", "強度（震度）C"), 0.2, 0.02, 1.5, 0.01)
        self._damping = widgets.slider(say("Damping ratio, h", "減衰定数 h"), 0.05, 0, 0.3, 0.005)
        self._kind = widgets.damping_kind(say)
        self._parameters = RuleSliders(session, self._rules.value, self._compute)
        self._quantity = widgets.select("", {say(title): name for name, (title, _) in _QUANTITIES.items()})
        self._caption, self._keeper = widgets.words(height=20), Keeper(session, "spectra")
        upper, lower = self._spectrum_figure(), self._oscillator_figures()
        figures = pn.Column(upper, self._caption, lower, sizing_mode="stretch_both")
        self._lane, self._point_lane = Lane(session, figures, self._keeper.row), Lane(session)
        controls = (self._intensity, self._rules, self._strength, self._damping, self._kind)
        pins = (
            widgets.button(say("Pin these curves", "曲線を残す"), self._pin),
            widgets.button(say("Clear pins", "残した曲線を消す"), self._unpin),
        )
        self.layout = pn.Row(
            widgets.sidebar(self._records.column, *controls, self._parameters.column),
            pn.Column(
                pn.Row(self._quantity, *pins, sizing_mode="stretch_width", max_width=680),
                self._lane.status,
                figures,
                self._point_lane.status,
                self._keeper.row,
                sizing_mode="stretch_both",
            ),
            sizing_mode="stretch_both",
        )
        widgets.on_change(lambda: self._parameters.follow(self._rules.value), self._rules)
        widgets.on_change(self._compute, *controls)
        widgets.on_change(self._draw, self._quantity)
        self._compute()

    def _spectrum_figure(self) -> pn.pane.Bokeh:
        say = self._session.say
        self._lines = widgets.source("spectra", "x", "y", "label", "colour", "dash", "alpha")
        self._points = widgets.source("points", "x", "y", "label", "colour", "curve")
        self._figure = drawn = widgets.plot(
            say("Initial period (s)", "初期周期 (s)"),
            "",
            x_range=(0, 3.02),
            y_range=DataRange1d(),
            name="spectrum",
        )
        style = {"line_color": "colour", "line_dash": "dash", "line_alpha": "alpha", "line_width": 2.2}
        lines = drawn.multi_line("x", "y", source=self._lines, **style)
        dots = drawn.scatter("x", "y", source=self._points, size=11, color="colour", alpha=0, hover_alpha=1)
        tips = [("", "@label"), (say("Period", "周期"), "@x{0.00} s"), (say("Value", "値"), "@y{0,0.000}")]
        drawn.add_tools(HoverTool(renderers=[dots], tooltips=tips, limit=4))
        drawn.add_layout(
            Legend(items=[LegendItem(label={"field": "label"}, renderers=[lines])], border_line_color=None)
        )
        self._mark = widgets.source("mark", "x", "y")
        drawn.scatter("x", "y", source=self._mark, size=11, fill_color="white", line_color=INK, line_width=2)
        drawn.on_event(Tap, self._tapped)
        return widgets.pane(drawn)

    def _oscillator_figures(self) -> pn.Row:
        say = self._session.say
        self._history = widgets.source("oscillator", "time", "displacement", "force")
        displacement = say("Displacement (mm)", "変位 (mm)")
        loop = widgets.plot(displacement, say("Force over weight", "復元力／重量"))
        loop.line("displacement", "force", source=self._history, color=widgets.COLOURS[0])
        history = widgets.plot(
            say("Time (s)", "時刻 (s)"), displacement, x_range=DataRange1d(range_padding=0)
        )
        history.line("time", "displacement", source=self._history, color=widgets.COLOURS[0])
        for drawn in (loop, history):
            drawn.add_layout(Span(location=0, dimension="width", line_color=GREY))
            drawn.add_tools(
                HoverTool(tooltips="@time{0.00} s: @displacement{0.0} mm, @force{0.000}", limit=1)
            )
        return pn.Row(
            widgets.pane(loop),
            widgets.pane(history),
            sizing_mode="stretch_both",
            styles={"max-height": "40%"},
        )

    def _compute(self) -> None:
        request = Request(
            self._records.chosen,
            self._intensity.value,
            list(self._rules.value),
            widgets.dragged(self._strength),
            widgets.dragged(self._damping),
            self._kind.value,
            self._parameters.changed,
        )

        def show(spectrum: xr.Dataset) -> None:
            self._shown = request, spectrum
            self._draw()

        self._lane.submit(request.run, show)

    def _repeatable(self, request: Request, spectrum: xr.Dataset) -> Repeatable:
        names, files = self._shelf.arguments(request.records, request.intensity)
        return Repeatable(spectrum, ["spectrum", *names, *request.flags], files)

    def _draw(self) -> None:
        if self._shown is None:
            return
        live = list(_curves(*self._shown))
        self._drawn = curves = live + [
            each for pin, shown in enumerate(self._pins, 1) for each in _curves(*shown, pin)
        ]
        title, factor = _QUANTITIES[self._quantity.value]
        values = [factor * curve.values[self._quantity.value].values for curve in curves]
        colours = [widgets.COLOURS[place % len(widgets.COLOURS)] for place in range(len(curves))]
        labels = [curve.label for curve in curves]
        self._lines.data = {
            "x": [PERIODS] * len(curves),
            "y": values,
            "label": labels,
            "colour": colours,
            "dash": [
                "dashed" if each.pin else _DASHES[place // len(widgets.COLOURS)]
                for place, each in enumerate(curves)
            ],
            "alpha": [0.6 if curve.pin else 1.0 for curve in curves],
        }
        self._points.data = {
            "x": np.tile(PERIODS, len(curves)),
            "y": np.concatenate(values),
            "label": np.repeat(labels, len(PERIODS)).tolist(),
            "colour": np.repeat(colours, len(PERIODS)).tolist(),
            "curve": np.repeat(np.arange(len(curves)), len(PERIODS)),
        }
        self._figure.yaxis.axis_label = self._session.say(title)
        pins = {f"pin-{pin}": self._repeatable(*shown) for pin, shown in enumerate(self._pins, 1)}
        self._keeper.offer(self._repeatable(*self._shown), pins)
        self._follow_point()

    def _pin(self) -> None:
        if self._shown:
            self._pins = [*self._pins, self._shown][-MAX_PINS:]
            self._draw()

    def _unpin(self) -> None:
        self._pins = []
        self._draw()

    def _tapped(self, event: Any) -> None:
        if self._drawn and event.x is not None:
            place = int(abs(PERIODS - event.x).argmin())
            misses = [abs(values[place] - event.y) for values in self._lines.data["y"]]
            self._chosen, self._period = int(np.nan_to_num(misses, nan=np.inf).argmin()), PERIODS[place]
            self._follow_point()

    def _follow_point(self) -> None:
        chosen, period = min(self._chosen, len(self._drawn) - 1), self._period
        curve, place = self._drawn[chosen], int(abs(PERIODS - period).argmin())
        self._mark.data = {"x": [period], "y": [self._lines.data["y"][chosen][place]]}

        def show(run: xr.Dataset) -> None:
            run = run.squeeze()
            self._history.data = {
                "time": run["time_s"].values.astype(np.float32),
                "displacement": 1000 * run["displacement_m"].values.astype(np.float32),
                "force": run["force_N_kg"].values.astype(np.float32) / G,
            }
            ductility, peak = (
                f"{run['ductility'].item():.2f}",
                f"{1000 * run['peak_displacement_m'].item():.1f} mm",
            )
            facts = self._session.say(
                f"ductility {ductility}, peak {peak}. Click a curve for another oscillator.",
                f"塑性率 {ductility}、最大変位 {peak}。曲線をクリックすると、その点の応答を示す。",
            )
            widgets.write(self._caption, f"{curve.label}, T = {period:.2f} s:", facts)

        self._point_lane.submit(lambda: curve.request.run(period, histories=True), show)
