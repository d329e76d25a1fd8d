"""The list of bundled studies and buildings."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from simsys.language import Text
from simsys.report.output.document import Report, Table


def catalogue_report(entries: Sequence[Mapping[str, str]]) -> Report:
    rows = pd.DataFrame(entries, columns=["name", "kind", "description"])

    def shelf(kind: str) -> pd.DataFrame:
        return rows.loc[rows["kind"] == kind, ["name", "description"]]

    return Report(
        Text("Bundled with simsys", "simsys に同梱のファイル"),
        findings=[
            Text("Run a study with: simsys study NAME", "スタディの実行： simsys study NAME"),
            Text(
                "Get a copy to edit with: simsys study NAME --copy FILE",
                "編集用のコピー： simsys study NAME --copy FILE",
            ),
        ],
        tables=[
            Table("studies", Text("Studies", "スタディ"), shelf("study")),
            Table("buildings", Text("Example buildings", "建物の例"), shelf("building")),
        ],
    )


def copies_report(paths: Sequence[Path]) -> Report:
    rows = pd.DataFrame({"file": [str(path) for path in paths]})
    return Report(
        Text("Copied for editing", "編集用にコピーした"),
        tables=[Table("files", Text("New files", "作成したファイル"), rows)],
    )
