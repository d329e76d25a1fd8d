from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from simsys.cli._options import Json, Lang
from simsys.cli._output import deliver
from simsys.language import Text


def template(
    file: Annotated[Path, Argument(metavar="FILE.xlsx", help="The new workbook. Nothing is replaced.")],
    storeys: Annotated[int, Option(metavar="N", help="How many storeys it has rows for.")] = 10,
    json: Json = False,
    lang: Lang = "en",
) -> None:
    """Write a blank workbook for a building's storeys."""
    import pandas as pd

    from simsys.building.template import write_template
    from simsys.report.output.document import Report, Table

    path = write_template(file, storeys=storeys, lang=lang)
    run = f"simsys response {path} --damping 0.03 --damping-kind tangent-stiffness"
    report = Report(
        Text("A blank workbook", "入力用のひな形"),
        findings=[Text(f"Fill it in, and then run, for example: {run}", f"入力後の実行例： {run}")],
        tables=[Table("files", Text("New files", "作成したファイル"), pd.DataFrame({"file": [str(path)]}))],
    )
    deliver(report, json=json, lang=lang)
