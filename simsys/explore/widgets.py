"""Panel's widgets and Bokeh's figures, in the page's style."""

from collections.abc import Callable
from html import escape
from typing import Any

import panel as pn
from bokeh.models import BoxZoomTool, ColumnDataSource, ResetTool, SaveTool
from bokeh.plotting import figure

from simsys.report.output.style import PALETTE

COLOURS = PALETTE[:7]  # yellow is too faint for a line
WIDE: dict[str, Any] = {"sizing_mode": "stretch_width", "margin": (4, 10)}


def select(name: str, options: dict[str, Any] | list[str], **keys: Any) -> pn.widgets.Select:
    return pn.widgets.Select(label=name, options=options, **WIDE, **keys)


def text(name: str, placeholder: str = "", value: str = "") -> pn.widgets.TextInput:
    return pn.widgets.TextInput(label=name, placeholder=placeholder, value=value, **WIDE)


def slider(name: str, value: float, start: float, end: float, step: float) -> pn.widgets.FloatSlider:
    return pn.widgets.FloatSlider(
        label=name, value=value, start=start, end=end, step=step, format="0[.]000", **WIDE
    )


def dragged(widget: pn.widgets.FloatSlider) -> float:
    """A slider's value without the rounding errors of its steps, so that a command can repeat it."""
    return round(float(widget.value), 6)


def damping_kind(say: Callable[[str, str], str]) -> pn.widgets.Select:
    kinds = {
        say("Constant damping", "減衰一定"): "constant",
        say("Tangent damping", "瞬間剛性比例"): "tangent",
    }
    return select("", kinds)


def button(name: str, act: Callable[[], None]) -> pn.widgets.Button:
    return pn.widgets.Button(label=name, on_click=lambda _: act(), **WIDE)


def folded(title: str, *parts: Any) -> pn.Card:
    plain = {"box-shadow": "none", "outline": "none", "background": "none"}
    style = (
        ".card-header { background: none !important; box-shadow: none !important; outline: none !important }"
    )
    header = pn.pane.HTML(escape(title), margin=0)
    return pn.Card(
        *parts, header=header, collapsed=True, styles=plain, stylesheets=[style], **WIDE | {"margin": 0}
    )


def words(**keys: Any) -> pn.pane.HTML:
    """For `write`."""
    return pn.pane.HTML(disable_math=True, **WIDE | keys)


def write(pane: pn.pane.HTML, lead: str, rest: str = "") -> None:
    """Both are shown as they are, whatever names they hold."""
    pane.object = f"<b>{escape(lead)}</b> {escape(rest)}"


def on_change(act: Callable[[], None], *parts: Any) -> None:
    for widget in parts:
        widget.param.watch(lambda _: act(), "value")


def sidebar(*parts: Any) -> pn.Column:
    styles = {"background": "#F5F7F9", "overflow-y": "auto", "padding": "6px 0"}
    return pn.Column(*parts, width=290, sizing_mode="stretch_height", styles=styles)


def plot(x_name: str, y_name: str, **keys: Any) -> figure:
    tools = [BoxZoomTool(), ResetTool(), SaveTool()]
    drawn = figure(x_axis_label=x_name, y_axis_label=y_name, tools=tools, sizing_mode="stretch_both", **keys)
    drawn.toolbar.logo, drawn.toolbar.autohide = None, True
    drawn.axis.axis_label_text_font_style = "normal"
    drawn.axis.major_label_text_font_size = "12px"
    drawn.axis.minor_tick_line_color = None
    drawn.outline_line_color = None
    return drawn


def source(name: str, *columns: str) -> ColumnDataSource:
    return ColumnDataSource({column: [] for column in columns}, name=name, syncable=True)


def pane(drawn: figure) -> pn.pane.Bokeh:
    return pn.pane.Bokeh(drawn, sizing_mode="stretch_both", min_height=170, margin=(2, 6))
