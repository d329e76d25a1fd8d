from dataclasses import replace
from typing import Annotated

from typer import Option

from simsys.cli._buildings import Direction, Model, modelled
from simsys.cli._options import Animate, BuildingFile, Json, Lang, Out, Strict, Substeps, Threads
from simsys.cli._output import check_animate, deliver
from simsys.cli._records import OptionalRecordSources, RecordFlags, takes_records
from simsys.cli.response import DesignLevel
from simsys.errors import InputError

_LEVELS = (
    "practice (pgv-25, pgv-50), lecture (kg-0.3, kg-0.45), code (rare, very-rare), single ones of these, "
    "or as-given. [default: a record list's own, or else practice]"
)


@takes_records()
def compare(
    building: BuildingFile,
    records: OptionalRecordSources = None,
    *,
    levels: Annotated[str | None, Option(metavar="NAME,...", help=_LEVELS)] = None,
    level: DesignLevel = None,
    direction: Direction = None,
    model: Model = None,
    animate: Animate = False,
    strict: Strict = False,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
    flags: RecordFlags,
    substeps: Substeps = None,
    threads: Threads = None,
) -> None:
    """Set a building's static checks beside its time histories, in one report."""
    from simsys.design.assessment.motion import governing_motion
    from simsys.design.comparison import run
    from simsys.report.compare.report import compare_report

    check_animate(animate, out)
    if not records and any((flags.unit, flags.dt, flags.format, flags.stations, flags.component)):
        raise InputError(
            "--unit, --dt and the like describe record files, and no record is named.",
            "--unit や --dt などは地震動ファイルに対する指定であるが、地震動が指定されていない。",
        )
    suite = flags.read(records) if records else None
    flags.refuse_second_scaling(suite or ())
    sa, period = flags.sa_and_period()
    result = run.compare(
        modelled(building, model),
        suite,
        levels=levels,
        level=level,
        pga=flags.pga,
        pgv=flags.pgv,
        own_pgv=flags.own_pgv,
        sa=sa,
        period=period,
        scale=flags.scale,
        direction=direction,
        substeps=substeps,
        threads=threads,
    )
    motion = governing_motion(result.assessment) if animate else None
    deliver(replace(compare_report(result), animation=motion), json=json, out=out, lang=lang)
    if strict and not result.passes:
        raise SystemExit(1)
