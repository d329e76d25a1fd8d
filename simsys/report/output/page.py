"""The report as one HTML file that needs nothing else."""

import re
from base64 import b64encode
from collections import Counter
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import jinja2

from simsys import __version__
from simsys.language import Language, Text
from simsys.report.output import sections, table_fit
from simsys.report.output.document import Block, Bullets, Chart, Facts, Heading, Report, Table
from simsys.report.output.glossary import NAME_COLUMNS
from simsys.report.output.pictures import Picture
from simsys.report.output.style import japanese_font

_PAGE_WIDTH = 116  # characters of a table that fit across A4
_HALF_WIDTH = 46  # two tables of peaks that are this narrow stand side by side
_MAX_ROWS = 600
_MAX_ROWS_OF_DATA = 160  # of a table that the terminal leaves out
_MAX_ROWS_OF_PROSE = 3000  # checks with their formulas are what a checker reads, so they stay whole
_MAX_UNBROKEN_ROWS = 24
_ENDS = 12
_MAX_SVG_BYTES = 1_000_000  # bytes; a denser figure is shown by its PNG
_JAPANESE = re.compile("[\u3000-\u9fff\uff00-\uffef]")
_FONT_SLOT = b"/*font*/"


def _table(table: Table, lang: Language, has_file: bool) -> dict[str, Any]:
    """A table whole, if a reader could want it so; else its two ends, or only where to find it."""
    count, notes = len(table.rows), [table.note] if table.note else []
    ends = table_fit.reader_columns(table, lang, ends=_ENDS)
    has_prose = any(column.is_prose and column.name not in NAME_COLUMNS for column in ends)
    columns = []
    if not count:
        notes.insert(0, sections.NO_ROWS)
    elif not has_file or (
        table.on_page
        and count
        <= (_MAX_ROWS_OF_PROSE if has_prose else _MAX_ROWS if table.is_printed else _MAX_ROWS_OF_DATA)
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
    is_whole = len(blocks) == 1 and count <= _MAX_UNBROKEN_ROWS
    is_half = is_whole and bool(table.governing) and not notes and table_fit.span(columns) <= _HALF_WIDTH
    return {
        "name": table.name if has_file else "",
        "title": table.title,
        "notes": notes,
        "blocks": blocks,
        "layout": "half" if is_half else "whole" if is_whole else "",
    }


def _figure(chart: Chart, picture: Picture) -> dict[str, Any]:
    kind, content = ("svg+xml", picture.svg) if len(picture.svg) < _MAX_SVG_BYTES else ("png", picture.png)
    source = f"data:image/{kind};base64,{b64encode(content).decode()}"
    return {"caption": chart.caption, "source": source, "width_in": chart.size_in[0]}


def _animation(report: Report, lang: Language) -> dict[str, Any] | None:
    if report.animation is None:
        return None
    from simsys.report.animation.player import player_json, player_script

    title = Text("The run with the largest drift angle", "層間変形角が最大となる応答")
    return {"title": title, "motion": player_json(report.animation, lang), "script": player_script()}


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
    """The report's sections, in their order."""
    files, counts = {table.name for table in (*report.tables, *report.inputs)}, Counter[str]()

    def numbered(kind: str, content: dict[str, Any]) -> dict[str, Any]:
        counts[kind] += 1
        return content | {"kind": kind, "number": counts[kind]}

    def shown(block: Block) -> dict[str, Any] | None:
        match block:
            case Table():
                if report.sections and not block.on_page:
                    return None
                return numbered("table", _table(block, lang, block.name in files))
            case Chart():
                return numbered("figure", _figure(block, pictures[block.name]))
            case Heading():
                return {"kind": "heading", "text": block.title}
            case Bullets():
                return {"kind": "bullets", "texts": block.texts}
            case Facts():
                return {"kind": "facts", "entries": block.entries}
        return {"kind": "paragraph", "text": block}

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["read"] = lambda text: sections.published(text, lang)
    html = environment.get_template("report.html").render(
        report=report,
        lang=lang,
        version=__version__,
        words={"figure": Text("Figure", "図"), "table": Text("Table", "表")},
        parts=[
            {"key": part.key, "title": part.title, "blocks": list(filter(None, map(shown, part.blocks)))}
            for part in sections.outline(report)
        ],
        animation=_animation(report, lang),
        disclaimer=sections.DISCLAIMER,
    )
    japanese = set(_JAPANESE.findall(html))
    return html.encode().replace(_FONT_SLOT, _embedded_font(japanese) if japanese else b"", 1)
