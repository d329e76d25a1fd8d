from typing import Annotated

from typer import Option

from simsys.cli._buildings import modelled
from simsys.cli._options import BuildingFile, Json, Lang, Out, Strict
from simsys.cli._output import deliver


def index(
    building: BuildingFile,
    level: Annotated[int | None, Option(metavar="1|2", help="One level alone. [default: both]")] = None,
    strict: Strict = False,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
) -> None:
    """Seismic index Is of a precast wall (WPC) building."""
    from simsys.report.checks.wpc_index import index_report
    from simsys.wpc.diagnosis import seismic_index

    result = seismic_index(modelled(building), level=level)
    deliver(index_report(result), json=json, out=out, lang=lang)
    if strict and result.verdict != "pass":
        raise SystemExit(1)
