from dataclasses import replace
from typing import Annotated

from typer import Option

from simsys.cli._buildings import Direction, Model, load_together, modelled
from simsys.cli._options import Animate, Beta, BuildingFile, Gamma, Json, Lang, Out, Strict, Substeps, Threads
from simsys.cli._output import check_animate, deliver
from simsys.cli._records import OptionalRecordSources, RecordFlags, takes_records
from simsys.errors import InputError

DesignLevel = Annotated[
    int | None,
    Option(
        metavar="1|2", help="Judge by this level's criteria. [default: the record list's, or by the scaling]"
    ),
]


@takes_records()
def response(
    building: BuildingFile,
    records: OptionalRecordSources = None,
    *,
    level: DesignLevel = None,
    direction: Direction = None,
    model: Model = None,
    across: Annotated[
        list[str] | None,
        Option(metavar="RECORD", help="Acts at right angles, on rigid floors. Once for each record."),
    ] = None,
    torsional: Annotated[
        list[str] | None,
        Option(metavar="RECORD", help="The twist, as the acceleration at 1 m. Once for each record."),
    ] = None,
    verify: Annotated[bool, Option("--verify", help="Repeat at half the step, and give the change.")] = False,
    histories: Annotated[
        bool, Option("--histories", help="Write every run's history, not only the governing one's.")
    ] = False,
    floor: Annotated[
        int | None, Option(metavar="N", help="Write the motion of the floor above storey N as a record.")
    ] = None,
    animate: Animate = False,
    strict: Strict = False,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
    flags: RecordFlags,
    beta: Beta = None,
    gamma: Gamma = None,
    substeps: Substeps = None,
    threads: Threads = None,
) -> None:
    """A building's modes and time histories, judged by the criteria of each level."""
    from simsys.design import dynamics
    from simsys.design.assessment.motion import governing_motion
    from simsys.report.dynamics.response import floor_files, response_report

    check_animate(animate, out)
    keeps_all = histories or floor is not None
    if keeps_all and out is None:
        raise InputError(
            "--histories and --floor write files. Give --out DIR too.",
            "--histories と --floor はファイルを書き出す。--out DIR も指定すること。",
        )
    described = modelled(building, model)
    if floor is not None and not 1 <= floor <= len(described.storey):
        raise InputError(
            f"--floor is {floor}. Give a storey from 1 to {len(described.storey)}.",
            f"--floor が {floor} である。1～{len(described.storey)} の層を指定すること。",
        )
    suite, *companions = load_together(flags, records, across, torsional)
    result = dynamics.response(
        described,
        suite,
        across=companions[0] or None,
        torsional=companions[1] or None,
        level=level,
        direction=direction,
        substeps=substeps,
        beta=beta,
        gamma=gamma,
        verify=verify,
        histories=keeps_all or ("governing" if out else False),
        threads=threads,
    )
    result = replace(result, default_records=not records)
    products = None if floor is None else floor_files(result, floor)
    motion = governing_motion(result.assessment, result.histories) if animate else None
    deliver(
        replace(response_report(result), animation=motion), json=json, out=out, lang=lang, products=products
    )
    if strict and not result.passes:
        raise SystemExit(1)
