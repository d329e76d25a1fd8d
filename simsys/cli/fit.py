from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from simsys.cli._buildings import modelled
from simsys.cli._options import Json, Lang, Out
from simsys.cli._output import deliver
from simsys.errors import warn


def fit(
    curves: Annotated[
        Path, Argument(metavar="CURVES", help="A CSV or xlsx table with storey, drift and shear columns.")
    ],
    rule: Annotated[str, Option(metavar="NAME", help="The springs' hysteresis rule.")] = "takeda",
    building: Annotated[
        str | None,
        Option(metavar="BUILDING", help="Put the springs in a copy of this building: building.toml."),
    ] = None,
    direction: Annotated[
        Literal["x", "y"] | None, Option(help="Of curves that name none. [default: x]")
    ] = None,
    cracking_secant: Annotated[
        float, Option(metavar="X", help="Cracking is where the secant has fallen to this share of k1.")
    ] = 0.75,
    late_from: Annotated[
        float, Option(metavar="X", help="The third line is fitted from this share of the last drift on.")
    ] = 0.7,
    area_to: Annotated[
        float, Option(metavar="X", help="Areas are equal up to this share of the last drift.")
    ] = 1.0,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
) -> None:
    """Fit trilinear springs to storey shear-drift curves.

    With --out, the springs are written to springs.toml, ready for a building file.
    """
    from simsys.analysis.fitting.curve_table import read_curves
    from simsys.analysis.fitting.fit import fit_springs
    from simsys.api.saving import products_of
    from simsys.building.file import building_toml
    from simsys.report.dynamics.fit import fit_report

    target = modelled(building) if building else None
    points = read_curves(curves, direction=direction or "x", building=target)
    if direction and direction not in set(points.direction):
        other = points.direction.iloc[0]
        warn(
            f"{curves}: the table says that its curves are in {other}, so --direction is not used.",
            f"{curves}：表に {other} 方向の曲線と書かれているため、--direction は用いない。",
        )
    result = fit_springs(
        points,
        rule=rule,
        cracking_secant=cracking_secant,
        late_from=late_from,
        area_to=area_to,
    )
    products = products_of(result)
    if target:
        products["building.toml"] = building_toml(result.applied_to(target)).encode()
    deliver(fit_report(result), json=json, out=out, lang=lang, products=products)
