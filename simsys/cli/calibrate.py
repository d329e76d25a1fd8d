import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from simsys.cli._lists import named_numbers
from simsys.cli._options import Json, Lang, Out
from simsys.cli._output import deliver
from simsys.errors import InputError


def calibrate(
    test: Annotated[
        Path,
        Argument(metavar="TEST", help="A CSV or xlsx table with displacement and force, and their units."),
    ],
    rule: Annotated[
        list[str] | None, Option(metavar="NAME", help="A rule to fit; may be repeated. [default: every rule]")
    ] = None,
    param: Annotated[
        list[str] | None, Option(metavar="NAME=X", help="Hold a parameter of the rule at this value.")
    ] = None,
    axial_load: Annotated[
        str | None, Option(metavar="500kN", help="Remove the P-delta of this compression. Needs --height.")
    ] = None,
    height: Annotated[
        str | None, Option(metavar="1.2m", help="The height over which the displacement was measured.")
    ] = None,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
) -> None:
    """Fit hysteresis rules to the loops of a test.

    With --out, the best spring is written to spring.toml, ready for a building file.
    """
    from simsys.analysis.fitting import calibration
    from simsys.report.rules.calibration import calibration_report

    result = calibration.calibrate(
        test,
        rule=[name for each in rule or () for name in each.split(",")],
        parameters=named_numbers(param, "--param"),
        axial_load_kN=_quantity(axial_load, "--axial-load", "kN"),
        height_m=_quantity(height, "--height", "m"),
    )
    products = {"spring.toml": calibration.spring_toml(result).encode()}
    deliver(calibration_report(result), json=json, out=out, lang=lang, products=products)


def _quantity(text: str | None, flag: str, unit: str) -> float | None:
    """In `unit`, from a number with any unit of that dimension."""
    from simsys.inputs.heading_units import split_key, squash

    if text is None:
        return None
    found, factors = re.fullmatch(r"\s*(-?\d+\.?\d*)(.*)", text), split_key(f"value_{unit}")[1]
    if not found or squash(found[2]) not in factors:
        raise InputError(
            f"{flag} is '{text}'. Give a number with its unit, such as {unit}.",
            f"{flag} が '{text}' である。数値に {unit} などの単位を付けること。",
        )
    return float(found[1]) * factors[squash(found[2])]
