from typing import Annotated, Literal

from typer import Option

from simsys.cli._buildings import angle, modelled
from simsys.cli._options import BuildingFile, Json, Lang, Out
from simsys.cli._output import deliver


def reduce(
    building: BuildingFile,
    *,
    method: Annotated[
        str,
        Option(
            metavar="NAME",
            help="flexure-shear, collapse-mode, or for a shear model d-value, storey-loading, pushover "
            "or imposed-displacement.",
        ),
    ] = "flexure-shear",
    direction: Annotated[
        Literal["x", "y"] | None, Option(help="One direction. [default: all that have frames]")
    ] = None,
    rule: Annotated[
        str | None, Option(metavar="NAME", help="The storey springs' rule. [default: the members' commonest]")
    ] = None,
    until: Annotated[str, Option(metavar="1/50", help="The drift angle that ends each push.")] = "1/50",
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
) -> None:
    """Reduce a frame to a shear, flexure-shear or one-degree model.

    With --out, the model is written to building.toml, an ordinary building file.
    """
    from simsys.api.saving import products_of
    from simsys.design.reduction import reduce_frame
    from simsys.report.dynamics.reduce import reduce_report

    result = reduce_frame(
        modelled(building), method, direction=direction, rule=rule, until=angle(until, "--until")
    )
    deliver(reduce_report(result), json=json, out=out, lang=lang, products=products_of(result))
