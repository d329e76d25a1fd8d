"""The sections that `simsys compare` has beyond those of `simsys response`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from simsys.design.comparison.run import Comparison
from simsys.language import Text
from simsys.report.assessment.wording import capitalised, level_name, top_first
from simsys.report.output.document import Block, Bullets, Chart, Section, Table

_MAX_STATIC_ROWS = 120
# By key: the title, then the charts and the tables on the page, each where the report has it.
_TOPICS = {
    "distribution": (
        Text("Static against dynamic", "静的な値と応答の比較"),
        ("deformations", "forces", "edges"),
        ("shears", "concentration", "edges"),
    ),
    "demand": (
        Text("The strength that the waves demand", "要求耐力"),
        ("demanded_ds",),
        ("demand", "ds", "wall_limits"),
    ),
    "estimate": (
        Text("Capacity-spectrum estimate", "等価線形化法による推定"),
        ("capacity_spectrum",),
        ("estimate",),
    ),
    "classification": (
        Text("Aoyama's chart", "青山の分類"),
        ("design_chart",),
        ("classification", "lecture_criteria"),
    ),
}


def _for_readers(table: Table, result: Comparison) -> Table:
    """Top storey first, the main level alone, and without the columns that the file has no data for."""
    rows = table.rows
    title = table.title
    if "level" in rows and {str(name) for name in rows["level"]} <= result.peaks.keys():
        main = result.main_level
        rows = rows[rows["level"].map(str) == main.name].drop(columns="level")
        title = title + Text(": ", "：") + level_name(main)
    rows = rows.dropna(axis="columns", how="all")
    if "storey" in rows and "verdict" not in rows:
        rows = top_first(rows)
    printed = table.printed and [name for name in table.printed if name in rows]
    return replace(
        table, name=f"{table.name}_shown", title=capitalised(title), rows=rows, printed=printed, on_page=True
    )


def static_section(tables: Sequence[Table], result: Comparison) -> Section:
    """What `check` and `index` print, and each condition where it is worst. What lacks input is left out."""
    shown: list[Table] = []
    for table in (each for each in tables if each.is_printed or each.name == "governing"):
        rows = table.rows
        if "direction" in rows:
            rows = rows[rows["direction"].isna() | rows["direction"].isin(result.verdicts["direction"])]
        if "verdict" in rows and table.name != "routes":
            rows = rows[~rows["verdict"].map(str).isin(("incomplete", "not-applicable"))]
        rows = rows[[name for name in table.printed or rows.columns if name not in ("missing", "reason")]]
        if 0 < len(rows) <= _MAX_STATIC_ROWS:
            own = replace(table, name=f"static_{len(shown)}_{table.name}", rows=rows, printed=())
            shown.append(_for_readers(own, result))
    return Section("static", Text("Static checks", "静的検定"), shown)


def topic_sections(
    result: Comparison,
    remarks: Mapping[str, Sequence[Text]],
    charts: Sequence[Chart],
    tables: Sequence[Table],
) -> Iterator[Section]:
    for key, (title, chart_names, table_names) in _TOPICS.items():
        blocks: list[Block] = [
            Bullets(remarks[key]),
            *(chart for chart in charts if chart.name in chart_names),
        ]
        blocks += (
            _for_readers(each, result) for each in tables if each.name in table_names and len(each.rows)
        )
        yield Section(key, title, blocks)
