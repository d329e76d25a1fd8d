"""The order of a report, and the parts that the page and the workbook both have."""

import platform
from collections.abc import Iterator
from datetime import datetime
from importlib import metadata
from typing import NamedTuple

import pandas as pd

from simsys import __version__
from simsys.language import Language, Text, say
from simsys.report.output.cells import printable, without_folders
from simsys.report.output.document import Block, Bullets, Chart, Facts, Report, Section, Slot, Table

TITLES = {
    "findings": Text("Findings", "所見"),
    "warnings": Text("Warnings", "警告"),
    "figures": Text("Figures", "図"),
    "tables": Text("Tables", "表"),
    "inputs": Text("Inputs", "入力"),
    "assumptions": Text("Assumptions", "仮定"),
    "data": Text("Data files", "データファイル"),
    "provenance": Text("Provenance", "計算の記録"),
}
NO_ROWS = Text("None.", "該当なし。")
DISCLAIMER = Text(
    "simsys is a study tool, not a certified design program. Judging these results is the engineer's task.",
    "simsys は検討用のツールであり、認定された構造計算プログラムではない。結果の採否は技術者が判断すること。",
)


def read(text: Text | str, lang: Language) -> str:
    """A phrase as a reader gets it."""
    return printable(str(say(text, lang)))


def published(text: Text | str, lang: Language) -> str:
    """As `read`, for a file that leaves the machine."""
    return without_folders(read(text, lang))


class Part(NamedTuple):
    """A section with its slots filled."""

    key: str
    title: Text
    blocks: list[Block]


def section(key: str, *blocks: Block | Slot) -> Section:
    return Section(key, TITLES[key], blocks)


def _provenance(report: Report) -> Facts:
    """The program and the time, then what the report says of its own making."""
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "scipy", "numba"))
    program = f"simsys {__version__} (Python {platform.python_version()}, {libraries})"
    written = datetime.now().astimezone().isoformat(" ", "seconds")
    own = (Text("Program", "プログラム"), program), (Text("Written", "作成日時"), written)
    return Facts([*own, *report.provenance])


def _data_tables(report: Report) -> Table:
    rows = [(f"{each.name}.csv", each.title, len(each.rows)) for each in (*report.tables, *report.inputs)]
    return Table(
        "data_tables",
        Text("Tables at full precision", "全桁のデータ"),
        pd.DataFrame(rows, columns=["file", "description", "rows"]),
        {"rows": Text("Rows", "行数")},
        Text("Each is also a sheet of report.xlsx.", "各表は report.xlsx のシートにもある。"),
        printed=(),
    )


def _filled(report: Report, slot: Slot) -> Iterator[Block]:
    placed = [block for each in report.sections for block in each.blocks]
    match slot:
        case Slot.FINDINGS:
            said = {text for block in placed if isinstance(block, Bullets) for text in block.texts}
            yield Bullets([text for text in report.findings if text not in said])
        case Slot.WARNINGS:
            yield Bullets(report.warnings)
        case Slot.ASSUMPTIONS:
            yield Bullets(report.assumptions)
        case Slot.UNPLACED:
            charts, tables = ({b.name for b in placed if isinstance(b, kind)} for kind in (Chart, Table))
            yield from (chart for chart in report.charts if chart.name not in charts)
            yield from (t for t in (*report.tables, *report.inputs) if t.on_page and t.name not in tables)
        case Slot.DATA_TABLES:
            yield _data_tables(report)
        case Slot.PROVENANCE:
            yield _provenance(report)


def outline(report: Report) -> list[Part]:
    """The sections that have something to show, in order."""
    sections = report.sections or (
        section("findings", Slot.FINDINGS),
        section("warnings", Slot.WARNINGS),
        section("figures", *report.charts),
        section("tables", *report.tables),
        section("inputs", *report.inputs),
        section("assumptions", Slot.ASSUMPTIONS),
        section("provenance", Slot.PROVENANCE),
    )
    parts = []
    for each in sections:
        blocks = [one for b in each.blocks for one in (_filled(report, b) if isinstance(b, Slot) else [b])]
        if kept := [block for block in blocks if not isinstance(block, Bullets) or block.texts]:
            parts.append(Part(each.key, each.title, kept))
    return parts


def abridged(table_name: str, shown: int, total: int) -> Text:
    """Says where the rest of a long table is."""
    return Text(
        f"{shown:,} of {total:,} rows are shown. All are in {table_name}.csv.",
        f"全 {total:,} 行のうち {shown:,} 行を示す。全データは {table_name}.csv にある。",
    )
