from typing import Annotated, Literal

from typer import Option

from simsys.cli._buildings import Direction, Model, angle, modelled
from simsys.cli._lists import number_list
from simsys.cli._options import BuildingFile, Json, Lang, Out
from simsys.cli._output import deliver


def pushover(
    building: BuildingFile,
    *,
    direction: Direction = None,
    model: Model = None,
    shape: Annotated[
        str,
        Option(
            metavar="NAME|LIST", help="ai, ds-fes-ai, modal, uniform, or the floors' forces upward: 1,2,3."
        ),
    ] = "ai",
    sense: Annotated[Literal["positive", "negative", "both"], Option(help="Of the load.")] = "both",
    drift_angle: Annotated[
        str | None,
        Option(metavar="1/100", help="Where the capacity is read. [default: the building's limit]"),
    ] = None,
    until: Annotated[
        str | None, Option(metavar="1/50", help="The drift angle that ends the push. [default: twice that]")
    ] = None,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
) -> None:
    """A building's storey curves, mechanism and capacity under a growing load."""
    from simsys.design import dynamics
    from simsys.report.dynamics.pushover import pushover_report

    result = dynamics.pushover(
        modelled(building, model),
        direction=direction,
        shape=shape if shape[:1].isalpha() else number_list(shape, "--shape"),
        sense=sense,
        drift_angle=None if drift_angle is None else angle(drift_angle, "--drift-angle"),
        until=None if until is None else angle(until, "--until"),
    )
    deliver(pushover_report(result), json=json, out=out, lang=lang)
