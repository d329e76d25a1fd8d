"""The report as one HTML file that needs nothing else."""

import re
from base64 import b64encode
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import jinja2

from simsys import __version__
from simsys.language import Language, Text
from simsys.report.output import sections, table_fit
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.glossary import NAME_COLUMNS
from simsys.report.output.pictures import Picture
from simsys.report.output.style import japanese_font

_PAGE_WIDTH = 108  # characters of a table that fit across A4
_MOST_ROWS = 600
_MOST_ROWS_OF_DATA = 160  # of a table that the terminal leaves out
_MOST_ROWS_OF_PROSE = 3000  # checks with their formulas are what a checker reads, so they stay whole
_ENDS = 12
_LARGEST_SVG = 1_000_000  # bytes; a denser figure is shown by its PNG
_JAPANESE = re.compile("[\u3000-\u9fff\uff00-\uffef]")
_FONT_SLOT = b"/*font*/"


def _table(table: Table, lang: Language) -> dict[str, Any]:
    """A table whole, if a reader could want it so; else its two ends, or only where to find it."""
    count, notes = len(table.rows), [table.note] if table.note else []
    ends = table_fit.reader_columns(table, lang, ends=_ENDS)
    has_prose = any(column.is_prose and column.name not in NAME_COLUMNS for column in ends)
    columns = []
    if not count:
        notes.insert(0, sections.NO_ROWS)
    elif table.on_page and count <= (
        _MOST_ROWS_OF_PROSE if has_prose else _MOST_ROWS if table.is_printed else _MOST_ROWS_OF_DATA
    ):
        columns = table_fit.reader_columns(table, lang)
    elif table.on_page and table.is_printed:
        columns = ends
        notes.append(sections.abridged(table.name, 2 * _ENDS, count))
    else:
        notes.append(
            Text(
                f"Its {count:,} rows are in {table.name}.csv.", f"全 {count:,} 行は {table.name}.csv にある。"
            )
        )
    blocks = table_fit.split(columns, _PAGE_WIDTH) if columns else []
    return {"name": table.name, "title": table.title, "notes": notes, "blocks": blocks}


def _figure(chart: Chart, picture: Picture) -> dict[str, Any]:
    kind, content = ("svg+xml", picture.svg) if len(picture.svg) < _LARGEST_SVG else ("png", picture.png)
    source = f"data:image/{kind};base64,{b64encode(content).decode()}"
    return {"caption": chart.caption, "source": source, "width_in": chart.size_in[0]}


def _embedded_font(characters: set[str]) -> bytes:
    """A rule that supplies just these characters, so that the page needs no Japanese font of the reader's."""
    from fontTools import subset

    options = subset.Options(layout_features=[], hinting=False, flavor="woff")
    with subset.load_font(japanese_font(), options, dontLoadGlyphNames=True) as font:
        subsetter = subset.Subsetter(options)
        subsetter.populate(unicodes=map(ord, characters))
        subsetter.subset(font)
        buffer = BytesIO()
        subset.save_font(font, buffer, options)
    return b"@font-face{font-family:Embedded;src:url(data:font/woff;base64,%s)}" % b64encode(
        buffer.getvalue()
    )


def page_bytes(report: Report, pictures: Mapping[str, Picture], lang: Language) -> bytes:
    """Findings, figures, tables, inputs, assumptions and provenance, in that order."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["read"] = lambda text: sections.read(text, lang)
    html = environment.get_template("report.html").render(
        report=report,
        lang=lang,
        version=__version__,
        titles=sections.TITLES,
        words={
            "figure": Text("Figure", "図"),
            "table": Text("Table", "表"),
        },
        figures=[_figure(chart, pictures[chart.name]) for chart in report.charts],
        tables=[_table(table, lang) for table in report.tables],
        inputs=[_table(table, lang) for table in report.inputs],
        provenance=sections.provenance(report, lang),
        disclaimer=sections.DISCLAIMER,
    )
    japanese = set(_JAPANESE.findall(html))
    return html.encode().replace(_FONT_SLOT, _embedded_font(japanese) if japanese else b"", 1)
