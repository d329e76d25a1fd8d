from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from simsys.cli._options import Json, Lang, Substeps, Threads
from simsys.cli._output import deliver
from simsys.cli._records import SCALING, RecordFlags, takes_records
from simsys.errors import InputError
from simsys.inputs.paths import user_path


@takes_records(without=SCALING)
def study(
    arguments: Annotated[
        list[str] | None,
        Argument(metavar="[NAME|FILE]", help="A bundled study or a study file. Leave it out to list them."),
    ] = None,
    *,
    records: Annotated[
        list[str] | None, Option(metavar="RECORD...", help="Records to use instead of the study's own.")
    ] = None,
    copy: Annotated[
        Path | None, Option(metavar="FILE", help="Copy a bundled study or building out for editing.")
    ] = None,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Write the tables, figures and report here. [default: results/NAME]"),
    ] = None,
    json: Json = False,
    lang: Lang = "en",
    flags: RecordFlags,
    threads: Threads = None,
    substeps: Substeps = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run a sweep on this Dask scheduler.")
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Tell a sweep's runs, time and size without running it.")
    ] = False,
) -> None:
    """Run a study, such as aoyama; list or copy the bundled ones."""
    from simsys.inputs import bundled
    from simsys.report.output.folder import check_folder
    from simsys.study.catalogue import catalogue_report, copies_report

    # An option takes one value, so the second and later records arrive as arguments.
    name, further = (arguments[0], arguments[1:]) if arguments else (None, [])
    if further and not records:
        raise InputError(
            f"'{further[0]}' is one argument too many. Records go after --records.",
            f"引数 '{further[0]}' は余分である。地震動は --records の後に書くこと。",
        )
    if not records and flags != RecordFlags():
        raise InputError(
            "--unit, --dt and the like describe the files after --records, and none is given.",
            "--unit や --dt などは --records のファイルに対する指定であるが、そのファイルがない。",
        )
    if name is None:
        if records or copy:
            raise InputError(
                "no study is named. Put one first, as in `simsys study aoyama`.",
                "スタディの名前がない。`simsys study aoyama` のように最初に書くこと。",
            )
        deliver(catalogue_report(bundled.catalogue()), json=json, out=out, lang=lang)
        return
    if copy is not None:
        deliver(copies_report(bundled.copy_bundled(name, copy)), json=json, lang=lang)
        return
    out = out or Path("results") / bundled.locate(name, "study").stem
    check_folder(user_path(out))

    from simsys.study.run import run_study

    suite = flags.read([*records, *further]) if records else None
    done = run_study(
        name, records=suite, threads=threads, substeps=substeps, out=out, scheduler=scheduler, dry_run=dry_run
    )
    deliver(done.report, json=json, out=None if dry_run else out, lang=lang)
