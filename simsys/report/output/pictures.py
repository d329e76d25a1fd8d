"""Charts as PNG and SVG."""

from io import BytesIO
from typing import NamedTuple

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from simsys.language import Language
from simsys.report.output.document import Chart
from simsys.report.output.style import house_style


class Picture(NamedTuple):
    png: bytes
    svg: bytes


def render(chart: Chart, lang: Language) -> Picture:
    """Draw a chart once, lay it out once, and save it in both formats."""
    png, svg = BytesIO(), BytesIO()
    with house_style(lang):
        figure = Figure(figsize=chart.size_in, dpi=200, layout="constrained")
        FigureCanvasAgg(figure)
        chart.draw(figure, lang)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)  # with any engine set, every save would draw twice
        figure.savefig(png, format="png", metadata={"Software": None})
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return Picture(png.getvalue(), svg.getvalue())
