import math
from typing import Annotated, Any, Literal

from typer import Option

from simsys.cli._options import Json, Lang, Out
from simsys.cli._output import deliver
from simsys.cli._records import RecordFlags, RecordSources, takes_records
from simsys.errors import InputError


@takes_records()
def record(
    records: RecordSources,
    *,
    flags: RecordFlags,
    trim: Annotated[str | None, Option(metavar="START:END", help="Keep this part, in s.")] = None,
    baseline: Annotated[
        Literal["mean", "linear", "quadratic", "cubic", "at-rest"] | None,
        Option(help="Correct the baseline."),
    ] = None,
    highpass: Annotated[float | None, Option(metavar="HZ", help="Filter out lower frequencies.")] = None,
    lowpass: Annotated[float | None, Option(metavar="HZ", help="Filter out higher frequencies.")] = None,
    resample: Annotated[float | None, Option(metavar="S", help="Change to this time step.")] = None,
    instrument: Annotated[
        str | None, Option(metavar="PERIOD,DAMPING", help="Remove a pendulum instrument's response.")
    ] = None,
    layer: Annotated[
        list[str] | None,
        Option(
            metavar="H,VS,DENSITY,DAMPING", help="Pass through this soil (m, m/s); repeat from the top down."
        ),
    ] = None,
    bedrock: Annotated[
        str | None,
        Option(metavar="VS,DENSITY", help="Rock under the layers, whose outcrop motion the record is."),
    ] = None,
    deconvolve: Annotated[
        bool, Option("--deconvolve", help="Go down through the layers, from the surface to the base.")
    ] = False,
    rotate: Annotated[
        float | None, Option(metavar="DEG", help="Turn each horizontal pair to this azimuth and 90 more.")
    ] = None,
    to: Annotated[
        str | None, Option(metavar="csv,at2", help="Formats in which --out gets the records. [default: csv]")
    ] = None,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
) -> None:
    """Measure, process, plot and convert records."""
    from ground_motions import Layer, process
    from simsys.analysis.record_measures import survey_records
    from simsys.report.records.record import record_files, record_report

    if to is not None and out is None:
        raise InputError(
            "--to needs a folder for the files. Give --out too.",
            "--to には保存先のフォルダが必要である。--out も指定すること。",
        )
    layers = [Layer(*_numbers(each, "--layer", "10,150,1.8,0.03")) for each in layer or ()]
    layers += [Layer(math.inf, *_numbers(bedrock, "--bedrock", "400,2.0"))] if bedrock is not None else []
    steps: dict[str, Any] = {
        "baseline": baseline,
        "highpass": highpass,
        "lowpass": lowpass,
        "resample": resample,
    }
    if trim is not None:
        start, colon, end = trim.partition(":")
        steps["trim"] = _numbers(f"{start or 0}{colon}{end or 'inf' * len(colon)}", "--trim", "5:35")
    if instrument is not None:
        steps["instrument"] = _numbers(instrument, "--instrument", "0.1,1.0")
    found = flags.read(records, default_component="all")
    suite = flags.scaled(process(found, layers=layers, deconvolve=deconvolve, rotate=rotate, **steps))
    products = None if out is None else record_files(suite, (to or "csv").lower().split(","))
    report = record_report(survey_records(suite, curves=out is not None))
    deliver(report, json=json, out=out, lang=lang, products=products)


def _numbers(text: str, flag: str, example: str) -> list[float]:
    """As many numbers as the example has, between the same marks."""
    mark = ":" if ":" in example else ","
    try:
        if text.count(mark) == example.count(mark):
            return [float(part) for part in text.split(mark)]
    except ValueError:
        pass
    raise InputError(
        f"{flag} takes {example.count(mark) + 1} numbers, such as {example}, not '{text}'.",
        f"{flag} には {example} のように {example.count(mark) + 1} 個の数値を与えること（現在は '{text}'）。",
    )
