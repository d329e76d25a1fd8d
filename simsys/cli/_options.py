"""Flags that mean the same in every command."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from simsys.language import Language

Json = Annotated[bool, Option("--json", help="Print one JSON object that maps table names to rows.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write the tables, figures and report here.")]
Animate = Annotated[
    bool, Option("--animate", help="Play the governing run in report.html, and write it as a GIF.")
]
Lang = Annotated[Language, Option(help="Language of tables, figures, reports and messages.")]
Strict = Annotated[bool, Option("--strict", help="Exit with 1 unless the design check passes.")]
Threads = Annotated[int | None, Option(metavar="N", help="Threads to use. [default: every core]")]
Substeps = Annotated[int | None, Option(metavar="N", help="Steps per record sample. [default: automatic]")]
BuildingFile = Annotated[
    str,
    Argument(
        metavar="BUILDING", help="A building file, a workbook of storeys, or the name of a bundled example."
    ),
]
Beta = Annotated[float | None, Option(metavar="X", help="Newmark's beta. [default: 0.25]")]
Gamma = Annotated[float | None, Option(metavar="X", help="Newmark's gamma. [default: 0.5]")]
