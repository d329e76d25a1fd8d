"""The parts that the page and the workbook both have."""

import platform
from datetime import datetime
from importlib import metadata

from simsys import __version__
from simsys.language import Language, Text, say
from simsys.report.output.cells import printable
from simsys.report.output.document import Report

TITLES = {
    "findings": Text("Findings", "所見"),
    "warnings": Text("Warnings", "警告"),
    "figures": Text("Figures", "図"),
    "tables": Text("Tables", "表"),
    "inputs": Text("Inputs", "入力"),
    "assumptions": Text("Assumptions", "仮定"),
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


def provenance(report: Report, lang: Language) -> list[tuple[str, str]]:
    """The program and the time, then what the report says of its own making."""
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "scipy", "numba"))
    entries: list[tuple[Text, Text | str]] = [
        (
            Text("Program", "プログラム"),
            f"simsys {__version__} (Python {platform.python_version()}, {libraries})",
        ),
        (Text("Written", "作成日時"), datetime.now().astimezone().isoformat(" ", "seconds")),
        *report.provenance,
    ]
    return [(read(label, lang), read(content, lang)) for label, content in entries]


def abridged(table_name: str, shown: int, total: int) -> Text:
    """Says where the rest of a long table is."""
    return Text(
        f"{shown:,} of {total:,} rows are shown. All are in {table_name}.csv.",
        f"全 {total:,} 行のうち {shown:,} 行を示す。全データは {table_name}.csv にある。",
    )
