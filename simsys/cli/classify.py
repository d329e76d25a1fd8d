from typing import Annotated

from typer import Argument, Option

from simsys.cli._options import Json, Lang, Out, Strict, Threads
from simsys.cli._output import deliver
from simsys.cli._records import SCALING, RecordFlags, takes_records
from simsys.design.classification import PUBLISHED_CCR, PUBLISHED_CE
from simsys.errors import InputError


@takes_records(without=SCALING)
def classify(
    records: Annotated[
        list[str] | None,
        Argument(
            metavar="[RECORD...]", help="With --derived: the records to use. [default: four bundled records]"
        ),
    ] = None,
    *,
    cb: Annotated[float, Option(metavar="X", help="Flexural strength, as a base shear coefficient.")],
    cs: Annotated[float, Option(metavar="X", help="Shear strength, as a base shear coefficient.")],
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
    """Place a building on Aoyama's CE/Ccr chart."""
    from simsys.design import classification
    from simsys.report.design_chart.classify import classify_report

    classification.check_coefficients(CB=cb, CS=cs, CE=ce, Ccr=ccr)
    lines = None
    if derived:
        from simsys.design.thresholds import derive_thresholds

        lines = derive_thresholds(flags.read(records), threads=threads)
    elif records or flags != RecordFlags():
        raise InputError(
            "records serve only to derive CE and Ccr. Add --derived, or leave them out.",
            "地震動は CE と Ccr を求めるときにだけ使う。--derived を付けるか、地震動の指定を外すこと。",
        )
    result = classification.classify(cb, cs, ce=ce, ccr=ccr, derived=lines)
    deliver(classify_report(result), json=json, out=out, lang=lang)
    if strict and result.case == "inadmissible":
        raise SystemExit(1)
