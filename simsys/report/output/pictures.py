"""Charts as matplotlib figures, and as PNG and SVG."""

from base64 import b64encode
from collections.abc import Iterable
from html import escape
from io import BytesIO
from typing import Any, NamedTuple

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from simsys.language import Language, say
from simsys.report.output.document import Chart
from simsys.report.output.style import house_style

_FILE_DPI = 200
_SCREEN_DPI = 110


class Picture(NamedTuple):
    png: bytes
    svg: bytes


class NotebookFigure(Figure):
    """A figure that shows in a notebook without pyplot. Its label is its caption."""

    def _repr_png_(self) -> bytes:
        png = BytesIO()
        self.savefig(png, format="png", dpi="figure")
        return png.getvalue()


class Figures(dict[str, Figure]):
    """Figures by name. A notebook shows them all."""

    def __repr__(self) -> str:
        return f"<simsys figures: {', '.join(self) or 'none'}>"

    def _repr_html_(self) -> str:
        return "".join(
            f'<figure><img src="data:image/png;base64,{b64encode(figure._repr_png_()).decode()}" '
            f'alt="{escape(name)}"><figcaption class="tex2jax_ignore mathjax_ignore">'
            f"<code>{escape(name)}</code> {escape(str(figure.get_label()))}</figcaption></figure>"
            for name, figure in self.items()
            if isinstance(figure, NotebookFigure)
        )


def _drawn(chart: Chart, lang: Language, dpi: float) -> Figure:
    figure = NotebookFigure(figsize=chart.size_in, dpi=dpi, layout="constrained")
    FigureCanvasAgg(figure)
    chart.draw(figure, lang)
    return figure


def live_figures(charts: Iterable[Chart], lang: Language) -> Figures:
    """Figures that can still be changed: they are laid out again whenever they are drawn."""
    figures = Figures()
    with house_style(lang):
        for chart in charts:
            figure = figures[chart.name] = _drawn(chart, lang, _SCREEN_DPI)
            figure.set_label(say(chart.caption, lang))
            figure.draw_without_rendering()  # ticks are made when first drawn, and take their style then
    return figures


def _keep_ticks(axis: Any) -> None:
    """matplotlib works out an axis's ticks some twenty times, though only a new size changes them."""
    if (work_out := getattr(axis, "_update_ticks", None)) is None:
        return
    last: dict[tuple[float, ...], Any] = {}

    def ticks() -> Any:
        key = (*axis.get_view_interval(), *axis.axes.bbox.size)
        if key not in last:
            last.clear()
            last[key] = work_out()
        return last[key]

    axis._update_ticks = ticks


def render(chart: Chart, lang: Language) -> Picture:
    """Draw a chart once, lay it out once, and save it in both formats."""
    png, svg = BytesIO(), BytesIO()
    with house_style(lang):
        figure = _drawn(chart, lang, _FILE_DPI)
        for axes in figure.axes:
            _keep_ticks(axes.xaxis)
            _keep_ticks(axes.yaxis)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)  # with any engine set, every save would draw twice
        figure.savefig(png, format="png", metadata={"Software": None}, pil_kwargs={"compress_level": 3})
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return Picture(png.getvalue(), svg.getvalue())
