import os
from typing import Annotated, Any, Literal

from typer import Argument, Option

from simsys.cli._options import Json, Lang, Out, Strict, Threads
from simsys.cli._output import deliver
from simsys.cli._records import SCALING, RecordFlags, takes_records
from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.errors import InputError

_SOURCES = "Building files, and the records for chances and derived lines. [default: four bundled records]"


@takes_records(without=SCALING)
def classify(
    sources: Annotated[list[str] | None, Argument(metavar="[BUILDING...] [RECORD...]", help=_SOURCES)] = None,
    *,
    cb: Annotated[
        list[float] | None,
        Option(metavar="X", help="Flexural strength, as a base shear coefficient. Repeat for more points."),
    ] = None,
    cs: Annotated[
        list[float] | None, Option(metavar="X", help="Shear strength, as a base shear coefficient.")
    ] = None,
    period: Annotated[
        list[float] | None,
        Option(metavar="S", help="A point's period, for its chance of meeting the criteria."),
    ] = None,
    label: Annotated[list[str] | None, Option(metavar="NAME", help="A point's name.")] = None,
    cs_is: Annotated[
        Literal["cracking", "ultimate"] | None,
        Option(help="Which strength --cs is, for the chance. [default: the study's, or cracking]"),
    ] = None,
    building: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="A building file, workbook or bundled name; may be repeated."),
    ] = None,
    study: Annotated[
        str | None, Option(metavar="FILE", help="Take the assumptions of this study, and derive its lines.")
    ] = None,
    ce: Annotated[float, Option(metavar="X", help="The line of strength design.")] = PUBLISHED_CE,
    ccr: Annotated[float, Option(metavar="X", help="The line of deformation design.")] = PUBLISHED_CCR,
    derived: Annotated[
        bool, Option("--derived", help="Also derive CE and Ccr from records, and show them beside these.")
    ] = False,
    strict: Strict = False,
    json: Json = False,
    out: Out = None,
    lang: Lang = "en",
    flags: RecordFlags,
    threads: Threads = None,
) -> None:
    """Place buildings on Aoyama's CE/Ccr chart."""
    from simsys.design import classification

    records = [each for each in sources or () if not _is_building(each)]
    buildings = [*(each for each in sources or () if each not in records), *(building or ())]
    points = _points(cb or [], cs or [], period or [], label or [], needed=not buildings)
    for point in points:
        classification.check_coefficients(CB=point["cb"], CS=point["cs"])
    classification.check_coefficients(CE=ce, Ccr=ccr)
    derived, has_records = derived or study is not None, bool(records) or flags != RecordFlags()
    if has_records and not (derived or period or buildings):
        raise InputError(
            "records serve only to derive CE and Ccr, and for a chance. Add --derived or --period, or leave "
            "them out.",
            "地震動は CE と Ccr の導出と、条件を満たす確率にだけ使う。--derived か --period を付けるか、"
            "地震動の指定を外すこと。",
        )
    if cs_is and not period:
        raise InputError(
            "--cs-is bears only on the chance of a point with a period. Add --period, or leave it out.",
            "--cs-is は周期のある点の確率にだけ関わる。--period を付けるか、指定を外すこと。",
        )
    if buildings or period or label or study or len(points) > 1:
        from simsys.report.design_chart.placement import placement_report
        from simsys.study.design_map.buildings import classify_buildings

        entries = [*buildings, *(point | {"cs_is": cs_is} for point in points)]
        suite = flags.read(records) if has_records else None
        placed = classify_buildings(
            entries, suite, study=study, ce=ce, ccr=ccr, derived=derived, threads=threads
        )
        report, passes = placement_report(placed), placed.passes
    else:
        from simsys.report.design_chart.classify import classify_report

        lines = None
        if derived:
            from simsys.design.thresholds import derive_thresholds

            lines = derive_thresholds(flags.read(records), threads=threads)
        result = classification.classify(points[0]["cb"], points[0]["cs"], ce=ce, ccr=ccr, derived=lines)
        report, passes = classify_report(result), result.case != "inadmissible"
    deliver(report, json=json, out=out, lang=lang)
    if strict and not passes:
        raise SystemExit(1)


def _is_building(source: str) -> bool:
    """A record list is TOML too, but has no storeys."""
    from simsys.inputs.bundled import bundled_files
    from simsys.inputs.paths import user_path
    from simsys.inputs.toml_file import load_toml

    if not os.path.exists(path := user_path(source)):  # noqa: PTH110 (Path.exists raises on a name too long)
        return source in bundled_files("building")
    return path.suffix.lower() == ".toml" and bool({"storey", "storeys"} & load_toml(path).keys())


def _points(
    cb: list[float], cs: list[float], period: list[float], label: list[str], needed: bool
) -> list[dict[str, Any]]:
    """The first of each flag makes the first point, and so on. A number given once serves them all."""
    if not cb and (needed or cs or period or label):
        raise InputError(
            "'--cb' is missing. Give a point as --cb 0.6 --cs 0.8, or a building file.",
            "'--cb' がない。--cb 0.6 --cs 0.8 のように点を指定するか、建物ファイルを指定すること。",
        )
    total = max(len(cb), len(cs), len(period), len(label))
    for flag, values in (("--cb", cb), ("--cs", cs), ("--period", period), ("--label", label)):
        allowed = {"--label": (0, total), "--period": (0, 1, total)}.get(flag, (1, total))
        if len(values) not in allowed:
            raise InputError(
                f"there are {len(values)} of {flag} for {total} point{'s' * (total > 1)}. Give one for each "
                "point.",
                f"点が {total} 個あるが、{flag} は {len(values)} 回指定されている。点ごとに 1 "
                "回ずつ指定すること。",
            )
    columns: dict[str, list[Any]] = {"cb": cb, "cs": cs, "period_s": period, "name": label}
    points = [{key: each[at % len(each)] for key, each in columns.items() if each} for at in range(total)]
    return [point for at, point in enumerate(points) if point not in points[:at]]
