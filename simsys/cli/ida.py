import re
import unicodedata
from typing import Annotated

from typer import Option

from simsys.cli._buildings import Direction, Model, angle, modelled
from simsys.cli._lists import number_list
from simsys.cli._options import Beta, BuildingFile, Gamma, Json, Lang, Out, Substeps, Threads
from simsys.cli._output import deliver
from simsys.cli._records import SCALING, OptionalRecordSources, RecordFlags, takes_records
from simsys.errors import InputError


def _intensities(text: str, measure: str) -> list[float]:
    """In SI, from lists such as `0.1:2:0.1g`, `25,50kine` or `0.3g,500gal`."""
    from ground_motions.units import parse_acceleration, parse_velocity

    parse, example = (
        (parse_velocity, "10:100:10kine") if measure == "pgv" else (parse_acceleration, "0.1:2:0.1g")
    )
    parts = re.split(r"(?<=[\d.]) ?((?![eE][-+]?\d)[^\d,:.+-][^,]*),?", unicodedata.normalize("NFKC", text))
    if parts[-1] or len(parts) == 1:
        raise InputError(
            f"--{measure} has '{text}'. End the numbers with their unit, such as {example}.",
            f"--{measure} が「{text}」である。{example} のように数値の後に単位を付けること。",
        )
    return [
        value * parse(f"1{unit}")
        for numbers, unit in zip(parts[:-1:2], parts[1::2], strict=True)
        for value in number_list(numbers, f"--{measure}")
    ]


@takes_records(without=SCALING)
def ida(
    building: BuildingFile,
    records: OptionalRecordSources = None,
    *,
    sa: Annotated[
        str | None, Option(metavar="LIST", help="5 % Sa at the first period. [default: 0.25:5:0.25g]")
    ] = None,
    pga: Annotated[str | None, Option(metavar="LIST", help="PGAs instead, such as 0.1:2:0.1g.")] = None,
    pgv: Annotated[str | None, Option(metavar="LIST", help="PGVs instead, such as 10:200:10kine.")] = None,
    drift_angles: Annotated[
        str | None, Option(metavar="1/200,1/100", help="Limits for the fragility. [default: the building's]")
    ] = None,
    percentiles: Annotated[str, Option(metavar="LIST", help="Over the records.")] = "16,50,84",
    direction: Direction = None,
    model: Model = None,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
    flags: RecordFlags,
    beta: Beta = None,
    gamma: Gamma = None,
    substeps: Substeps = None,
    threads: Threads = None,
) -> None:
    """Incremental dynamic analysis of a building, with fragility curves."""
    from simsys.design import dynamics
    from simsys.report.dynamics.ida import ida_report

    given = {name: text for name, text in (("sa", sa), ("pga", pga), ("pgv", pgv)) if text is not None}
    if len(given) > 1:
        raise InputError(
            "give only one of --sa, --pga and --pgv.", "--sa、--pga、--pgv は 1 つだけ指定すること。"
        )
    measure = next(iter(given), "sa")
    limits = (
        None if drift_angles is None else [angle(each, "--drift-angles") for each in drift_angles.split(",")]
    )
    result = dynamics.ida(
        modelled(building, model),
        flags.read(records),
        _intensities(given[measure], measure) if given else None,
        measure=measure,
        direction=direction,
        drift_angles=limits,
        percentiles=number_list(percentiles, "--percentiles"),
        substeps=substeps,
        beta=beta,
        gamma=gamma,
        threads=threads,
    )
    deliver(ida_report(result), json=json, out=out, lang=lang)
