from typing import Annotated, Literal

from typer import Option

from simsys.cli._options import Json, Lang, Out
from simsys.cli._output import deliver
from simsys.cli._records import SCALING, RecordFlags, takes_records
from simsys.errors import InputError


@takes_records(without=SCALING)
def wave(
    *,
    level: Annotated[
        Literal["rare", "very-rare"], Option(help="The level of Notification 1461.")
    ] = "very-rare",
    seed: Annotated[int | None, Option(metavar="N", help="Seed of the random phase. [default: 1]")] = None,
    phase: Annotated[str | None, Option(metavar="RECORD", help="Take this record's phase instead.")] = None,
    soil: Annotated[
        int | None, Option(metavar="1|2|3", help="Soil class for the simplified Gs. [default: bedrock]")
    ] = None,
    zone: Annotated[float, Option(metavar="Z", help="Zone factor.")] = 1.0,
    duration: Annotated[
        float | None, Option(metavar="S", help="From 60 to 600. [default: rare 60, very rare 120]")
    ] = None,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
    flags: RecordFlags,
) -> None:
    """Make a wave that fits the law's design spectrum."""
    from simsys.analysis.design_wave import design_wave
    from simsys.report.records.wave import wave_files, wave_report

    if phase is None and flags != RecordFlags():
        raise InputError(
            "the flags for reading a record serve only --phase. Give it too, or leave them out.",
            "地震動を読むためのフラグは --phase とともに使う。--phase も指定するか、フラグを外すこと。",
        )
    record = None if phase is None else flags.read([phase])
    result = design_wave(level, seed=seed, phase=record, soil=soil, zone=zone, duration=duration)
    deliver(wave_report(result), json=json, out=out, lang=lang, products=wave_files(result))
